"""The one rule for the columns that a reading leaves out: each must be harmless."""

from game.files.headings import (
    family,
    heads_labels,
    is_detail,
    is_heading,
    is_key,
    is_weight,
    may_decide,
    named_ends,
    names_wishes,
    role,
    stem,
)
from game.files.tables.answers import answer, has_refusals, says_no
from game.files.tables.layouts.cell_lists import items_in
from game.files.tables.layouts.lists import list_columns
from game.files.tables.reading import Fit, Offer, Reading, Unsure, columns_of, name_of
from game.files.tables.rows import is_tick, mark
from game.files.tables.sheet import SAMPLE, Sheet
from game.wording import and_more, plural

_NAMED = 8  # Columns that a notice lists.


def check(reading: Reading, layout: str) -> None:
    """Refuse if a dropped column may hold preferences, and else name those that are dropped."""
    sheet = reading.sheet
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

    name, buyers, items = map(reading.heading, (place, buyer, item))
    cells = _cells(reading, place)
    texts = {cell for cell in cells if mark(cell) is None}
    labels = cells if layout == "choices" else texts
    labels = labels | items_in(labels.intersection(sheet.column(place)[:SAMPLE]))
    if labels & reading.items.keys() or (name and family(name) == family(items) != family(buyers)):
        return "seems to hold items too"

    if layout == "edges":
        if reading.is_explicit:
            return None
        if has_refusals(cells):
            plain = (buyer, item) in ((0, 1), named_ends(sheet.first))  # And no form's answers.
            if not plain or may_decide(name) or not all(map(is_tick, cells)):
                return "may say which rows count"
            if place != reading.weight_column:  # The layout has said so for its weights.
                text = (
                    f"kept the rows that say no in column {name_of(sheet, place, reading.header)}"
                )
                reading.note(text, "drops them", columns=columns_of([buyer, item, place]))
        doubtful = not _is_edge_data(reading, place, texts, dropped)
    else:
        doubtful = names_wishes(name) and not all(map(is_tick, cells))
    if layout == "lists":  # They may be skills beside a grid, or genres beside the item itself.
        own = not reading.header or (place < item and is_heading(name))
        doubtful |= bool(texts or place < item) and own and not names_wishes(items)
        doubtful |= sheet.once(list_columns).get(place, Fit.NO) >= Fit.CLEAR
        doubtful |= _is_in_grid(sheet, place, dropped)
    return "may hold items too" if doubtful else None


def _is_edge_data(reading: Reading, place: int, texts: set[str], dropped: list[int]) -> bool:
    """Whether an edge list's further column plainly says more about each edge or its ends."""
    sheet, buyer, item = reading.sheet, reading.buyer_column or 0, reading.item_columns[0]
    name, buyers, items = map(reading.heading, (place, buyer, item))
    wide = sheet.one_each(buyer)  # Then further columns are more likely the buyer's wishes.
    owners = sheet.roles.get(item) == "name" or (is_key(items) and not is_heading(buyers))
    if wide and texts and is_key(buyers) and owners:
        # The first column may only number the rows, and the second hold the buyers.
        if sheet.roles.get(item) != "name" or not is_detail(name):
            return False
        text = f"the buyers are {name_of(sheet, buyer)} and the items {name_of(sheet, item)}"
        reading.note(text, "takes the names as buyers", columns=columns_of([item, place]))
    if is_detail(name) or (name and stem(name) in (stem(buyers), stem(items))):
        return True
    if wide and (names_wishes(name) or _is_in_grid(sheet, place, dropped)):
        return False
    if not reading.header:  # It may hold more items, or the rest of a name with a space in it.
        short = any(len(row.cells) <= place for row in sheet.rows) and (wide or texts)
        words = sum(text[0].isalpha() for text in texts) > (len(reading.items) > 1)
        return not ((wide or place == item + 1) and (short or words))
    weight = reading.heading(item + 1)
    closed = is_weight(weight) and not names_wishes(weight)  # A weight follows the edge's two ends.
    if not wide and (closed or any(_follows(sheet, place, end) for end in (buyer, item))):
        return True
    if is_heading(name):
        return names_wishes(name) and not texts  # The numbers under `preference` are ranks.
    known = (heads_labels(buyers) or bool(role(buyers))) and heads_labels(items)
    return bool(sheet.ends) or known or len(texts) <= (len(sheet.rows) > 2)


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
        picks += [[*items, place]] * (owners and sheet.one_each(buyer)) + [[buyer, place]]
        if reading.weight_column is not None and reading.weight_column in reading.used:
            picks = [[*pick, reading.weight_column] for pick in picks]  # It says which rows count.
    named = {"format": layout} if layout != "edges" else {}
    own: list[Offer | str] = [named | {"columns": columns_of(pick)} for pick in picks]
    others = [name for name in ("choices", "matrix", "lists") if name != layout]
    return [*own, *others] if layout in ("choices", "matrix") else [*others, *own]
