"""The greedy matching, without an edge to every copy."""

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, Ints, frozen, positions
from game.compiled.jit import LINEAR_AND_TINY, kernel_above
from game.graph import Graph
from game.market.copies import CopiedGraph
from game.matching import greedy_matching


def purchases(graph: Graph, pi: Ints, sigma: Ints) -> IntBuffer:
    """By buyer: the item that it takes, or NOBODY."""
    if not isinstance(graph, CopiedGraph):
        return greedy_matching(graph.wants, sigma, pi)
    kinds, kind_of, copies = graph.stock
    shelves = Adjacency.from_pairs(len(copies), kind_of, positions(pi))
    return _take_copies(kinds.wants, shelves, frozen(pi), frozen(sigma))


@kernel_above(LINEAR_AND_TINY)
def _take_copies(wants: Adjacency, shelves: Adjacency, pi: Ints, sigma: Ints) -> IntBuffer:
    """`shelves` has the places in π of each kind's copies, which sell from the front."""
    front = shelves.start.copy()
    taken = np.full(len(sigma), NOBODY, np.int32)
    for buyer in sigma:
        best, place = NOBODY, len(pi)
        for kind in wants.to[wants.start[buyer] : wants.start[buyer + 1]]:
            if front[kind] < shelves.start[kind + 1] and shelves.to[front[kind]] < place:
                best, place = kind, shelves.to[front[kind]]
        if best != NOBODY:
            taken[buyer] = pi[place]
            front[best] += 1
    return taken
