"""Fills π from the back with good items (Observation 5.1), until only a core is left."""

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, Ints, LongBuffer
from game.compiled.jit import as_int, inner, kernel_above
from solvers.max_player.optimal.tree_search.matching import Seating, kill, unseat
from solvers.max_player.optimal.tree_search.state import (
    ASIDE,
    COUNTERS,
    LEFT,
    PLACED,
    SUSPECTS,
    TINY,
    UNPLACED,
    WORK,
    Order,
    Piece,
)


@inner
def is_last_twin(next_twin: Ints, level: IntBuffer, item: int) -> bool:
    """Is the item unplaced, and the last such of its twins?"""
    twin = next_twin[item]
    return bool(level[item] == UNPLACED and (twin == NOBODY or level[twin] != UNPLACED))


@inner
def suspect_rivals(piece: Piece, order: Order, counters: LongBuffer, item: int) -> None:
    for edge in range(piece.takers.start[item], piece.takers.start[item + 1]):
        buyer = piece.takers.to[edge]
        for option in range(piece.wants.start[buyer], piece.wants.start[buyer + 1]):
            rival = piece.wants.to[option]
            if order.level[rival] == UNPLACED and not order.suspected[rival]:
                order.suspected[rival], order.suspects[counters[SUSPECTS]] = 1, rival
                counters[SUSPECTS] += 1


@inner
def suspect_all(order: Order, counters: LongBuffer) -> None:
    for item in range(len(order.pi)):
        if order.level[item] == UNPLACED:
            order.suspected[item], order.suspects[counters[SUSPECTS]] = 1, item
            counters[SUSPECTS] += 1


@inner
def place_item(takers: Adjacency, order: Order, counters: LongBuffer, item: int) -> None:
    counters[LEFT] -= 1
    order.pi[counters[LEFT]], order.level[item] = item, PLACED + counters[LEFT]
    for edge in range(takers.start[item], takers.start[item + 1]):
        order.unplaced[takers.to[edge]] -= 1


@inner
def unplace_items(takers: Adjacency, order: Order, counters: LongBuffer, left: int) -> None:
    """Take items back until `left` are unplaced."""
    for place in range(counters[LEFT], left):
        item = order.pi[place]
        order.level[item] = UNPLACED
        for edge in range(takers.start[item], takers.start[item + 1]):
            order.unplaced[takers.to[edge]] += 1
    counters[LEFT] = left


@inner
def peel(piece: Piece, order: Order, spare: Seating, counters: LongBuffer) -> None:
    """Place the suspects that are good, and then those that this makes good."""
    while counters[SUSPECTS]:
        counters[SUSPECTS] -= 1
        counters[WORK] += 1
        item = as_int(order.suspects[counters[SUSPECTS]])
        order.suspected[item] = 0
        if not is_last_twin(piece.next_twin, order.level, item):
            continue
        fewest = len(order.pi)
        for edge in range(piece.takers.start[item], piece.takers.start[item + 1]):
            fewest = min(fewest, order.unplaced[piece.takers.to[edge]] - 1)
        if fewest >= piece.overlap[item]:  # Then Hall's condition holds, by counting edges.
            continue
        order.level[item] = ASIDE
        if fewest and kill(piece.wants, piece.takers, order.level, spare, item):
            unseat(spare, as_int(0))
            order.level[item] = UNPLACED
        else:
            place_item(piece.takers, order, counters, item)
            suspect_rivals(piece, order, counters, item)


@kernel_above(TINY)
def shrink(piece: Piece, order: Order, spare: Seating, pool: IntBuffer, allowance: int) -> int:
    """Move a small core to the front of `pool`, and return its size, which is 0 if there is none.

    Items are dropped in turn while a core remains. All items are placed before and afterwards.
    """
    counters = np.zeros(COUNTERS, np.int64)
    for place, item in enumerate(pool):
        order.pi[place] = order.suspects[place] = item
        order.suspected[item] = 1
    unplace_items(piece.takers, order, counters, len(pool))
    counters[SUSPECTS] = len(pool)
    peel(piece, order, spare, counters)
    for item in pool:
        if order.level[item] == UNPLACED and counters[WORK] < allowance:
            left = counters[LEFT]
            place_item(piece.takers, order, counters, as_int(item))
            suspect_rivals(piece, order, counters, as_int(item))
            peel(piece, order, spare, counters)
            if not counters[LEFT]:
                unplace_items(piece.takers, order, counters, left)
    size = 0
    for item in pool:
        if order.level[item] == UNPLACED:
            place_item(piece.takers, order, counters, as_int(item))
            pool[size] = item
            size += 1
    return size
