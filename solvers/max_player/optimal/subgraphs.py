"""Sets of items, each taken with all of its buyers."""

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, Flags, IntBuffer, Ints, frozen
from game.compiled.jit import LINEAR_AND_TINY, kernel_above
from game.graph import Graph


def induced(graph: Graph, items: Ints) -> Graph:
    """The graph of `items`, in that order, and of their buyers, in theirs."""
    if np.array_equal(items, np.arange(len(graph.items))):
        return graph
    starts = graph.wanted_by.start[items]
    degrees = graph.wanted_by.start[items + 1] - starts
    columns = np.repeat(np.arange(len(items)), degrees)
    edges = np.arange(len(columns)) + (starts - (np.cumsum(degrees) - degrees))[columns]
    buyers, rows = np.unique(graph.wanted_by.to[edges], return_inverse=True)
    return Graph.from_indices(buyers.tolist(), items.tolist(), rows, columns)


def component_numbers(graph: Graph, items: Ints) -> IntBuffer:
    """By item: the number of its group among those of `items` that buyers connect, or NOBODY."""
    walk = Walk(graph.wanted_by, graph.wants)
    walk.allowed[items] = True
    reached, distance = walk.around(items, len(items))
    numbers = np.full(len(graph.items), NOBODY, np.int32)
    numbers[reached] = np.cumsum(distance == 0) - 1
    return numbers


def surplus(graph: Graph) -> tuple[Ints, int]:
    """Items that outnumber their buyers by as many as a maximum matching leaves, and that count."""
    matched = np.flatnonzero(graph.partners != NOBODY)
    unmatched = np.ones(len(graph.items), np.bool_)
    unmatched[graph.partners[matched]] = False
    partner = Adjacency.from_pairs(len(graph.buyers), matched, graph.partners[matched])
    walk = Walk(graph.wanted_by, partner)
    walk.allowed[:] = True
    reached, _ = walk.around(frozen(np.flatnonzero(unmatched)), len(graph.items))
    return reached, len(graph.items) - len(matched)


class Walk:
    """Breadth-first search from item to buyer to item, through the items that are `allowed`."""

    def __init__(self, wanted_by: Adjacency, wants: Adjacency) -> None:
        n, buyers = len(wanted_by.start) - 1, len(wants.start) - 1
        self.allowed = np.zeros(n, np.bool_)
        self._graph = wanted_by, wants
        self._crossed = np.zeros(buyers, np.bool_)
        self._reached, self._distance = np.empty(n, np.int32), np.empty(n, np.int32)

    def around(self, sources: Ints, most: int) -> tuple[Ints, Ints]:
        """Up to `most` items in the order reached from each source in turn, and their distances."""
        reached, distance = self._reached[:most], self._distance[:most]
        size = _walk(*self._graph, frozen(sources), self.allowed, self._crossed, reached, distance)
        return reached[:size].copy(), distance[:size].copy()


@kernel_above(LINEAR_AND_TINY)
def _walk(
    wanted_by: Adjacency,
    wants: Adjacency,
    sources: Ints,
    allowed: Flags,
    crossed: Flags,
    reached: IntBuffer,
    distance: IntBuffer,
) -> int:
    head = size = 0
    for source in sources:
        if allowed[source] and size < len(reached):
            allowed[source], reached[size], distance[size] = False, source, 0
            size += 1
        while head < size < len(reached):
            item = reached[head]
            for buyer in wanted_by.to[wanted_by.start[item] : wanted_by.start[item + 1]]:
                if crossed[buyer]:
                    continue
                crossed[buyer] = True
                for other in wants.to[wants.start[buyer] : wants.start[buyer + 1]]:
                    if allowed[other] and size < len(reached):
                        allowed[other], reached[size] = False, other
                        distance[size] = distance[head] + 1
                        size += 1
            head += 1
    for item in reached[:size]:
        allowed[item] = True
        for buyer in wanted_by.to[wanted_by.start[item] : wanted_by.start[item + 1]]:
            crossed[buyer] = False
    return size
