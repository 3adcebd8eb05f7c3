"""An immutable bipartite graph of buyers and the items that they want."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from game.compiled.arrays import NOBODY, Adjacency, Ints, frozen
from game.errors import InputError
from game.limits import check_size
from game.wording import percent


def numbered(count: int) -> tuple[str, ...]:
    """The labels "1" to `count`."""
    return tuple(map(str, range(1, count + 1)))


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Graph:
    """A bipartite graph of buyers and items, with an edge wherever a buyer wants an item.

    Labels are text: anything else is passed through `str`. They are unique on each side, and the
    two sides may share labels. A graph cannot be changed. Two graphs are equal when they have the
    same labels, in the same order, and the same edges.

    Parameters:
        buyers: The buyers' labels.
        items: The items' labels. Their order is the π of the strategy "given".
        edges: (buyer, item) pairs. A repeated edge counts once.

    Attributes:
        buyers: The buyers' labels, as text.
        items: The items' labels, as text.
        wants: The edges by index: `wants.of(u)` has the indices of buyer u's items.
        wanted_by: The same from the other side: `wanted_by.of(v)` has those of item v's buyers.

    Raises:
        InputError: A label is repeated, or an edge does not join a listed buyer and item.

    >>> graph = Graph(["ann", "bob"], ["tea", "jam"], [("ann", "tea"), ("ann", "jam")])
    >>> graph.items, graph.edge_count, graph.max_matching
    (('tea', 'jam'), 2, 1)
    >>> Graph.from_dict({"ann": ["tea", "jam"], "bob": []}) == graph
    True
    """

    buyers: tuple[str, ...]
    items: tuple[str, ...]
    wants: Adjacency
    wanted_by: Adjacency

    def __init__(
        self, buyers: Iterable[object], items: Iterable[object], edges: Iterable[tuple[Any, Any]]
    ) -> None:
        buyer_index = _index("buyer", buyers)
        item_index = _index("item", items)
        rows, columns = [], []
        for buyer, item in edges:
            if str(buyer) not in buyer_index or str(item) not in item_index:
                raise InputError(f"edge {(buyer, item)!r} does not join a listed buyer and item")
            rows.append(buyer_index[str(buyer)])
            columns.append(item_index[str(item)])
        self._fill(tuple(buyer_index), tuple(item_index), rows, columns)

    def _fill(
        self, buyers: tuple[str, ...], items: tuple[str, ...], rows: ArrayLike, columns: ArrayLike
    ) -> None:
        self.__dict__.update(
            buyers=buyers,
            items=items,
            wants=Adjacency.from_pairs(len(buyers), rows, columns),
            wanted_by=Adjacency.from_pairs(len(items), columns, rows),
        )

    @classmethod
    def from_indices(
        cls, buyers: Iterable[object], items: Iterable[object], rows: ArrayLike, columns: ArrayLike
    ) -> "Graph":
        """The graph in which buyer `rows[k]` wants item `columns[k]`, both counted from 0."""
        labels = tuple(_index("buyer", buyers)), tuple(_index("item", items))
        ends = np.asarray(rows), np.asarray(columns)
        if ends[0].ndim != 1 or ends[0].shape != ends[1].shape:
            raise InputError("rows and columns must be flat and of one length")
        for side, indices, names in zip(("buyer", "item"), ends, labels, strict=True):
            whole = indices.dtype.kind in "iu"
            if indices.size and not (whole and indices.min() >= 0 and indices.max() < len(names)):
                raise InputError(f"{side} indices must be integers from 0 to {len(names) - 1}")
        graph = cls.__new__(cls)
        graph._fill(*labels, *ends)
        return graph

    @classmethod
    def from_dict(
        cls, wants: Mapping[Any, Iterable[object]], items: Iterable[object] | None = None
    ) -> "Graph":
        """From buyer → wanted items. Items go by first appearance, unless `items` lists them."""
        edges: list[tuple[object, object]] = []
        for buyer, wanted in wants.items():
            if isinstance(wanted, str | bytes | Mapping) or not isinstance(wanted, Iterable):
                raise InputError(f"buyer {buyer!r} needs a list of items, not {wanted!r}")
            # A set's order changes from run to run, and the `given` π must not.
            listed = sorted(wanted, key=str) if isinstance(wanted, set | frozenset) else wanted
            edges.extend((buyer, item) for item in listed)
        return cls(wants, dict.fromkeys(v for _, v in edges) if items is None else items, edges)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        buyers: Iterable[object] | None = None,
        items: Iterable[object] | None = None,
    ) -> "Graph":
        """From a dense or sparse matrix with buyers as rows, where a non-zero entry is an edge."""
        (height, width), row, column = _nonzero(matrix)
        rows = numbered(height) if buyers is None else tuple(buyers)
        columns = numbered(width) if items is None else tuple(items)
        if (len(rows), len(columns)) != (height, width):
            raise InputError(f"a {height}×{width} matrix needs {height} buyers and {width} items")
        return cls.from_indices(rows, columns, row, column)

    @classmethod
    def from_pairs(cls, pairs: Iterable[Iterable[object]]) -> "Graph":
        """From (buyer, item) pairs. Both sides go by first appearance.

        A pair with None or NaN at one end lists the other end without an edge. The label of a
        whole float has no decimals, since one gap turns a column of integers into floats.
        """
        buyers: dict[str, int] = {}
        items: dict[str, int] = {}
        rows, columns = [], []
        for pair in pairs:
            ends = () if isinstance(pair, str | bytes) or not isinstance(pair, Iterable) else pair
            labels = [label_of(end) for end in ends]
            if len(labels) != 2:
                raise InputError(f"{pair!r} is no (buyer, item) pair")
            row, column = (
                None if label is None else side.setdefault(label, len(side))
                for label, side in zip(labels, (buyers, items), strict=True)
            )
            if row is not None and column is not None:
                rows.append(row)
                columns.append(column)
        return cls.from_indices(buyers, items, rows, columns)

    @classmethod
    def from_networkx(cls, network: Any, buyers: Iterable[object] | None = None) -> "Graph":
        """From a networkx graph, with edges in either direction.

        The buyers are `buyers`, else the nodes whose `bipartite` attribute is 0, else the first
        node's colour class of a connected graph.
        """
        chosen = buyer_nodes(network) if buyers is None else set(buyers)
        if strangers := chosen.difference(network):
            raise InputError(f"buyer {strangers.pop()!r} is not a node of the graph")
        edges = []
        for one, other in network.edges():
            if (one in chosen) == (other in chosen):
                raise InputError(f"edge {(one, other)!r} does not join a buyer and an item")
            buyer, item = (one, other) if one in chosen else (other, one)
            edges.append((node_label(buyer), node_label(item)))
        return cls(
            (node_label(node) for node in network if node in chosen),
            (node_label(node) for node in network if node not in chosen),
            edges,
        )

    def to_dict(self) -> dict[str, list[str]]:
        """Buyer → wanted items. `from_dict(graph.to_dict(), graph.items)` gives the graph back."""
        rows = zip(self.buyers, self.wants.lists(), strict=True)
        return {buyer: [self.items[item] for item in wanted] for buyer, wanted in rows}

    def to_matrix(self) -> Any:
        """A scipy sparse array of ones, with buyers as rows."""
        from scipy import sparse

        parts = np.ones(len(self.wants.to), dtype=int), self.wants.to, self.wants.start
        return sparse.csr_array(parts, shape=(len(self.buyers), len(self.items)), copy=True)

    def to_networkx(self) -> Any:
        """A networkx graph with `bipartite` 0 on buyers and 1 on items.

        Nodes are the labels, or ("buyer", label) and ("item", label) if the sides share a label.
        """
        import networkx as nx

        shared = not set(self.buyers).isdisjoint(self.items)

        def node(side: str, label: str) -> object:
            return (side, label) if shared else label

        network = nx.Graph()
        network.add_nodes_from((node("buyer", label) for label in self.buyers), bipartite=0)
        network.add_nodes_from((node("item", label) for label in self.items), bipartite=1)
        network.add_edges_from((node("buyer", u), node("item", v)) for u, v in self.edges())
        return network

    def edges(self) -> list[tuple[str, str]]:
        """The (buyer, item) pairs, by buyer and then by item."""
        return [(buyer, item) for buyer, wanted in self.to_dict().items() for item in wanted]

    def swapped(self) -> "Graph":
        """The same graph with the buyers as items and the items as buyers."""
        return Graph.from_indices(self.items, self.buyers, self.wants.to, self.wants.sources())

    @property
    def edge_count(self) -> int:
        """The number of edges."""
        return len(self.wants.to)

    @cached_property
    def partners(self) -> Ints:
        """Each buyer's item index in one fixed maximum matching, or -1."""
        from game.matching import maximum_matching

        return frozen(maximum_matching(self.wants, len(self.items)))

    @cached_property
    def max_matching(self) -> int:
        """The size of a maximum matching: what can be sold."""
        return int(np.count_nonzero(self.partners != NOBODY))

    @cached_property
    def fingerprint(self) -> str:
        """A SHA-256 digest that equal graphs share."""
        digest = hashlib.sha256(json.dumps([self.buyers, self.items]).encode())
        for array in self.wants:
            digest.update(array.astype("<i4").tobytes())
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Graph) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph.from_indices, (self.buyers, self.items, self.wants.sources(), self.wants.to)

    def _sizes(self) -> str:
        return f"{len(self.buyers):,} buyers, {len(self.items):,} items, {self.edge_count:,} edges"

    def __repr__(self) -> str:
        return (
            f"<Graph: {len(self.buyers)} buyers, {len(self.items)} items, {self.edge_count} edges>"
        )


