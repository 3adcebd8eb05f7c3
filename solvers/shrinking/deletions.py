"""The smaller graphs that are tried, with the boldest deletions first."""

import math
from collections.abc import Callable, Iterator
from random import Random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.compiled.arrays import NOBODY
from game.graph import Graph

# How many connected pieces of each size are tried, and the factor from one size to the next.
_PIECES_OF_A_SIZE, _GROWTH = 60, 1.25

_Indices = NDArray[np.integer[Any]]


class Deletion(NamedTuple):
    """Indices into a graph's buyers, its items and its edges."""

    buyers: _Indices = np.arange(0)
    items: _Indices = np.arange(0)
    edges: _Indices = np.arange(0)


def without(graph: Graph, deletion: Deletion) -> Graph:
    """What is left keeps its labels and their order."""
    buyers = np.delete(np.arange(len(graph.buyers)), deletion.buyers)
    items = np.delete(np.arange(len(graph.items)), deletion.items)
    rows = np.delete(graph.wants.sources(), deletion.edges)
    columns = np.delete(graph.wants.to, deletion.edges)
    kept = ~(np.isin(rows, deletion.buyers) | np.isin(columns, deletion.items))
    return Graph.from_indices(
        [graph.buyers[buyer] for buyer in buyers.tolist()],
        [graph.items[item] for item in items.tolist()],
        np.searchsorted(buyers, rows[kept]),
        np.searchsorted(items, columns[kept]),
    )


def pieces(graph: Graph, rng: Random) -> Iterator[Deletion]:
    """Deletions of all but a connected piece, from the smallest pieces up.

    A strategy often fails for a local reason, and yet no small deletion leads towards it.
    """
    pairs = _pairs(graph)
    partner_of = dict(zip(pairs.items.tolist(), pairs.buyers.tolist(), strict=True))
    neighbours: dict[int, list[int]] = {buyer: [] for buyer in partner_of.values()}
    for buyer, item in zip(graph.wants.sources().tolist(), graph.wants.to.tolist(), strict=True):
        if buyer in neighbours and item in partner_of:
            neighbours[buyer].append(partner_of[item])
            neighbours[partner_of[item]].append(buyer)
    size = 2
    while size < len(neighbours):
        starts = rng.choices(list(neighbours), k=_PIECES_OF_A_SIZE)
        for piece in dict.fromkeys(_grown(start, size, neighbours, rng) for start in starts):
            yield Deletion(
                np.delete(np.arange(len(graph.buyers)), piece),
                np.delete(np.arange(len(graph.items)), graph.partners[list(piece)]),
            )
        size = math.ceil(_GROWTH * size)


def _grown(start: int, size: int, neighbours: dict[int, list[int]], rng: Random) -> tuple[int, ...]:
    piece, frontier = {start}, list(neighbours[start])
    while frontier and len(piece) < size:
        if (buyer := frontier.pop(rng.randrange(len(frontier)))) not in piece:
            piece.add(buyer)
            frontier += neighbours[buyer]
    return tuple(sorted(piece))


def halvings(current: Callable[[], Graph]) -> Iterator[Deletion]:
    """Of each kind, half at a time, then a quarter, and at last every single vertex and edge.

    Each is of the graph that `current` gives at that moment. They go from the back, so that a
    deletion does not renumber those still to come.
    """
    for kind in _KINDS:
        step = _count(kind(current()))
        while True:
            step = max(1, step // 2)
            for start in reversed(range(0, _count(kind(current())), step)):
                deletion = Deletion(*(part[start : start + step] for part in kind(current())))
                if _count(deletion):
                    yield deletion
            if step == 1:
                break


def _count(deletion: Deletion) -> int:
    return max(map(len, deletion))


def _pairs(graph: Graph) -> Deletion:
    """A buyer with its partner in a maximum matching. Either alone would unbalance the market."""
    buyers = np.flatnonzero(graph.partners != NOBODY)
    return Deletion(buyers, graph.partners[buyers])


# Each lists all deletions of one kind. The k-th entries of its arrays go together.
_KINDS: tuple[Callable[[Graph], Deletion], ...] = (
    _pairs,
    lambda graph: Deletion(buyers=np.arange(len(graph.buyers))),
    lambda graph: Deletion(items=np.arange(len(graph.items))),
    lambda graph: Deletion(edges=np.arange(graph.edge_count)),
)
