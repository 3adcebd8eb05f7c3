"""One play of the game."""

from collections.abc import Iterable

from game.compiled.arrays import NOBODY
from game.errors import unknown_name
from game.inputs.graph_like import GraphLike, as_graph
from game.market.copies import to_pi
from game.orders import to_order


def greedy(
    graph: GraphLike, pi: Iterable[object], sigma: Iterable[object], *, arriving: str = "buyers"
) -> dict[str, str]:
    """Play the game once, for a given π and σ, in linear time.

    Buyers arrive in order σ, and each takes the first item in π that it wants and that is free. The
    pairs that form are the *greedy matching*.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        pi: Every item's label once, highest first.
        sigma: Every buyer's label once, in the order of arrival.
        arriving: With "items", the items arrive in order π instead, and each goes to the first
            buyer in σ who wants it and is free. Both give the same pairs (Section 1 of the paper).

    Returns:
        Buyer → item, in the order in which the pairs form.

    Raises:
        InputError: An order does not list its side exactly once.

    >>> greedy({"ann": ["tea", "jam"], "bob": ["tea"]}, pi=["tea", "jam"], sigma=["ann", "bob"])
    {'ann': 'tea'}
    """
    from game.market.arrivals import purchases
    from game.matching import greedy_matching

    graph = as_graph(graph)
    items = to_pi(graph, pi)
    buyers = to_order(sigma, graph.buyers, "σ", "buyer")
    if arriving == "buyers":
        pairs = zip(buyers, purchases(graph, items, buyers)[buyers], strict=True)
    elif arriving == "items":
        pairs = zip(greedy_matching(graph.wanted_by, items, buyers)[items], items, strict=True)
    else:
        raise unknown_name("arriving side", arriving, ("buyers", "items"))
    return {graph.buyers[u]: graph.items[v] for u, v in pairs if NOBODY not in (u, v)}
