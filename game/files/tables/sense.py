"""Whether a reading that works is also worth offering."""

from itertools import pairwise

from game.files.headings import (
    heads_labels,
    names_id,
    stem,
)
from game.files.io.input_file import nonzero
from game.files.tables.answers import is_vote
from game.files.tables.doubts import fields_as_items, form_grids, moments_as_items
from game.files.tables.layouts.choices import titled_columns
from game.files.tables.reading import Reading
from game.files.tables.sheet import Sheet
from game.market.amounts import looks_like_amount

_FEW_ROWS = 10


def makes_sense(reading: Reading) -> bool:
    """Whether a reading is worth offering."""
    return bool(reading.starts) and not any(rule(reading) for rule in _NONSENSE)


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


_NONSENSE = (
    moments_as_items,
    fields_as_items,
    _has_bad_values,
    _wants_everything,
    _has_no_true_buyers,
    _has_remarks_as_items,
    _reads_one_of_many,
    _mixes_questions,
)
