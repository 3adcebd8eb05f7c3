"""What shows that a table of numbers is a grid of values, and no list of ids and amounts."""

import re
from collections.abc import Callable

from game.files.headings import (
    family,
    heads_labels,
    stem,
)
from game.files.tables.picking import columns_of
from game.files.tables.reading import Reading, Unsure
from game.files.tables.rows import cell_at, is_tick, mark
from game.files.tables.sheet import SAMPLE
from game.market.amounts import looks_like_amount, plain_amount

# How far the largest numbers of a grid's columns may lie apart. Few rows leave more to chance.
_SPREAD, _SPREAD_IF_FEW, _FEW_ROWS = 3, 10, 10


def grid_without_evidence(reading: Reading) -> Unsure | None:
    """Any list of ids and amounts is a rectangle of numbers too."""
    if reading.layout != "matrix" or not reading.sheet.source.weighing:
        return None
    if _starts_with_ids(reading):
        every = {"format": "matrix", "columns": columns_of(reading.item_columns)}
        return Unsure(0, "its first column may be labels or values", [every, "matrix"])
    for name, holds in _GRID_EVIDENCE.items():
        if holds(reading):
            reading.rule += f"; {name}"
            return None
    return Unsure(0, "its numbers may be a grid of values, or ids and amounts", ["matrix"])


def _starts_with_ids(reading: Reading) -> bool:
    """Whether a column that is read as an item holds long numbers, larger than all others."""
    first, *others = reading.item_columns or [0]
    ids = [cell_at(row, first) for row in reading.sheet.rows[reading.header : SAMPLE]]
    if reading.buyer_column is not None or reading.header or len(set(ids)) < max(2, len(ids)):
        return False
    if not others or not all(re.fullmatch("[0-9]{4,20}", cell) for cell in ids):
        return False
    return all(number < min(map(int, ids)) for k in others for number in _numbers(reading, k))


def _has_named_rows(reading: Reading) -> bool:
    corner = reading.heading(reading.buyer_column)
    named = any(mark(buyer) is None for buyer in reading.buyers)
    return bool(reading.naming) and (
        named or (heads_labels(corner) and stem(corner) not in ("id", "row"))
    )


def _numbers(reading: Reading, place: int) -> list[float]:
    cells = (cell_at(row, place) for row in reading.sheet.rows[reading.header : SAMPLE])
    return [float(plain_amount(cell)) for cell in cells if looks_like_amount(cell)]


def _has_no_room_for_ids(reading: Reading) -> bool:
    """Whether each of its first two columns has a fraction or a gap, as no column of ids has."""
    rows = len(reading.sheet.rows[reading.header : SAMPLE])
    columns = (_numbers(reading, place) for place in reading.item_columns[:2])
    return all(len(found) < rows or not all(map(float.is_integer, found)) for found in columns)


def _has_numbered_items(reading: Reading) -> bool:
    """As `P1`, `P2` and `P3` are, beside a column of labels."""
    alike = len({family(item) for item in reading.items}) == 1 < len(reading.items)
    return alike and reading.header and bool(reading.naming)


def _is_sparse(reading: Reading) -> bool:
    return 2 * len(reading.starts) < len(reading.buyers) * len(reading.items)


def _is_wide(reading: Reading) -> bool:
    rows, columns = len(reading.buyers), len(reading.items)
    return rows <= columns and (not reading.header or columns > _FEW_ROWS)


def _has_alike_columns(reading: Reading) -> bool:
    columns = [_numbers(reading, place) for place in reading.item_columns]
    tops = [max(numbers) for numbers in columns if any(numbers)]
    spread = _SPREAD_IF_FEW if len(reading.buyers) < _FEW_ROWS else _SPREAD
    first = columns[0]
    by_first = len(set(first)) > 2 and len(first) > 4 and first == sorted(first)  # As lists are.
    return max(tops, default=0) <= spread * min(tops, default=0) and not by_first


_GRID_EVIDENCE: dict[str, Callable[[Reading], bool]] = {
    "each row names its buyer": _has_named_rows,
    "its cells are ticks": lambda reading: all(map(is_tick, set(reading.weights))),
    "its first columns have fractions or gaps": _has_no_room_for_ids,
    "most of its cells are 0 or empty": _is_sparse,
    "its headings number the items": _has_numbered_items,
    "it is no longer than it is wide": _is_wide,
    "its columns are on one scale": _has_alike_columns,
}
