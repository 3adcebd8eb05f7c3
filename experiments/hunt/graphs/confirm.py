"""From the graphs that the tasks offer to one find, whose value does not rest on the walk."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from experiments.small_graphs import graph6
from game.errors import InputError
from game.graph import Graph
from solvers import Certificate, Optimum, certify, optimal, order, solve
from solvers.max_player.optimal import sat_loop
from solvers.max_player.strategies import STRATEGIES
from solvers.random_order.mean import mean_value
from solvers.runtime.budget import Budget

_MEAN_SAMPLES = 10_000
# Of the time left, for one candidate: the next may be the hardest, once this has a better order.
_CANDIDATE_SHARE = 0.6

# How often a user's strategy must give the same order again, to be taken as repeatable.
_REPEATS = 5


class Candidate(NamedTuple):
    value: float
    edges: int
    graph6: str


class Verdict(NamedTuple):
    """The hardest candidate, the order or strategy to draw on it, and more fields of its `Find`."""

    candidate: Candidate
    shown: str | Sequence[str]
    fields: dict[str, Any]
    certificate: Certificate | None = None


def confirm_value(candidates: Iterable[Candidate], pi: str, seconds: float) -> Verdict:
    hardest = min(candidates)
    confirmed = _confirm(graph6.to_graph(hardest.graph6), pi, int(hardest.value), seconds)
    return Verdict(hardest, pi, {"confirmed": confirmed})


def measure_mean(candidates: Iterable[Candidate], seed: int, seconds: float) -> Verdict:
    """On orders that had no part in choosing the graph, so that the interval is fair."""
    hardest = min(candidates)
    graph = graph6.to_graph(hardest.graph6)
    mean = mean_value(graph, samples=_MEAN_SAMPLES, time_limit=seconds, seed=seed)
    fields = {
        "confirmed": not mean.unsettled,
        "mean": mean.to_dict()["mean"],
        "mean_interval": mean.interval,
    }
    return Verdict(hardest._replace(value=mean.estimate), "random", fields)


def settle_best_order(candidates: Iterable[Candidate], seconds: float) -> Verdict:
    """The candidates' values are those of some order. Seek better ones until the lowest stays.

    Only a certificate of both sides confirms that one.
    """
    budget = Budget.start(seconds)
    waiting = list(candidates)
    searched: dict[str, Optimum] = {}
    while (hardest := min(waiting)).graph6 not in searched:
        graph = graph6.to_graph(hardest.graph6)
        best = optimal(graph, time_limit=_CANDIDATE_SHARE * budget.remaining())
        searched[hardest.graph6] = best
        if best.upper < hardest.value:
            raise _contradiction([(best.lower, best.upper)], hardest.value)
        waiting = [
            one._replace(value=max(best.lower, one.value)) if one.graph6 == hardest.graph6 else one
            for one in waiting
        ]
    best = searched[hardest.graph6]
    proof = certify(best, time_limit=seconds) if best.optimal else None
    if proof and not proof.lower == proof.best_possible == hardest.value:
        proof = None
    fields = {"confirmed": proof is not None, "best_possible": best.upper}
    return Verdict(hardest, best.pi, fields, proof)


def _confirm(graph: Graph, pi: str, value: int, seconds: float) -> bool:
    """By CP-SAT on the strategy's order, and for ρ by the SAT loop, without the tree search."""
    solution = solve(graph, pi, solver="cpsat", time_limit=seconds)
    is_own = STRATEGIES.plugin(STRATEGIES.name_in(pi))
    if is_own and any(order(graph, pi).pi != solution.pi for _ in range(_REPEATS)):
        raise InputError(
            f"strategy {pi} gave two orders for one graph; give it a parameter seed, and draw "
            "all random choices from that"
        )
    bounds = [(solution.lower, solution.upper)]
    if pi == "optimal":
        # A search that is cut short may give a worse order than the best, which refutes nothing.
        bounds = [(solution.lower, max(solution.upper, solution.best_possible or 0))]
        bounds.append(sat_loop.best_value(graph, Budget.start(seconds)))
    if not all(lower <= value <= upper for lower, upper in bounds):
        raise _contradiction(bounds, value)
    return all(lower == upper for lower, upper in bounds)


def _contradiction(bounds: Sequence[tuple[int, int]], value: float) -> RuntimeError:
    return RuntimeError(f"the solvers give {bounds} for a find of value {value}; please report it")