def counts(graph: Graph) -> dict[str, int]:
    """The four numbers that open every JSON answer."""
    return {
        "buyers": len(graph.buyers),
        "items": len(graph.items),
        "edges": graph.edge_count,
        "max_matching": graph.max_matching,
    }


def describe(graph: Graph) -> str:
    return f"{graph._sizes()}; at most {graph.max_matching:,} can be sold"


def share(matches: int, graph: Graph) -> str:
    """Matches against what can be sold, such as "5 of 7 (71.4%)"."""
    ratio = Fraction(matches, graph.max_matching) if graph.max_matching else Fraction(1)
    return f"{matches:,} of {graph.max_matching:,} ({percent(ratio)})"


def _index(side: str, labels: Iterable[object]) -> dict[str, int]:
    texts = [str(label) for label in labels]
    index = {text: place for place, text in enumerate(texts)}
    if len(index) < len(texts):
        repeated = Counter(texts).most_common(1)[0][0]
        raise InputError(f"two {side}s have the label {repeated!r}; give each its own")
    return index


def label_of(value: object) -> str | None:
    if isinstance(value, list | set | Mapping | np.ndarray):
        raise InputError(f"{value!r} is no label; for buyers with lists of items, pass a dict")
    if isinstance(value, float | np.floating):
        return None if np.isnan(value) else str(value).removesuffix(".0")
    return None if value is None else str(value)


