"""A local search for a better π, which judges each move by a short dive of the tree search."""

from collections.abc import Callable, Iterator

import numpy as np

from game.compiled.arrays import Ints, frozen, positions
from game.graph import Graph
from solvers.max_player.optimal.tree_search.driver import LONGEST_ROUND, Dive, Diver

# It ends after this many moves without a gain, for each item. More find a better order now and
# then, and leave less time for the upper bound.
_PATIENCE = 10
# The odds of moving a step forward, a step's rival back, and any item anywhere.
_ODDS = 0.1, 0.8, 0.1
# The work that a dive costs before it has taken a step.
_OVERHEAD = 4000


def better_orders(
    graph: Graph, best: Callable[[], tuple[Ints, int]], seed: int
) -> Iterator[Dive | None]:
    """Ever better orders, with None in between. It ends at once where a dive takes too long.

    `best` gives the best order that any method has, and a bound on its dead items.
    """
    diver, rng = Diver(graph), np.random.default_rng([seed, 4])
    current = diver.dive(*best(), LONGEST_ROUND)
    if current is None:
        return
    yield current
    allowance, idle, work = current.work + _OVERHEAD, 0, 0
    while len(current.steps) and idle < _PATIENCE * len(graph.items):
        idle += 1
        dive = diver.dive(_move(graph, current, rng), current.dead, allowance)
        work += _OVERHEAD + (allowance if dive is None else dive.work)
        if dive is not None and dive.dead < current.dead:
            current, idle = dive, 0
            yield current
        elif dive is not None and len(dive.steps) <= len(current.steps) + 1:
            current = dive
        if work > LONGEST_ROUND:
            work = 0
            yield None
            pi, dead = best()
            if dead < current.dead:
                current, idle = diver.dive(pi, dead, LONGEST_ROUND) or current, idle + 1


def _move(graph: Graph, dive: Dive, rng: np.random.Generator) -> Ints:
    n, item = len(dive.pi), rng.choice(dive.steps)
    place, kind = positions(dive.pi)[item], rng.choice(len(_ODDS), p=_ODDS)
    if kind == 0:
        target = rng.integers(place + 1)
    elif kind == 1:
        item = rng.choice(graph.wants.of(rng.choice(graph.wanted_by.of(item))))
        target = rng.integers(place, n)
    else:
        item, target = rng.integers(n, size=2)
    return frozen(np.insert(dive.pi[dive.pi != item], target, item))
