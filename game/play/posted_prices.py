"""The game as a market (Section 1.3 of the paper): each buyer values a wanted item at 1."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from game.compiled.arrays import NOBODY
from game.errors import InputError
from game.graph import Graph
from game.inputs.graph_like import GraphLike, as_graph
from game.market.by_item import whole_ranking
from game.market.copies import to_pi
from game.orders import to_order

# Given an item and the buyers still present who want it, names the one who gets it.
Pick = Callable[[str, list[str]], str]


def price_list(pi: Iterable[object]) -> dict[str, Decimal]:
    """Turn an order into prices at which buyers who value their items at 1 choose as π does.

    Parameters:
        pi: Every item's label once, highest first.

    Returns:
        Item → price. The prices are strictly between 0 and 1, and rise along π.

    Raises:
        InputError: A label is repeated.

    >>> price_list(["tea", "jam", "rye"])
    {'tea': Decimal('0.25'), 'jam': Decimal('0.50'), 'rye': Decimal('0.75')}
    """
    items = [str(item) for item in pi]
    to_order(items, list(dict.fromkeys(items)), "π", "item")
    digits = len(str(len(items))) + 1
    return {
        item: Decimal(place * 10**digits // (len(items) + 1)).scaleb(-digits)
        for place, item in enumerate(items, 1)
    }


def prices_by_item(graph: Graph, pi: Sequence[str]) -> dict[str, Decimal] | None:
    """One price for each whole item, or None if π parts an item's copies."""
    ranking = whole_ranking(graph, pi)
    return None if ranking is None else price_list(ranking)


def shop(graph: GraphLike, prices: Mapping[str, Any], sigma: Iterable[object]) -> dict[str, str]:
    """Play the game once with posted prices, where each buyer values a wanted item at 1.

    Each buyer in turn buys the cheapest free item that it wants, if that costs less than 1. Ties go
    to the item that comes first in the graph. The welfare is the number of sales.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        prices: Item → price.
        sigma: Every buyer's label once, in the order of arrival.

    Returns:
        Buyer → item, for those who buy.

    Raises:
        InputError: An item has no price, or `sigma` does not list each buyer once.

    >>> shop({"ann": ["jam", "rye"], "bob": ["jam"]}, {"jam": 0.5, "rye": 0.75}, ["ann", "bob"])
    {'ann': 'jam'}
    """
    graph = as_graph(graph)
    if unpriced := [item for item in graph.items if item not in prices]:
        raise InputError(f"item {unpriced[0]!r} has no price; give one for every item")
    shelf, sales = set(graph.items), {}
    wants = graph.to_dict()
    for buyer in (graph.buyers[index] for index in to_order(sigma, graph.buyers, "σ", "buyer")):
        utility = {item: 1 - prices[item] for item in wants[buyer] if item in shelf}
        if utility and max(utility.values()) > 0:
            sales[buyer] = max(utility, key=utility.__getitem__)
            shelf.remove(sales[buyer])
    return sales


def offer_blindfolded(graph: GraphLike, pi: Iterable[object], pick: Pick) -> dict[str, str]:
    """Offer the items one by one in order π, and let `pick` choose who gets each.

    The worst `pick` sells exactly π's value (Section 1.3 of the paper). On `graph.swapped()` this
    is the game in which the seller orders the buyers, and each takes any item that they want.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        pi: Every item's label once, highest first.
        pick: A function of an item and of the remaining buyers who want it. It returns the buyer
            who gets the item.

    Returns:
        Buyer → item.

    Raises:
        InputError: `pi` does not list each item once, or `pick` returns another buyer.

    >>> offer_blindfolded("figure1", [1, 2, 3], pick=lambda item, buyers: buyers[-1])
    {'3': '1', '2': '2'}
    """
    graph = as_graph(graph)
    sales: dict[str, str] = {}
    for item in to_pi(graph, pi):
        _offer(graph, item, pick, sales)
    return sales


def offer_adaptively(graph: GraphLike, pick: Pick) -> dict[str, str]:
    """Offer the items one by one, as a seller who sees who has left before choosing the next.

    This is the seller of the paper's footnote 4, who makes a maximum matching against any `pick`.
    Each offer is from a minimal tight set: a last strong component of the spoiling graph, where
    every edge lies in some maximum matching.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        pick: A function of an item and of the remaining buyers who want it. It returns the buyer
            who gets the item.

    Returns:
        Buyer → item.

    Raises:
        InputError: `pick` returns another buyer.

    >>> len(offer_adaptively("figure1", pick=lambda item, buyers: buyers[-1]))
    3
    """
    import networkx as nx

    rest = as_graph(graph)
    sales: dict[str, str] = {}
    while rest.edge_count:
        partner = {u: v for u, v in enumerate(rest.partners.tolist()) if v != NOBODY}
        wanted_by = rest.wanted_by.lists()
        arcs = {v: [partner[u] for u in wanted_by[v] if u in partner] for v in partner.values()}
        components = nx.condensation(nx.DiGraph(arcs))
        last = next(node for node, out in components.out_degree if not out)
        _offer(rest, min(components.nodes[last]["members"]), pick, sales)
        sold = set(sales.values())
        left = {u: row for u, row in rest.to_dict().items() if u not in sales}
        rest = Graph.from_dict({u: [v for v in row if v not in sold] for u, row in left.items()})
    return sales


def _offer(graph: Graph, item: int, pick: Pick, sales: dict[str, str]) -> None:
    present = [graph.buyers[u] for u in graph.wanted_by.of(item) if graph.buyers[u] not in sales]
    if present:
        buyer = pick(graph.items[item], list(present))
        if buyer not in present:
            raise InputError(f"pick must return one of the buyers that it is given, not {buyer!r}")
        sales[buyer] = graph.items[item]
