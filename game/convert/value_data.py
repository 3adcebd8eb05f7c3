"""Data in memory as `Valuations`."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Number
from typing import Any

import numpy as np

from game.convert.dataframes import end_columns
from game.convert.frame_as_file import checked, is_counted
from game.errors import InputError, Notify
from game.files.headings import is_heading
from game.graph import Graph, buyer_nodes, label_of, node_label, numbered
from game.limits import check_size
from game.market.amounts import looks_like_amount, read_amounts
from game.market.valuations import Valuations

_EXPLICIT = "pass Valuations(buyers, items, triples), or a matrix as a numpy array"


def from_graph(graph: Graph) -> Valuations:
    """Every edge has the value 1."""
    return Valuations(graph.buyers, graph.items, ((*edge, 1) for edge in graph.edges()))


def values_from_data(source: Any, notify: Notify) -> Valuations:
    """From a dict, triples, a matrix, a pandas DataFrame or a networkx graph."""
    if hasattr(source, "iloc") and hasattr(source, "columns"):
        return checked(source, lambda frame, _: _from_frame(frame), True, notify)
    if hasattr(source, "nodes") and hasattr(source, "edges"):
        return _from_networkx(source)
    if hasattr(source, "tocoo"):
        return _from_sparse(source)
    if hasattr(source, "shape"):
        return _from_matrix(np.asarray(source.filled(0) if np.ma.isMA(source) else source))
    if isinstance(source, Mapping):
        return _from_dict(source)
    if isinstance(source, Iterable) and not isinstance(source, bytes):
        # A set's order changes from run to run.
        return _from_rows(sorted(source, key=str) if isinstance(source, set) else list(source))
    raise InputError(
        f"{type(source).__name__} holds no values; give a dict of dicts, (buyer, item, value) "
        "triples, a matrix, a DataFrame or a networkx graph"
    )


def _valuations(buyers: Iterable[Any], items: Iterable[Any], triples: list[Any]) -> Valuations:
    """Texts are read together, since one may show another's decimal sign."""
    texts = [value for _, _, value in triples if isinstance(value, str)]
    amounts = read_amounts(texts, plain="point", fix="pass numbers")
    read = ((u, v, amounts[value] if isinstance(value, str) else value) for u, v, value in triples)
    return Valuations(buyers, items, read)


def _from_triples(rows: Iterable[Any]) -> Valuations:
    triples = [(label_of(buyer), label_of(item), value) for buyer, item, value in rows]
    if any(buyer is None or item is None for buyer, item, _ in triples):
        raise InputError("a value lacks its buyer or its item; name both in every row")
    buyers, items = (dict.fromkeys(triple[side] for triple in triples) for side in (0, 1))
    return _valuations(buyers, items, triples)


def _from_dict(offers: Mapping[Any, Any]) -> Valuations:
    if offers and all(isinstance(key, tuple) and len(key) == 2 for key in offers):
        if not any(isinstance(value, Mapping) for value in offers.values()):
            return _from_triples((*pair, value) for pair, value in offers.items())
    elif offers and not any(isinstance(row, Mapping) for row in offers.values()):
        graph = Graph.from_dict(offers)
        if any(isinstance(cell, Number) for row in offers.values() for cell in row):
            raise InputError(
                "a buyer's numbers may be its values or the items that it wants; pass "
                "{buyer: {item: value}}, or Graph.from_dict(wants)"
            )
        return from_graph(graph)
    triples = []
    for buyer, row in offers.items():
        if not isinstance(row, Mapping):
            raise InputError(f"buyer {buyer!r} needs a dict from item to value, not {row!r}")
        triples += [(buyer, item, value) for item, value in row.items()]
    return _valuations(offers, dict.fromkeys(item for _, item, _ in triples), triples)


def _from_rows(rows: list[Any]) -> Valuations:
    if any(isinstance(row, str) or not isinstance(row, Sequence | np.ndarray) for row in rows):
        raise InputError("values in rows must be a matrix, or (buyer, item, value) triples")
    widths = {len(row) for row in rows}
    labelled = any(isinstance(cell, str) and not looks_like_amount(cell) for cell in _ends(rows))
    if (
        labelled
        and widths <= {2, 3}
        and all(isinstance(row, list) and isinstance(row[1], Number) for row in rows)
    ):
        raise InputError(f"rows of a name and numbers may be edges or a matrix; {_EXPLICIT}")
    if labelled and widths == {3}:
        return _from_triples(rows)
    if labelled and widths == {2}:
        return from_graph(Graph.from_pairs(rows))
    if widths in ({2}, {3}) and all(isinstance(row, tuple) for row in rows):
        raise InputError(f"tuples of numbers may be edges or the rows of a matrix; {_EXPLICIT}")
    if len(widths) > 1:
        raise InputError("the rows of a matrix of values must be of one length")
    return _from_cells(numbered(len(rows)), numbered(max(widths, default=0)), rows)


