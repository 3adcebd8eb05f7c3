"""The adversary of the theorems on regular graphs in docs/methods/regular-graphs.md.

Items with the same buyers are copies of one point. It plays on graphs in which every buyer wants
two points, and no two buyers the same two: `subsets` with k = 1, and `board`.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from game.compiled.arrays import Ints, positions
from game.errors import InputError
from game.graph import Graph
from game.inputs.graph_like import GraphLike, as_graph
from game.orders import to_order


class Removal(NamedTuple):
    """One step: the items `given` to the removed point's buyers, and its copies that are `dead`."""

    given: dict[int, int]
    dead: list[int]


def latest_copy_sigma(graph: GraphLike, pi: Iterable[object]) -> tuple[str, ...]:
    """The σ of the proof that every π sells under 3/4 of `subsets:k=1`, in near-linear time.

    It also plays on `board`. Raises `InputError` unless each buyer wants the copies of two items,
    and no two buyers want the same.

    >>> from game import generate, greedy
    >>> graph = generate("subsets:k=1,c=20")
    >>> pi = graph.items[::-1]
    >>> len(greedy(graph, pi, latest_copy_sigma(graph, pi))), len(pi)
    (610, 820)
    """
    market = as_graph(graph)
    order = to_order(pi, market.items, "π", "item")
    rank = positions(order)
    turn = [len(order)] * len(market.buyers)
    for removal in removals(market, order):
        for buyer, item in removal.given.items():
            turn[buyer] = rank[item]
    return tuple(market.buyers[buyer] for buyer in sorted(range(len(turn)), key=turn.__getitem__))


def removals(graph: Graph, pi: Ints) -> Iterator[Removal]:
    """While every point has a copy left, remove the one whose next copy is latest."""
    rank = positions(pi)
    copies, neighbours = _points(graph, pi)
    while copies and all(copies.values()):
        latest = max(copies, key=lambda point: rank[copies[point][-1]])
        dead = copies.pop(latest)[::-1]
        served = {buyer: point for point, buyer in neighbours[latest].items() if point in copies}
        yield Removal({buyer: copies[point].pop() for buyer, point in served.items()}, dead)


def _points(graph: Graph, pi: Ints) -> tuple[dict[int, list[int]], list[dict[int, int]]]:
    """Each point's copies, latest first, and the buyer that joins it to each neighbour."""
    by_buyers: dict[tuple[int, ...], list[int]] = {}
    for item in pi[::-1].tolist():
        by_buyers.setdefault(tuple(graph.wanted_by.of(item).tolist()), []).append(item)
    ends: list[list[int]] = [[] for _ in graph.buyers]
    for point, buyers in enumerate(by_buyers):
        for buyer in buyers:
            ends[buyer].append(point)
    neighbours: list[dict[int, int]] = [{} for _ in by_buyers]
    for buyer, pair in enumerate(ends):
        if len(pair) != 2 or pair[1] in neighbours[pair[0]]:
            raise InputError(
                f"buyer {graph.buyers[buyer]!r} does not want the copies of just two items, a pair "
                "of its own, as in subsets:k=1 and board; use solve for other graphs"
            )
        neighbours[pair[0]][pair[1]] = neighbours[pair[1]][pair[0]] = buyer
    return dict(enumerate(by_buyers.values())), neighbours
