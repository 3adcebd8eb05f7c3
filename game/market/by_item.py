"""A game's outcome told by whole items, such as courses, and not copy by copy."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from game.compiled.arrays import NOBODY
from game.graph import Graph
from game.market.arrivals import purchases
from game.market.copies import CopiedGraph, copies_by_label, to_pi
from game.orders import to_labels, to_order
from game.wording import listing


def groups_of(graph: Graph) -> dict[str, tuple[str, ...]]:
    """The labels of each whole item's copies. Without copies, an item is its only one."""
    return copies_by_label(graph) or {item: (item,) for item in graph.items}


def own_labels(graph: Graph) -> dict[str, str]:
    """From each copy's label to its item's."""
    return {copy: item for item, copies in groups_of(graph).items() for copy in copies}


def whole_ranking(graph: Graph, pi: Sequence[str]) -> tuple[str, ...] | None:
    """π as a ranking of whole items, or None if it parts an item's copies."""
    if not isinstance(graph, CopiedGraph):
        return tuple(pi)
    ranking = graph.stock.ranking(to_pi(graph, pi))
    return None if ranking is None else to_labels(ranking, graph.stock.kinds.items)


def pi_text(graph: Graph, pi: Sequence[str], most: int = 16) -> str:
    """π for people. Where it parts the copies, `tea ×3` stands for three of them in a row."""
    if (ranking := whole_ranking(graph, pi)) is not None:
        return listing(ranking, most)
    runs = groupby(pi, own_labels(graph).__getitem__)
    return listing([f"{item} ×{len(list(run))}" for item, run in runs], most)


def sales_by_item(graph: Graph, sold: Iterable[str]) -> dict[str, dict[str, Any]]:
    """For each whole item, its `copies` and how many of them are among the `sold`."""
    own = own_labels(graph)
    sales = Counter(own[copy] for copy in sold)
    return {item: {"copies": n, "sold": sales[item]} for item, n in Counter(own.values()).items()}


def unserved_buyers(graph: Graph, pi: Sequence[str], sigma: Sequence[str]) -> tuple[str, ...]:
    """The buyers who get nothing, in the graph's order."""
    taken = purchases(graph, to_pi(graph, pi), to_order(sigma, graph.buyers, "σ", "buyer"))
    return to_labels(np.flatnonzero(taken == NOBODY).astype(np.int32), graph.buyers)


def whole_items(graph: Graph) -> Graph:
    """The graph as it was read, before copies were made."""
    return graph.stock.kinds if isinstance(graph, CopiedGraph) else graph


def unsold_fields(
    sales: Mapping[str, Mapping[str, Any]], unserved: Sequence[str]
) -> list[tuple[str, str]]:
    """The (name, text) lines on the copies that stay unsold, and on the buyers who get nothing."""
    left = [(item, row["copies"] - row["sold"], row["copies"]) for item, row in sales.items()]
    listed = listing([f"{item} ({n:,} of {copies:,})" for item, n, copies in left if n])
    return [
        (f"unsold ({sum(n for _, n, _ in left):,})", listed),
        (f"get nothing ({len(unserved):,})", listing(unserved)),
    ]
