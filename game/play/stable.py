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
    """The edges (buyer, item) whose ends prefer each other to what `matching` gives them.

    Raises `InputError` unless `matching` (buyer → item) is a matching of the graph.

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
    """The unique stable matching as buyer → item, by deferred acceptance.

    It equals the greedy matching (Proposition 8.1), which is computed another way.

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
