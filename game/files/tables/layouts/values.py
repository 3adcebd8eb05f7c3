"""What the layouts do differently when a table's cells are wanted as values."""

from itertools import product

from game.errors import InputError
from game.files.headings import is_heading, names_id, names_no_value, names_time, names_value
from game.files.io.input_file import LineError, nonzero, shown
from game.files.tables.picking import columns_of
from game.files.tables.reading import Reading, Unsure, name_of
from game.files.tables.rows import MISSING, Amount, Row, cell_at, mark
from game.files.tables.sheet import Sheet
from game.market.amounts import is_currency, is_unit, looks_like_amount, plain_amount
from game.wording import and_more


def with_plain_amounts(rows: list[Row]) -> list[Row]:
    """The rows, in which cells such as `CHF 5` and `1/3` look like the numbers that they are."""
    odd = {cell for row in rows for cell in row.cells[1:] if mark(cell) is None}
    plain = {cell: Amount(plain_amount(cell)) for cell in odd if looks_like_amount(cell)}
    for written, amount in plain.items():
        amount.written = written
    return [
        row._replace(cells=row.cells[:1] + [plain.get(cell, cell) for cell in row.cells[1:]])
        for row in rows
    ]


def check_amounts(
    reading: Reading, body: list[Row], places: list[int], wanted: dict[str, bool | None]
) -> None:
    """Refuse a matrix with a cell that is no number, and say which cells count as 0."""
    first = reading.sheet.first
    if body and is_heading(first[0]) and len(first) < len(body[0].cells):
        raise LineError(body[0].line, _too_long(len(first)))
    for row, place in product(body, places) if None in wanted.values() else ():
        if wanted[cell := row.cells[place]] is None:
            cause = f"{shown(cell)} in column {reading.sheet.kept[place] + 1} is not a number"
            raise LineError(row.line, f"{cause}; write one such as 12.5")
    for cell in (cell for cell in wanted if len(cell) > 1 and cell.lower() in MISSING):
        reading.note(f"read {shown(cell)} as 0")


def value_column(sheet: Sheet, header: bool, ends: tuple[int, int]) -> int | None:
    """The column of an edge list that holds the values, or None if it has only the two ends."""
    body = sheet.rows[header:]
    numbered = [0] if 0 not in ends and sheet.first[0] in ("", "Unnamed: 0") else []
    places = (k for k in range(len(sheet.first)) if k not in (*ends, *numbered))
    others = {k: cells for k in places if (cells := {cell_at(row, k) for row in body} - {""})}
    for place, cells in others.items():
        if all(map(is_unit, cells)) and (len(cells) > 1 or not all(map(is_currency, cells))):
            cause = f"column {name_of(sheet, place, header)} gives the values different units"
            raise InputError(f"{cause}, or scales them; convert them, and delete it")
    found = _likeliest({k: sheet.first[k] if header else "" for k in others}, others)
    offers = [{"columns": columns_of([*ends, place])} for place in found]
    if len(found) > 1:
        listed = " and ".join(name_of(sheet, k, header) for k in found[:4]) + and_more(
            len(found), 4
        )
        cause = f"columns {listed} could hold the values; quote a value that holds the delimiter"
        raise Unsure(0, cause, [*offers, "matrix"])
    heading = sheet.first[found[0]] if header and found else ""
    if names_no_value(heading) and not names_value(heading) and any(map(nonzero, others[found[0]])):
        cause = f"column {name_of(sheet, found[0])} does not seem to hold values"
        raise Unsure(0, cause, [*offers, {"columns": columns_of(ends)}])
    return found[0] if found else None


def _likeliest(headings: dict[int, str], cells: dict[int, set[str]]) -> list[int]:
    """The columns headed as values, or else those of amounts, of any numbers, or of anything."""
    named = [k for k, name in headings.items() if names_value(name)]
    numeric = [k for k in headings if any(map(mark, cells[k]))]
    amounts = [k for k in numeric if not names_id(headings[k]) and not names_time(headings[k])]
    return [k for k in named if k in numeric] or named or amounts or numeric or list(headings)


def check_width(body: list[Row], width: int) -> None:
    for line, cells, _ in body:
        if any(cells[width:]):
            raise LineError(line, _too_long(width))


def _too_long(width: int) -> str:
    return (
        f"this row has more than {width} cells; quote a value or a label that holds the delimiter"
    )
