"""Searches for an augmenting path from one buyer, which the kernels of both players share.

Each is breadth first, and ends at the first free item. They differ in how the graph is stored.
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, Flags, IntBuffer, LongBuffer
from game.compiled.bits import bit, trailing_zeros
from game.compiled.jit import as_int, inner


class TrialMatching(NamedTuple):
    """A matching that is made afresh for each trial. Older trials' entries count as empty."""

    owner: IntBuffer  # By item,
    owned_in: LongBuffer  # with the trial in which that was set.
    held: IntBuffer  # By buyer.
    reached_in: LongBuffer  # By item: the last search that reached it,
    reached_from: IntBuffer  # and from which buyer.
    queue: IntBuffer

    @classmethod
    def empty(cls, buyers: int, items: int) -> "TrialMatching":
        return cls(
            owner=np.empty(items, np.int32),
            owned_in=np.full(items, NOBODY, np.int64),
            held=np.empty(buyers, np.int32),
            reached_in=np.full(items, NOBODY, np.int64),
            reached_from=np.empty(items, np.int32),
            queue=np.empty(buyers, np.int32),
        )


@inner
def augment_trial(
    wants: Adjacency,
    barred: Flags,
    end: int,
    matching: TrialMatching,
    root: int,
    trial: int,
    search: int,
) -> tuple[int, int]:
    """Give `root` an item below `end` that is not `barred`. `search` must be a new number.

    Returns 0, or on failure how many buyers the queue holds, and then the edges visited.
    """
    matching.queue[0], matching.held[root] = root, NOBODY
    head, size, visits = 0, 1, 0
    while head < size:
        buyer = matching.queue[head]
        head += 1
        for edge in range(wants.start[buyer], wants.start[buyer + 1]):
            item = wants.to[edge]
            if item >= end:
                break
            visits += 1
            if barred[item] or matching.reached_in[item] == search:
                continue
            matching.reached_in[item], matching.reached_from[item] = search, buyer
            if matching.owned_in[item] == trial:
                matching.queue[size] = matching.owner[item]
                size += 1
                continue
            while item != NOBODY:
                buyer = matching.reached_from[item]
                matching.owner[item], matching.owned_in[item] = buyer, trial
                matching.held[buyer], item = item, matching.held[buyer]
            return 0, visits
    return size, visits


class WordMatching(NamedTuple):
    """A matching in a graph so small that a set of items is one word."""

    usable: LongBuffer  # By buyer: the items that it may be given.
    held: LongBuffer  # By buyer.
    owner: LongBuffer  # By item.
    reached_from: LongBuffer  # By item.
    queue: LongBuffer


@inner
def augment_words(matching: WordMatching, root: int, taken: int) -> tuple[int, int]:
    """Give `root` a usable item. Returns the items then taken, or 0, and the buyers visited."""
    matching.queue[0], matching.held[root] = root, NOBODY
    head, size, seen = 0, 1, as_int(0)
    while head < size:
        buyer = matching.queue[head]
        head += 1
        items = matching.usable[buyer] & ~seen
        if items & ~taken:
            item = trailing_zeros(items & ~taken)
            taken |= bit(item)
            while True:
                matching.owner[item] = buyer
                matching.held[buyer], item = item, matching.held[buyer]
                if item == NOBODY:
                    return taken, head
                buyer = matching.reached_from[item]
        seen |= items
        while items:
            item = trailing_zeros(items)
            items &= items - 1
            matching.reached_from[item] = buyer
            matching.queue[size] = matching.owner[item]
            size += 1
    return as_int(0), head


class Paths(NamedTuple):
    """The alternating paths from one buyer, where a buyer may hold several items."""

    met_in: LongBuffer  # By buyer: the last search that met it,
    gives_up: IntBuffer  # the item through which it did,
    gives_to: IntBuffer  # and the buyer who would take that item.
    queue: IntBuffer

    @classmethod
    def empty(cls, buyers: int) -> "Paths":
        return cls(np.zeros(buyers, np.int64), *(np.zeros(buyers, np.int32) for _ in range(3)))


@inner
def find_path(
    wants: Adjacency,
    limit: IntBuffer,
    owner: IntBuffer,
    paths: Paths,
    root: int,
    search: int,
    patience: int,
) -> tuple[int, int, int, int]:
    """Look at up to `patience` buyers for a free item below its `limit`. The caller augments.

    Returns the edge to that item or NOBODY, the buyers looked at, of which the last has that edge,
    the buyers met, and the edges visited. A buyer that a later search has met is passed over.
    """
    paths.queue[0], paths.met_in[root] = root, search
    head, size, visits = 0, 1, 0
    while head < size and head < patience:
        buyer = paths.queue[head]
        end = limit[buyer]
        head += 1
        # Unsigned, so that numba leaves out its test for a negative index.
        for edge in range(np.uint32(wants.start[buyer]), np.uint32(wants.start[buyer + 1])):
            item = wants.to[edge]
            if item >= end:
                break
            visits += 1
            rival = owner[np.uint32(item)]
            if rival == NOBODY:
                return as_int(edge), head, size, visits
            if paths.met_in[np.uint32(rival)] < search:
                paths.met_in[rival] = search
                paths.gives_up[rival], paths.gives_to[rival] = item, buyer
                paths.queue[size] = rival
                size += 1
    return NOBODY, head, size, visits
