"""Exact search for small games, which kills items in π order. A set of vertices is one word.

A buyer is served once, when its first dead item is chosen, so the matching only grows on the way
down. The search is bounded by counting: up to any point of π, the dead items and the buyers that
they need cannot outnumber the items. The *depth* is the number of items killed so far.
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, Ints, LongBuffer, frozen
from game.compiled.bits import bit, count_bits, highest_bit, trailing_zeros
from game.compiled.jit import as_int, inner, kernel_above
from game.graph import Graph
from solvers.min_player.augmenting import WordMatching, augment_words
from solvers.min_player.instance import Component, wanted_by_copies

# A word has 64 bits, and the sign bit stays clear.
MOST_A_SIDE = 63
_EVERY_ITEM = 2**MOST_A_SIDE - 1
# Array entries of a game of up to about 20 a side, whose search is short even as plain Python.
_TINY = 160
_WORK, _TAKEN, _BEST_SIZE, _BEST_DEAD = range(4)
_COUNTERS = _BEST_DEAD + 1
# In steps, of which testing a candidate is one: a buyer on an augmenting path, and a node.
_PATH_STEPS, _NODE_STEPS = 2, 4
_UNFINISHED = -1


class _Search(NamedTuple):
    wanted_by: LongBuffer
    wants: LongBuffer
    matching: WordMatching  # A served buyer can use its items before its first dead one.
    dead: LongBuffer  # By depth.
    served: LongBuffer  # By depth.
    candidates: LongBuffer  # By depth: the items that may still be killed next.
    best_owner: LongBuffer  # By item: its buyer in the matching of the largest dead set so far.
    counters: LongBuffer


def worst_sigma(graph: Graph, pi: Ints, allowance: int) -> tuple[Ints, int] | None:
    """A worst σ and the size of its dead set, in one call, if `allowance` steps suffice."""
    sigma = np.empty(len(graph.buyers), np.int32)
    dead = int(_solve(graph.wanted_by, pi, _EVERY_ITEM, sigma, allowance))
    return None if dead == _UNFINISHED else (sigma, dead.bit_count())


def try_to_close(component: Component, allowance: int) -> None:
    """Close the component, if `allowance` steps suffice."""
    instance, items = component.instance, np.arange(len(component.dead))
    wanted = wanted_by_copies(instance)
    wanted_by = Adjacency.from_pairs(len(items), *np.nonzero(wanted))
    killable = int((1 << items[instance.killable]).sum())
    sigma = np.empty(wanted.shape[1], np.int32)
    dead = int(_solve(wanted_by, frozen(items), killable, sigma, allowance))
    if dead != _UNFINISHED:
        component.offer(dead >> items & 1 == 1)
        component.tighten(dead.bit_count())


@inner
def _release(search: _Search, depth: int) -> None:
    """Undo `_serve_all`."""
    buyers = search.served[depth + 1] & ~search.served[depth]
    while buyers:
        search.counters[_TAKEN] &= ~bit(search.matching.held[trailing_zeros(buyers)])
        buyers &= buyers - 1


@inner
def _serve_all(search: _Search, depth: int, item: int) -> bool:
    """Serve the buyers that `item` adds, or change nothing."""
    search.served[depth + 1] = search.served[depth]
    buyers = search.wanted_by[item] & ~search.served[depth]
    while buyers:
        buyer = trailing_zeros(buyers)
        buyers &= buyers - 1
        search.matching.usable[buyer] = search.wants[buyer] & (bit(item) - 1)
        taken, visited = augment_words(search.matching, buyer, search.counters[_TAKEN])
        search.counters[_WORK] += _PATH_STEPS * visited
        if not taken:
            _release(search, depth)
            return False
        search.counters[_TAKEN] = taken
        search.served[depth + 1] |= bit(buyer)
    return True


@inner
def _narrow(search: _Search, depth: int, item: int) -> bool:
    """List the candidates that can follow `item`. Returns whether they might beat the best set."""
    served = search.served[depth] | search.wanted_by[item]
    used = depth + 1 + count_bits(served)
    needed = search.counters[_BEST_SIZE] - depth
    later, kept = search.candidates[depth], as_int(0)
    # The last candidate must leave room for the dead items before it, and for all their buyers.
    spare = highest_bit(later) - used - max(needed - 1, 0)
    search.counters[_WORK] += _NODE_STEPS + count_bits(later)
    while later:
        other = trailing_zeros(later)
        later &= later - 1
        new_buyers = count_bits(search.wanted_by[other] & ~served)
        kept |= as_int(new_buyers <= min(other - used, spare)) << other
    search.candidates[depth + 1] = kept
    return bool(count_bits(kept) >= needed)


@inner
def _record(search: _Search, depth: int, items: int) -> None:
    search.counters[_BEST_SIZE], search.counters[_BEST_DEAD] = depth, search.dead[depth]
    for item in range(items):
        taken = search.counters[_TAKEN] & bit(item)
        search.best_owner[item] = search.matching.owner[item] if taken else NOBODY


@inner
def _explore(search: _Search, items: int, allowance: int) -> bool:
    """Returns whether the search is complete."""
    depth = as_int(0)
    _record(search, depth, items)
    while search.counters[_WORK] < allowance:
        if depth + count_bits(search.candidates[depth]) <= search.counters[_BEST_SIZE]:
            if depth == 0:
                return True
            depth -= 1
            _release(search, depth)
            continue
        item = trailing_zeros(search.candidates[depth])
        search.candidates[depth] ^= bit(item)
        promising = _narrow(search, depth, item)
        if not search.wanted_by[item] & ~search.served[depth]:
            search.candidates[depth] = 0  # It dies for free, so there is no point in sparing it.
        if promising and _serve_all(search, depth, item):
            search.dead[depth + 1] = search.dead[depth] | bit(item)
            depth += 1
            if depth > search.counters[_BEST_SIZE]:
                _record(search, depth, items)
    return False


@inner
def _write_sigma(search: _Search, items: int, sigma: IntBuffer) -> None:
    """The served buyers in the order of their items, and then the rest."""
    arrived = as_int(0)
    for buyer in search.best_owner[:items]:
        if buyer != NOBODY:
            sigma[count_bits(arrived)] = buyer
            arrived |= bit(buyer)
    for buyer in range(len(sigma)):
        if not arrived & bit(buyer):
            sigma[count_bits(arrived)] = buyer
            arrived |= bit(buyer)


@kernel_above(_TINY)
def _solve(wanted_by: Adjacency, pi: Ints, killable: int, sigma: IntBuffer, allowance: int) -> int:
    """Fill in `sigma` and return the dead set, unless the allowance runs out."""
    room = MOST_A_SIDE + 1
    rows = np.zeros((5, room), np.int64)
    search = _Search(
        wanted_by=np.zeros(room, np.int64),
        wants=np.zeros(room, np.int64),
        matching=WordMatching(rows[0], rows[1], rows[2], rows[3], rows[4]),
        dead=np.zeros(room, np.int64),
        served=np.zeros(room, np.int64),
        candidates=np.zeros(room, np.int64),
        best_owner=np.zeros(room, np.int64),
        counters=np.zeros(_COUNTERS, np.int64),
    )
    for item in range(len(pi)):
        for buyer in wanted_by.to[wanted_by.start[pi[item]] : wanted_by.start[pi[item] + 1]]:
            search.wanted_by[item] |= bit(as_int(buyer))
            search.wants[buyer] |= bit(item)
    for item in range(len(pi)):
        if killable & bit(item) and _serve_all(search, as_int(0), item):
            _release(search, as_int(0))
            search.candidates[0] |= bit(item)
    if not _explore(search, len(pi), allowance):
        return _UNFINISHED
    _write_sigma(search, len(pi), sigma)
    return int(search.counters[_BEST_DEAD])
