"""A table of each item's price."""

import math
import re
from collections.abc import Collection, Mapping
from fractions import Fraction

from game.errors import Notify
from game.files.io.input_file import LineError, Readable, opened, shown
from game.files.io.text import csv_text, escaped
from game.files.per_item.item_table import Quantity, numbers_by_item
from game.market.amounts import BadAmount, amount_text, looks_like_amount, read_amounts
from game.market.copies import original_of

_WITHHELD = ("inf", "infinity", "∞")
_PRICE = Quantity(
    name="price",
    keys=("prices",),  # As in a command's answer.
    is_heading=re.compile(r"(?i)\W*(price|cost|preis|prix|precio|prezzo|prijs)s?\b").match,
    is_number=lambda cell: looks_like_amount(cell) or cell.lower() in _WITHHELD,
    may_be_cut=True,
)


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
        listed = numbers_by_item(source, {*items, *map(original_of, items)}, _PRICE)
        texts = {label: row.cells[0] for label, row in listed.items()}
        cells = [cell for cell in texts.values() if cell.lower() not in _WITHHELD]
        fix = "give --prices-decimal point or --prices-decimal comma"
        plain = source.decimal_sign if top_value < 1000 else None
        try:
            amounts = read_amounts(cells, decimal, plain=plain, fix=fix)
        except BadAmount as error:
            label = next(label for label, cell in texts.items() if cell == error.cell)
            raise LineError(listed[label].line, f"the price of {shown(label)}: {error}") from None
        return {label: amounts.get(cell, math.inf) for label, cell in texts.items()}


def prices_bytes(prices: Mapping[str, Fraction]) -> bytes:
    """CSV that `read_prices` reads back equal."""
    # With a fourth decimal, the point cannot be taken to mark thousands.
    texts = (
        re.sub(r"^([1-9][0-9]{0,2}\.[0-9]{3})$", r"\g<1>0", amount_text(p)) for p in prices.values()
    )
    rows = zip(map(escaped, prices), texts, strict=True)
    text = csv_text([("item", "price"), *rows])
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark.
