"""The one rule for the columns that a reading leaves out: each must be harmless."""

from game.files.headings import (
    family,
    heads_labels,
    is_detail,
    is_heading,
    is_key,
    is_likelier_item,
    is_weight,
    may_decide,
    named_ends,
    names_wishes,
    role,
    stem,
)
from game.files.options import Offer
from game.files.tables.answers import answer, has_refusals, says_no
from game.files.tables.layouts.cell_lists import items_in
from game.files.tables.layouts.lists import list_columns
from game.files.tables.picking import columns_of
from game.files.tables.reading import Reading, Unsure, name_of
from game.files.tables.rows import is_tick, mark
from game.files.tables.rules import Fit, Rule, first_rule
from game.files.tables.sheet import SAMPLE, Sheet
from game.wording import and_more, plural

_NAMED = 8  # Columns that a notice lists.


def check(reading: Reading) -> None:
    """Refuse if a dropped column may hold preferences, and else name those that are dropped."""
    sheet, layout = reading.sheet, reading.layout
    if sheet.picked or not reading.item_columns:
        return
    places = [k for k in range(sheet.width) if k not in reading.used and _cells(reading, k)]
    for place in places:
        if doubt := _doubt(reading, layout, place, places):
            cause = f"column {name_of(sheet, place, reading.header)} {doubt}"
            line = 0 if reading.header else sheet.rows[0].line
            raise Unsure(line, cause, _offers(reading, layout, place))
    if names := [name_of(sheet, k, reading.header) for k in places if k != reading.weight_column]:
        listed = ", ".join(names[:_NAMED]) + and_more(len(names), _NAMED)
        reading.note(f"ignored {plural('column', len(names))} {listed}")


def _cells(reading: Reading, place: int) -> set[str]:
    first = "" if reading.header else reading.sheet.heading(place)
    return (reading.sheet.values(place) | {first}) - {""}


def _doubt(reading: Reading, layout: str, place: int, dropped: list[int]) -> str | None:
    """What the column may be, or None if it is harmless."""
    sheet, buyer, item = reading.sheet, reading.buyer_column or 0, reading.item_columns[0]
    kind = sheet.roles.get(place)
    if layout == "matrix":  # Even a quota could be an item's scores.
        return "may describe the buyers or be an item" if kind in (None, "number") else None
    if sorted([place, item]) == sheet.halves:
        return "holds half of each name; join the two in one column"
    if reading.is_explicit and place != item + 1:
        return None
    numbering = place < buyer and (sheet.ends or not sheet.heading(place))
    if numbering or (kind and (layout != "edges" or place not in sheet.kept)):
        return None

    if _shares_items(reading, place):
        return "seems to hold items too"
    if layout == "edges":
        return None if reading.is_explicit else _doubt_beside_edges(reading, place, dropped)
    wish = names_wishes(reading.heading(place)) and not all(map(is_tick, _cells(reading, place)))
    rival = layout == "lists" and _rivals_the_list(reading, place, dropped)
    return "may hold items too" if wish or rival else None


def _texts(reading: Reading, place: int) -> set[str]:
    return {cell for cell in _cells(reading, place) if mark(cell) is None}


def _headings(reading: Reading, place: int) -> tuple[str, str, str]:
    """The column's own, the buyers' and the items'."""
    heading = reading.heading
    return heading(place), heading(reading.buyer_column or 0), heading(reading.item_columns[0])


def _shares_items(reading: Reading, place: int) -> bool:
    name, buyers, items = _headings(reading, place)
    labels = _cells(reading, place) if reading.layout == "choices" else _texts(reading, place)
    labels |= items_in(labels.intersection(reading.sheet.column(place)[:SAMPLE]))
    alike = bool(name) and family(name) == family(items) != family(buyers)
    return alike or not labels.isdisjoint(reading.items)


def _rivals_the_list(reading: Reading, place: int, dropped: list[int]) -> bool:
    """The lists may be skills beside a grid, or genres beside the item itself."""
    sheet, before = reading.sheet, place < reading.item_columns[0]
    name, _, items = _headings(reading, place)
    own = not reading.header or (before and is_heading(name))
    if own and (before or _texts(reading, place)) and not names_wishes(items):
        return True
    listed = sheet.once(list_columns).get(place)
    return bool(listed and listed.fit >= Fit.CLEAR) or _is_in_grid(sheet, place, dropped)


def _doubt_beside_edges(reading: Reading, place: int, dropped: list[int]) -> str | None:
    sheet, buyer, item = reading.sheet, reading.buyer_column or 0, reading.item_columns[0]
    if has_refusals(cells := _cells(reading, place)):
        plain = (buyer, item) in ((0, 1), named_ends(sheet.first))  # And no form's answers.
        if not plain or may_decide(reading.heading(place)) or not all(map(is_tick, cells)):
            return "may say which rows count"
        if place != reading.weight_column:  # The layout has said so for its weights.
            text = f"kept the rows that say no in column {name_of(sheet, place, reading.header)}"
            reading.note(text, "drops them", columns=columns_of([buyer, item, place]))
    further = _Further(reading, place, dropped)
    harmless = first_rule(_BESIDE_EDGES, further).verdict
    if harmless and further.may_follow_row_ids():
        text = f"the buyers are {name_of(sheet, buyer)} and the items {name_of(sheet, item)}"
        reading.note(text, "takes the names as buyers", columns=columns_of([item, place]))
    elif harmless and further.texts and is_heading(further.name) and not is_detail(further.name):
        text = f"the items are {name_of(sheet, item)}"
        reading.note(text, f"takes {name_of(sheet, place)}", columns=columns_of([buyer, place]))
    return None if harmless else "may hold items too"


