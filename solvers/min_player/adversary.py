"""Finds the worst σ for a π, by the chosen solver."""

from collections.abc import Iterator
from importlib import import_module

from game.compiled.arrays import Ints
from game.errors import InputError, unknown_name
from game.graph import Graph
from solvers.min_player import bitset_search, exhaustive, portfolio
from solvers.min_player.dead_sets import Attack, replay
from solvers.min_player.decomposition import Decomposition, checked_attack
from solvers.min_player.instance import Component
from solvers.runtime.budget import Budget
from solvers.runtime.methods import AdversaryMethod

SOLVERS = ("auto", "cpsat", "ilp", "exhaustive", "heuristic")


def check_solver(solver: str, graph: Graph) -> None:
    if solver not in SOLVERS:
        raise unknown_name("solver", solver, SOLVERS)
    if solver == "exhaustive" and len(graph.buyers) > exhaustive.MOST_BUYERS:
        raise InputError(
            f"exhaustive search takes at most {exhaustive.MOST_BUYERS} buyers, "
            f"not {len(graph.buyers):,}; use the solver auto"
        )


def worst_case(
    graph: Graph,
    pi: Ints,
    budget: Budget,
    solver: str = "auto",
    known_bound: int = 0,
    enough: int = 0,
) -> Attack:
    """The best σ found within the budget. `known_bound` is a lower bound that is already proved.

    The search ends early with a σ that sells no more than `enough`.
    """
    n = len(pi)
    # On a small game, the whole search usually costs less than the reductions would.
    small = max(n, len(graph.buyers)) <= bitset_search.MOST_A_SIDE
    if (
        solver == "auto"
        and small
        and budget.allows(AdversaryMethod.BITSETS)
        and (found := bitset_search.worst_sigma(graph, pi, portfolio.FORWARD_WORK))
    ):
        return checked_attack(graph, pi, found[0], max(known_bound, n - found[1]))
    if solver == "exhaustive":
        sigma = exhaustive.worst_arrivals(graph, pi, budget)
        if sigma is not None:
            return checked_attack(
                graph, pi, sigma, max(known_bound, n - len(replay(graph, pi, sigma)))
            )
    known_bound = max(known_bound, (graph.max_matching + 1) // 2)
    whole = Decomposition(graph, pi, budget, known_bound, merging=solver in ("auto", "heuristic"))

    def method(component: Component) -> Iterator[None]:
        if solver == "auto":
            yield from portfolio.auto(component, whole.budget)
            return
        yield from portfolio.heuristic(component, whole.budget)
        if solver in ("cpsat", "ilp"):
            backend = import_module(f"solvers.min_player.mip.{solver}")  # Each is slow to load.
            backend.solve(component, whole.budget, whole.report)

    whole.solve(method, n, enough)
    return whole.attack()
