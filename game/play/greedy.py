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
    """The greedy matching as buyer → item, in the order in which its pairs form. Linear time.

    Buyers arrive in order `sigma`, and each takes the free wanted item that is first in `pi`.
    With `arriving="items"`, items arrive in order `pi`, and each goes to the free interested buyer
    that is first in `sigma`. Both give the same pairs (Section 1 of the paper).

    Raises `InputError` unless each order lists its side exactly once.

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
