"""A matching of the most value where items have copies, as a flow of the least cost."""

from itertools import chain

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, Ints, LongBuffer, frozen
from game.market.assignment import Assignment, Rows


def value_arrays(rows: Rows) -> tuple[Adjacency, LongBuffer]:
    """Each buyer's items, and the value of each edge."""
    pairs = np.array([*chain.from_iterable(sorted(row.items()) for row in rows)], np.int64)
    items, values = pairs.reshape(-1, 2).T
    return Adjacency(frozen(np.cumsum([0, *map(len, rows)])), frozen(items)), values.copy()


def best_transport(rows: Rows, copies: Ints) -> Assignment | None:
    """With the lowest Walrasian prices. None if the values are too large for the flow solver."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    wants, values = value_arrays(rows)
    buyers, items, sink = wants.sources(), len(rows) + wants.to, len(rows) + len(copies)
    network = SimpleMinCostFlow()
    add_arcs = network.add_arcs_with_capacity_and_unit_cost
    sales = add_arcs(buyers, items, np.ones_like(values), -values)
    # Each item passes on its copies, and each buyer may take nothing.
    room = np.concatenate((np.ones(len(rows), np.int64), copies))
    add_arcs(np.arange(sink), np.full(sink, sink), room, np.zeros_like(room))
    network.set_nodes_supplies(np.arange(len(rows)), room[: len(rows)])
    network.set_node_supply(sink, -len(rows))
    if network.solve() != network.OPTIMAL:
        return None
    sold = network.flows(sales) > 0
    lots, gains = np.full(len(rows), NOBODY), np.zeros(len(rows), np.int64)
    lots[buyers[sold]], gains[buyers[sold]] = wants.to[sold], values[sold]
    prices = _lowest_prices(wants, values, lots, gains, len(copies))

    # No matching is worth more than all prices and all best utilities together.
    utilities = np.zeros(len(rows), np.int64)
    np.maximum.at(utilities, buyers, values - prices[wants.to])
    fits = (np.bincount(wants.to[sold], minlength=len(copies)) <= copies).all()
    if not fits or gains.sum() != prices @ copies + utilities.sum():
        raise RuntimeError("the prices do not prove the matching best; please report it")
    return Assignment(lots.tolist(), int(gains.sum()), prices.tolist())


def _lowest_prices(
    wants: Adjacency, values: LongBuffer, lots: LongBuffer, gains: LongBuffer, items: int
) -> LongBuffer:
    """Raise each price until nobody would rather have that item, as Bellman and Ford would."""
    prices, buyers = np.zeros(items, np.int64), wants.sources()
    for _ in range(items + 1):
        utilities = gains - np.where(lots == NOBODY, 0, prices[lots])
        before = prices.copy()
        np.maximum.at(prices, wants.to, values - utilities[buyers])
        if np.array_equal(prices, before):
            break
    return prices
