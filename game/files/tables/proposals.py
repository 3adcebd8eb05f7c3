"""Readings that a refused table's columns suggest. They are only offered, never taken."""

from collections.abc import Iterator
from itertools import combinations

from game.files.headings import (
    bidder_and_lot,
    family,
    heads_labels,
    is_weight,
    names_field,
    names_id,
    names_no_value,
    names_several,
    names_value,
    role,
    stem,
)
from game.files.options import BY_ROWS, Offer
from game.files.tables.answers import ANSWERS, is_vote
from game.files.tables.doubts import form_grids
from game.files.tables.layouts.choices import titled_columns
from game.files.tables.layouts.lists import list_columns
from game.files.tables.picking import columns_of, ranges_of
from game.files.tables.rows import is_moment, mark
from game.files.tables.rules import Fit
from game.files.tables.sense import are_akin
from game.files.tables.sheet import Sheet

_NAMING = ("name", "e-mail", "id", None, "time")  # The columns that name a row, best first.
_FIELDS = 12  # A wider table is hardly a list of pairs.


def by_headings(sheet: Sheet) -> Iterator[Offer]:
    """Choices, a form's grid or a list of bids, wherever they stand among other columns."""
    rounds: dict[str, list[int]] = {}
    for place in titled_columns(sheet):
        rounds.setdefault(family(sheet.heading(place)), []).append(place)
    groups = [places for places in rounds.values() if len(places) > 1] or [titled_columns(sheet)]
    # Numbers under such headings may be ranks, which the refusal then asks itself.
    worded = (places for places in groups if places and sheet.is_text(places[0]))
    yield from (_by_row(sheet, "choices", places) for places in worded)
    for places in sorted(form_grids(sheet), key=len, reverse=True):
        yield _by_row(sheet, "matrix", places)
    bidder, lot = bidder_and_lot(sheet.first)
    keys = [
        k
        for k, name in enumerate(sheet.first)
        if names_id(name) and stem(name) not in ("id", "bid")
    ]
    if bidder is not None and len(sheet.first) > 2:
        for item in [k for k in keys if k != bidder][:2] if lot is None else [lot]:
            yield from _records(sheet, bidder, item)


def by_cells(sheet: Sheet) -> Iterator[Offer]:
    """Columns that hold answers alike, a column of lists, or two columns that repeat labels."""
    has_row_each = any(sheet.one_each(k) for k in sheet.kept[:1] if sheet.is_text(k))
    if not has_row_each and sheet.width <= _FIELDS:
        yield from _pairs(sheet)
    for places in sorted(_runs(sheet), key=len, reverse=True)[:2]:
        cells = set().union(*map(sheet.values, places))
        scale = all(map(is_vote, cells)) or len(cells) <= min(ANSWERS, len(places))
        yield _by_row(sheet, "matrix" if scale else "choices", places)
    listing = [place for place, found in list_columns(sheet).items() if found.fit >= Fit.CLEAR]
    for place in sorted(listing, key=lambda k: not names_several(sheet.heading(k))):
        yield _by_row(sheet, "lists", [place])


def longer_header(sheet: Sheet) -> Iterator[Offer]:
    """If the second row has only words, and some stand above columns of numbers."""
    cells = sheet.rows[1].cells
    below = ({*sheet.column(place)[1:]} for place, cell in enumerate(cells) if cell)
    if not any(map(mark, cells)) and any(
        any(map(mark, c)) and None not in map(mark, c) for c in below
    ):
        yield {"header_rows": sheet.rows_above(1) + 1}


def _pairs(sheet: Sheet) -> Iterator[Offer]:
    for buyer, item in combinations(_label_columns(sheet)[:3], 2):
        pairs = set(zip(sheet.column(buyer), sheet.column(item), strict=True))
        # Neither only describes the other, and they do not draw on the same choices.
        apart = not sheet.is_text(buyer) or sheet.values(buyer).isdisjoint(sheet.values(item))
        if apart and len(pairs) > max(len(sheet.values(buyer)), len(sheet.values(item))):
            yield from _records(sheet, buyer, item)


def _by_row(sheet: Sheet, layout: str, places: list[int]) -> Offer:
    """With the column that best names the buyers, or else with each row as one."""
    kinds = {k: role(sheet.heading(k)) for k in range(sheet.width) if k not in places}
    fitting = [k for k, kind in kinds.items() if kind in _NAMING and (kind or k < min(places))]
    named = [k for k in fitting if len(sheet.values(k)) == len(sheet.rows) - 1]
    if not named:
        return {"format": layout, "buyers": BY_ROWS, "columns": ranges_of(places)}
    buyer = min(named, key=lambda k: _NAMING.index(kinds[k]))
    return {"format": layout, "columns": columns_of([buyer, *places])}


def _runs(sheet: Sheet) -> list[list[int]]:
    """The stretches of columns of one kind, across any of a form's own."""
    runs: list[list[int]] = []
    for place in range(1, sheet.width):
        if names_field(sheet.heading(place)) or place in sheet.roles:
            continue
        if runs and are_akin(sheet, runs[-1][-1], place):
            runs[-1].append(place)
        else:
            runs.append([place])
    return [run for run in runs if len(run) > 1]


def _label_columns(sheet: Sheet) -> list[int]:
    """Those that could be an end of each row: filled with names or ids, of which some repeat."""
    places = []
    for place in range(sheet.width):
        name, cells = sheet.heading(place), sheet.values(place)
        labels = all(c.isdigit() or not (is_vote(c) or is_moment(c)) for c in cells)
        labels &= 3 * sheet.column(place).count("0") < len(sheet.rows)  # Or they are a grid's.
        known = heads_labels(name) or not (names_field(name) or names_value(name))
        if labels and known and all(sheet.column(place)) and 1 < len(cells) < len(sheet.rows) - 1:
            places.append(place)
    return places


def _records(sheet: Sheet, buyer: int, item: int) -> Iterator[Offer]:
    """An edge list, with the likeliest column of values if those are wanted."""
    if not sheet.source.weighing:
        yield {"columns": columns_of([buyer, item])}
        return
    headings = {k: sheet.heading(k) for k in range(sheet.width) if k not in (buyer, item)}
    numeric = [k for k in headings if sheet.values(k) and None not in map(mark, sheet.values(k))]
    amounts = [k for k in numeric if not names_no_value(headings[k])]
    if not any(names_value(headings[k]) for k in amounts):
        amounts.reverse()  # An amount tends to stand last.
    amounts.sort(key=lambda k: (not names_value(headings[k]), not is_weight(headings[k])))
    for place in amounts[:1]:
        yield {"columns": columns_of([buyer, item, place])}
