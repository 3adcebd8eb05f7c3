"""Random walks over the graphs of a class, drawn towards the hard ones.

Hard graphs are rare and tend to be symmetric. So most walks fix a random symmetry and add or drop
a whole orbit of edges at a time, which shrinks the space by orders of magnitude.
"""

import math
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from experiments.small_graphs.classes import GraphClass, to_matrices
from game.compiled.arrays import LongBuffer


class Scored(NamedTuple):
    """A graph's `value`, and a finer measure in matches, `height`, that the walk drives down.

    Unless it is `settled`, the value is only that of the best order found.
    """

    value: float
    height: float
    settled: bool = True


# None for a graph that does not count.
Score = Callable[[LongBuffer], Scored | None]

_TEMPERATURE = 0.04
_STEPS_PER_ORBIT = 20
_TOUR_STEPS = 20_000


def walk(
    orbits: LongBuffer, within: GraphClass, score: Score, rng: Random
) -> Iterator[tuple[Scored, LongBuffer] | None]:
    """The score and bitsets of each graph tried; None for one that did not count."""
    distinct = list({orbit.tobytes(): orbit for row in orbits for orbit in row}.values())
    here, height = _start(distinct, within, rng), math.inf
    if here is None:
        yield None
        return
    there = here
    for _ in range(_STEPS_PER_ORBIT * len(distinct)):
        fresh = height == math.inf or (there != here).any()
        scored = score(there) if fresh and _admits(within, there) else None
        yield scored and (scored, there)
        if scored and scored.height <= height + _TEMPERATURE * rng.expovariate(1):
            here, height = there, scored.height
        there = _neighbour(here, orbits, within.regular is not None, rng)


def _admits(within: GraphClass, wanted_by: LongBuffer) -> bool:
    return bool(within.test(wanted_by[None], _TOUR_STEPS)[1][0])


def _start(orbits: list[LongBuffer], within: GraphClass, rng: Random) -> LongBuffer | None:
    """Add random orbits until the graph is in the class. Only a regular one can fail."""
    wanted_by = np.zeros_like(orbits[0])
    for orbit in rng.sample(orbits, len(orbits)):
        grown = wanted_by | orbit
        matrix = to_matrices(grown)
        if within.regular and max(*matrix.sum(axis=0), *matrix.sum(axis=1)) > within.regular:
            continue
        wanted_by = grown
        if _admits(within, wanted_by):
            return wanted_by
    return None


def _neighbour(wanted_by: LongBuffer, orbits: LongBuffer, regular: bool, rng: Random) -> LongBuffer:
    """Add an edge, drop one, move one of its ends, or cross two edges, which keeps the degrees."""
    n = len(wanted_by)

    def edge() -> tuple[int, int]:
        item = rng.randrange(n)
        buyers = int(wanted_by[item])
        return item, rng.choice([buyer for buyer in range(n) if buyers >> buyer & 1])

    (item, buyer), (other_item, other_buyer) = edge(), edge()
    dropped: LongBuffer = orbits[item, buyer]
    crossed: LongBuffer = orbits[other_item, other_buyer]
    one_end: LongBuffer = orbits[item, other_buyer]
    other_end: LongBuffer = orbits[other_item, buyer]
    match 0 if regular else rng.randrange(5):
        case 0:
            return wanted_by & ~dropped & ~crossed | one_end | other_end
        case 1:
            return wanted_by & ~dropped | one_end
        case 2:
            return wanted_by & ~dropped | other_end
        case 3:
            return wanted_by & ~dropped
    return wanted_by | one_end
