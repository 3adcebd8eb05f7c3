"""What the layouts do differently when a table's cells are wanted as values."""

import re
from itertools import product
from typing import Literal

from game.errors import InputError
from game.files.headings import is_heading, names_wishes
from game.files.io.input_file import LineError, nonzero, shown
from game.files.tables.reading import Reading, Unsure, columns_of, name_of
from game.files.tables.rows import MISSING, Amount, Row, mark
from game.files.tables.sheet import Sheet, cell_at
from game.market.amounts import is_currency, is_unit, looks_like_amount, plain_amount

_VALUE = re.compile(
    r"(?i)(?:.*[\W_])?(?:valu(?:e|ation)s?|weights?|wtp|willing\w*|bids?|worth|wert|valeur|valor)"
    r"(?:[\W_].*)?"
)
_NO_VALUE = re.compile(
    r"(?i)order|position|capacity|copies|seats|quantity|qty|stock|supply|id|year|time(?:stamp)?"
)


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


def by_values(sheet: Sheet) -> Literal["matrix", "either"] | None:
    """Whole values could pass for the ids of an edge list, which here is the less likely."""
    first, *body = (row.cells for row in sheet.core)
    if len(first) > 2 and is_value(first[2]):
        return None
    named = all(mark(cell) is None for cell in first[1:]) and not is_heading(first[1])
    # One mistyped cell must not turn a grid's values into items.
    if named and body and not any(map(sheet.is_text, sheet.kept[1:2])):
        return "matrix" if len({cells[0] for cells in body}) == len(body) else "either"
    if any(mark(cell) is None for cells in body or [first] for cell in cells[1:]):
        return None
    if len(first) != 2 or is_heading(first[1]):
        return None
    seconds = {cells[1] for cells in (first, *body) if len(cells) > 1}
    whole = all(float(plain_amount(c)).is_integer() for c in seconds if looks_like_amount(c))
    return "either" if whole else "matrix"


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


def is_value(heading: str) -> bool:
    return bool(_VALUE.fullmatch(heading[:100]))


def value_column(sheet: Sheet, header: bool, ends: tuple[int, int]) -> int | None:
    """The column of an edge list that holds the values, or None if it has only the two ends."""
    body, width = sheet.rows[header:], len(sheet.first)
    for line, cells, _ in body:
        if any(cells[width:]):
            raise LineError(line, _too_long(width))
    if sheet.picked:
        return sheet.picked[2] if len(sheet.picked) > 2 else None
    numbered = [0] if ends == (1, 2) and sheet.first[0] in ("", "Unnamed: 0") else []
    others = [k for k in range(width) if k not in (*ends, *numbered)]
    others = [k for k in others if any(cell_at(row, k) for row in body)]
    for place in others:
        units = {cell_at(row, place) for row in body} - {""}
        if all(map(is_unit, units)) and (len(units) > 1 or not all(map(is_currency, units))):
            cause = f"column {name_of(sheet, place, header)} gives the values different units"
            raise InputError(f"{cause}, or scales them; convert them, and delete it")
    named = [k for k in others if header and is_value(sheet.first[k])]
    numeric = [k for k in others if any(mark(cell_at(row, k)) for row in body)]
    found = named or numeric or others
    offers = [{"columns": columns_of([*ends, place])} for place in found]
    if len(found) > 1:
        listed = " and ".join(name_of(sheet, place, header) for place in found[:4])
        cause = f"columns {listed} could hold the values; quote a value that holds the delimiter"
        raise Unsure(0, cause, [*offers, "matrix"])
    heading = sheet.first[found[0]] if header and found else ""
    counts = found and any(nonzero(cell_at(row, found[0])) for row in body)
    if counts and not named and (names_wishes(heading) or _NO_VALUE.fullmatch(heading)):
        cause = f"column {name_of(sheet, found[0])} does not seem to hold values"
        raise Unsure(0, cause, [*offers, {"columns": columns_of(ends)}])
    return found[0] if found else None


def _too_long(width: int) -> str:
    return (
        f"this row has more than {width} cells; quote a value or a label that holds the delimiter"
    )
