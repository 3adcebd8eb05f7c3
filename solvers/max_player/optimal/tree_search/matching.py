"""The matching that keeps a set of items dead: each of their buyers holds an earlier item."""

from typing import NamedTuple

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, LongBuffer
from game.compiled.jit import as_int, inner
from solvers.max_player.optimal.tree_search.state import ASIDE, UNPLACED

SERVED, SEARCHES = range(2)


class Matching(NamedTuple):
    """A matching in which each served buyer holds an item of a position below its `limit`."""

    limit: IntBuffer  # 0 for a buyer who is not served.
    held: IntBuffer
    owner: IntBuffer
    served: IntBuffer  # A stack of buyers.
    queue: IntBuffer
    reached_by: IntBuffer
    reached_in: LongBuffer
    counters: LongBuffer


@inner
def _augment(wants: Adjacency, position: IntBuffer, matching: Matching, newcomer: int) -> bool:
    """Give a buyer an item, along an augmenting path to the earliest free item in reach."""
    matching.counters[SEARCHES] += 1
    search = matching.counters[SEARCHES]
    matching.queue[0] = newcomer
    head, size, best = 0, 1, NOBODY
    while head < size and (best == NOBODY or position[best] != UNPLACED):
        buyer = matching.queue[head]
        head += 1
        for edge in range(wants.start[buyer], wants.start[buyer + 1]):
            item = wants.to[edge]
            if position[item] < matching.limit[buyer] and matching.reached_in[item] != search:
                matching.reached_in[item], matching.reached_by[item] = search, buyer
                if matching.owner[item] != NOBODY:
                    matching.queue[size] = matching.owner[item]
                    size += 1
                elif best == NOBODY or position[item] < position[best]:
                    best = item
    while best != NOBODY:
        buyer = matching.owner[best] = matching.reached_by[best]
        best, matching.held[buyer] = matching.held[buyer], best
        if buyer == newcomer:
            return True
    return False


@inner
def release(matching: Matching, height: int) -> None:
    """Send away all but the first `height` buyers."""
    for place in range(height, matching.counters[SERVED]):
        buyer = matching.served[place]
        matching.owner[matching.held[buyer]], matching.limit[buyer] = NOBODY, 0
    matching.counters[SERVED] = height


@inner
def kill(
    wants: Adjacency, wanted_by: Adjacency, position: IntBuffer, matching: Matching, item: int
) -> bool:
    """Serve the item's unserved buyers on earlier items, all of them or none."""
    height = matching.counters[SERVED]
    for edge in range(wanted_by.start[item], wanted_by.start[item + 1]):
        buyer = wanted_by.to[edge]
        if matching.limit[buyer]:
            continue
        matching.limit[buyer] = position[item]
        for option in range(wants.start[buyer], wants.start[buyer + 1]):
            other = wants.to[option]
            if position[other] == UNPLACED and matching.owner[other] == NOBODY:
                matching.owner[other], matching.held[buyer] = buyer, other
                break
        else:
            if not _augment(wants, position, matching, as_int(buyer)):
                matching.limit[buyer] = 0
                release(matching, height)
                return False
        matching.served[matching.counters[SERVED]] = buyer
        matching.counters[SERVED] += 1
    return True


@inner
def joins_at_once(
    wants: Adjacency, wanted_by: Adjacency, position: IntBuffer, matching: Matching, item: int
) -> bool:
    """The common case of `joins_dead_set`: each buyer holds an unplaced item or finds one free."""
    matching.counters[SEARCHES] += 1
    search = matching.counters[SEARCHES]
    for edge in range(wanted_by.start[item], wanted_by.start[item + 1]):
        buyer = wanted_by.to[edge]
        for option in range(wants.start[buyer], wants.start[buyer + 1]):
            other = wants.to[option]
            free = matching.owner[other] == NOBODY or matching.owner[other] == buyer
            if position[other] == UNPLACED and free and matching.reached_in[other] != search:
                matching.reached_in[other] = search
                break
        else:
            return False
    return True


@inner
def joins_dead_set(
    wants: Adjacency, wanted_by: Adjacency, position: IntBuffer, matching: Matching, item: int
) -> bool:
    """Can an item that is set aside die with the dead set? Its buyers stay served either way."""
    narrowed, joins = 0, True
    stack = matching.served  # Its far end is free, and holds the limits that are to be restored.
    for edge in range(wanted_by.start[item], wanted_by.start[item + 1]):
        buyer = wanted_by.to[edge]
        if matching.limit[buyer] and joins:
            narrowed += 2
            stack[len(stack) - narrowed] = buyer
            stack[len(stack) - narrowed + 1] = matching.limit[buyer]
            matching.limit[buyer], before = ASIDE, matching.held[buyer]
            if position[before] != UNPLACED:
                matching.owner[before] = NOBODY
                joins = _augment(wants, position, matching, as_int(buyer))
                if not joins:
                    matching.owner[before] = buyer
    joins = joins and kill(wants, wanted_by, position, matching, item)
    for place in range(len(stack) - narrowed, len(stack), 2):
        matching.limit[stack[place]] = stack[place + 1]
    return joins
