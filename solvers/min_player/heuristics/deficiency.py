"""How far a set of items is from being dead, and which items are in short supply for it."""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Flags, IntBuffer
from game.compiled.jit import as_int, inner, kernel
from solvers.min_player.augmenting import Paths, find_path
from solvers.min_player.instance import Instance

# Stands in `met_in` for a buyer whom a failed search met. No later search can get through it.
_STUCK = 2**62
# What meeting a buyer costs, in visits of an edge.
_STEPS_PER_BUYER = 4


class _Matching(NamedTuple):
    owner: IntBuffer  # By item.
    held: IntBuffer  # By buyer: how many items it has.
    limit: IntBuffer  # By buyer: its first dead item, or 0 if it has none and so needs nothing.
    paths: Paths


class Deficiency:
    """Keeps a maximum matching between calls, since the sets that it is given differ little."""

    def __init__(self, instance: Instance) -> None:
        buyers = len(instance.capacity)
        self._instance = instance
        self._matching = _Matching(
            owner=np.full(len(instance.killable), NOBODY, np.int32),
            held=np.zeros(buyers, np.int32),
            limit=np.zeros(buyers, np.int32),
            paths=Paths.empty(buyers),
        )

    def measure(self, first_dead: IntBuffer) -> tuple[int, Flags, int]:
        """How many buyers get no item, the items that they compete for, and the steps taken.

        `first_dead` is each buyer's edge to its first item in the set, or the end of its edges. The
        set is dead exactly when the first number is 0.
        """
        scarce = np.zeros_like(self._instance.killable)
        short, work = _measure(self._instance, self._matching, first_dead, scarce)
        return short, scarce, work


@inner
def _augment(
    instance: Instance, matching: _Matching, first_dead: IntBuffer, root: int, search: int
) -> int:
    """Give `root` one more item, or mark all whom it meets as stuck. Returns the steps taken."""
    wants, paths = instance.wants, matching.paths
    edge, looked_at, met, visits = find_path(
        wants, matching.limit, matching.owner, paths, root, search, len(matching.held)
    )
    work = visits + _STEPS_PER_BUYER * looked_at
    if edge == NOBODY:
        for buyer in paths.queue[:met]:
            paths.met_in[buyer] = _STUCK
        return work
    buyer = paths.queue[looked_at - 1]
    work += int(first_dead[buyer] - edge - 1)  # The last buyer's edges count in full.
    matching.owner[wants.to[edge]] = buyer
    matching.held[root] += 1
    while buyer != root:
        matching.owner[paths.gives_up[buyer]] = paths.gives_to[buyer]
        buyer = paths.gives_to[buyer]
    return work


@kernel
def _measure(
    instance: Instance, matching: _Matching, first_dead: IntBuffer, scarce: Flags
) -> tuple[int, int]:
    wants, buyers = instance.wants, len(instance.capacity)
    for buyer in range(buyers):
        served = first_dead[buyer] < wants.start[buyer + 1]
        matching.limit[buyer] = wants.to[first_dead[buyer]] if served else 0
        matching.paths.met_in[buyer] = 0
    for item in range(len(scarce)):
        owner = matching.owner[item]
        if owner != NOBODY and item >= matching.limit[owner]:
            matching.owner[item] = NOBODY
            matching.held[owner] -= 1
    short = work = search = 0
    for buyer in range(buyers):
        if first_dead[buyer] == wants.start[buyer + 1]:
            continue
        while (
            matching.held[buyer] < instance.capacity[buyer]
            and matching.paths.met_in[buyer] != _STUCK
        ):
            search += 1
            work += _augment(instance, matching, first_dead, buyer, as_int(search))
        short += instance.capacity[buyer] - matching.held[buyer]
    for buyer in range(buyers if short else 0):
        if matching.paths.met_in[buyer] == _STUCK:
            # Its first dead item counts too: were that alive, the buyer could have it.
            for edge in range(wants.start[buyer], first_dead[buyer] + 1):
                scarce[wants.to[edge]] = True
    return short, work
