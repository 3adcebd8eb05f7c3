"""Items with several copies, such as the seats of a course.

To the game each copy is an item of its own. But an edge to every copy would take seats times
choices in memory, so those edges are made only for a method that asks for them.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, count, pairwise
from typing import Any, NamedTuple

import numpy as np

from game import limits
from game.compiled.arrays import NOBODY, Adjacency, Ints, frozen
from game.errors import InputError
from game.graph import Graph
from game.market.flow import assign
from game.orders import to_labels, to_order

# Up to so many copies of the mean item, a matching of the copies is quicker than a flow.
_FEW_COPIES = 3


class TooManyEdges(InputError):
    """A method needs an edge to every copy, and those are past the limit."""


class Stock(NamedTuple):
    """A graph's items by kind, where those of one kind have the same buyers.

    `kinds` is the graph with one item for each kind. `kind_of` is by item, and `copies` by kind.
    """

    kinds: Graph
    kind_of: Ints
    copies: Ints

    @property
    def has_copies(self) -> bool:
        return len(self.copies) < len(self.kind_of)

    def together(self, ranking: Ints) -> Ints:
        """The order of the items in which each kind stands side by side, as in `ranking`."""
        return frozen(np.argsort(np.argsort(ranking)[self.kind_of], kind="stable"))

    def runs(self, order: Ints) -> Ints:
        """The places in `order` at which the kind changes, with 0 and the end."""
        return frozen(np.flatnonzero(np.diff(self.kind_of[order], prepend=-1, append=-1)))

    def ranking(self, order: Ints) -> Ints | None:
        """The order of the kinds, if each of them stands side by side in `order`."""
        firsts = order[self.runs(order)[:-1]]
        return frozen(self.kind_of[firsts]) if len(firsts) == len(self.copies) else None


class CopiedGraph(Graph):
    """The graph in which item k of `kinds` has `counts[k]` copies, which is at least one.

    `removed` are the items that were given no copy. A ranking or a price list may still name them.
    """

    stock: Stock
    removed: tuple[str, ...]

    def __init__(self, kinds: Graph, counts: Sequence[int], removed: Iterable[str] = ()) -> None:
        limits.check_size(len(kinds.buyers) + sum(counts), kinds.edge_count)
        stock = Stock(kinds, frozen(np.repeat(np.arange(len(counts)), counts)), frozen(counts))
        items = tuple(_labels(kinds.items, counts))
        self.__dict__.update(buyers=kinds.buyers, items=items, stock=stock, removed=tuple(removed))

    @cached_property
    def wanted_by(self) -> Adjacency:
        if self.edge_count > limits.MAX_EDGES:
            raise TooManyEdges(
                f"this needs an edge to every copy, and {self.edge_count:,} edges is past the "
                f"limit of {limits.MAX_EDGES:,}; a ranking, such as --pi demand, needs none"
            )
        return self.stock.kinds.wanted_by.rows(self.stock.kind_of)

    @cached_property
    def wants(self) -> Adjacency:
        return Adjacency.from_pairs(len(self.buyers), self.wanted_by.to, self.wanted_by.sources())

    @cached_property
    def edge_count(self) -> int:
        return int(self.stock.kinds.wanted_by.degrees() @ self.stock.copies.astype(np.int64))

    @cached_property
    def max_matching(self) -> int:
        kinds, _, copies = self.stock
        if self.edge_count <= min(limits.MAX_EDGES, _FEW_COPIES * kinds.edge_count):
            return int(np.count_nonzero(self.partners != NOBODY))
        anything = np.full(len(self.buyers), len(copies), np.int32)
        return int(np.count_nonzero(assign(kinds.wants, copies, anything) != NOBODY))

    def __reduce__(self) -> tuple[Any, ...]:
        return CopiedGraph, (self.stock.kinds, self.stock.copies.tolist(), self.removed)

    def _sizes(self) -> str:
        kinds = self.stock.kinds
        return (
            f"{len(self.buyers):,} buyers, {len(kinds.items):,} items with {len(self.items):,} "
            f"copies, {kinds.edge_count:,} choices"
        )


def copied_graph(graph: Graph, counts: Sequence[int]) -> CopiedGraph:
    """An item with no copy is removed."""
    kept = [item for item, number in enumerate(counts) if number]
    removed = (item for item, number in zip(graph.items, counts, strict=True) if not number)
    return CopiedGraph(_with_items(graph, frozen(kept)), [counts[item] for item in kept], removed)


def removed_items(graph: Graph) -> list[str]:
    """The labels of the items that were given no copy, unless a copy now has that label."""
    if not isinstance(graph, CopiedGraph) or not graph.removed:
        return []
    in_use = set(graph.items)
    return [item for item in graph.removed if item not in in_use]


def stock_of(graph: Graph) -> Stock:
    """The copies that were asked for, or else the graph's twins. It is computed once."""
    if isinstance(graph, CopiedGraph):
        return graph.stock
    if "_twins" not in vars(graph):
        kind_of = _twin_kinds(graph.wanted_by)
        _, firsts, copies = np.unique(kind_of, return_index=True, return_counts=True)
        # None for the graph itself, which would otherwise be freed late.
        kinds = _with_items(graph, frozen(firsts)) if len(firsts) < len(kind_of) else None
        vars(graph)["_twins"] = kinds, kind_of, frozen(copies)
    kinds, kind_of, copies = vars(graph)["_twins"]
    return Stock(kinds or graph, kind_of, copies)


