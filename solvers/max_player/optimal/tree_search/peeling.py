"""Fills π from the back with good items (Observation 5.1), until only a core is left."""

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, Ints, LongBuffer
from game.compiled.jit import as_int, inner, kernel_above
from solvers.max_player.optimal.tree_search.matching import Matching, kill, release
from solvers.max_player.optimal.tree_search.state import (
    ASIDE,
    COUNTERS,
    LEFT,
    PLACED,
    QUEUED,
    TINY,
    UNPLACED,
    WORK,
    Incidence,
    Order,
)


@inner
def is_last_twin(next_twin: Ints, position: IntBuffer, item: int) -> bool:
    """Is the item unplaced, and the last such of its twins?"""
    twin = next_twin[item]
    return bool(position[item] == UNPLACED and (twin == NOBODY or position[twin] != UNPLACED))


@inner
def retest_rivals(graph: Incidence, order: Order, counters: LongBuffer, item: int) -> None:
    for edge in range(graph.wanted_by.start[item], graph.wanted_by.start[item + 1]):
        buyer = graph.wanted_by.to[edge]
        for option in range(graph.wants.start[buyer], graph.wants.start[buyer + 1]):
            rival = graph.wants.to[option]
            if order.position[rival] == UNPLACED and not order.queued[rival]:
                order.queued[rival], order.to_retest[counters[QUEUED]] = 1, rival
                counters[QUEUED] += 1


@inner
def retest_all(order: Order, counters: LongBuffer) -> None:
    for item in range(len(order.pi)):
        if order.position[item] == UNPLACED:
            order.queued[item], order.to_retest[counters[QUEUED]] = 1, item
            counters[QUEUED] += 1


@inner
def place_item(wanted_by: Adjacency, order: Order, counters: LongBuffer, item: int) -> None:
    counters[LEFT] -= 1
    order.pi[counters[LEFT]], order.position[item] = item, PLACED + counters[LEFT]
    for edge in range(wanted_by.start[item], wanted_by.start[item + 1]):
        order.unplaced[wanted_by.to[edge]] -= 1


@inner
def unplace_items(wanted_by: Adjacency, order: Order, counters: LongBuffer, left: int) -> None:
    """Take items back until `left` are unplaced."""
    for place in range(counters[LEFT], left):
        item = order.pi[place]
        order.position[item] = UNPLACED
        for edge in range(wanted_by.start[item], wanted_by.start[item + 1]):
            order.unplaced[wanted_by.to[edge]] += 1
    counters[LEFT] = left


@inner
def peel(graph: Incidence, order: Order, scratch: Matching, counters: LongBuffer) -> None:
    """Place the queued items that are good, and then those that this makes good."""
    while counters[QUEUED]:
        counters[QUEUED] -= 1
        counters[WORK] += 1
        item = as_int(order.to_retest[counters[QUEUED]])
        order.queued[item] = 0
        if not is_last_twin(graph.next_twin, order.position, item):
            continue
        fewest = len(order.pi)
        for edge in range(graph.wanted_by.start[item], graph.wanted_by.start[item + 1]):
            fewest = min(fewest, order.unplaced[graph.wanted_by.to[edge]] - 1)
        if fewest >= graph.overlap[item]:  # Then Hall's condition holds, by counting edges.
            continue
        order.position[item] = ASIDE
        if fewest and kill(graph.wants, graph.wanted_by, order.position, scratch, item):
            release(scratch, as_int(0))
            order.position[item] = UNPLACED
        else:
            place_item(graph.wanted_by, order, counters, item)
            retest_rivals(graph, order, counters, item)


@kernel_above(TINY)
def shrink(
    graph: Incidence, order: Order, scratch: Matching, pool: IntBuffer, allowance: int
) -> int:
    """Move a small core to the front of `pool`, and return its size, which is 0 if there is none.

    Items are dropped in turn while a core remains. All items are placed before and afterwards.
    """
    counters = np.zeros(COUNTERS, np.int64)
    for place, item in enumerate(pool):
        order.pi[place] = order.to_retest[place] = item
        order.queued[item] = 1
    unplace_items(graph.wanted_by, order, counters, len(pool))
    counters[QUEUED] = len(pool)
    peel(graph, order, scratch, counters)
    for item in pool:
        if order.position[item] == UNPLACED and counters[WORK] < allowance:
            left = counters[LEFT]
            place_item(graph.wanted_by, order, counters, as_int(item))
            retest_rivals(graph, order, counters, as_int(item))
            peel(graph, order, scratch, counters)
            if not counters[LEFT]:
                unplace_items(graph.wanted_by, order, counters, left)
    size = 0
    for item in pool:
        if order.position[item] == UNPLACED:
            place_item(graph.wanted_by, order, counters, as_int(item))
            pool[size] = item
            size += 1
    return size
