"""A maximum matching of buyers to items with copies, as a flow that is cheap to repair."""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, Ints, LongBuffer, frozen
from game.compiled.jit import LINEAR_AND_TINY, as_int, inner, kernel_above

SEARCHES, WORK = _COUNTERS = range(2)


class Flow(NamedTuple):
    """A buyer stands for `capacity` identical ones, who may have items ranked below its `limit`."""

    wants: Adjacency
    edges_of: Adjacency  # By item.
    buyer_of: Ints  # By edge.
    capacity: Ints
    copies: Ints
    rank: IntBuffer  # By item.
    limit: IntBuffer  # By buyer. NOBODY if it needs no item.
    waiting: IntBuffer  # By buyer: how many of its members need a copy and have none.
    given: IntBuffer  # By edge: the copies that go along it.
    free: IntBuffer  # By item: the copies that are not given.
    stuck_in: LongBuffer  # By item: the last repair in which it led to no free copy.
    reached_in: LongBuffer  # By item: the last search that reached it,
    reached_by: IntBuffer  # along which edge,
    instead_of: IntBuffer  # and which edge that buyer would leave, or NOBODY.
    queue: IntBuffer
    counters: LongBuffer

    @classmethod
    def empty(cls, wants: Adjacency, capacity: Ints, copies: Ints) -> "Flow":
        """Nobody needs an item yet, and the items rank as they are numbered."""
        items, buyers, edges = len(copies), len(capacity), len(wants.to)
        return cls(
            wants=wants,
            edges_of=Adjacency.from_pairs(items, wants.to, np.arange(edges)),
            buyer_of=frozen(wants.sources()),
            capacity=frozen(capacity),
            copies=frozen(copies),
            rank=np.arange(items, dtype=np.int32),
            limit=np.full(buyers, NOBODY, np.int32),
            waiting=np.zeros(buyers, np.int32),
            given=np.zeros(edges, np.int32),
            free=np.array(copies, np.int32),
            stuck_in=np.zeros(items, np.int64),
            reached_in=np.zeros(items, np.int64),
            reached_by=np.zeros(items, np.int32),
            instead_of=np.zeros(items, np.int32),
            queue=np.zeros(items, np.int32),
            counters=np.zeros(len(_COUNTERS), np.int64),
        )


def assign(wants: Adjacency, copies: Ints, limits: Ints) -> IntBuffer:
    """Each buyer's item in a maximum matching, or NOBODY. It is below the buyer's limit."""
    flow = Flow.empty(wants, np.ones(len(limits), np.int32), copies)
    _assign(flow, frozen(limits))
    items = np.full(len(limits), NOBODY, np.int32)
    items[flow.buyer_of[flow.given > 0]] = wants.to[flow.given > 0]
    return items


@kernel_above(LINEAR_AND_TINY)
def _assign(flow: Flow, limits: Ints) -> None:
    for buyer in range(len(limits)):
        set_limit(flow, buyer, as_int(limits[buyer]))
    repair(flow)


@inner
def set_limit(flow: Flow, buyer: int, limit: int) -> None:
    """The buyer gives back what it may no longer have. `repair` makes the flow maximum again."""
    waiting = 0 if limit == NOBODY else flow.capacity[buyer]
    for edge in range(flow.wants.start[buyer], flow.wants.start[buyer + 1]):
        item = flow.wants.to[edge]
        if flow.rank[item] >= limit:
            flow.free[item] += flow.given[edge]
            flow.given[edge] = 0
        waiting -= flow.given[edge]
    flow.limit[buyer], flow.waiting[buyer] = limit, waiting
    flow.counters[WORK] += flow.wants.start[buyer + 1] - flow.wants.start[buyer]


@inner
def repair(flow: Flow) -> int:
    """Serve as many as can be served, and return how many still wait."""
    flow.counters[SEARCHES] += 1
    stamp, waiting = flow.counters[SEARCHES], as_int(0)
    for buyer in range(len(flow.waiting)):
        while flow.waiting[buyer] and _augment(flow, buyer, stamp):
            pass
        waiting += flow.waiting[buyer]
    flow.counters[WORK] += len(flow.waiting)
    return waiting


@inner
def _augment(flow: Flow, root: int, stamp: int) -> bool:
    """Search breadth first from item to item, through the buyers who could move on."""
    flow.counters[SEARCHES] += 1
    head = as_int(0)
    size, found = _reach(flow, root, as_int(NOBODY), head, stamp)
    while found == NOBODY and head < size:
        item = flow.queue[head]
        head += 1
        for link in range(flow.edges_of.start[item], flow.edges_of.start[item + 1]):
            edge = as_int(flow.edges_of.to[link])
            flow.counters[WORK] += 1
            if flow.given[edge]:
                size, found = _reach(flow, as_int(flow.buyer_of[edge]), edge, size, stamp)
                if found != NOBODY:
                    break
    if found == NOBODY:
        for place in range(size):
            flow.stuck_in[flow.queue[place]] = stamp
        return False
    _push(flow, root, found)
    return True


@inner
def _reach(flow: Flow, buyer: int, leaving: int, size: int, stamp: int) -> tuple[int, int]:
    """Queue the buyer's new items. Returns the queue's size, and one with a free copy or NOBODY."""
    search = flow.counters[SEARCHES]
    flow.counters[WORK] += flow.wants.start[buyer + 1] - flow.wants.start[buyer]
    for edge in range(flow.wants.start[buyer], flow.wants.start[buyer + 1]):
        item = as_int(flow.wants.to[edge])
        is_new = flow.reached_in[item] != search and flow.stuck_in[item] != stamp
        if is_new and flow.rank[item] < flow.limit[buyer]:
            flow.reached_in[item] = search
            flow.reached_by[item], flow.instead_of[item] = edge, leaving
            if flow.free[item]:
                return size, item
            flow.queue[size] = item
            size += 1
    return size, as_int(NOBODY)


@inner
def _push(flow: Flow, root: int, last: int) -> None:
    """Move as many buyers as the path from `root` to the item `last` allows."""
    amount, item = min(flow.waiting[root], flow.free[last]), last
    while flow.instead_of[item] != NOBODY:
        amount = min(amount, flow.given[flow.instead_of[item]])
        item = flow.wants.to[flow.instead_of[item]]
    flow.waiting[root] -= amount
    flow.free[last] -= amount
    flow.given[flow.reached_by[last]] += amount
    while flow.instead_of[last] != NOBODY:
        flow.given[flow.instead_of[last]] -= amount
        last = flow.wants.to[flow.instead_of[last]]
        flow.given[flow.reached_by[last]] += amount
