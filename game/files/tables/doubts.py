"""What speaks against a finished reading, so that a guess is refused."""

import re

from game.files.headings import (
    bidder_and_lot,
    grid_question,
    heads_labels,
    is_detail,
    is_heading,
    is_likelier_item,
    is_weight,
    names_field,
    names_id,
    names_value,
    stem,
)
from game.files.io.input_file import LineError, shown
from game.files.tables.grid_evidence import grid_without_evidence
from game.files.tables.layouts.choices import titled_columns
from game.files.tables.picking import columns_of
from game.files.tables.reading import Reading, Unsure, name_of
from game.files.tables.rows import cell_at, is_moment, is_tick, mark
from game.files.tables.sheet import SAMPLE, Sheet

_SHEET_ERRORS = {"#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#SPILL!", "#VALUE!"}


def check(reading: Reading) -> None:
    """Refuse a guess against which a rule speaks."""
    for rule in _RULES:
        if doubt := rule(reading):
            raise doubt


def check_labels(reading: Reading) -> None:
    if _SHEET_ERRORS.isdisjoint(reading.items) and _SHEET_ERRORS.isdisjoint(reading.buyers):
        return
    for row in reading.sheet.rows:
        if found := _SHEET_ERRORS.intersection(cell_at(row, k) for k in reading.used):
            raise LineError(
                row.line, f"a formula gives {min(found)}, which is no label; correct it"
            )


def form_grids(sheet: Sheet) -> list[list[int]]:
    """The groups of columns that one question heads, as in `Rate each talk [Bees]`."""
    groups: dict[str | None, list[int]] = {}
    for place, name in enumerate(sheet.first):
        groups.setdefault(grid_question(name), []).append(place)
    return [places for name, places in groups.items() if name is not None and len(places) > 1]


def _field_columns(reading: Reading) -> list[int]:
    """Those of a grid's columns that are headed like the fields of a list, and not like items."""
    headings = {k: reading.heading(k) for k in reading.item_columns}
    if not reading.sheet.source.weighing:
        return [k for k, name in headings.items() if names_id(name)]
    valued = [k for k, name in headings.items() if names_value(name)]
    lone = valued if len(valued) == 1 < len(headings) else []  # Several may each name an item.
    return [k for k, name in headings.items() if k in lone or names_field(name)]


def moments_as_items(reading: Reading) -> Unsure | None:
    """Dates may be items, as in a rota. Not so the moments at which the rows were entered."""
    sheet, places = reading.sheet, reading.item_columns
    if reading.layout in ("matrix", "lines") or not reading.items:
        return None
    if not all(map(is_moment, reading.items)):
        return None
    if heads_labels(reading.heading(places[0])) or places[0] in titled_columns(sheet):
        return None
    entered = any(re.search(r":[0-9]{2}:(?!00)", item) for item in reading.items)
    others = (k for k in range(sheet.width) if k not in reading.used and k not in sheet.roles)
    before = reading.weight_column or 0
    rival = any(sheet.is_text(k) and (k < before or is_heading(reading.heading(k))) for k in others)
    if not entered and not (rival and sheet.source.weighing):
        return None
    cause = f"column {name_of(sheet, places[0], reading.header)} holds dates or times, not items"
    return Unsure(0, f"{cause}; if they are, name it in --columns")


def _answers_as_items(reading: Reading) -> Unsure | None:
    """In a form's grid the headings are the items, and the cells are a few answers."""
    sheet, places = reading.sheet, reading.item_columns
    if reading.layout != "choices" or not reading.header:
        return None
    if not any(set(places) <= set(group) for group in form_grids(sheet)):
        return None
    rows = ([cell_at(row, k) for k in places] for row in sheet.rows[1:SAMPLE])
    if len(reading.items) > len(places) and not any("" in row[:-1] and row[-1] for row in rows):
        return None
    return Unsure(0, "its headings may be the items, and its cells only answers", ["choices"])


def fields_as_items(reading: Reading) -> Unsure | None:
    if reading.layout != "matrix" or all(map(is_tick, set(reading.weights))):
        return None
    if not (fields := _field_columns(reading)):
        return None
    others = [k for k in reading.item_columns if k not in fields]
    cause = f"column {name_of(reading.sheet, fields[0])} is not headed like an item of a grid"
    without = {"format": "matrix", "columns": columns_of([reading.buyer_column or 0, *others])}
    listed = reading.buyer_column is None or len(others) <= len(fields)
    return Unsure(0, f"{cause}; if it is one, name it in --columns", [] if listed else [without])


def _sides_reversed(reading: Reading) -> Unsure | None:
    sheet = reading.sheet
    if reading.layout != "edges" or reading.weight_column is None or not reading.header:
        return None
    ends = reading.buyer_column or 0, reading.item_columns[0]
    unswapped = sheet.source.weighing and not sheet.source.swapped
    if not unswapped or bidder_and_lot(sheet.first) != ends[::-1]:
        return None
    picks = ([*pair, reading.weight_column] for pair in (ends[::-1], ends))
    cause = f"column {name_of(sheet, ends[0])} comes first, but seems to hold items"
    return Unsure(0, cause, [{"columns": columns_of(pick)} for pick in picks])


def _row_ids_as_buyers(reading: Reading) -> Unsure | None:
    """As in `id,worker,lot,price`, where the first column only numbers the bids."""
    sheet, buyer, weight = reading.sheet, reading.buyer_column or 0, reading.weight_column
    corner = reading.heading(buyer)
    counts = stem(corner) == "id" or (names_id(corner) and not is_heading(corner))
    if reading.layout != "edges" or not counts or len(reading.buyers) < len(reading.starts):
        return None
    item, further = reading.item_columns[0], reading.item_columns[0] + 1
    values = [weight] if sheet.source.weighing and weight is not None else []
    if values:
        labels = heads_labels(sheet.heading(further)) or sheet.is_text(further)
        rival = further != weight and labels and not is_detail(sheet.heading(further))
    else:
        rival = is_likelier_item(sheet.heading(further), sheet.heading(item))
        rival &= heads_labels(sheet.heading(further))
    offers = [
        {"columns": columns_of([*ends, *values])} for ends in ((item, further), (buyer, item))
    ]
    cause = f"column {name_of(sheet, buyer)} may only number the rows"
    return Unsure(0, cause, offers) if rival else None


def _values_as_items(reading: Reading) -> Unsure | None:
    """As in the grid `name,house,car`, where one item's name could head a column of items."""
    weight = reading.weight_column
    if not reading.sheet.source.weighing or weight is None or not reading.header:
        return None
    items, values = reading.heading(reading.item_columns[0]), reading.heading(weight)
    plain_items = names_id(items) or stem(items) in ("item", "target")
    if plain_items or is_weight(values) or names_value(values):
        return None
    if len(reading.buyers) < len(reading.starts) or None in map(mark, reading.items):
        return None
    grid = {"format": "matrix", "header": True}
    return Unsure(0, f"column {shown(items)} may hold items or values", [grid, "edges"])


_RULES = (
    moments_as_items,
    _answers_as_items,
    fields_as_items,
    _sides_reversed,
    _row_ids_as_buyers,
    _values_as_items,
    grid_without_evidence,
)
