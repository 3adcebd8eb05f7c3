"""Data in memory as a `Graph`. A rectangle of numbers is a matrix unless it plainly lists edges."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Number
from typing import Any

import numpy as np

from game.errors import InputError, Notify
from game.graph import Graph


def from_data(data: Any, notify: Notify | None = None) -> Graph:
    """From a `Graph`, a dict, pairs, a matrix, a pandas DataFrame or a networkx graph.

    Numbers that may be a matrix or edges are read with a line to `notify`. Without it, they are
    refused unless they are written as pairs.
    """
    if isinstance(data, Graph):
        return data
    if hasattr(data, "iloc") and hasattr(data, "columns"):
        from game.convert.dataframes import from_frame

        return from_frame(data, notify)
    if hasattr(data, "nodes") and hasattr(data, "edges"):
        return Graph.from_networkx(data)
    if hasattr(data, "tocoo"):
        return _from_sparse(data, notify)
    if hasattr(data, "shape"):
        return _from_rows(np.asarray(data), notify)
    if isinstance(data, Mapping):
        return Graph.from_dict(data)
    if isinstance(data, set | frozenset):
        # A set's order changes from run to run, and the `given` π must not.
        return Graph.from_pairs(sorted(data, key=str))
    if isinstance(data, Iterable) and not isinstance(data, str | bytes):
        rows = list(data)
        # As `zip` and `np.nonzero` give edges, and as hardly anyone writes a matrix.
        indices = isinstance(data, tuple) and len(rows) == 2 and isinstance(rows[0], np.ndarray)
        return _from_rows(rows, notify if isinstance(data, Sequence) and not indices else None)
    raise InputError(
        f"{type(data).__name__} is no graph; give a Graph, a dict, (buyer, item) pairs, a matrix, "
        "a DataFrame or a networkx graph"
    )


def _from_sparse(matrix: Any, notify: Notify | None) -> Graph:
    graph, entries = Graph.from_matrix(matrix), matrix.tocoo()
    stored = entries.data != 0
    if notify and stored.sum() > graph.edge_count:
        places = entries.row[stored].astype(np.int64) * matrix.shape[1] + entries.col[stored]
        if len(np.unique(places)) > graph.edge_count:
            notify("some entries are stored in parts that add up to 0, and so are no edges")
    return graph


def _from_rows(rows: Any, notify: Notify | None) -> Graph:
    """Rows of two or three cells may be edges, and so may two long rows."""
    if isinstance(rows, np.ndarray):
        widths = {rows.shape[1]} if rows.ndim == 2 else set()
    else:
        widths = {len(row) if _is_row(row) else 0 for row in rows}
    if len(widths) != 1 or (width := widths.pop()) < 2 or (width > 3 and len(rows) != 2):
        return Graph.from_matrix(rows)
    if not all(isinstance(cell, Number | np.bool_) for row in rows for cell in row):
        return _from_labels(rows, width)
    table = np.array(rows)
    if table.dtype.kind == "b" or (table[:, :2] % 1 != 0).any():
        return Graph.from_matrix(table)
    as_tuples = all(isinstance(row, tuple) for row in rows)
    ticked, full = np.isin(table, (0, 1)).all(), table.all()
    if width > 3:
        as_indices = isinstance(rows, list) and isinstance(rows[0], np.ndarray)  # From np.nonzero.
        if ticked or not (full or as_indices):
            return Graph.from_matrix(table)
        return _doubtful_matrix(table, "zip(*rows)", notify)
    square = len(table) <= width and (not full or (table == table[0]).all())
    # As a matrix, a table with no 0 would only say that everyone wants everything.
    if (
        width == 2
        and as_tuples
        and not ticked
        and not square
        and (full or len({*rows}) == len(rows))
    ):
        if notify:  # Release 0.1.0 took these as a matrix, and programs may rely on that.
            notify(f"read the rows as edges, though they may be a matrix; {_either('rows')}")
        return Graph.from_pairs(rows)
    if ticked:  # Only a matrix repeats a row, and pairs are usually written as tuples.
        is_matrix = width == 3 or not as_tuples or len(set(rows)) < len(rows)
    elif width == 2:
        is_matrix = square and not as_tuples
    else:  # An edge's weight is seldom 0.
        is_matrix = square or (not as_tuples and (len(table) <= width or not table[:, 2].all()))
    if is_matrix:
        return Graph.from_matrix(table)
    pairs = "rows" if width == 2 else "row[:2] for row in rows"
    return _doubtful_matrix(table, pairs, None if as_tuples and full else notify)


def _is_row(row: object) -> bool:
    return isinstance(row, Sequence | np.ndarray) and not isinstance(row, str)


def _from_labels(rows: Any, width: int) -> Graph:
    if all(str(cell) in ("0", "1", "None") for row in rows for cell in row):
        raise InputError(
            "these rows may be edges or a matrix; pass Graph.from_pairs(rows), or write the "
            "matrix in the numbers 0 and 1"
        )
    if width > 2:
        raise InputError(f"rows of {width} are no graph; keep just the (buyer, item) pairs")
    return Graph.from_pairs(rows)


def _doubtful_matrix(table: Any, pairs: str, notify: Notify | None) -> Graph:
    matrix = f"a {table.shape[0]}×{table.shape[1]} matrix"
    if notify is None:
        raise InputError(f"these rows may be edges or {matrix}; {_either(pairs)}")
    notify(f"read the rows as {matrix}, though they may be edges; {_either(pairs)}")
    return Graph.from_matrix(table)


def _either(pairs: str) -> str:
    return f"pass Graph.from_pairs({pairs}) or Graph.from_matrix(rows)"
