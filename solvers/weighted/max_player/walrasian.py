"""Walrasian prices that keep only the ties which no such prices can break."""

import math
from collections import Counter
from fractions import Fraction
from heapq import heappop, heappush
from typing import NamedTuple

from game.compiled.arrays import NOBODY
from game.market.copied_values import assignment_by_kind, value_stock
from game.market.valuations import Valuations

# (tail, head, slack): the head's price may rise by `slack` more than the tail's.
Arc = tuple[int, int, int]


class Interior(NamedTuple):
    """At these `prices`, a buyer's best items are those that it gets in some best matching.

    `ties` lists those for each buyer. Every other preference holds by `margin` or more. Prices and
    ties are by kind of item.
    """

    prices: list[Fraction]
    ties: list[list[int]]
    margin: Fraction


def interior(valuations: Valuations, *, high: bool) -> Interior:
    """The highest Walrasian prices, or those halfway to the lowest, moved off the needless ties."""
    start, arcs = assignment_by_kind(valuations).prices, _conditions(valuations)
    nothing = len(start)  # Taking nothing counts as an item that costs 0.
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
    rows, _, members = value_stock(valuations)
    crowds = Counter(tuple(kinds) for kinds in found.ties if kinds)
    fitting = (sum(len(members[k]) for k in kinds) == crowd for kinds, crowd in crowds.items())
    return all(fitting) and all(
        0 < found.prices[item] < row[item]
        for row, items in zip(rows, found.ties, strict=True)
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
    lots, _, prices = assignment_by_kind(valuations)
    rows, _, members = value_stock(valuations)
    sold = Counter(lots)
    nothing = len(prices)
    arcs = [(item, nothing, price) for item, price in enumerate(prices)]
    arcs += [(nothing, item, 0) for item in range(nothing) if sold[item] < len(members[item])]
    for row, lot in zip(rows, lots, strict=True):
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


def _best_choices(valuations: Valuations, prices: list[Fraction]) -> list[list[int]]:
    scale = math.lcm(*{price.denominator for price in prices})
    scaled, choices = [int(price * scale) for price in prices], []
    lots = assignment_by_kind(valuations).lots
    for row, lot in zip(value_stock(valuations).rows, lots, strict=True):
        utility = 0 if lot == NOBODY else row[lot] * scale - scaled[lot]
        choices.append(
            sorted(k for k, value in row.items() if value * scale - scaled[k] == utility)
        )
    return choices