def item_degrees(graph: Graph) -> Ints:
    """How many buyers want each item."""
    if isinstance(graph, CopiedGraph):
        return graph.stock.kinds.wanted_by.degrees()[graph.stock.kind_of]
    return graph.wanted_by.degrees()


def original_of(label: str) -> str:
    """The item's label, if this one has the form of a copy's, and else the same."""
    return re.sub(r" (\([0-9]+\)|\[+[0-9]+\]+)$", "", label)


def _twin_kinds(wanted_by: Adjacency) -> Ints:
    """By item: the number of its set of buyers, in order of first appearance."""
    data, offsets = wanted_by.to.tobytes(), (wanted_by.start * wanted_by.to.itemsize).tolist()
    numbers: dict[bytes, int] = {}
    return frozen([numbers.setdefault(data[a:b], len(numbers)) for a, b in pairwise(offsets)])


def _with_items(graph: Graph, items: Ints) -> Graph:
    if len(items) == len(graph.items):
        return graph
    wanted_by, labels = graph.wanted_by.rows(items), to_labels(items, graph.items)
    return Graph.from_indices(graph.buyers, labels, wanted_by.to, wanted_by.sources())


def _labels(items: Sequence[str], counts: Sequence[int]) -> list[str]:
    """With round brackets, unless a copy would then have a single item's label."""
    for left, right in chain(["()"], (("[" * depth, "]" * depth) for depth in count(1))):
        labels = [
            item if number == 1 else f"{item} {left}{copy}{right}"
            for item, number in zip(items, counts, strict=True)
            for copy in range(1, number + 1)
        ]
        if len(set(labels)) == len(labels):
            break
    return labels


def copies_by_label(graph: Graph) -> dict[str, tuple[str, ...]]:
    """The labels of each item's copies, by its own label. Empty if no copies were asked for."""
    if not isinstance(graph, CopiedGraph):
        return {}
    spans = pairwise([0, *np.cumsum(graph.stock.copies).tolist()])
    return {
        kind: graph.items[a:b] for kind, (a, b) in zip(graph.stock.kinds.items, spans, strict=True)
    }


def to_pi(graph: Graph, pi: Iterable[object], name: str = "π") -> Ints:
    """The indices of an order of the items, in which an item's own label stands for its copies."""
    is_list = isinstance(pi, Iterable) and not isinstance(pi, str | set | frozenset)
    if isinstance(graph, CopiedGraph) and is_list:
        groups, exact, removed = copies_by_label(graph), set(graph.items), set(removed_items(graph))
        labels = [label for label in map(str, pi) if label not in removed]
        # One item's own label may be that of another's copy. In a ranking, it is the item's.
        if all(label in groups or label not in exact for label in labels):
            return graph.stock.together(to_order(labels, graph.stock.kinds.items, name, "item"))
        pi = chain.from_iterable([x] if x in exact else groups.get(x, [x]) for x in labels)
    return to_order(pi, graph.items, name, "item")
