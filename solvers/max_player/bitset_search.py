"""The best π of a tiny graph, by branch and bound on bitsets. It needs no set-up, unlike the tree.

π is filled from the back, so a node is a prefix whose order is still open. Three facts keep the
tree small:

- Whether items of the suffix can be left dead together does not depend on the prefix's order.
- An item that is good with respect to the prefix (Observation 5.1) is best placed at once: it is
  never dead there, and it can no longer be used to kill another. Only the other items branch.
- Two neighbours in π that share no buyer can swap places without changing the game.

>>> from game import generate
>>> order_with_value(generate("fano"), goal=7, nodes=UNLIMITED)[1]
5
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import Ints, LongBuffer, frozen
from game.compiled.bits import count_bits, trailing_zeros
from game.compiled.jit import as_int, inner, kernel_above
from game.graph import Graph
from solvers.min_player.augmenting import WordMatching, augment_words

# A set of buyers or of items is a non-negative int64.
WIDEST = 62
UNLIMITED = 2**62
# Array entries of one graph of up to 13 items, whose search is short even as plain Python.
_TINY = 27


class _Game(NamedTuple):
    """A graph as bitsets, and a matching of some of its buyers."""

    wanted_by: LongBuffer  # item → its buyers
    wants: LongBuffer  # buyer → its items
    rivals: LongBuffer  # item → the items that share a buyer with it
    matching: WordMatching


class _Path(NamedTuple):
    """The branching steps from the root, by depth. Each gives up an item that can be killed."""

    item: LongBuffer
    prefix: LongBuffer  # the items not yet placed, `item` among them
    untried: LongBuffer
    refuted: LongBuffer  # the items known to fail as the next step
    dead: LongBuffer  # the size of the largest dead set among the steps before
    dead_step: LongBuffer  # the steps of a dead set under construction
    served: LongBuffer  # the buyers that each beginning of that set needs


@inner
def _can_kill(game: _Game, item: int, prefix: int, served: int) -> bool:
    """Can the item's buyers all be given other items of `prefix`, while `served` stay matched?"""
    waiting = game.wanted_by[item] & ~served
    if count_bits(waiting | served) >= count_bits(prefix):
        return False
    taken = as_int(0)
    while served:
        taken |= 1 << game.matching.held[trailing_zeros(served)]
        served &= served - 1
    while waiting:
        buyer = trailing_zeros(waiting)
        waiting &= waiting - 1
        game.matching.usable[buyer] = game.wants[buyer] & prefix & ~(1 << item)
        taken = augment_words(game.matching, buyer, taken)[0]
        if not taken:
            return False
    return True


@inner
def _peel(game: _Game, prefix: int, to_retest: int, pi: LongBuffer) -> int:
    """Place good items while there are any, and return the rest. Only `to_retest` can be good."""
    while to_retest & prefix:
        item = trailing_zeros(to_retest & prefix)
        if not _can_kill(game, item, prefix, 0):
            prefix &= ~(1 << item)
            pi[count_bits(prefix)] = item
            to_retest |= game.rivals[item]
        to_retest &= ~(1 << item)
    return prefix


@inner
def _kills_one_more(game: _Game, path: _Path, depth: int) -> bool:
    """Is the newest step in a dead set larger than any before? Dead items are added in π order."""
    size, step = 0, depth
    goal = path.dead[depth + 1] = path.dead[depth] + 1
    path.served[0] = 0
    while size < goal:
        if size + path.dead[step + 1] >= goal:
            item = path.item[step]
            if _can_kill(game, item, path.prefix[step], path.served[size]):
                path.dead_step[size] = step
                path.served[size + 1] = path.served[size] | game.wanted_by[item]
                size += 1
        elif size > 1:
            size -= 1
            step = path.dead_step[size]
        else:
            return False
        step -= 1
    return True


@inner
def _most_promising(game: _Game, path: _Path, depth: int) -> int:
    """The untried item with the most buyers that no earlier step has."""
    used = 0
    for step in range(depth):
        used |= game.wanted_by[path.item[step]]
    best, most, untried = 0, -1, path.untried[depth]
    while untried:
        item = trailing_zeros(untried)
        untried &= untried - 1
        if count_bits(game.wanted_by[item] & ~used) > most:
            best, most = item, count_bits(game.wanted_by[item] & ~used)
    return best


