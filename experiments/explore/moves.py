"""What the solvers say about the game on the page."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from experiments.explore.child import in_child
from experiments.explore.request import Request
from game.compiled.arrays import NOBODY
from game.graph import Graph, describe
from game.orders import to_labels
from game.play.greedy import greedy
from game.wording import listing, plural, short
from solvers import Solution, order
from solvers.max_player.paper import LEMMAS
from solvers.max_player.strategies import STRATEGIES, Pi, choose
from solvers.play import solve_within
from solvers.runtime.budget import Budget

# The seconds of the tries before the last. Each starts afresh, so more would waste more, and fewer
# would leave the page without bounds for longer.
_QUICK_TRIES = (0.05, 1.0)
PAPER_ORDERS = tuple(f"paper-{number}" for number in LEMMAS)


def worst(request: Request) -> Iterator[dict[str, Any]]:
    """Ever closer bounds on π's value, each with the worst σ so far."""
    for solution in _tries(request, request.labels("pi")):
        bounds = {"lower": solution.lower, "upper": solution.upper}
        yield bounds | _outcome(request.graph, solution.pi, solution.sigma)
        if solution.optimal:
            return


def best(request: Request) -> Iterator[dict[str, Any]]:
    """Ever closer bounds on the best value of all, each with the best π so far."""
    for solution in _tries(request, "optimal"):
        yield {"lower": solution.lower, "upper": solution.best_possible, "pi": solution.pi}
        if solution.lower == solution.best_possible:
            return


def play(request: Request) -> Iterator[dict[str, Any]]:
    yield _outcome(request.graph, request.labels("pi"), request.labels("sigma"))


def paper(request: Request) -> Iterator[dict[str, Any]]:
    """The paper's π, its guarantee, and the path cover behind them."""
    graph = request.graph
    ranking = order(graph, "paper")
    pairs = zip(graph.buyers, graph.partners, strict=True)
    partner_of = {graph.items[item]: buyer for buyer, item in pairs if item != NOBODY}
    yield ranking.to_dict() | {
        "description": describe(graph),
        "paths": [
            [{"item": item, "partner": partner_of[item]} for item in path]
            for path in ranking.details["paths"]
        ],
        # As the strategies state them, which is more than a lemma where every π sells more.
        "orders": {name: _rank(graph, name, request.budget) for name in PAPER_ORDERS},
        "chosen": f"paper-{ranking.details['chosen']}",
    }


def strategy(request: Request) -> Iterator[dict[str, Any]]:
    """A strategy's π, and what it guarantees."""
    spec = request.spec(STRATEGIES)
    if STRATEGIES.plugin(STRATEGIES.name_in(spec)):
        arguments = request.graph, spec, Budget(seed=request.seed)
        yield in_child(request.budget, request.setup.plugins, _rank, *arguments)
    else:
        yield _rank(request.graph, spec, replace(request.budget, seed=request.seed))


def _rank(graph: Graph, spec: str, budget: Budget) -> dict[str, Any]:
    _, choice = choose(graph, spec, budget)
    pi = to_labels(choice.pi, graph.items)
    return {"pi": pi, "guarantee": choice.guarantee, "basis": choice.basis}


def _tries(request: Request, pi: Pi) -> Iterator[Solution]:
    left = request.budget.remaining()
    # The last try must be the longest, or its bounds could be the wider.
    for seconds in (*(quick for quick in _QUICK_TRIES if quick < left / 3), left):
        yield solve_within(request.graph, pi, request.budget.share(1, most=seconds))
        if request.budget.expired():
            return


def _outcome(graph: Graph, pi: Sequence[str], sigma: Sequence[str]) -> dict[str, Any]:
    """The greedy matching, told one arrival at a time."""
    matching, wants = greedy(graph, pi, sigma), graph.to_dict()
    buyer_names, item_names = _names(graph.buyers), _names(graph.items)
    arrivals = []
    sold: set[str] = set()
    for buyer in sigma:
        wanted = [item for item in pi if item in wants[buyer]]
        story = _story(buyer_names[buyer], wanted, sold, matching.get(buyer), item_names)
        arrivals.append({"buyer": buyer, "item": matching.get(buyer), "story": story})
        if buyer in matching:
            sold.add(matching[buyer])
    unsold = [item for item in pi if item not in sold]
    return {"sigma": sigma, "sold": len(sold), "unsold": unsold, "arrivals": arrivals}


def _names(labels: Sequence[str]) -> dict[str, str]:
    """Each label, shortened unless it would then look like another."""
    uses = Counter(map(short, labels))
    return {label: short(label) if uses[short(label)] == 1 else label for label in labels}


def _story(
    buyer: str, wanted: list[str], sold: set[str], taken: str | None, names: dict[str, str]
) -> str:
    if not wanted:
        return f"Buyer {buyer} wants nothing."
    shown = listing([names[item] + (" (gone)" if item in sold else "") for item in wanted], most=8)
    end = "leaves with nothing" if taken is None else f"takes {names[taken]}"
    return f"Buyer {buyer} wants {plural('item', len(wanted))} {shown}, and {end}."