class _Further:
    """A column beside an edge list's two."""

    def __init__(self, reading: Reading, place: int, dropped: list[int]) -> None:
        self.reading, self.sheet, self.place, self.dropped = reading, reading.sheet, place, dropped
        self.buyer, self.item = reading.buyer_column or 0, reading.item_columns[0]
        self.name, self.buyers, self.items = _headings(reading, place)
        self.texts = _texts(reading, place)
        # With a row for each buyer, further columns are more likely the buyer's wishes.
        self.wide = self.sheet.one_each(self.buyer)
        self.after_names = self.sheet.roles.get(self.item) == "name"

    def may_follow_row_ids(self) -> bool:
        """The first column may only number the rows, and the second hold the buyers."""
        owners = self.after_names or (is_key(self.items) and not is_heading(self.buyers))
        return self.wide and bool(self.texts) and is_key(self.buyers) and owners

    def is_detail(self) -> bool:
        same = bool(self.name) and stem(self.name) in (stem(self.buyers), stem(self.items))
        return same or is_detail(self.name)

    def is_wish(self) -> bool:
        asked = names_wishes(self.name) or _is_in_grid(self.sheet, self.place, self.dropped)
        return self.wide and asked

    def may_continue(self) -> bool:
        """With no header, it may hold more items, or the rest of a name with a space in it."""
        short = any(len(row.cells) <= self.place for row in self.sheet.rows)
        words = sum(text[0].isalpha() for text in self.texts) > (len(self.reading.items) > 1)
        beside = self.wide or self.place == self.item + 1
        return beside and (words or (short and bool(self.wide or self.texts)))

    def describes_an_end(self) -> bool:
        weight = self.reading.heading(self.item + 1)
        closed = is_weight(weight) and not names_wishes(weight)  # A weight follows the two ends.
        follows = any(_follows(self.sheet, self.place, end) for end in (self.buyer, self.item))
        return not self.wide and (closed or follows)

    def is_setting(self) -> bool:
        """As a room is in `student,course,room`, and a course is not in `student,group,course`."""
        named = bool(self.sheet.ends) or (heads_labels(self.buyers) and heads_labels(self.items))
        wishes = names_wishes(self.name) or names_wishes(self.items)
        return named and not wishes and is_likelier_item(self.items, self.name)

    def has_known_ends(self) -> bool:
        known = (heads_labels(self.buyers) or role(self.buyers)) and heads_labels(self.items)
        return bool(self.sheet.ends or known) or len(self.texts) <= (len(self.sheet.rows) > 2)


# Whether the column is harmless.
_BESIDE_EDGES: list[Rule[_Further, bool]] = [
    Rule(
        False,
        "it may hold the items of a numbered list",
        lambda c: c.may_follow_row_ids() and not (c.after_names and is_detail(c.name)),
    ),
    Rule(True, "it is headed as a detail", _Further.is_detail),
    Rule(False, "it is a further wish", _Further.is_wish),
    Rule(False, "it may continue the row", lambda c: not c.reading.header and c.may_continue()),
    Rule(True, "it is an edge's data", lambda c: not c.reading.header),
    Rule(True, "it describes the buyer or the item", _Further.describes_an_end),
    Rule(
        True,
        "its numbers are ranks",
        lambda c: names_wishes(c.name) and is_heading(c.name) and not c.texts,
    ),
    Rule(True, "it is headed as a setting", _Further.is_setting),
    Rule(False, "it is headed as a kind of vertex", lambda c: is_heading(c.name)),
    Rule(True, "the two ends are known", _Further.has_known_ends),
    Rule(False, "nothing explains it"),
]


def _is_in_grid(sheet: Sheet, place: int, dropped: list[int]) -> bool:
    """Whether the column shares its answers with another that nothing explains."""
    cells = sheet.values(place)
    others = (k for k in dropped[:20] if k != place and k not in sheet.roles)
    return not is_detail(sheet.heading(place)) and any(
        answer(cell) is not None for k in others for cell in cells & sheet.values(k)
    )


def _follows(sheet: Sheet, place: int, end: int) -> bool:
    """Whether the column only describes the buyers or the items at `end`, as a room does."""
    pairs = set(zip(sheet.column(end), sheet.column(place), strict=True))
    return len(pairs) == len(set(sheet.column(end))) < len(sheet.rows) - 1


def _offers(reading: Reading, layout: str, place: int) -> list[Offer | str]:
    """The other layouts, and this one without the column and with it."""
    sheet, items = reading.sheet, reading.item_columns
    buyer = place if reading.buyer_column is None else reading.buyer_column
    picks = [[buyer, *items]]
    if layout == "choices":
        picks.append([buyer, *items, place])
    elif layout == "matrix":
        picks.append([place, *items] if sheet.is_text(place) else [buyer, *sorted([*items, place])])
    elif any(map(says_no, sheet.values(place))):
        picks.insert(0, [buyer, *items, place])
    else:
        owners = is_key(sheet.heading(items[0])) or items[0] in sheet.roles
        if owners and sheet.one_each(buyer):  # Then the first column may only number the rows.
            picks.insert(0, [*items, place])
        picks.append([buyer, place])
        if reading.weight_column is not None and reading.weight_column in reading.used:
            picks = [[*pick, reading.weight_column] for pick in picks]  # It says which rows count.
    named = {"format": layout} if layout != "edges" else {}
    own: list[Offer | str] = [named | {"columns": columns_of(pick)} for pick in picks]
    others = [name for name in ("choices", "matrix", "lists") if name != layout]
    return [*own, *others] if layout in ("choices", "matrix") else [*others, *own]
