"""A table with a row for each buyer, and its items listed in one cell."""

import re
from functools import cached_property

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
from game.files.tables.picking import columns_of
from game.files.tables.reading import Reading, Unsure, name_of
from game.files.tables.rows import cell_at, mark
from game.files.tables.rules import Finding, Fit, Rule, finding
from game.files.tables.sheet import SAMPLE, Sheet

_DATE = r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}[ T0-9:]*"
_QUOTED_LIST = r"""(?s)\[(?:['"].*['"])?\]"""


class _Column:
    """A column's distinct cells, and their pieces at the first sign that cuts any."""

    def __init__(self, sheet: Sheet, place: int) -> None:
        self.sheet, self.place, self.heading = sheet, place, sheet.heading(place)
        self.own = {cell_at(row, place) for row in sheet.rows[len(sheet.rows) > 1 : SAMPLE]} - {""}
        self.plural = sheet.options.header is not False and names_several(self.heading)
        is_list = not self.plural and any(sign in self.heading for sign in STRONG)
        self.cells = cells = self.own | {self.heading} if is_list else self.own
        signs = (s for s in STRONG + WEAK if any(s in cell and cut(cell, s)[1:] for cell in cells))
        self.sign = next(signs, "")
        self.lists = [cut(cell, self.sign) for cell in cells] if self.sign else []
        self.pieces = [piece for found in self.lists for piece in found]
        self.moving = bool(self.sign) and moves(cells, self.sign)
        self.mostly = 2 * sum(len(found) > 1 for found in self.lists) >= len(self.lists)
        self.unshared = len(set(self.pieces)) == len(self.pieces)

    @cached_property
    def one_each(self) -> bool:
        return _one_each(self.sheet, self.place)

    def has_numbers(self) -> bool:
        """Numbers and dates hold commas and slashes too."""
        return all(
            (mark(cell) is not None and not self.plural) or re.fullmatch(_DATE, cell)
            for cell in self.own
        )

    def has_python_lists(self) -> bool:
        tuples = all(cell[0] == "(" and "'" not in cell for cell in self.own) and not self.plural
        return are_bracketed(self.own) and self.one_each and not tuples

    def has_lists_among_edges(self) -> bool:
        telling = self.mostly or self.plural or self.sign != ","
        return self.sign in STRONG and self.moving and telling and not self.one_each

    def has_codes(self) -> bool:
        """Titles such as `Game Theory` share words too."""
        return not any(piece.istitle() and piece.isalpha() for piece in self.pieces)

    def has_announced_codes(self) -> bool:
        asked = self.plural or names_wishes(self.heading)
        return asked and self.has_codes() and (self.moving or all(map(str.isdigit, self.pieces)))

    def has_moving_words(self) -> bool:
        return self.moving and self.mostly and (self.plural or self.has_codes())

    def has_only_names(self) -> bool:
        """Such as `Lee, Ann`, even under a heading in the plural."""
        pairs = self.unshared and set(map(len, self.lists)) == {2}
        return self.sign == "," and pairs and len(self.sheet.rows) > 5

    def may_have_names(self) -> bool:
        pairs = max(map(len, self.lists)) == 2 and (len(self.sheet.rows) > 5 or self.unshared)
        return self.sign == "," and not self.plural and (pairs or not self.mostly)


_RULES: list[Rule[_Column, Fit]] = [
    Rule(Fit.NO, "its cells are numbers or dates", _Column.has_numbers),
    Rule(Fit.MARKED, "a column holds lists in brackets", _Column.has_python_lists),
    Rule(Fit.POSSIBLE, "a column's cells stand in brackets", lambda c: are_bracketed(c.own)),
    # As Microsoft Forms ends its lists.
    Rule(Fit.MARKED, "a column's cells end in ;", lambda c: all(x[-1] == ";" for x in c.cells)),
    Rule(Fit.NO, "no sign cuts its cells", lambda c: not c.sign),
    Rule(Fit.CLEAR, "cells hold lists, though buyers repeat", _Column.has_lists_among_edges),
    Rule(Fit.POSSIBLE, "some cells may be lists", lambda c: c.sign in STRONG and not c.one_each),
    Rule(Fit.NO, "its buyers repeat", lambda c: not c.one_each),
    Rule(
        Fit.MARKED,
        "a heading announces a list, and its cells hold several codes",
        lambda c: c.sign in WEAK and c.has_announced_codes(),
    ),
    Rule(Fit.CLEAR, "a column's words recur", lambda c: c.sign in WEAK and c.has_moving_words()),
    Rule(Fit.NO, "its cells are labels of several words", lambda c: c.sign in WEAK),
    Rule(Fit.POSSIBLE, "a column's cells may be names or pairs", _Column.has_only_names),
    Rule(Fit.MARKED, "the pieces of a column's cells recur as items do", lambda c: c.moving),
    Rule(Fit.MARKED, "a heading announces a list", lambda c: c.plural and c.mostly),
    Rule(Fit.POSSIBLE, "a column's commas may be in names", _Column.may_have_names),
    Rule(Fit.CLEAR, "a column's cells hold separators"),
]


