"""What speaks against a finished reading. A guess is then refused, and an offer not shown."""

import re
from collections.abc import Callable
from itertools import pairwise

from game.files.headings import (
    bidder_and_lot,
    family,
    grid_question,
    heads_labels,
    is_heading,
    is_weight,
    names_field,
    names_id,
    names_value,
    stem,
)
from game.files.io.input_file import LineError, nonzero, shown
from game.files.tables.answers import is_vote
from game.files.tables.layouts.choices import titled_columns
from game.files.tables.picking import columns_of
from game.files.tables.reading import Reading, Unsure, name_of
from game.files.tables.rows import cell_at, is_moment, is_tick, mark
from game.files.tables.sheet import SAMPLE, Sheet
from game.market.amounts import looks_like_amount, plain_amount

_SHEET_ERRORS = {"#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#SPILL!", "#VALUE!"}
# How far the largest numbers of a grid's columns may lie apart. Few rows leave more to chance.
_SPREAD, _SPREAD_IF_FEW, _FEW_ROWS = 3, 10, 10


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


def makes_sense(reading: Reading) -> bool:
    """Whether a reading is worth offering."""
    return bool(reading.starts) and not any(rule(reading) for rule in _NONSENSE)


def form_grids(sheet: Sheet) -> list[list[int]]:
    """The groups of columns that one question heads, as in `Rate each talk [Bees]`."""
    groups: dict[str | None, list[int]] = {}
    for place, name in enumerate(sheet.first):
        groups.setdefault(grid_question(name), []).append(place)
    return [places for name, places in groups.items() if name is not None and len(places) > 1]


def are_akin(sheet: Sheet, one: int, other: int) -> bool:
    """Whether two columns answer questions of one kind: by numbers, votes or shared words."""
    first, second = (sheet.values(place) for place in (one, other))
    if sheet.heading(one).endswith("?") != sheet.heading(other).endswith("?"):
        return False
    if any(not all(map(is_vote, cells)) for cells in (first, second)):
        return 3 * len(first & second) >= min(len(first), len(second))
    return len({any(map(nonzero, cells)) for cells in (first, second) if cells}) < 2


def _mixes_questions(reading: Reading) -> bool:
    """Few rows cannot show what two columns share, and headings can vouch for them."""
    sheet, places = reading.sheet, reading.item_columns
    if reading.layout == "matrix" and len(places) == 1 and sheet.width > 3:
        return True
    vouched = any(
        set(places) <= set(group) for group in (titled_columns(sheet), *form_grids(sheet))
    )
    if vouched or len(sheet.rows) < _FEW_ROWS or not reading.header:
        return False
    return not all(are_akin(sheet, *pair) for pair in pairwise(places))


def _field_columns(reading: Reading) -> list[int]:
    """Those of a grid's columns that are headed like the fields of a list, and not like items."""
    headings = {k: reading.heading(k) for k in reading.item_columns}
    if not reading.sheet.source.weighing:
        return [k for k, name in headings.items() if names_id(name)]
    valued = [k for k, name in headings.items() if names_value(name)]
    lone = valued if len(valued) == 1 < len(headings) else []  # Several may each name an item.
    return [k for k, name in headings.items() if k in lone or names_field(name)]


def _has_bad_values(reading: Reading) -> bool:
    cells = set(reading.weights)
    good = (
        cell and cell[0] != "-" and (looks_like_amount(cell) or is_vote(cell)) for cell in cells
    )
    return reading.sheet.source.weighing and any(cells) and not all(good)


def _wants_everything(reading: Reading) -> bool:
    full = len(reading.starts) == len(reading.buyers) * len(reading.items)
    return full and reading.layout == "matrix" and reading.sheet.options.wanted is not None


def _has_no_true_buyers(reading: Reading) -> bool:
    """The first is a heading, or they only number the rows of a list that has two other ids."""
    sheet = reading.sheet
    corner = sheet.heading(reading.buyer_column or 0)
    if not reading.header:
        return names_id(corner)
    numbered = stem(corner) in ("id", "bid") and len(reading.buyers) == len(reading.starts)
    return numbered and sum(names_id(name) or heads_labels(name) for name in sheet.first) > 2


def _has_remarks_as_items(reading: Reading) -> bool:
    """Or answers such as Yes and Maybe."""
    worded = [item for item in reading.items if not item[:1].isdigit()]
    answers = bool(worded) and all(is_vote(item) and len(item) > 1 for item in worded)
    remarks = any(reading.sheet.roles.get(k) in ("comment", "time") for k in reading.item_columns)
    return reading.layout != "matrix" and (answers or remarks)


