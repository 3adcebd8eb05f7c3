"""A table of "an item and a number" in each row, be it a price, a count of copies or a rank."""

import re
from collections.abc import Callable, Collection
from typing import NamedTuple

from game.errors import InputError
from game.files.headings import is_heading
from game.files.io.input_file import LineError, Source, shown
from game.files.io.json_document import is_object, parse
from game.files.io.text import TOTAL, spellings, unescaped
from game.files.tables.rows import Row, cell_at, read_rows
from game.market.amounts import looks_like_amount

_NO_HEADER = Row(0, [])


class Quantity(NamedTuple):
    """What the number is."""

    name: str  # Its best heading.
    keys: tuple[str, ...]  # Under which a JSON object may hold it, among other things.
    is_heading: Callable[[str], object]
    is_number: Callable[[str], bool]
    may_be_cut: bool  # Whether the cell after it may be its decimals or its unit.


def item_rows(source: Source, items: Collection[str], keys: tuple[str, ...] = ()) -> list[Row]:
    """A row for each item: also from a JSON object, lines such as `tea: 2`, or two long rows."""
    if is_object(source):
        document = parse(source)
        listed = next((document[k] for k in keys if isinstance(document.get(k), dict)), document)
        if not any(isinstance(number, dict | list) for number in listed.values()):
            return [Row(0, [item, str(number)]) for item, number in listed.items()]
    rows = [Row(row.line, [*map(unescaped, row.cells)]) for row in read_rows(source, None)]
    if all(row.cells[0].endswith(":") and row.cells[0] not in items for row in rows):
        return [Row(line, [cells[0][:-1], *cells[1:]]) for line, cells, _ in rows]
    return _upright(rows, items) if len(rows) == 2 else rows


def numbers_by_item(source: Source, items: Collection[str], quantity: Quantity) -> dict[str, Row]:
    """By label, its line and the one cell that holds its number."""
    known = spellings(items)
    rows = [
        Row(row.line, [known.get(cell, cell) for cell in row.cells])
        for row in item_rows(source, known, quantity.keys)
    ]
    # The table starts at its first item or number, below any titles and headings.
    start = next((n for n, row in enumerate(rows) if _has_data(row, items, quantity)), len(rows))
    header = rows[start - 1] if start and len(rows[start - 1].cells) > 1 else _NO_HEADER
    body = [row for row in rows[start:] if row.cells != header.cells and not _is_total(row, items)]
    label, number = _columns(source, header, body, items, quantity)
    found: dict[str, Row] = {}
    for row in body:
        if (item := cell_at(row, label)) in found:
            raise LineError(row.line, f"{shown(item)} is listed twice; keep one row")
        found[item] = Row(row.line, [cell_at(row, number)])
    return found


def _upright(rows: list[Row], items: Collection[str]) -> list[Row]:
    """Two rows, turned if the items stand above their numbers."""
    names, numbers = rows
    labels = sum(cell in items and not looks_like_amount(cell) for cell in names.cells)
    if labels < 2 or not any(map(looks_like_amount, numbers.cells)):
        return rows
    if len(names.cells) != len(numbers.cells):
        raise LineError(numbers.line, "expected one number under each item")
    pairs = zip(names.cells, numbers.cells, strict=True)
    return [
        Row(numbers.line, [name, number])
        for name, number in pairs
        if name in items or (name and number[:1].isdigit())
    ]


def _is_total(row: Row, items: Collection[str]) -> bool:
    return row.cells[0] not in items and bool(TOTAL.fullmatch(row.cells[0]))


def _has_data(row: Row, items: Collection[str], quantity: Quantity) -> bool:
    if any(map(quantity.is_number, row.cells[1:])):
        return bool(row.cells[0]) or not set(row.cells) <= {"", "0", "1"}  # Or pandas' header.
    headings = row.cells[row.cells[0] in items :]  # An item may be called Max.
    return any(cell in items for cell in row.cells) and not any(map(quantity.is_heading, headings))


def _columns(
    source: Source, header: Row, body: list[Row], items: Collection[str], quantity: Quantity
) -> tuple[int, int]:
    """The places of the labels and of the numbers."""
    places = _filled_columns(header, body, quantity)
    numeric = [k for k in places if any(quantity.is_number(cell_at(row, k)) for row in body)]
    named = [k for k in numeric if quantity.is_heading(cell_at(header, k))]
    known = {k: len({row.cells[k] for row in body if cell_at(row, k) in items}) for k in places}
    label = max(places, key=lambda k: (k not in named, known[k], is_heading(cell_at(header, k))))
    others = [k for k in places if k != label]
    number = _number_column(header, others, numeric, named, quantity)
    heading = cell_at(header, number)
    if len(others) > 1 and not heading:
        source.note(f"took column {number + 1} as the {quantity.name}")
    elif heading and (number not in named or len(numeric) > 1 + (label in numeric)):
        source.note(f"took the column {shown(heading)} as the {quantity.name}")
    return label, number


def _filled_columns(header: Row, body: list[Row], quantity: Quantity) -> list[int]:
    width = max((len(row.cells) for row in body), default=0)
    places = [k for k in range(width) if any(cell_at(row, k) for row in body)]
    if len(places) < 2:
        raise InputError(f"expected an item and its {quantity.name} in each row")
    for line, cells, _ in body if quantity.may_be_cut else ():
        if any(cells[len(header.cells) or 2 :]):
            raise LineError(
                line,
                "this row has too many cells; quote a number or a label that holds the delimiter, "
                f"and head the numbers {quantity.name!r} if there are more columns",
            )
    unheaded = header.cells and header.cells[0] in ("", "Unnamed: 0")
    if len(places) > 2 and unheaded and all(row.cells[0].isdigit() for row in body):
        return places[1:]  # Not a data frame's row numbers.
    return places


def _number_column(
    header: Row, others: list[int], numeric: list[int], named: list[int], quantity: Quantity
) -> int:
    own = [k for k in others if k in named and not _is_of_another(header, k, others)]
    exact = [k for k in own if header.cells[k].lower() == quantity.name]
    unheaded = [] if header.cells else [k for k in others if k in numeric]
    found = exact or own or unheaded or others
    if len(found) > 1:
        name = quantity.name
        raise InputError(f"several columns could hold the {name}; head only the right one {name!r}")
    return found[0]


def _is_of_another(header: Row, place: int, others: list[int]) -> bool:
    """Whether the heading is a lower limit, or another column's, as `supervisor quota` is."""
    names = {cell_at(header, k).lower() for k in others if k != place} | {"min", "minimum"}
    return not names.isdisjoint(re.findall(r"[^\W_]+", cell_at(header, place).lower()))
