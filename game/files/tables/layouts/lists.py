"""A table with a row for each buyer, and its items listed in one cell."""

import re

from game.errors import InputError
from game.files.headings import (
    is_detail,
    is_heading,
    is_standard,
    names_several,
    names_wishes,
    role,
)
from game.files.io.input_file import shown
from game.files.tables.layouts.cell_lists import (
    STRONG,
    WEAK,
    are_bracketed,
    comma_label,
    cut,
    moves,
    split,
)
from game.files.tables.reading import Fit, Reading, Unsure, columns_of, name_of
from game.files.tables.rows import mark
from game.files.tables.sheet import SAMPLE, Sheet, cell_at

_DATE = r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}[ T0-9:]*"


def fit(sheet: Sheet) -> Fit:
    if sheet.first == ["buyer", "item"]:  # As `write_graph` heads it, so each cell is one label.
        return Fit.POSSIBLE
    best = max(sheet.once(list_columns).values(), default=Fit.NO)
    return Fit.POSSIBLE if sheet.picked and best == Fit.CLEAR else best  # Two columns are edges.


def read(sheet: Sheet) -> Reading:
    if sheet.options.wanted is not None:
        raise InputError("--wanted is for grids and weights; cut these lists with --top")
    if len(sheet.kept) < 2 or len(sheet.picked or ()) > 2:
        raise InputError("lists need two columns: the buyers', and the one that lists the items")
    reading, fits = Reading(sheet), sheet.once(list_columns)
    place = max(fits, key=fits.__getitem__, default=_usual_columns(sheet)[1])
    buyer = _buyer_column(sheet, place)
    header = _has_header(reading, buyer or 0, place) if sheet.header is None else sheet.header
    reading.take(header, buyer, [place])
    body = reading.body(header)
    names = [reading.name_in(row) for row in body]
    # Asked for, it also reads an edge list of which some cells are lists.
    joins = sheet.options.format and buyer is not None and all(names) and not sheet.is_form
    body = body if joins else reading.one_a_row(body, "lists")
    cells = [cell_at(row, place) for row in body]
    pieces = split(set(cells), sheet.options.separator, surely=True)
    if sheet.options.separator is None and (pair := comma_label(pieces)):
        cause = f"{shown(pair)} may be one item; put semicolons between the items"
        raise Unsure(0, cause, [{"separator": ","}])
    for count, cell in enumerate(cells):
        reading.ranked(reading.buyer(names[count]) if joins else count, [[p] for p in pieces[cell]])
    if len(reading.buyers) < len(body):
        reading.note("joined the lists of each buyer that has several rows")
    reading.note_ranks(f"column {name_of(sheet, place, header)} as lists of items")
    reading.has_sides = header
    return reading


def note_unsplit(reading: Reading, left: int, right: int) -> None:
    """Say so if an edge list's item looks like a list."""
    picked = {"columns": columns_of([left, right])} if reading.sheet.width > 2 else {}
    plural = names_several(reading.heading(right))
    for label in reading.items:
        head, *rest = re.split(r"([,;|\n]| # |(?<=[a-z])/(?=[A-Z]))", label, maxsplit=1)
        if rest and (plural or rest[0] in ";|\n/" or head.strip() in reading.items):
            split_by = {"separator": "/"} if rest[0] == "/" else {"format": "lists"}
            reading.note(f"read {shown(label)} as one item", "splits it", **split_by | picked)
            return


def list_columns(sheet: Sheet) -> dict[int, Fit]:
    """The columns that may hold lists, with how strongly each suggests it."""
    if len(sheet.kept) < 2 or len(sheet.picked or ()) > 2:
        return {}
    left, right = _usual_columns(sheet)
    fits = {right: _column_fit(sheet, right)}
    # Beside a column of items, a list may as well be tags or genres.
    if not is_standard(sheet.heading(left), sheet.heading(right)) and not sheet.picked:
        named = left not in sheet.roles and "name" in map(role, sheet.first[1:])
        for place in (k for k in sheet.kept if k != right and (k != left or named)):
            heading = sheet.heading(place)
            if _one_each(sheet, place) and not is_detail(heading):
                asks = is_heading(heading) or names_wishes(heading) or heading.count(" ") > 1
                rival = place != left and (sheet.is_text(right) or is_heading(sheet.heading(right)))
                sure = asks or not rival
                fits[place] = min(_column_fit(sheet, place), Fit.MARKED if sure else Fit.CLEAR)
    return {place: fit for place, fit in fits.items() if fit}


