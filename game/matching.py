"""The greedy and the maximum matching, on integer arrays."""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, ByteBuffer, IntBuffer, Ints
from game.compiled.jit import LINEAR_AND_TINY, inner, kernel_above, prefetch

_UNSEEN, _NEXT, _BEHIND, _LEADS_ON = range(4)
# How many rows early a load is started.
_AHEAD = 8


@kernel_above(LINEAR_AND_TINY)
def greedy_matching(neighbours: Adjacency, arrivals: Ints, ranking: Ints) -> IntBuffer:
    """Each arrival takes its free neighbour that is first in `ranking`. Returns what each took."""
    rank = np.empty(len(ranking), np.int32)
    for place in range(len(ranking)):
        rank[ranking[place]] = place
    taken = len(ranking)
    choice = np.full(len(arrivals), NOBODY, np.int32)
    for vertex in arrivals:
        best = taken
        for edge in range(neighbours.start[vertex], neighbours.start[vertex + 1]):
            best = min(best, rank[neighbours.to[edge]])
        if best < taken:
            choice[vertex] = ranking[best]
            rank[ranking[best]] = taken
    return choice


class _Layers(NamedTuple):
    """The rows that alternating paths reach from the free ones, nearest first."""

    queue: IntBuffer
    distance: IntBuffer  # By place in the queue.
    onward_start: IntBuffer  # By place in the queue: where its columns start in `onward`.
    onward: IntBuffer  # The columns that are free, or one step further out.
    mark: ByteBuffer  # By column.


@inner
def _reach(rows: Adjacency, mate: Ints, owner: Ints, layers: _Layers) -> int:
    """Fill the layers, breadth first, and return how many rows they hold."""
    queue, mark = layers.queue, layers.mark
    for column in range(len(owner)):
        mark[column] = _LEADS_ON if owner[column] == NOBODY else _UNSEEN
    size = 0
    for row in range(len(mate)):
        if mate[row] == NOBODY:
            queue[size] = row
            size += 1
    begin = count = distance = 0
    while begin < size:
        end = size
        for place in range(begin, end):
            if place + 2 * _AHEAD < end:
                prefetch(rows.start, queue[place + 2 * _AHEAD])
                prefetch(rows.to, rows.start[queue[place + _AHEAD]])
            layers.distance[place], layers.onward_start[place] = distance, count
            for edge in range(rows.start[queue[place]], rows.start[queue[place] + 1]):
                column = rows.to[edge]
                if mark[column] != _BEHIND:
                    layers.onward[count] = column
                    count += 1
                if mark[column] == _UNSEEN:
                    mark[column], queue[size] = _NEXT, column
                    size += 1
        for place in range(end, size):  # From the new columns to their rows.
            mark[queue[place]], queue[place] = _BEHIND, owner[queue[place]]
        begin, distance = end, distance + 1
    layers.onward_start[size] = count
    return size


@inner
def _keep_useful(layers: _Layers, size: int, mate: Ints, depth: IntBuffer) -> bool:
    """Give a `depth` to just the rows that lead on to a free column. Is there any?"""
    for row in range(len(depth)):
        depth[row] = -1
    found = False
    for place in range(size - 1, -1, -1):
        for entry in range(layers.onward_start[place], layers.onward_start[place + 1]):
            if layers.mark[layers.onward[entry]] == _LEADS_ON:
                row, found = layers.queue[place], True
                depth[row] = layers.distance[place]
                if mate[row] != NOBODY:
                    layers.mark[mate[row]] = _LEADS_ON
                break
    return found


@kernel_above(LINEAR_AND_TINY)
def maximum_matching(rows: Adjacency, columns: int) -> IntBuffer:
    """The column of each row in a maximum matching, by Hopcroft and Karp's phases.

    networkx's version recurses, and scipy's takes exponential time on layered graphs.
    """
    count = len(rows.start) - 1
    mate = np.full(count, NOBODY, np.int32)
    owner = np.full(columns, NOBODY, np.int32)
    depth = np.empty(count, np.int32)
    path = np.empty(count, np.int32)
    layers = _Layers(
        queue=np.empty(count, np.int32),
        distance=np.empty(count, np.int32),
        onward_start=np.empty(count + 1, np.int32),
        onward=np.empty(len(rows.to), np.int32),
        mark=np.empty(columns, np.int8),
    )
    while _keep_useful(layers, _reach(rows, mate, owner, layers), mate, depth):
        cursor = rows.start.copy()
        for root in range(count):
            top = 0 if depth[root] == 0 else -1
            path[0] = root
            while top >= 0:
                row = path[top]
                if cursor[row] == rows.start[row + 1]:
                    top -= 1
                    continue
                rival = owner[rows.to[cursor[row]]]
                cursor[row] += 1
                if rival == NOBODY:
                    for step in range(top + 1):
                        row = path[step]
                        mate[row] = rows.to[cursor[row] - 1]
                        owner[mate[row]] = row
                        depth[row] = -1
                    break
                if depth[rival] == depth[row] + 1:
                    top += 1
                    path[top] = rival
    return mate
