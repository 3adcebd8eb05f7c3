"""The account of how a table was read: each column's part, the rule, and the options for it."""

from contextlib import suppress
from typing import NamedTuple

from game.errors import InputError
from game.files.options import BY_ROWS, Offer
from game.files.tables.advice import content, described, sensible
from game.files.tables.choose import Table, findings
from game.files.tables.picking import ranges_of
from game.files.tables.reading import Reading
from game.files.tables.rows import Row
from game.files.tables.sheet import Sheet

_ITEM_PARTS = {"edges": "item", "matrix": "item", "lists": "list of items"}


class Account(NamedTuple):
    """Of a refused table, only `rows` and `others` say anything."""

    rows: list[Row]
    others: dict[str, str]  # The other layouts that fit, each with what it reads.
    layout: str = ""
    rule: str = ""
    has_header: bool = False
    parts: tuple[str, ...] = ()  # By column.
    spelled: Offer | None = None


def account(table: Table) -> Account:
    try:
        sheet = table.sheet()
    except InputError:
        return Account(table.rows, {})
    try:
        reading = table.read()
    except InputError:
        return Account(sheet.rows, _others(table, sheet, None))
    fitting = _others(table, sheet, reading)
    is_table = reading.layout != "lines"
    parts = tuple(_part(reading, k) for k in range(sheet.width) if is_table)
    rows = sheet.rows if is_table else []
    spelled = _spelled(table, reading)
    return Account(rows, fitting, reading.layout, reading.rule, reading.header, parts, spelled)


def _others(table: Table, sheet: Sheet, taken: Reading | None) -> dict[str, str]:
    fitting = [name for name, found in findings(sheet).items() if found.fit]
    free = table._replace(options=table.options._replace(format=None))
    trials = {name: sensible(free, {"format": name}) for name in fitting}
    return {
        name: described(trial)
        for name, trial in trials.items()
        if isinstance(trial, Reading) and not (taken and content(trial) == content(taken))
    }


def _part(reading: Reading, place: int) -> str:
    sheet = reading.sheet
    place = next((group[0] for group in sheet.groups if place in group), place)
    if place in reading.naming:
        return "buyer"
    if place in reading.item_columns:
        return _ITEM_PARTS.get(reading.layout) or f"choice {reading.item_columns.index(place) + 1}"
    if place == reading.weight_column and place in reading.used:
        return "value" if sheet.source.weighing else "which rows count"
    kind = "total" if sheet.heading(place) in reading.totals else sheet.roles.get(place)
    return f"ignored ({kind})" if kind else "ignored"


def _spelled(table: Table, reading: Reading) -> Offer:
    """The options that give this very reading, with as little left to guess as they can."""
    layout: Offer = {"format": reading.layout}
    header, columns = _header_options(reading), _column_options(reading)
    for offer in (layout | header | columns, layout | columns, layout | header, layout):
        unsaid = {key: value for key, value in offer.items() if getattr(table.options, key) is None}
        with suppress(InputError):
            if content(table.read(unsaid)) == content(reading):
                return unsaid
    return {}


def _header_options(reading: Reading) -> Offer:
    if reading.layout == "lines":
        return {}
    above = reading.sheet.rows_above(reading.header)
    return (
        {"header_rows": above}
        if above > 1 or above > reading.header
        else {"header": reading.header}
    )


def _column_options(reading: Reading) -> Offer:
    if not reading.item_columns:
        return {}
    weights = [k for k in [reading.weight_column] if k is not None and k in reading.used]
    asked = reading.sheet.options.values is not None
    columns = ranges_of(reading.item_columns + ([] if asked else weights))
    if not reading.naming:
        return {"buyers": BY_ROWS, "columns": columns}
    return {"columns": ["+".join(str(k + 1) for k in reading.naming), *columns]}
