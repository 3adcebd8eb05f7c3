"""The spoiling graph and a maximal path cover of it (Section 2 of the paper)."""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, Flags, IntBuffer, Ints, frozen
from game.compiled.jit import LINEAR_AND_TINY, inner, kernel_above, prefetch
from game.graph import Graph

# How many vertices early a load is started.
_AHEAD = 4


class _Cover(NamedTuple):
    """Paths as linked lists. The last four arrays are indexed by path."""

    following: IntBuffer
    preceding: IntBuffer
    path_of: IntBuffer
    first: IntBuffer
    last: IntBuffer
    length: IntBuffer
    rotatable: Flags


def spoiling_graph(graph: Graph) -> Adjacency:
    """Arcs from each matched item to the items whose partners want it, for `graph.partners`."""
    spoilers, spoiled = graph.wants.to, graph.partners[graph.wants.sources()]
    matched = np.zeros(len(graph.items), dtype=bool)
    matched[graph.partners[graph.partners != NOBODY]] = True
    keep = matched[spoilers] & (spoiled != NOBODY) & (spoilers != spoiled)
    return Adjacency.from_pairs(len(graph.items), spoilers[keep], spoiled[keep])


def maximal_path_cover(graph: Graph, arcs: Adjacency) -> Adjacency:
    """Paths of the matched items, shortest first, that no operation improves (Proposition 2.3).

    `arcs` is the spoiling graph. Row i of the result is path i, in its own order.
    """
    n = len(graph.items)
    # One block is large enough for numpy to ask for huge pages, which speed up random access.
    rows = np.empty((6, n), np.int32)
    rows[:2], rows[2:5], rows[5] = NOBODY, np.arange(n), 1
    cover = _Cover(
        following=rows[0],
        preceding=rows[1],
        path_of=rows[2],
        first=rows[3],
        last=rows[4],
        length=rows[5],
        rotatable=np.zeros(n, np.bool_),
    )
    _improve(cover, arcs, Adjacency.from_pairs(n, arcs.to, arcs.sources()))
    matched = np.sort(graph.partners[graph.partners != NOBODY])
    firsts = matched[cover.preceding[matched] == NOBODY]
    lengths = cover.length[cover.path_of[firsts]]
    by_length = np.argsort(lengths, kind="stable")
    start = frozen(np.r_[0, np.cumsum(lengths[by_length])])
    return Adjacency(start, _walk(cover.following, firsts[by_length], start))


@kernel_above(LINEAR_AND_TINY)
def _walk(following: Ints, firsts: Ints, start: Ints) -> IntBuffer:
    items = np.empty(start[-1], np.int32)
    for path in range(len(firsts)):
        item = firsts[path]
        for place in range(start[path], start[path + 1]):
            items[place], item = item, following[item]
    return items


@inner
def _rotate(cover: _Cover, first: int) -> None:
    """Close the path into a cycle, and open it before `first`."""
    path = cover.path_of[first]
    if first != cover.first[path]:
        last = cover.preceding[first]
        cover.following[cover.last[path]] = cover.first[path]
        cover.preceding[cover.first[path]] = cover.last[path]
        cover.following[last] = cover.preceding[first] = NOBODY
        cover.first[path], cover.last[path] = first, last


@inner
def _rotate_to_end(cover: _Cover, last: int) -> None:
    if cover.following[last] != NOBODY:
        _rotate(cover, cover.following[last])


@inner
def _merge(cover: _Cover, tail: int, head: int) -> None:
    front, back = cover.path_of[tail], cover.path_of[head]
    kept, absorbed = (front, back) if cover.length[front] >= cover.length[back] else (back, front)
    vertex = cover.first[absorbed]
    while vertex != NOBODY:
        cover.path_of[vertex] = kept
        vertex = cover.following[vertex]
    cover.following[tail], cover.preceding[head] = head, tail
    cover.first[kept], cover.last[kept] = cover.first[front], cover.last[back]
    cover.length[kept] += cover.length[absorbed]
    cover.length[absorbed] = 0


@inner
def _unbalance(
    cover: _Cover, moved: int, onto: int, end: IntBuffer, inward: IntBuffer, outward: IntBuffer
) -> None:
    """Move an end vertex to the same end of another path; `end` is `first` or `last`."""
    short, long = cover.path_of[moved], cover.path_of[onto]
    end[short] = inward[moved]
    outward[end[short]] = NOBODY
    inward[moved], outward[onto] = onto, moved
    end[long] = moved
    cover.path_of[moved] = long
    cover.length[short] -= 1
    cover.length[long] += 1


