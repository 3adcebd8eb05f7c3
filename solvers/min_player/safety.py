"""Whether π is safe for a set of items (Section 6.1 of the paper)."""

from collections.abc import Iterable

from game.inputs.graph_like import GraphLike, as_graph
from game.market.copies import to_pi
from game.orders import to_indices, to_labels
from solvers.min_player.dead_sets import killing_order


def unsafe_sigma(
    graph: GraphLike, pi: Iterable[object], items: Iterable[object]
) -> tuple[str, ...] | None:
    """Find an arrival order that leaves all of some items unsold, if there is one.

    If there is none, π is *safe* for the set (Section 6.1 of the paper). One maximum matching
    decides it.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        pi: Every item's label once, highest first.
        items: The labels of the items to leave unsold.

    Returns:
        The buyers in such an order, or None if every order sells one of the items.

    Raises:
        InputError: `pi` does not list each item once, or `items` has an unknown or repeated label.

    >>> unsafe_sigma("figure1", pi=[1, 2, 3], items=[3])
    ('3', '2', '1')
    >>> unsafe_sigma("figure1", pi=[1, 2, 3], items=[2]) is None
    True
    """
    graph = as_graph(graph)
    chosen = to_indices(items, graph.items, "the set", "item")
    sigma = killing_order(graph, to_pi(graph, pi), chosen)
    return None if sigma is None else to_labels(sigma, graph.buyers)