def _reads_one_of_many(reading: Reading) -> bool:
    """One column of several that are asked alike is only a part of the answer."""
    if not reading.header:
        return False
    titled, own = titled_columns(reading.sheet), set(reading.item_columns)
    if titled and reading.layout in ("edges", "lists"):
        return reading.layout == "edges" or own < set(titled)
    return any(own < set(group) for group in form_grids(reading.sheet))


def _moments_as_items(reading: Reading) -> Unsure | None:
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
    return Unsure(0, cause)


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


def _fields_as_items(reading: Reading) -> Unsure | None:
    if reading.layout != "matrix" or all(map(is_tick, set(reading.weights))):
        return None
    if not (fields := _field_columns(reading)):
        return None
    others = [k for k in reading.item_columns if k not in fields]
    cause = f"column {name_of(reading.sheet, fields[0])} is not headed like an item of a grid"
    without = {"format": "matrix", "columns": columns_of([reading.buyer_column or 0, *others])}
    listed = reading.buyer_column is None or len(others) <= len(fields)
    return Unsure(0, cause, [] if listed else [without])


def _sides_reversed(reading: Reading) -> Unsure | None:
    sheet = reading.sheet
    if reading.layout != "edges" or reading.weight_column is None or not reading.header:
        return None
    ends = reading.buyer_column or 0, reading.item_columns[0]
    if (
        not sheet.source.weighing
        or sheet.source.swapped
        or bidder_and_lot(sheet.first) != ends[::-1]
    ):
        return None
    offers = [
        {"columns": columns_of([*pair, reading.weight_column])} for pair in (ends[::-1], ends)
    ]
    return Unsure(
        0, f"column {name_of(sheet, ends[0])} comes first, but seems to hold items", offers
    )


def _row_ids_as_buyers(reading: Reading) -> Unsure | None:
    """As in `id,worker,lot,price`, where the first column only numbers the bids."""
    sheet, buyer, weight = reading.sheet, reading.buyer_column or 0, reading.weight_column
    corner = reading.heading(buyer)
    counts = stem(corner) == "id" or (names_id(corner) and not is_heading(corner))
    if not sheet.source.weighing or weight is None or not counts:
        return None
    item, further = reading.item_columns[0], reading.item_columns[0] + 1
    labels = heads_labels(sheet.heading(further)) or (further < weight and sheet.is_text(further))
    if further == weight or not labels or len(reading.buyers) < len(reading.starts):
        return None
    offers = [{"columns": columns_of([*ends, weight])} for ends in ((item, further), (buyer, item))]
    return Unsure(0, f"column {name_of(sheet, buyer)} may only number the rows", offers)


def _values_as_items(reading: Reading) -> Unsure | None:
    """As in the grid `name,house,car`, where one item's name could head a column of items."""
    weight = reading.weight_column
    if not reading.sheet.source.weighing or weight is None or not reading.header:
        return None
    items, values = reading.heading(reading.item_columns[0]), reading.heading(weight)
    if (
        names_id(items)
        or stem(items) in ("item", "target")
        or is_weight(values)
        or names_value(values)
    ):
        return None
    if len(reading.buyers) < len(reading.starts) or None in map(mark, reading.items):
        return None
    return Unsure(
        0,
        f"column {shown(items)} may hold items or values",
        [{"format": "matrix", "header": True}, "edges"],
    )


def _grid_without_evidence(reading: Reading) -> Unsure | None:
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


_RULES = (
    _moments_as_items,
    _answers_as_items,
    _fields_as_items,
    _sides_reversed,
    _row_ids_as_buyers,
    _values_as_items,
    _grid_without_evidence,
)
_NONSENSE = (
    _moments_as_items,
    _fields_as_items,
    _has_bad_values,
    _wants_everything,
    _has_no_true_buyers,
    _has_remarks_as_items,
    _reads_one_of_many,
    _mixes_questions,
)
_GRID_EVIDENCE: dict[str, Callable[[Reading], bool]] = {
    "each row names its buyer": _has_named_rows,
    "its cells are ticks": lambda reading: all(map(is_tick, set(reading.weights))),
    "its first columns have fractions or gaps": _has_no_room_for_ids,
    "its headings number the items": _has_numbered_items,
    "it is no longer than it is wide": _is_wide,
    "its columns are on one scale": _has_alike_columns,
}
