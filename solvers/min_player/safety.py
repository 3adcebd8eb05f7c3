"""Whether π is safe for a set of items (Section 6.1 of the paper)."""

from collections.abc import Iterable

from game.inputs.graph_like import GraphLike, as_graph
from game.market.copies import to_pi
from game.orders import to_indices, to_labels
from solvers.min_player.dead_sets import killing_order


def unsafe_sigma(
    graph: GraphLike, pi: Iterable[object], items: Iterable[object]
) -> tuple[str, ...] | None:
    """A σ that sells none of `items`, or None if π is safe: every σ sells one of them.

    >>> unsafe_sigma("figure1", pi=[1, 2, 3], items=[3])
    ('3', '2', '1')
    >>> unsafe_sigma("figure1", pi=[1, 2, 3], items=[2]) is None
    True
    """
    graph = as_graph(graph)
    chosen = to_indices(items, graph.items, "the set", "item")
    sigma = killing_order(graph, to_pi(graph, pi), chosen)
    return None if sigma is None else to_labels(sigma, graph.buyers)