@inner
def _has_arc(arcs: Adjacency, tail: int, head: int) -> bool:
    low, high = arcs.start[tail], arcs.start[tail + 1]
    while low < high:
        middle = (low + high) // 2
        if arcs.to[middle] < head:
            low = middle + 1
        else:
            high = middle
    return bool(low < arcs.start[tail + 1] and arcs.to[low] == head)


@inner
def _operate(cover: _Cover, arcs: Adjacency, tail: int, head: int) -> bool:
    """Merge or unbalance along one arc, after rotating either path if need be."""
    one, other = cover.path_of[tail], cover.path_of[head]
    if one == other:
        return False
    tail_starts = cover.rotatable[one] or cover.first[one] == tail
    tail_ends = cover.rotatable[one] or cover.last[one] == tail
    head_starts = cover.rotatable[other] or cover.first[other] == head
    head_ends = cover.rotatable[other] or cover.last[other] == head
    if tail_ends and head_starts:
        _rotate_to_end(cover, tail)
        _rotate(cover, head)
        _merge(cover, tail, head)
    elif tail_starts and head_starts and cover.length[one] <= cover.length[other]:
        _rotate(cover, head)
        _unbalance(cover, tail, head, cover.first, cover.following, cover.preceding)
    elif tail_ends and head_ends and cover.length[other] <= cover.length[one]:
        _rotate_to_end(cover, tail)
        _unbalance(cover, head, tail, cover.last, cover.preceding, cover.following)
    else:
        return False
    for path in (one, other):
        cover.rotatable[path] = _has_arc(arcs, cover.last[path], cover.first[path])
    return True


@inner
def _retry(
    cover: _Cover, paths: tuple[int, int], stack: IntBuffer, size: int, waiting: Flags
) -> int:
    for path in paths:
        for end in (cover.first[path], cover.last[path]):
            if not waiting[end]:
                waiting[end] = True
                stack[size] = end
                size += 1
    return size


@inner
def _can_join(cover: _Cover, vertex: int) -> bool:
    """Whether the vertex ends its path, or would after a rotation."""
    at_end = cover.following[vertex] == NOBODY or cover.preceding[vertex] == NOBODY
    return bool(at_end or cover.rotatable[cover.path_of[vertex]])


@inner
def _fetch_neighbours(cover: _Cover, arcs: Adjacency, vertex: int, their_paths: bool) -> None:
    for other in arcs.to[arcs.start[vertex] : arcs.start[vertex + 1]]:
        if their_paths:
            prefetch(cover.first, cover.path_of[other])
            prefetch(cover.last, cover.path_of[other])
            prefetch(cover.rotatable, cover.path_of[other])
        else:
            prefetch(cover.path_of, other)


@kernel_above(LINEAR_AND_TINY)
def _improve(cover: _Cover, arcs: Adjacency, reverse: Adjacency) -> None:
    """Sweep until nothing applies. A changed path's ends are retried at once, for few sweeps."""
    n = len(cover.path_of)
    stack = np.empty(n, np.int32)
    waiting = np.zeros(n, np.bool_)
    changed = True
    while changed:
        changed = False
        for vertex in range(n):
            stack[vertex] = n - 1 - vertex
            waiting[vertex] = True
        size = n
        while size:
            size -= 1
            vertex = stack[size]
            for ahead, their_paths in ((_AHEAD, True), (2 * _AHEAD, False)):
                if size >= ahead and _can_join(cover, stack[size - ahead]):
                    _fetch_neighbours(cover, arcs, stack[size - ahead], their_paths)
                    _fetch_neighbours(cover, reverse, stack[size - ahead], their_paths)
            for outgoing in (True, False):
                rows = arcs if outgoing else reverse
                for arc in range(rows.start[vertex], rows.start[vertex + 1]):
                    if not _can_join(cover, vertex):
                        break
                    other = rows.to[arc]
                    paths = cover.path_of[vertex], cover.path_of[other]
                    tail, head = (vertex, other) if outgoing else (other, vertex)
                    if _operate(cover, arcs, tail, head):
                        changed = True
                        size = _retry(cover, paths, stack, size, waiting)
            waiting[vertex] = False
