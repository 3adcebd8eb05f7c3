"""The best π, and so ρ[G]."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from game.compiled.jit import clock
from game.graph import Graph, counts
from game.inputs.graph_like import GraphLike, as_graph
from game.market.copies import stock_of
from game.orders import to_labels
from solvers.max_player.choice import Choice
from solvers.max_player.optimal.best_ranking import best_ranking
from solvers.max_player.optimal.portfolio import Best, find_best
from solvers.min_player.adversary import worst_case
from solvers.results import Bounds
from solvers.runtime.budget import Budget, Progress

# The adversary's part of the time limit, in which it checks the order and finds its σ.
_CHECKING_SHARE = 0.03
# What the adversary takes for each edge and vertex even with no time, on a slowish machine.
_LEAST_CHECKING_SECONDS = 1.2e-6


@dataclass(frozen=True, repr=False)
class Optimum(Bounds):
    """The result of `optimal`: the best order found, and a bound on the value of every order.

    Attributes:
        graph: The graph that was played.
        pi: The best order of the items that was found.
        sigma: The worst arrival order found against `pi`.
        lower: `pi` sells at least this many items, whatever the arrival order.
        upper: No π guarantees more than this many.
        together: Whether `upper` bounds only the orders that keep each item's copies side by side.
        seconds: The time taken.
        details: `details["pieces"]` shows why no π does better. It lists disjoint sets of `items`,
            of which every π can be made to leave so many `dead`.

    >>> from game import generate
    >>> from solvers import optimal
    >>> best = optimal(generate("cycle:n=5"))
    >>> best.lower, best.upper, best.optimal
    (4, 4, True)
    >>> [(len(piece["items"]), piece["dead"]) for piece in best.details["pieces"]]
    [(5, 1)]
    """

    graph: Graph
    pi: tuple[str, ...]
    sigma: tuple[str, ...]
    lower: int
    upper: int
    seconds: float
    details: Mapping[str, Any] = field(default_factory=dict, compare=False)
    together: bool = False

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line writes it with `--json`."""
        orders = {"pi": list(self.pi), "sigma": list(self.sigma)}
        return (
            counts(self.graph)
            | orders
            | self._bounds()
            | {"seconds": self.seconds}
            | self._with_copies()
            | ({"together": True} if self.together else {})
        )


def optimal(
    graph: GraphLike,
    *,
    together: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> Optimum:
    """Find the order π of the items whose worst case is the best.

    The value of that π over the size of a maximum matching is ρ[G]. At a time limit, the result has
    the best order found and a bound on the value of every order. `certify` proves both.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        together: Look only among the orders that keep each item's copies side by side. The upper
            bound is then about those orders alone.
        time_limit: Seconds, or None for no limit. Set one beyond a few dozen items.
        seed: Seeds all random choices.
        threads: How many threads to use. With 1, and no time-out, a seed fixes the answer.
        progress: A function that is called now and then with a `Progress`.

    Returns:
        An `Optimum`. Its `ratio` is ρ[G], or None while the bounds differ.

    Raises:
        InputError: The graph or a setting is wrong.
        Interrupted: Ctrl-C was pressed. The exception holds the result so far.

    >>> from game import generate
    >>> optimal(generate("plane:q=3")).ratio
    Fraction(10, 13)
    """
    market = as_graph(graph)
    budget = Budget.start(time_limit, seed, threads, progress)

    def work() -> Optimum:
        began = clock()
        edges = stock_of(market).kinds.edge_count if together else market.edge_count
        size = edges + len(market.buyers) + len(market.items)
        searching = budget.share(1 - _CHECKING_SHARE).less(_LEAST_CHECKING_SECONDS * size)
        only_rankings = together and stock_of(market).has_copies
        best = (_best_together if only_rankings else find_best)(market, searching)
        details = _details(market, best)
        # With no known bound, the adversary's own bound and σ then check the search.
        attack = worst_case(market, best.pi, budget.silent())
        if attack.upper < best.lower or attack.lower > best.upper:
            raise RuntimeError("the adversary contradicts the best π's value; please report it")
        labels = to_labels(best.pi, market.items), to_labels(attack.sigma, market.buyers)
        lower = max(best.lower, attack.lower)
        return Optimum(market, *labels, lower, best.upper, clock() - began, details, only_rankings)

    return budget.run(work)


def strategy(graph: Graph, budget: Budget) -> Choice:
    """The best order of all, or at the time limit the best found and a bound on every other."""
    best = find_best(graph, budget)
    unfinished = f"an unfinished search; a better π may get up to {best.upper:,}"
    basis = "exact search" if best.lower == best.upper else unfinished
    details = {"best_possible": best.upper} | _details(graph, best)
    return Choice(best.pi, best.lower, basis, details)


def strategy_together(graph: Graph, budget: Budget) -> Choice:
    """Its bound is not on every π, so it has a name of its own."""
    best = _best_together(graph, budget)
    unfinished = f"an unfinished search; a better ranking may get up to {best.upper:,}"
    basis = "exact search among rankings" if best.lower == best.upper else unfinished
    return Choice(best.pi, best.lower, basis, {"best_ranking": best.upper})


def _best_together(graph: Graph, budget: Budget) -> Best:
    best, ceiling = best_ranking(graph, budget)
    return Best(best.pi, best.guarantee, ceiling, [])


def _details(graph: Graph, best: Best) -> dict[str, Any]:
    return {
        "pieces": [
            {"items": list(to_labels(piece.items, graph.items)), "dead": piece.dead}
            for piece in best.pieces
        ]
    }
