"""A table of each item's price."""

import math
import re
from collections.abc import Collection, Mapping
from fractions import Fraction

from game.errors import InputError, Notify
from game.files.io.input_file import LineError, Readable, Source, opened, shown
from game.files.io.json_document import parse
from game.files.io.text import TOTAL, csv_text, escaped, unescaped
from game.files.io.workbook import is_workbook
from game.files.tables.rows import Row, read_rows
from game.files.tables.sheet import cell_at
from game.market.amounts import BadAmount, amount_text, looks_like_amount, read_amounts
from game.market.copies import original_of

_HEADING = re.compile(r"(?i)\W*(price|cost|preis|prix|precio|prezzo|prijs)s?\b.*")
_WITHHELD = ("inf", "infinity", "∞")


def read_prices(
    file: Readable,
    items: Collection[str],
    decimal: str | None = None,
    encoding: str | None = None,
    notify: Notify | None = None,
    top_value: Fraction = Fraction(0),
) -> dict[str, Fraction | float]:
    """Label → price, from a row for each item or from JSON. A withheld item has infinity.

    Where values reach `top_value` of 1,000 or more, 1.200 is as likely 1200 as 1.2, and is refused.
    """
    with opened(file, encoding, notify) as source:
        listed = _from_json(source) or _from_table(source, {*items, *map(original_of, items)})
        cells = [cell for _, (_, cell), _ in listed if cell.lower() not in _WITHHELD]
        fix = "give --prices-decimal point or --prices-decimal comma"
        plain = source.decimal_sign if top_value < 1000 else None
        try:
            amounts = read_amounts(cells, decimal, plain=plain, fix=fix)
        except BadAmount as error:
            line, (label, _), _ = next(row for row in listed if row.cells[1] == error.cell)
            raise LineError(line, f"the price of {shown(label)}: {error}") from None
        prices: dict[str, Fraction | float] = {}
        for line, (label, cell), _ in listed:
            if label in prices:
                raise LineError(line, f"{shown(label)} is listed twice; keep one row")
            prices[label] = amounts.get(cell, math.inf)
        return prices


def prices_bytes(prices: Mapping[str, Fraction]) -> bytes:
    """CSV that `read_prices` reads back equal."""
    # With a fourth decimal, the point cannot be taken to mark thousands.
    texts = (
        re.sub(r"^([1-9][0-9]{0,2}\.[0-9]{3})$", r"\g<1>0", amount_text(p)) for p in prices.values()
    )
    rows = zip(map(escaped, prices), texts, strict=True)
    text = csv_text([("item", "price"), *rows])
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark.


def _from_json(source: Source) -> list[Row]:
    """From an object of prices, or from a command's answer that holds one."""
    if is_workbook(source) or not re.match(r'\s*\{\s*"', source.text):
        return []
    document = parse(source)
    prices = document["prices"] if isinstance(document.get("prices"), dict) else document
    if any(isinstance(price, dict | list) for price in prices.values()):
        return []
    return [Row(0, [item, str(price)]) for item, price in prices.items()]


def _from_table(source: Source, items: Collection[str]) -> list[Row]:
    """Rows of just a label and its price."""
    rows = [Row(row.line, [*map(unescaped, row.cells)]) for row in read_rows(source, None)]
    if len(rows) == 2 and sum(c in items and not looks_like_amount(c) for c in rows[0].cells) > 1:
        if len(rows[0].cells) != len(rows[1].cells):
            raise LineError(rows[1].line, "expected one price under each item")
        pairs = zip(rows[0].cells, rows[1].cells, strict=True)
        rows = [
            Row(rows[1].line, [*pair])
            for pair in pairs
            if pair[0] in items or (pair[0] and pair[1][:1].isdigit())
        ]
    # The table starts at its first item or price, below any titles and headings.
    start = next((n for n, row in enumerate(rows) if _has_data(row, items)), len(rows))
    header = rows[start - 1] if start and len(rows[start - 1].cells) > 1 else Row(0, [])
    body = [
        row
        for row in rows[start:]
        if row.cells != header.cells
        and (row.cells[0] in items or not TOTAL.fullmatch(row.cells[0]))
    ]
    label, price = _columns(header, body, items)
    if cell_at(header, price) and (
        len(header.cells) > 2 or not _HEADING.fullmatch(header.cells[price])
    ):
        source.note(f"took the column {shown(header.cells[price])} as the prices")
    return [Row(row.line, [cell_at(row, label), cell_at(row, price)]) for row in body]


def _has_data(row: Row, items: Collection[str]) -> bool:
    if any(map(looks_like_amount, row.cells[1:])):
        return bool(row.cells[0]) or not set(row.cells) <= {"", "0", "1"}  # Or pandas' header.
    names_item = any(cell in items for cell in row.cells)
    return names_item and not any(map(_HEADING.fullmatch, row.cells))


def _columns(header: Row, body: list[Row], items: Collection[str]) -> tuple[int, int]:
    """The places of the labels and of the prices."""
    width = max((len(row.cells) for row in body), default=0)
    places = [k for k in range(width) if any(cell_at(row, k) for row in body)]
    if len(places) < 2:
        raise InputError("expected an item and its price in each row")
    for line, cells, _ in body:
        if any(cells[len(header.cells) or 2 :]):
            raise LineError(
                line,
                "this row has too many cells; quote a price or a label that holds the delimiter, "
                "and head the prices 'price' if there are more columns",
            )
    if len(places) > 2 and cell_at(header, 0) in ("", "Unnamed: 0") and places[0] == 0:
        counted = all(row.cells[0].isdigit() for row in body)
        places = places[counted:]  # A data frame's row numbers.
    named = [k for k in places if _HEADING.fullmatch(cell_at(header, k))]
    known = {k: len({row.cells[k] for row in body if cell_at(row, k) in items}) for k in places}
    label = max(places, key=lambda place: (place not in named, known[place]))
    prices = [k for k in named if k != label] or [k for k in places if k != label]
    exact = [k for k in prices if cell_at(header, k).lower() == "price"]
    prices = exact or prices
    if len(prices) > 1:
        raise InputError("several columns could hold the prices; head only the right one 'price'")
    return label, prices[0]
