"""The matching that keeps a set of items dead: each of their buyers holds an earlier item."""

from typing import NamedTuple

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, LongBuffer
from game.compiled.jit import as_int, inner
from solvers.max_player.optimal.tree_search.state import ASIDE, UNPLACED

MATCHED, SEARCHES = range(2)


class Seating(NamedTuple):
    """A matching in which each seated buyer holds an item of a level below its `limit`."""

    limit: IntBuffer  # 0 for a buyer who is not seated.
    held: IntBuffer
    owner: IntBuffer
    seated: IntBuffer  # A stack of buyers.
    queue: IntBuffer
    reached_by: IntBuffer
    reached_in: LongBuffer
    counters: LongBuffer


@inner
def _seat(wants: Adjacency, level: IntBuffer, seating: Seating, newcomer: int) -> bool:
    """Give a buyer an item, along an augmenting path to the earliest free item in reach."""
    seating.counters[SEARCHES] += 1
    search = seating.counters[SEARCHES]
    seating.queue[0] = newcomer
    head, size, best = 0, 1, NOBODY
    while head < size and (best == NOBODY or level[best] != UNPLACED):
        buyer = seating.queue[head]
        head += 1
        for edge in range(wants.start[buyer], wants.start[buyer + 1]):
            item = wants.to[edge]
            if level[item] < seating.limit[buyer] and seating.reached_in[item] != search:
                seating.reached_in[item], seating.reached_by[item] = search, buyer
                if seating.owner[item] != NOBODY:
                    seating.queue[size] = seating.owner[item]
                    size += 1
                elif best == NOBODY or level[item] < level[best]:
                    best = item
    while best != NOBODY:
        buyer = seating.owner[best] = seating.reached_by[best]
        best, seating.held[buyer] = seating.held[buyer], best
        if buyer == newcomer:
            return True
    return False


@inner
def unseat(seating: Seating, height: int) -> None:
    """Send away all but the first `height` buyers."""
    for place in range(height, seating.counters[MATCHED]):
        buyer = seating.seated[place]
        seating.owner[seating.held[buyer]], seating.limit[buyer] = NOBODY, 0
    seating.counters[MATCHED] = height


@inner
def kill(
    wants: Adjacency, takers: Adjacency, level: IntBuffer, seating: Seating, item: int
) -> bool:
    """Seat the item's unseated buyers on earlier items, all of them or none."""
    height = seating.counters[MATCHED]
    for edge in range(takers.start[item], takers.start[item + 1]):
        buyer = takers.to[edge]
        if seating.limit[buyer]:
            continue
        seating.limit[buyer] = level[item]
        for option in range(wants.start[buyer], wants.start[buyer + 1]):
            other = wants.to[option]
            if level[other] == UNPLACED and seating.owner[other] == NOBODY:
                seating.owner[other], seating.held[buyer] = buyer, other
                break
        else:
            if not _seat(wants, level, seating, as_int(buyer)):
                seating.limit[buyer] = 0
                unseat(seating, height)
                return False
        seating.seated[seating.counters[MATCHED]] = buyer
        seating.counters[MATCHED] += 1
    return True


@inner
def joins_at_once(
    wants: Adjacency, takers: Adjacency, level: IntBuffer, seating: Seating, item: int
) -> bool:
    """The common case of `joins_victims`: each buyer holds an unplaced item or finds one free."""
    seating.counters[SEARCHES] += 1
    search = seating.counters[SEARCHES]
    for edge in range(takers.start[item], takers.start[item + 1]):
        buyer = takers.to[edge]
        for option in range(wants.start[buyer], wants.start[buyer + 1]):
            other = wants.to[option]
            free = seating.owner[other] == NOBODY or seating.owner[other] == buyer
            if level[other] == UNPLACED and free and seating.reached_in[other] != search:
                seating.reached_in[other] = search
                break
        else:
            return False
    return True


@inner
def joins_victims(
    wants: Adjacency, takers: Adjacency, level: IntBuffer, seating: Seating, item: int
) -> bool:
    """Can an item that is set aside die with the victims? Their buyers stay seated either way."""
    narrowed, joins = 0, True
    stack = seating.seated  # Its far end is free, and holds the limits that are to be restored.
    for edge in range(takers.start[item], takers.start[item + 1]):
        buyer = takers.to[edge]
        if seating.limit[buyer] and joins:
            narrowed += 2
            stack[len(stack) - narrowed] = buyer
            stack[len(stack) - narrowed + 1] = seating.limit[buyer]
            seating.limit[buyer], before = ASIDE, seating.held[buyer]
            if level[before] != UNPLACED:
                seating.owner[before] = NOBODY
                joins = _seat(wants, level, seating, as_int(buyer))
                if not joins:
                    seating.owner[before] = buyer
    joins = joins and kill(wants, takers, level, seating, item)
    for place in range(len(stack) - narrowed, len(stack), 2):
        seating.limit[stack[place]] = stack[place + 1]
    return joins