def _usual_columns(sheet: Sheet) -> tuple[int, int]:
    return sheet.ends if sheet.ends and not sheet.picked else (sheet.kept[0], sheet.kept[1])


def _column_fit(sheet: Sheet, place: int) -> Fit:
    heading = sheet.heading(place)
    cells = {cell_at(row, place) for row in sheet.rows[len(sheet.rows) > 1 : SAMPLE]} - {""}
    plural = sheet.options.header is not False and names_several(heading)
    # Numbers and dates hold commas and slashes too.
    if all((mark(c) is not None and not plural) or re.fullmatch(_DATE, c) for c in cells):
        return Fit.NO
    if are_bracketed(cells):
        tuples = all(cell[0] == "(" and "'" not in cell for cell in cells) and not plural
        return Fit.MARKED if _one_each(sheet, place) and not tuples else Fit.POSSIBLE
    if not plural and any(sign in heading for sign in STRONG):
        cells.add(heading)
    if all(cell[-1] == ";" for cell in cells):  # As Microsoft Forms ends its lists.
        return Fit.MARKED
    sign = next((s for s in STRONG + WEAK if any(s in c and cut(c, s)[1:] for c in cells)), "")
    if not sign:
        return Fit.NO
    lists = [cut(cell, sign) for cell in cells]
    pieces = [piece for found in lists for piece in found]
    moving, mostly = moves(cells, sign), 2 * sum(len(found) > 1 for found in lists) >= len(lists)
    if not _one_each(sheet, place):
        doubtful = moving and sign in STRONG and (mostly or plural or sign != ",")
        return Fit.CLEAR if doubtful else Fit.POSSIBLE if sign in STRONG else Fit.NO
    if sign in WEAK:  # Titles such as `Game Theory` share words too.
        codes = not any(piece.istitle() and piece.isalpha() for piece in pieces)
        asked = plural or names_wishes(heading)
        if asked and codes and (moving or all(map(str.isdigit, pieces))):
            return Fit.MARKED
        return Fit.CLEAR if moving and mostly and (plural or codes) else Fit.NO
    unshared = len(set(pieces)) == len(pieces)
    if sign == "," and unshared and len(sheet.rows) > 5 and set(map(len, lists)) == {2}:
        return Fit.POSSIBLE  # Names such as `Lee, Ann`, even under a heading in the plural.
    if moving or (plural and mostly):
        return Fit.MARKED
    pairs = max(map(len, lists)) == 2 and (len(sheet.rows) > 5 or unshared)
    like_names = sign == "," and not plural and (pairs or not mostly)  # Such as `Lee, Ann`.
    return Fit.POSSIBLE if like_names else Fit.CLEAR


def _one_each(sheet: Sheet, place: int) -> bool:
    buyer = _buyer_column(sheet, place)
    return buyer is None or sheet.one_each(buyer)


def _buyer_column(sheet: Sheet, place: int) -> int | None:
    left, right = _usual_columns(sheet)
    return sheet.buyer_column([place]) if sheet.roles else right if place == left else left


def _has_header(reading: Reading, buyer: int, place: int) -> bool:
    sheet = reading.sheet
    corner, heading = sheet.heading(buyer), sheet.heading(place)
    if not corner or is_heading(corner) or role(corner):
        return True
    pieces = split({heading, *sheet.values(place)}, sheet.options.separator, surely=True)
    own = pieces.pop(heading)
    if len(own) != 1 or heading in sheet.values(place) or any(own[0] in p for p in pieces.values()):
        return False
    unlike = are_bracketed(sheet.values(place)) and not are_bracketed([heading])
    found = unlike or is_heading(heading) or names_several(heading) or names_wishes(heading)
    return reading.note_header(found, "a buyer")