def _ends(rows: Iterable[Any]) -> list[Any]:
    return [cell for row in rows for cell in row[:2]]


def _from_matrix(matrix: Any) -> Valuations:
    if matrix.ndim != 2:
        raise InputError("a matrix of values must have a row for each buyer and a column an item")
    if matrix.dtype.kind in "OU":
        return _from_rows(matrix.tolist())
    rows, columns = np.nonzero(matrix)
    return _from_entries(matrix.shape, rows, columns, matrix[rows, columns])


def _from_sparse(matrix: Any) -> Valuations:
    entries = matrix.tocoo()
    if entries.ndim != 2:
        raise InputError("a matrix of values must have a row for each buyer and a column an item")
    if len(set(zip(entries.row.tolist(), entries.col.tolist(), strict=True))) < entries.nnz:
        raise InputError("the sparse matrix stores an entry in parts; call sum_duplicates() first")
    return _from_entries(entries.shape, entries.row, entries.col, entries.data)


def _from_entries(shape: tuple[int, int], rows: Any, columns: Any, values: Any) -> Valuations:
    check_size(sum(shape), len(values))
    buyers, items = map(numbered, shape)
    return Valuations(buyers, items, zip(rows + 1, columns + 1, values, strict=True))


def _from_cells(buyers: Sequence[Any], items: Sequence[Any], rows: Iterable[Any]) -> Valuations:
    triples = [
        (buyer, item, cell)
        for buyer, row in zip(buyers, rows, strict=True)
        for item, cell in zip(items, row, strict=True)
        if cell is not None and not (isinstance(cell, str) and not cell.strip())
    ]
    return _valuations(buyers, items, triples)


def _from_frame(frame: Any) -> Valuations:
    """A row for each value, or one for each buyer, in which a gap is 0."""
    names = [str(name).strip().lower() for name in frame.columns]
    # By column, since a whole frame's array would widen every number to one type.
    columns = [
        [None if gap else cell for cell, gap in zip(column.array, column.isna(), strict=True)]
        for column in (frame.iloc[:, place] for place in range(len(names)))
    ]
    textual = [any(isinstance(c, str) and not looks_like_amount(c) for c in k) for k in columns]
    counted = is_counted(frame)
    ends = end_columns(names)
    headed = counted and len(names) >= 2 and all(map(is_heading, names[:2]))
    if ends or headed or textual[:2] == [True, True]:
        places = ends or (0, 1)
        others = [place for place in range(len(names)) if place not in places]
        named = [place for place in others if names[place] in ("value", "weight")]
        if len(named or others) > 1:
            raise InputError("several columns may hold the values; name only the right one 'value'")
        values = columns[(named or others)[0]] if others else [1] * len(frame)
        return _from_triples(zip(columns[places[0]], columns[places[1]], values, strict=True))
    if counted and len(names) == 3 and _may_be_triples(columns):
        raise InputError(
            "the frame may list values or be a matrix; name its columns 'buyer', 'item' and "
            "'value', or put the buyers in a named index"
        )
    buyers, first = (columns[0], 1) if counted and textual[:1] == [True] else (frame.index, 0)
    rows = [[column[row] for column in columns[first:]] for row in range(len(frame))]
    return _from_cells(list(buyers), list(frame.columns[first:]), rows)


def _may_be_triples(columns: list[list[Any]]) -> bool:
    """Whether the first two of three columns could be ids. A square is taken as a matrix."""
    whole = all(isinstance(cell, int | np.integer) for cell in columns[0] + columns[1])
    return whole and len(columns[0]) != len(columns)


def _from_networkx(network: Any) -> Valuations:
    graph, buyers = Graph.from_networkx(network), buyer_nodes(network)
    edges = list(network.edges(data=True))
    present = {name for _, _, data in edges for name in data}
    name = next((name for name in ("weight", "value") if name in present), None)
    if name is None and present:
        raise InputError(f"the edges have {min(map(str, present))!r}; name their values 'weight'")
    triples = []
    for one, other, data in edges:
        if name and name not in data:
            raise InputError(f"edge {(one, other)!r} has no {name}; give every edge one")
        buyer, item = (one, other) if one in buyers else (other, one)
        triples.append((node_label(buyer), node_label(item), data[name] if name else 1))
    return _valuations(graph.buyers, graph.items, triples)