def fit(sheet: Sheet) -> Finding:
    best = max(sheet.once(list_columns).values(), default=Finding(Fit.NO))
    # Under the header that `write_graph` gives it, a cell is one label. It escapes a quoted list.
    is_ours = sheet.first == ["buyer", "item"]
    if is_ours and not all(re.fullmatch(_QUOTED_LIST, cell) for cell in sheet.values(1)):
        return Finding(Fit.POSSIBLE, best.rule) if best.fit else best
    two_columns = (sheet.picked or is_ours) and best.fit == Fit.CLEAR  # They are edges.
    return Finding(Fit.POSSIBLE, best.rule) if two_columns else best


def read(sheet: Sheet) -> Reading:
    if sheet.options.wanted is not None:
        raise InputError("--wanted is for grids and weights; cut these lists with --top")
    if len(sheet.kept) < 2 or len(sheet.picked or ()) > 2:
        raise InputError("lists need two columns: the buyers', and the one that lists the items")
    reading, fits = Reading(sheet), sheet.once(list_columns)
    place = max(fits, key=lambda k: fits[k].fit, default=_usual_columns(sheet)[1])
    buyer = _buyer_column(sheet, place)
    header = _has_header(reading, buyer or 0, place) if sheet.header is None else sheet.header
    reading.take(header, buyer, [place])
    body = reading.body(header)
    names = [reading.name_in(row, count) for count, row in enumerate(body, 1)]
    # Asked for, it also reads an edge list of which some cells are lists.
    asked = sheet.options.format and not sheet.options.duplicates
    joins = asked and reading.naming and all(names) and not sheet.is_form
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
        listed = label[:1] + label[-1:] in ("[]", "{}") or label.startswith(("('", "c("))
        if listed or (rest and (plural or rest[0] in ";|\n/" or head.strip() in reading.items)):
            split_by = {"separator": "/"} if rest[:1] == ["/"] else {"format": "lists"}
            reading.note(f"read {shown(label)} as one item", "splits it", **split_by | picked)
            return


def list_columns(sheet: Sheet) -> dict[int, Finding]:
    """The columns that may hold lists, with how strongly each suggests it."""
    if len(sheet.kept) < 2 or len(sheet.picked or ()) > 2:
        return {}
    left, right = _usual_columns(sheet)
    fits = {right: finding(_RULES, _Column(sheet, right))}
    if not is_standard(sheet.heading(left), sheet.heading(right)) and not sheet.picked:
        named = left not in sheet.roles and "name" in map(role, sheet.first[1:])
        for place in (k for k in sheet.kept if k != right and (k != left or named)):
            if _one_each(sheet, place) and not is_detail(sheet.heading(place)):
                fits[place] = _further_column(sheet, place)
    return {place: found for place, found in fits.items() if found.fit}


def _further_column(sheet: Sheet, place: int) -> Finding:
    """Beside a column of items, a list may as well be tags or genres."""
    (left, right), heading = _usual_columns(sheet), sheet.heading(place)
    asks = is_heading(heading) or names_wishes(heading) or heading.count(" ") > 1
    rival = place != left and (sheet.is_text(right) or is_heading(sheet.heading(right)))
    found = finding(_RULES, _Column(sheet, place))
    return found._replace(fit=min(found.fit, Fit.MARKED if asks or not rival else Fit.CLEAR))


def _usual_columns(sheet: Sheet) -> tuple[int, int]:
    return sheet.ends if sheet.ends and not sheet.picked else (sheet.kept[0], sheet.kept[1])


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