@inner
def _descend(game: _Game, path: _Path, allowed: int, pi: LongBuffer, work: LongBuffer) -> int:
    """Complete `pi` with at most `allowed` dead and return their number, or else -1."""
    depth = 0
    path.untried[0], path.refuted[0], path.dead[0] = path.prefix[0], 0, 0
    while path.prefix[depth]:
        if path.untried[depth] and work[0] > 0:
            work[0] -= 1
            item = path.item[depth] = _most_promising(game, path, depth)
            dead = path.dead[depth] + _kills_one_more(game, path, depth)
            if dead <= allowed:
                rest = path.prefix[depth] & ~(1 << item)
                pi[count_bits(rest)] = item
                prefix = _peel(game, rest, game.rivals[item], pi)
                refuted = path.refuted[depth]
                for place in range(count_bits(prefix), count_bits(rest) + 1):
                    refuted &= ~game.rivals[pi[place]]
                depth += 1
                path.prefix[depth], path.dead[depth] = prefix, dead
                path.untried[depth], path.refuted[depth] = prefix & ~refuted, refuted
                continue
        elif depth == 0:
            return -1
        else:
            depth -= 1
        for twin in range(len(pi)):
            if game.wanted_by[twin] == game.wanted_by[path.item[depth]]:
                path.refuted[depth] |= 1 << twin
        path.untried[depth] &= ~path.refuted[depth]
    return int(path.dead[depth])


@inner
def _load(game: _Game, wanted_by: LongBuffer) -> None:
    for buyer in range(WIDEST):
        game.wants[buyer] = 0
    for item in range(len(wanted_by)):
        buyers = game.wanted_by[item] = wanted_by[item]
        while buyers:
            game.wants[trailing_zeros(buyers)] |= 1 << item
            buyers &= buyers - 1
        rivals = 0
        for other in range(len(wanted_by)):
            rivals |= (wanted_by[item] & wanted_by[other] != 0) << other
        game.rivals[item] = rivals


@kernel_above(_TINY)
def _search(
    wanted_by: LongBuffer, enough: int, nodes: int, orders: LongBuffer, dead: LongBuffer
) -> None:
    items = len(wanted_by) // len(dead)
    rows = np.empty((16, WIDEST + 2), np.int64)
    matching = WordMatching(rows[3], rows[4], rows[5], rows[6], rows[7])
    game = _Game(rows[0], rows[1], rows[2], matching)
    path = _Path(rows[8], rows[9], rows[10], rows[11], rows[12], rows[13], rows[14])
    work = rows[15]
    for graph in range(len(dead)):
        _load(game, wanted_by[graph * items : (graph + 1) * items])
        pi = orders[graph * items : (graph + 1) * items]
        path.prefix[0] = _peel(game, (1 << items) - 1, -1, pi)
        allowed = max(enough, 1)
        dead[graph], work[0] = -1, nodes
        while dead[graph] < 0 and work[0] > 0:
            dead[graph] = _descend(game, path, allowed, pi, work)
            allowed += 1


def search(
    wanted_by: LongBuffer, enough: int = 0, nodes: int = UNLIMITED
) -> tuple[LongBuffer, LongBuffer]:
    """For each row of `wanted_by`, a π and the size of its largest dead set.

    A row is a graph: each item's buyers as a bitset. π leaves at most `enough` dead if any order
    does, and is a best one otherwise. The size is -1 if `nodes` steps did not settle the graph.
    """
    rows = np.array(wanted_by, np.int64, order="C")
    orders, dead = np.empty_like(rows), np.empty(len(rows), np.int64)
    if len(rows):
        _search(rows.ravel(), enough, nodes, orders.ravel(), dead)
    return orders, dead


def bitsets(graph: Graph) -> LongBuffer:
    """Each item's buyers. Neither side may be larger than `WIDEST`."""
    if max(len(graph.buyers), len(graph.items)) > WIDEST:
        raise ValueError(f"a bitset holds at most {WIDEST} buyers or items")
    return np.array([sum(1 << u for u in row) for row in graph.wanted_by.lists()], np.int64)


def order_with_value(graph: Graph, goal: int, nodes: int) -> tuple[Ints, int] | None:
    """A π and its exact value, which is at least `goal` or else the best of all.

    None if `nodes` steps, of about a microsecond each, were too few.
    """
    items = len(graph.items)
    orders, dead = search(bitsets(graph)[None], items - goal, nodes)
    return None if dead[0] < 0 else (frozen(orders[0]), items - int(dead[0]))