def _nonzero(matrix: Any) -> tuple[tuple[int, int], ArrayLike, ArrayLike]:
    """A matrix's shape, and the rows and the columns of its entries that are not zero."""
    try:
        if hasattr(matrix, "tocoo"):
            # A sparse matrix may store one entry in parts. Widened, their sum cannot wrap round.
            wide = matrix.dtype if matrix.dtype.kind in "bfc" else np.int64
            entries = matrix.tocoo(copy=True)
            entries.data = entries.data.astype(wide)
            entries.sum_duplicates()
            (height, width), places, values = entries.shape, entries.nonzero(), entries.data
        else:
            values = np.asarray(matrix)
            if values.dtype.kind == "O" and not any(isinstance(v, str) for v in values.flat):
                values = values.astype(float)
            (height, width), places = values.shape, np.nonzero(values)
        has_gaps = np.isnan(values).any()
    except (TypeError, ValueError):
        raise InputError("a biadjacency matrix must be a rectangle of numbers") from None
    check_size(height + width, len(places[0]))
    if has_gaps:
        raise InputError("the matrix holds NaN; write 0 for no edge and 1 for an edge")
    return (height, width), places[0], places[1]


def node_label(node: object) -> object:
    tagged = isinstance(node, tuple) and len(node) == 2 and node[0] in ("buyer", "item")
    return node[1] if tagged else node  # type: ignore[index]


def buyer_nodes(network: Any) -> set[object]:
    import networkx as nx

    sides = dict(network.nodes(data="bipartite"))
    if all(side in (0, 1) for side in sides.values()):
        return {node for node, side in sides.items() if side == 0}
    fix = "set `bipartite` to 0 on buyers and 1 on items, or use Graph.from_networkx(graph, buyers)"
    if any(side is not None for side in sides.values()):
        raise InputError(f"some nodes have no side; {fix}")
    undirected = network.to_undirected(as_view=True)
    if not nx.is_bipartite(undirected):
        raise InputError("the graph has an odd cycle, so it does not split into buyers and items")
    if not nx.is_connected(undirected):
        raise InputError(f"the graph is disconnected, so its sides are ambiguous; {fix}")
    distances = nx.single_source_shortest_path_length(undirected, next(iter(network)))
    return {node for node, distance in distances.items() if distance % 2 == 0}
