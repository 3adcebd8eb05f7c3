"""A pandas DataFrame as a `Graph`: a list of edges or a matrix. pandas is never imported."""

import re
from collections.abc import Iterable
from numbers import Number
from typing import Any

import numpy as np

from game.errors import InputError, Notify
from game.files.headings import is_detail, is_heading
from game.graph import Graph

_ENDS = (("buyer", "item"), ("source", "target"))
_NO = ("no", "n", "false", "0")
_MARKS = (*_NO, "yes", "y", "true", "1", "x", "")
_EITHER = (
    "for edges pass frame[[BUYERS, ITEMS]].set_axis(['buyer', 'item'], axis=1), and for a matrix "
    "of numbers Graph.from_matrix(frame, frame.index, frame.columns), after set_index(BUYERS) if a "
    "column names them"
)


def from_frame(frame: Any, notify: Notify | None) -> Graph:
    """By the columns' names if they tell, and else by the cells. A missing entry is no edge."""
    ends = end_columns(frame.columns)
    if not ends and end_columns([*frame.index.names, *frame.columns]):
        return from_frame(frame.reset_index(), None)
    names = _names(frame.columns)
    columns = [frame.iloc[:, place] for place in range(len(names))]
    numbers = [_numbers(column) for column in columns]
    headed = len(names) >= 2 and is_heading(names[0]) and is_heading(names[1])
    counted = frame.index.dtype.kind in "iu" and frame.index.name is None
    if all(column is not None for column in numbers):
        ticked = all(map(_is_zero_one, numbers))
        if ticked:
            plain = not (headed and counted)
        else:
            plain = not headed and not (counted and _may_hold_ids(names, numbers))
        if plain and not ends:
            return _from_entries(frame.index, frame.columns, numbers)
        if notify and _is_likelier_matrix(frame, numbers, ticked):
            notify(f"read the frame as a matrix, though it may list edges; {_EITHER}")
            return _from_entries(frame.index, frame.columns, numbers)

    if ends:
        others = [column for place, column in enumerate(columns) if place not in ends]
        return _from_edges(columns[ends[0]], columns[ends[1]], others)
    if len(columns) == 2 and (headed or (counted and _is_text(columns[1]))):
        return _from_edges(columns[0], columns[1], [])
    labelled = len(columns) > 1 and (numbers[0] is None or is_heading(names[0]))
    if labelled and not headed and all(map(_is_zero_one, numbers[1:])):
        return _from_entries(columns[0], frame.columns[1:], numbers[1:])
    raise InputError(f"the frame's layout is unclear; {_EITHER}")


def _is_likelier_matrix(frame: Any, numbers: list[Any], ticked: bool) -> bool:
    """Whether a frame of numbers that could list edges shows more signs of a matrix."""
    names = _names(frame.columns)
    named_rows, says_no = frame.index.dtype.kind not in "iu", not np.all(numbers)
    if end_columns(names):
        return named_rows and says_no
    if named_rows:
        return says_no or len(names) > 2
    ids = is_heading(names[0]) or names[0].endswith("id") or any(map(is_detail, names))
    return ticked or not ids


def _names(labels: Iterable[object]) -> list[str]:
    return [str(label).strip().lower() for label in labels]


def end_columns(labels: Iterable[object]) -> tuple[int, int] | None:
    """The columns named as buyers and items, or as sources and targets.

    A file's header is read more freely, by `headings.named_ends`. A frame's labels are always a
    header, so words such as `from` and `to` may there be the items of a matrix.
    """
    stems = [name.removesuffix("id").rstrip("_ ").removesuffix("s") for name in _names(labels)]
    for buyer, item in _ENDS:
        if stems.count(buyer) == stems.count(item) == 1:
            return stems.index(buyer), stems.index(item)
    return None


def _may_hold_ids(names: list[str], numbers: list[Any]) -> bool:
    """Whether a frame of numbers may start with the buyers' ids, and perhaps the items'."""
    if len(numbers) < 2 or (numbers[0] % 1 != 0).any():
        return False
    if is_heading(names[0]) or (numbers[0].all() and all(map(_is_zero_one, numbers[1:]))):
        return True
    if (numbers[1] % 1 != 0).any() or (len(numbers[0]) == len(numbers) and not np.all(numbers)):
        return False  # A square with zeros is a matrix.
    return len(numbers) <= 3 or bool(np.all(numbers[2:]))


def _is_zero_one(numbers: Any) -> bool:
    return numbers is not None and bool(np.isin(numbers, (0, 1)).all())


def _is_text(column: Any) -> bool:
    """Whether it holds labels, and not numbers or words such as yes."""
    marks = all(str(cell).strip().lower() in _MARKS for cell in column.dropna())
    return _numbers(column) is None and not marks


def _numbers(column: Any) -> Any:
    """The column as floats with 0 for a gap, or None if it holds anything but numbers."""
    present = ~column.isna().to_numpy()
    cells = column[present]
    if column.dtype.kind not in "biuf" and not all(isinstance(c, Number | np.bool_) for c in cells):
        return None
    numbers = np.zeros(len(column))
    numbers[present] = cells.to_numpy(dtype=float)
    return numbers


def _from_entries(buyers: Iterable[object], items: Iterable[object], entries: list[Any]) -> Graph:
    labels = list(buyers)
    matrix = np.array([column != 0 for column in entries]).reshape(len(entries), len(labels))
    return Graph.from_matrix(matrix.T, labels, items)


def _from_edges(buyers: Any, items: Any, others: list[Any]) -> Graph:
    """As in a file, one further column of only 1 and 0 says which rows are edges."""
    doubts = [column for column in others if _may_deny(column)]
    wanted = np.ones(len(buyers), dtype=bool)
    if doubts:
        flags = _numbers(doubts[0])
        if len(others) > 1 or not _is_zero_one(flags):
            raise InputError(
                f"column {doubts[0].name!r} may say that some rows are no edges; keep the rows "
                f"that are, and pass frame[[{buyers.name!r}, {items.name!r}]]"
            )
        wanted = flags == 1
    pairs: list[tuple[object, object]] = []
    for buyer, cell, is_edge in zip(_cells(buyers), _cells(items), wanted, strict=True):
        pairs.append((buyer, None))
        for item in _items_in(cell, items.name):
            pairs.append((buyer if is_edge else None, item))
    return Graph.from_pairs(pairs)


def _items_in(cell: Any, heading: object) -> Iterable[object]:
    plural = str(heading).lower().endswith("s")
    if plural and isinstance(cell, str) and re.search("[,;|]", cell):
        raise InputError(
            f"{cell!r} may be one item or several; split the column {heading!r} into lists, or "
            "name it 'item'"
        )
    if isinstance(cell, set | frozenset):
        return sorted(cell, key=str)
    is_list = isinstance(cell, list | np.ndarray) or (plural and isinstance(cell, tuple))
    return cell if is_list else [cell]


def _may_deny(column: Any) -> bool:
    if (numbers := _numbers(column)) is not None:
        return bool((numbers <= 0).any())
    return any(str(cell).strip().lower() in _NO for cell in column)


def _cells(column: Any) -> list[Any]:
    return [None if gap else cell for cell, gap in zip(column, column.isna(), strict=True)]
