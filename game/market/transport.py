"""A matching of the most value where items have copies, as a flow of the least cost."""

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.compiled.arrays import NOBODY, Adjacency, Ints, LongBuffer, frozen
from game.market.assignment import Assignment, Rows, coarseness


def value_arrays(rows: Rows) -> tuple[Adjacency, NDArray[Any]]:
    """Each buyer's items, and the value of each edge. Large values stay Python's integers."""
    pairs = [*chain.from_iterable(sorted(row.items()) for row in rows)]
    wants = Adjacency(frozen(np.cumsum([0, *map(len, rows)])), frozen([item for item, _ in pairs]))
    return wants, np.array([x for _, x in pairs], np.int64 if coarseness(rows) == 1 else object)


def best_transport(rows: Rows, copies: Ints) -> Assignment | None:
    """With the lowest Walrasian prices. The proof of the result is exact.

    Large values are rounded for the flow solver. The result is None if that leads it astray.
    """
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    wants, values = value_arrays(rows)
    buyers, items, sink = wants.sources(), len(rows) + wants.to, len(rows) + len(copies)
    network = SimpleMinCostFlow()
    add_arcs = network.add_arcs_with_capacity_and_unit_cost
    costs = -(values // coarseness(rows)).astype(np.int64)
    sales = add_arcs(buyers, items, np.ones_like(costs), costs)
    # Each item passes on its copies, and each buyer may take nothing.
    room = np.concatenate((np.ones(len(rows), np.int64), copies))
    add_arcs(np.arange(sink), np.full(sink, sink), room, np.zeros_like(room))
    network.set_nodes_supplies(np.arange(len(rows)), room[: len(rows)])
    network.set_node_supply(sink, -len(rows))
    if network.solve() != network.OPTIMAL:
        return None
    sold = network.flows(sales) > 0
    lots, gains = np.full(len(rows), NOBODY), np.zeros(len(rows), values.dtype)
    lots[buyers[sold]], gains[buyers[sold]] = wants.to[sold], values[sold]
    prices = _lowest_prices(wants, values, lots, gains, len(copies))

    # No matching is worth more than all prices and all best utilities together.
    utilities = np.zeros(len(rows), values.dtype)
    np.maximum.at(utilities, buyers, values - prices[wants.to])
    fits = (np.bincount(wants.to[sold], minlength=len(copies)) <= copies).all()
    if not fits or gains.sum() != prices @ copies.astype(values.dtype) + utilities.sum():
        return None
    return Assignment(lots.tolist(), int(gains.sum()), prices.tolist())


def _lowest_prices(
    wants: Adjacency, values: NDArray[Any], lots: LongBuffer, gains: NDArray[Any], items: int
) -> NDArray[Any]:
    """Raise each price until nobody would rather have that item, as Bellman and Ford would."""
    prices, buyers = np.zeros(items, values.dtype), wants.sources()
    for _ in range(items + 1):
        utilities = gains - np.where(lots == NOBODY, 0, prices[lots])
        before = prices.copy()
        np.maximum.at(prices, wants.to, values - utilities[buyers])
        if np.array_equal(prices, before):
            break
    return prices
