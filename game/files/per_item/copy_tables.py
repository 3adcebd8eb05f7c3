"""A table of how many copies each item has."""

import re
from collections.abc import Collection

from game.errors import InputError
from game.files.headings import is_heading
from game.files.io.input_file import LineError, Source, shown
from game.files.io.json_document import parse
from game.files.io.text import TOTAL, unescaped
from game.files.io.workbook import is_workbook
from game.files.tables.rows import Row, read_rows
from game.files.tables.sheet import cell_at

_HEADING = r"(?i)cop(y|ies)|capacit|seats|places|slots|spots|quota|max|stock|supply|units|quantity"


def read(source: Source, items: Collection[str]) -> dict[str, int]:
    """Item → copies, from a row for each item or from a JSON object."""
    rows = _rows(source, items)
    # The table starts at its first number or item, below any titles and headings.
    start = next((n for n, row in enumerate(rows) if _has_data(row, items)), len(rows))
    header = rows[start - 1] if start else Row(0, [])
    body = [r for r in rows[start:] if r.cells[0] in items or not TOTAL.fullmatch(r.cells[0])]
    places = list(range(max((len(row.cells) for row in body), default=0)))
    if len(places) < 2:
        raise InputError("expected an item and its number of copies in each row")
    numeric = [k for k in places if any(_is_count(cell_at(row, k)) for row in body)]
    if len(places) > 2 and 0 in numeric and cell_at(header, 0) in ("", "Unnamed: 0") and start:
        places.remove(0)  # A data frame's row numbers.
    named = [k for k in numeric if re.search(_HEADING, cell_at(header, k))]
    known = {k: len({r.cells[k] for r in body if cell_at(r, k) in items}) for k in places}
    item = max(places, key=lambda k: (k not in named, known[k], is_heading(cell_at(header, k))))
    others = [k for k in places if k != item and any(cell_at(row, k) for row in body)] or [1]
    counts = [k for k in others if k in named and not _is_of_another(header, k, others)]
    if len(others) > 1 and len(counts) != 1:
        raise InputError("several columns could hold the copies; head only the right one 'copies'")
    if not counts and (heading := cell_at(header, others[0])):
        source.note(f"took {shown(heading)} as the copies")
    counts = counts or others
    found: dict[str, int] = {}
    for row in body:
        label, cell = cell_at(row, item), cell_at(row, counts[0])
        if not _is_count(cell):
            cause = f"the copies of {shown(label)} must be a whole number, not {shown(cell)}"
            raise LineError(row.line, cause)
        if label in found:
            raise LineError(row.line, f"{shown(label)} is listed twice; keep one row")
        found[label] = int(re.split("[.,]", cell)[0])
    return found


def _is_of_another(header: Row, place: int, others: list[int]) -> bool:
    """Whether the heading is a lower limit, or another column's, as `supervisor quota` is."""
    names = {cell_at(header, k).lower() for k in others if k != place} | {"min", "minimum"}
    return not names.isdisjoint(re.findall(r"[^\W_]+", cell_at(header, place).lower()))


def _rows(source: Source, items: Collection[str]) -> list[Row]:
    if not is_workbook(source) and re.match(r'\s*\{\s*"[^"]*"\s*:\s*[^\s\[{]', source.text):
        return [Row(0, [item, str(count)]) for item, count in parse(source).items()]
    rows = [Row(row.line, [*map(unescaped, row.cells)]) for row in read_rows(source, None)]
    if all(row.cells[0].endswith(":") and row.cells[0] not in items for row in rows):
        return [Row(line, [cells[0][:-1], *cells[1:]]) for line, cells, _ in rows]
    names = rows[0].cells
    if len(rows) == 2 and sum(name in items and not _is_count(name) for name in names) > 1:
        return [Row(rows[1].line, [*pair]) for pair in zip(names, rows[1].cells, strict=False)]
    return rows


def _has_data(row: Row, items: Collection[str]) -> bool:
    return any(cell in items for cell in row.cells) or any(map(_is_count, row.cells[1:]))


def _is_count(cell: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,18}([.,]0{1,2})?", cell))
