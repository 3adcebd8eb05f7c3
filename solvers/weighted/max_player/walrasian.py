"""Walrasian prices that keep only the ties which no such prices can break."""

from collections import Counter
from fractions import Fraction
from heapq import heappop, heappush
from typing import NamedTuple

from game.compiled.arrays import NOBODY
from game.graph import Graph
from game.market.valuations import Valuations, assignment_of

# (tail, head, slack): the head's price may rise by `slack` more than the tail's.
Arc = tuple[int, int, int]


class Interior(NamedTuple):
    """At these `prices`, a buyer's best items are those that it gets in some best matching.

    Those pairs are the edges of `ties`. Every other preference holds by `margin` or more.
    """

    prices: list[Fraction]
    ties: Graph
    margin: Fraction


def interior(valuations: Valuations, *, high: bool) -> Interior:
    """The highest Walrasian prices, or those halfway to the lowest, moved off the needless ties."""
    nothing = len(valuations.items)  # Taking nothing counts as an item that costs 0.
    start, arcs = assignment_of(valuations).prices, _conditions(valuations)
    highest = other_end = _distances(arcs, nothing)
    if not high:
        falls = _distances([(head, tail, slack) for tail, head, slack in arcs], nothing)
        other_end = [-fall for fall in falls]
    twice_moved = [one + other for one, other in zip(highest, other_end, strict=True)]
    twice_slack = [2 * slack + twice_moved[tail] - twice_moved[head] for tail, head, slack in arcs]
    tight = [arc[:2] for arc, slack in zip(arcs, twice_slack, strict=True) if slack == 0]
    heights = _heights(tight, nothing + 1)
    margin = Fraction(min(filter(None, twice_slack), default=2), 2)
    if max(heights):
        margin = round_step(margin / (max(heights) + 1), valuations.unit)
    prices = [
        price + Fraction(twice_moved[item], 2) + (heights[item] - heights[nothing]) * margin
        for item, price in enumerate(start)
    ]
    return Interior(prices, _best_choices(valuations, prices), margin)


def is_settled(valuations: Valuations, found: Interior) -> bool:
    """Whether the ties are harmless: r buyers gain from the same r items, none of them a gift.

    Then every order makes a best matching. It is so if there is only one, up to copies.
    """
    choices = found.ties.wants.lists()
    crowds = Counter(tuple(items) for items in choices if items)
    return all(len(items) == crowd for items, crowd in crowds.items()) and all(
        0 < found.prices[item] < row[item]
        for row, items in zip(valuations.rows, choices, strict=True)
        for item in items
    )


def round_step(most: Fraction, unit: Fraction) -> Fraction:
    """The largest number of units up to `most` that is a power of ten in money."""
    step = Fraction(10) ** (len(str(int(most * unit))) - 1)
    while step > most * unit:
        step /= 10
    return step / unit


def _conditions(valuations: Valuations) -> list[Arc]:
    """What keeps prices Walrasian, as limits on how far they move from the assignment's."""
    lots, _, prices = assignment_of(valuations)
    nothing = len(prices)
    arcs = [(item, nothing, price) for item, price in enumerate(prices)]
    arcs += [(nothing, item, 0) for item in sorted(set(range(nothing)).difference(lots))]
    for row, lot in zip(valuations.rows, lots, strict=True):
        held, utility = (nothing, 0) if lot == NOBODY else (lot, row[lot] - prices[lot])
        arcs.append((nothing, held, utility))
        arcs += [(item, held, utility - value + prices[item]) for item, value in row.items()]
    return arcs


def _distances(arcs: list[Arc], last: int) -> list[int]:
    """From the last node to each, by Dijkstra's method."""
    leaving: list[list[tuple[int, int]]] = [[] for _ in range(last + 1)]
    for tail, head, length in arcs:
        leaving[tail].append((head, length))
    found: dict[int, int] = {}
    heap = [(0, last)]
    while heap:
        distance, node = heappop(heap)
        if node not in found:
            found[node] = distance
            for head, length in leaving[node]:
                heappush(heap, (distance + length, head))
    return [found[node] for node in range(last + 1)]


def _heights(arcs: list[tuple[int, int]], nodes: int) -> list[int]:
    """Numbers that fall along every arc, except those on a cycle."""
    import networkx as nx

    network = nx.DiGraph(arcs)
    network.add_nodes_from(range(nodes))
    groups = nx.condensation(network)
    layers = nx.topological_generations(groups.reverse(copy=False))
    height = {group: number for number, layer in enumerate(layers) for group in layer}
    return [height[groups.graph["mapping"][node]] for node in range(nodes)]


def _best_choices(valuations: Valuations, prices: list[Fraction]) -> Graph:
    buyers, items = [], []
    lots = assignment_of(valuations).lots
    for buyer, (row, lot) in enumerate(zip(valuations.rows, lots, strict=True)):
        utility = 0 if lot == NOBODY else row[lot] - prices[lot]
        best = [item for item, value in row.items() if value - prices[item] == utility]
        buyers += [buyer] * len(best)
        items += best
    return Graph.from_indices(valuations.buyers, valuations.items, buyers, items)
