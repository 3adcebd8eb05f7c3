"""What a hunt drives down: the value of the best π, of a strategy's π, or of a random one."""

from random import Random
from statistics import fmean

import numpy as np

from experiments.hunt.graphs.walk import Score, Scored
from experiments.small_graphs.classes import to_matrices
from game.compiled.arrays import LongBuffer, frozen
from game.graph import Graph
from solvers.max_player.bitset_search import search
from solvers.max_player.choice import NotApplicable
from solvers.max_player.strategies import choose
from solvers.min_player.adversary import worst_case
from solvers.random_order.exact import exact_mean
from solvers.runtime.budget import Budget

_MOST_NODES = 1_000_000
_QUICK_ORDERS = 12
# Nodes spent on finding a better order: for any graph, for one that may be the hardest of its
# task, and for one that may be below 2/3. More settle more graphs, and leave time for fewer.
_GLANCE_NODES, _RECORD_NODES, _SUSPECT_NODES = 300, 30_000, 1_000_000
_GLANCE_ORDERS = 3
# Up to this size, counting all orders costs no more than a sample of them, and has no noise.
_MOST_COUNTED, _COUNTING_STEPS = 6, 1_000_000


def best_order_score(n: int, rng: Random) -> Score:
    """The best value, with ties broken by how the search's first orders do, on shuffled items."""
    shuffles = np.array([rng.sample(range(n), n) for _ in range(_QUICK_ORDERS)])

    def score(wanted_by: LongBuffer) -> Scored | None:
        dead = int(search(wanted_by[None], nodes=_MOST_NODES)[1][0])
        if dead < 0:
            return None
        return Scored(
            n - dead, -dead - search(wanted_by[shuffles], enough=n)[1].sum() / _QUICK_ORDERS
        )

    return score


def good_order_score(n: int, rng: Random) -> Score:
    """The value of the best order found, for graphs too large to settle every one.

    One good order shows that a graph is not the hardest, and that is far cheaper than a proof that
    no order is better.
    """
    shuffles = np.array([rng.sample(range(n), n) for _ in range(_GLANCE_ORDERS)])
    record = 0

    def score(wanted_by: LongBuffer) -> Scored:
        nonlocal record
        first = search(wanted_by[shuffles], enough=n)[1]
        dead = int(first.min())
        settled = dead <= 1  # The search finds a perfect order if there is one.
        while not settled:
            nodes = _RECORD_NODES if dead > record else _GLANCE_NODES
            nodes = _SUSPECT_NODES if 3 * dead > n else nodes
            fewer = int(search(wanted_by[None], enough=dead - 1, nodes=nodes)[1][0])
            if fewer < 0:
                break
            dead, settled = fewer, fewer in (dead, 1)
        record = max(record, dead)
        return Scored(n - dead, -dead - first.mean() / n, settled)

    return score


def mean_score(n: int, orders: int, rng: Random, budget: Budget) -> Score:
    """The mean value over all π, or over a sample that all graphs share, which steadies a walk."""
    sample = [frozen(rng.sample(range(n), n)) for _ in range(orders)]

    def score(wanted_by: LongBuffer) -> Scored | None:
        graph = Graph.from_matrix(to_matrices(wanted_by))
        mean = exact_mean(graph, budget, _COUNTING_STEPS) if n <= _MOST_COUNTED else None
        values = (worst_case(graph, pi, budget).upper for pi in sample if not budget.expired())
        value = fmean([*values] or [n]) if mean is None else float(mean)
        return None if budget.expired() else Scored(value, value)

    return score


def strategy_score(pi: str, budget: Budget) -> Score:
    """The value of the strategy's order."""

    def score(wanted_by: LongBuffer) -> Scored | None:
        graph = Graph.from_matrix(to_matrices(wanted_by))
        try:
            choice = choose(graph, pi, budget)[1]
        except NotApplicable:
            return None
        # With no known bound, so that a false guarantee would be found and not believed.
        value = worst_case(graph, choice.pi, budget).upper
        return None if budget.expired() else Scored(value, value)

    return score
