"""`with_copies`, for a graph or for values."""

from typing import overload

from game.errors import Notify
from game.files.options import Copies
from game.files.per_item.copies import copy_counts
from game.graph import Graph
from game.inputs.graph_like import GraphLike, as_graph
from game.market.copied_values import copied_values
from game.market.copies import copied_graph
from game.market.valuations import Valuations


@overload
def with_copies(
    graph: Valuations, copies: Copies, *, encoding: str | None = ..., notify: Notify | None = ...
) -> Valuations: ...
@overload
def with_copies(
    graph: GraphLike, copies: Copies, *, encoding: str | None = ..., notify: Notify | None = ...
) -> Graph: ...
def with_copies(
    graph: GraphLike | Valuations,
    copies: Copies,
    *,
    encoding: str | None = None,
    notify: Notify | None = None,
) -> Graph | Valuations:
    """The graph with each item replaced by its copies, all wanted by the item's buyers.

    `copies` is one number for every item, a mapping from item to number, or the path of a table
    with an item and its number in each row. An item that is not listed keeps one copy, and one
    with 0 is removed. The copies of `tea` are `tea (1)`, `tea (2)`, … and stand where it stood; a
    single copy keeps its label. `encoding` and `notify` are for a table, as in `read_graph`.
    `Valuations` give `Valuations`, in which each copy has its item's values.

    Raises `InputError` for a bad number, a mistyped item, or a graph past the limits on size.

    >>> with_copies({"ann": ["tea", "jam"], "bob": ["tea"]}, {"tea": 2}).to_dict()
    {'ann': ['tea (1)', 'tea (2)', 'jam'], 'bob': ['tea (1)', 'tea (2)']}
    """
    if isinstance(graph, Valuations):
        return copied_values(graph, copy_counts(graph.items, copies, encoding, notify))
    graph = as_graph(graph)
    return copied_graph(graph, copy_counts(graph.items, copies, encoding, notify))
