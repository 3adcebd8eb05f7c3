"""What every π sells, whatever the σ."""

import numpy as np

from game.graph import Graph
from game.market.copies import CopiedGraph


def regular_degree(graph: Graph) -> int | None:
    """The degree that all vertices share, if they do and it is positive."""
    n = len(graph.items)
    if n != len(graph.buyers) or not graph.edge_count or graph.edge_count % n:
        return None
    d = graph.edge_count // n
    if isinstance(graph, CopiedGraph):
        kinds, _, copies = graph.stock
        choices = np.bincount(kinds.wants.sources(), copies[kinds.wants.to], n)
        return d if (choices == d).all() and (kinds.wanted_by.degrees() == d).all() else None
    # As bytes, since numpy's reductions would be a tenth of a small game's time.
    even = np.arange(0, graph.edge_count + 1, d, dtype=np.int32).tobytes()
    return d if graph.wants.start.tobytes() == even == graph.wanted_by.start.tobytes() else None


def trivial_guarantee(graph: Graph) -> tuple[int, str]:
    """The size that every maximal matching reaches, and the reason."""
    half = (graph.max_matching + 1) // 2
    if d := regular_degree(graph):
        known_bound = -(-d * len(graph.items) // (2 * d - 1))
        if known_bound > half:
            return known_bound, "Proposition 3.1"
    return half, "half the maximum matching"
