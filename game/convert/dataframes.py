"""A pandas DataFrame as a `Graph`: a list of edges or a matrix. pandas is never imported."""

import re
from collections.abc import Iterable
from numbers import Number
from typing import Any

import numpy as np

from game.convert.frame_as_file import checked, is_counted
from game.errors import InputError, Notify, warn_caller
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
    """Without `notify`, as from a user's family, numbers are edges if their headings say so."""
    if notify:
        return checked(frame, _read_plainly, False, notify)

    def read(frame: Any, notify: Notify) -> Graph:
        return _read_plainly(frame, notify, guesses_matrix=False)

    if all(kind.kind in "biuf" for kind in frame.dtypes):
        read(frame, lambda _: None)  # Doubtful numbers are refused, whatever a file's rules say.
    return checked(frame, read, False, warn_caller)


def _read_plainly(frame: Any, notify: Notify, guesses_matrix: bool = True) -> Graph:
    """By the columns' names if they tell, and else by the cells. A missing entry is no edge."""
    if not end_columns(frame.columns) and end_columns([*frame.index.names, *frame.columns]):
        return _read_plainly(frame.reset_index(), notify, guesses_matrix=False)
    numbers = [_numbers(frame.iloc[:, place]) for place in range(frame.shape[1])]
    if any(column is None for column in numbers):
        return _from_labels(frame, numbers)
    ticked = all(map(_is_zero_one, numbers))
    if _is_plain_matrix(frame, numbers, ticked):
        return _from_entries(frame.index, frame.columns, numbers)
    likelier = _is_likelier_matrix(frame, numbers, ticked)
    if likelier and guesses_matrix:
        notify(f"read the frame as a matrix, though it may list edges; {_EITHER}")
        return _from_entries(frame.index, frame.columns, numbers)
    graph = _from_labels(frame, numbers)
    # Release 0.1.0 took every frame of numbers as a matrix, and programs may rely on that.
    if likelier or (guesses_matrix and not {"buyer", "item"} <= set(_names(frame.columns))):
        notify(f"read the frame's numbers as labels, though it may be a matrix; {_EITHER}")
    return graph


def _is_headed(frame: Any) -> bool:
    names = _names(frame.columns)
    return len(names) >= 2 and is_heading(names[0]) and is_heading(names[1])


def _is_plain_matrix(frame: Any, numbers: list[Any], ticked: bool) -> bool:
    if end_columns(frame.columns):
        return False
    if ticked:
        return not (_is_headed(frame) and is_counted(frame))
    has_ids = is_counted(frame) and _may_hold_ids(_names(frame.columns), numbers)
    return not _is_headed(frame) and not has_ids


def _from_labels(frame: Any, numbers: list[Any]) -> Graph:
    """A frame in which a column names the buyers."""
    columns = [frame.iloc[:, place] for place in range(len(numbers))]
    if ends := end_columns(frame.columns):
        others = [column for place, column in enumerate(columns) if place not in ends]
        return _from_edges(columns[ends[0]], columns[ends[1]], others)
    headed = _is_headed(frame)
    if len(columns) == 2 and (headed or (is_counted(frame) and _is_text(columns[1]))):
        return _from_edges(columns[0], columns[1], [])
    labelled = len(columns) > 1 and (numbers[0] is None or is_heading(_names(frame.columns)[0]))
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
