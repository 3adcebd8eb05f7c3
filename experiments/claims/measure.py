"""The quantities that claims speak of.

The adversary is not told the guarantee here. It would stop on reaching it, and so could
never contradict the claim under test.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations

import numpy as np

from game.compiled.arrays import Ints, frozen
from game.families.registry import generate
from game.graph import Graph
from solvers.max_player.optimal.optimum import optimal
from solvers.max_player.strategies import choose
from solvers.min_player.adversary import worst_case
from solvers.runtime.budget import Budget

Rng = np.random.Generator


def value(graph: Graph, pi: Ints) -> int:
    attack = worst_case(graph, pi, Budget())
    return _settled(attack.lower, attack.upper)


def ratio(graph: Graph, pi: Ints) -> Fraction:
    return Fraction(value(graph, pi), graph.max_matching)


def attacked_ratio(graph: Graph, pi: Ints) -> Fraction:
    """The ratio under a quickly found σ, which bounds π's ratio from above."""
    return Fraction(worst_case(graph, pi, Budget(), "heuristic").upper, graph.max_matching)


def best_ratio(graph: Graph) -> Fraction:
    """ρ[G]."""
    best = optimal(graph)
    return Fraction(_settled(best.lower, best.upper), graph.max_matching)


def smallest_maximal_matching(graph: Graph) -> int:
    """By an integer program that knows nothing of orders: every edge touches a chosen edge."""
    from scipy import optimize, sparse

    edges = np.arange(graph.edge_count)
    ends = np.r_[graph.wants.sources(), graph.wants.to + len(graph.buyers)]
    touches = sparse.csr_array((np.ones(len(ends)), (ends, np.r_[edges, edges])))
    rules = [
        optimize.LinearConstraint(touches, ub=1),
        optimize.LinearConstraint((touches.T @ touches).sign(), lb=1),
    ]
    ones = np.ones(len(edges))
    found = optimize.milp(ones, constraints=rules, integrality=ones, options={"mip_rel_gap": 0})
    return _settled(int(np.ceil(found.mip_dual_bound - 1e-6)), round(found.fun))


def ranked(graph: Graph, strategy: str) -> Ints:
    return choose(graph, strategy, Budget())[1].pi


def every_order(graph: Graph) -> Iterator[Ints]:
    return map(frozen, permutations(range(len(graph.items))))


def random_order(graph: Graph, rng: Rng) -> Ints:
    return frozen(rng.permutation(len(graph.items)))


def drawn(family: str, rng: Rng, **parameters: float | np.int64) -> Graph:
    return generate(family, seed=rng.integers(2**31), **parameters)


def _settled(lower: int, upper: int) -> int:
    if lower != upper:
        raise RuntimeError(f"a solver with no time limit stopped between {lower} and {upper}")
    return upper
