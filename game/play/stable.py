"""The game as a stable matching problem (Section 8 of the paper).

Every buyer prefers items by π, every item prefers buyers by σ, and all prefer a neighbour to none.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from game.compiled.arrays import positions
from game.errors import InputError
from game.inputs.graph_like import GraphLike, as_graph
from game.market.copies import to_pi
from game.orders import to_indices, to_order


def blocking_pairs(
    graph: GraphLike, pi: Iterable[object], sigma: Iterable[object], matching: Mapping[Any, object]
) -> list[tuple[str, str]]:
    """List the edges that keep a matching from being stable.

    An edge *blocks* if its buyer and its item both prefer each other to what the matching gives
    them. Buyers rank items by π, and items rank buyers by σ.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        pi: Every item's label once, highest first.
        sigma: Every buyer's label once, highest first.
        matching: Buyer → item.

    Returns:
        The blocking (buyer, item) pairs. There are none if the matching is stable.

    Raises:
        InputError: An order is wrong, or `matching` is no matching of the graph.

    >>> graph = {"ann": ["tea", "jam"], "bob": ["tea"]}
    >>> blocking_pairs(graph, ["tea", "jam"], ["ann", "bob"], {"ann": "jam", "bob": "tea"})
    [('ann', 'tea')]
    """
    graph = as_graph(graph)
    item_rank = positions(to_pi(graph, pi))
    buyer_rank = positions(to_order(sigma, graph.buyers, "σ", "buyer"))
    buyers = to_indices(matching.keys(), graph.buyers, "the matching", "buyer")
    items = to_indices(matching.values(), graph.items, "the matching", "item")
    for u, v in zip(buyers, items, strict=True):
        if v not in graph.wants.of(u):
            raise InputError(f"buyer {graph.buyers[u]!r} does not want item {graph.items[v]!r}")
    buyer_holds = np.full(len(graph.buyers), len(graph.items))
    buyer_holds[buyers] = item_rank[items]
    item_holds = np.full(len(graph.items), len(graph.buyers))
    item_holds[items] = buyer_rank[buyers]
    us, vs = graph.wants.sources(), graph.wants.to
    blocks = (item_rank[vs] < buyer_holds[us]) & (buyer_rank[us] < item_holds[vs])
    return [(graph.buyers[u], graph.items[v]) for u, v in zip(us[blocks], vs[blocks], strict=True)]


def stable_matching(
    graph: GraphLike, pi: Iterable[object], sigma: Iterable[object]
) -> dict[str, str]:
    """Find the stable matching when all buyers rank items by π, and all items rank buyers by σ.

    It is unique, and equals the greedy matching (Proposition 8.1). This function computes it
    another way, by deferred acceptance.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        pi: Every item's label once, highest first.
        sigma: Every buyer's label once, highest first.

    Returns:
        Buyer → item.

    Raises:
        InputError: An order does not list its side exactly once.

    >>> stable_matching({"ann": ["tea", "jam"], "bob": ["tea"]}, ["tea", "jam"], ["ann", "bob"])
    {'ann': 'tea'}
    """
    graph = as_graph(graph)
    item_rank = positions(to_pi(graph, pi)).tolist()
    buyer_rank = positions(to_order(sigma, graph.buyers, "σ", "buyer")).tolist()
    untried = [sorted(row, key=item_rank.__getitem__, reverse=True) for row in graph.wants.lists()]
    holder: dict[int, int] = {}
    for proposer in range(len(graph.buyers)):
        while untried[proposer]:
            item = untried[proposer].pop()
            if item not in holder:
                holder[item] = proposer
                break
            if buyer_rank[proposer] < buyer_rank[holder[item]]:
                holder[item], proposer = proposer, holder[item]
    return {graph.buyers[buyer]: graph.items[item] for item, buyer in holder.items()}
