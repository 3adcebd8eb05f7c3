"""A table with a row for each buyer, and its first, second and further choices in columns."""

import re
from itertools import combinations

from game.errors import InputError
from game.files.headings import choice_rank, family, is_heading, names_several, names_wishes, role
from game.files.io.input_file import shown
from game.files.tables.answers import answer, are_ranks
from game.files.tables.layouts import cell_lists
from game.files.tables.reading import Fit, Offer, Reading, Unsure, columns_of
from game.files.tables.rows import MISSING, is_tick, mark
from game.files.tables.sheet import SAMPLE, Sheet, cell_at
from game.wording import counted

_WHOLE_FLOAT = r"[0-9]{1,15}\.0|[0-9](\.[0-9]0*)?[eE]\+0[1-9]|[0-9](\.0+)?[eE]\+00"
_NO_CHOICE = {"", "-", "--", "–", "—", "-1", "no choice", "no preference", *MISSING}


def fit(sheet: Sheet) -> Fit:
    places = sheet.once(_choice_columns)
    if len(places) < 2 or len(sheet.rows) < 2:
        return Fit.NO
    headings = [sheet.heading(place) for place in places]
    titled = sheet.header is not False and all(map(choice_rank, headings))
    buyer = sheet.buyer_column(places)
    if not titled and (buyer is None or not sheet.one_each(buyer)):
        return Fit.POSSIBLE if _is_nameless(sheet) else Fit.NO
    rows = [[c for k in places if _is_choice(c := cell_at(row, k))] for row in sheet.rows[1:]]
    values = {cell for row in rows for cell in row}
    words = {cell for cell in values if answer(cell) is None}
    scores = (cell for cell in values - words if re.search(r"[.,][0-9]*[1-9]|^-", cell))
    if all(map(is_tick, values)) or (any(scores) and not words):
        return Fit.NO
    # Scores and answers recur within a row, and choices hardly do.
    if 2 * sum(len(set(row) - {"0"}) < len(row) - row.count("0") for row in rows) >= len(rows):
        return Fit.POSSIBLE if titled else Fit.NO
    mostly_words = 2 * len(words) > len(values)
    if titled:  # `Option 2` may also be an item with scores.
        return Fit.MARKED if mostly_words or "option" not in headings[0].lower() else Fit.POSSIBLE
    if mostly_words:
        return Fit.MARKED if _are_alike(sheet, places, words) else Fit.POSSIBLE
    gaps = any("" in row.cells[:-1] and row.cells[-1] for row in sheet.rows[1:]) or "0" in values
    if gaps or not all(re.fullmatch(r"[0-9]+(\.0)?", cell) for cell in values):
        return Fit.NO
    # No matrix or edge list has rows that end at many different places.
    lengths = {len(row.cells) for row in sheet.rows[1:]}
    numbered = all(name.isdigit() for name in headings if name)
    return Fit.MARKED if numbered and len(lengths) > 1 and max(lengths) > 3 else Fit.POSSIBLE


def _are_alike(sheet: Sheet, places: list[int], words: set[str]) -> bool:
    """Whether columns of words are of one kind, by their headings and by what they share."""
    first, *others = headings = [sheet.heading(place) for place in places]
    if sheet.header is False or not words.isdisjoint(headings):  # The first row is a buyer's.
        columns = [sheet.values(place) | {sheet.heading(place)} for place in places[:20]]
    elif len({family(name) for name in headings}) == 1:
        if is_heading(family(first)):  # Such as `Project 1` and `Project 2`.
            return True
        columns = [sheet.values(place) for place in places[:20]]
    else:
        return not any(others) and (names_several(first) or names_wishes(first))
    return any(one & other & words for one, other in combinations(columns, 2))


def read(sheet: Sheet) -> Reading:
    if sheet.options.wanted is not None:
        raise InputError("--wanted is for grids and weights; cut these choices with --top")
    reading, places = Reading(sheet), sheet.once(_choice_columns)
    if not places:
        raise InputError("choices need a column for the buyers, and one for each choice")
    buyer = sheet.buyer_column(places)
    header = _has_header(reading, buyer, places) if sheet.header is None else sheet.header
    reading.take(header, buyer, places)
    body = reading.one_a_row(reading.body(header), "choices")
    rows = [[cell_at(row, place) for place in places] for row in body]
    values = {cell for row in rows for cell in row}
    if header and not sheet.picked:
        _check_headings(sheet, buyer, places, rows)

    blanks = {cell for cell in values if not _is_choice(cell)}
    if any(row.count("0") > 1 for row in rows):
        blanks.add("0")
    elif "0" in values and not any("0" in row[:-1] for row in rows):
        reading.note("read 0 as an item (empty those cells if it means no choice)")
    for cell in sorted(blanks - {""}):
        reading.note(f"read {shown(cell)} as no choice")
    ties = cell_lists.split(values - blanks, None, surely=False)
    # pandas writes 3 as 3.0 in a column that has gaps.
    ties |= {cell: [f"{float(cell):.0f}"] for cell in ties if re.fullmatch(_WHOLE_FLOAT, cell)}
    for count, row in enumerate(rows):
        reading.ranked(count, [ties[cell] for cell in row if cell not in blanks])
    reading.note_ranks(counted(len(places), "column") + " of choices")
    reading.has_sides = header
    return reading


def _is_choice(cell: str) -> bool:
    return cell.lower() not in _NO_CHOICE


def _is_nameless(sheet: Sheet) -> bool:
    """Whether the first column holds choices too: its cells repeat, and stand in the others."""
    if sheet.picked or sheet.header or sheet.width < 3 or sheet.one_each(0):
        return False
    others = {cell for row in sheet.rows[:SAMPLE] for cell in row.cells[1:]}
    return sheet.is_text(0) and 2 * len(sheet.values(0) & others) > len(sheet.values(0))


def is_transposed(sheet: Sheet) -> bool:
    """Whether each row is a rank and each column a buyer, as under `Rank, Ann, Bob`."""
    corner, *names = sheet.first
    if sheet.picked or not names_wishes(corner) or any(is_heading(n) or role(n) for n in names):
        return False
    counts = all(c == str(k) or choice_rank(c) == k for k, c in enumerate(sheet.column(0), 1))
    words = [c for k in range(1, sheet.width) for c in sheet.values(k) if answer(c) is None]
    return counts and len(set(words)) < len(words)


def _choice_columns(sheet: Sheet) -> list[int]:
    """Best first: those that are picked, headed as choices or headed alike, or else all."""
    if _is_nameless(sheet):
        return sheet.kept
    if sheet.picked or sheet.header is False:
        return sheet.kept[1:]
    free = [k for k in range(len(sheet.first)) if sheet.roles.get(k) != "comment"]
    ranks = {k: rank for k in free if (rank := choice_rank(sheet.first[k])) is not None}
    if "last" in map(str.lower, sheet.first):  # Then `First` is a name.
        ranks = {k: rank for k, rank in ranks.items() if sheet.first[k].lower() != "first"}
    if len(ranks) > 1 and not any(sheet.first[k] in sheet.values(k) for k in ranks):
        return sorted(ranks, key=ranks.__getitem__)
    others = [k for k in sheet.kept[1:] if sheet.roles.get(k) not in ("name", "e-mail")]
    worded = [k for k in others if not all(map(str.isdigit, sheet.values(k) or {""}))]
    if len(worded) > 1 < len(sheet.rows) - 1 and not any(map(answer, sheet.values(worded[0]))):
        others = worded  # A column of numbers among words is a quota or a rank.
    families: dict[str, list[int]] = {}
    for place in others:
        families.setdefault(family(sheet.heading(place)), []).append(place)
    largest = max(families.values(), key=len, default=[])
    headed = sheet.header or is_heading(sheet.first[0])
    return largest if headed and len(largest) > 1 and sheet.heading(largest[0]) else others


def _has_header(reading: Reading, buyer: int | None, places: list[int]) -> bool:
    sheet = reading.sheet
    corner, headings = sheet.heading(buyer or 0), [sheet.heading(place) for place in places]
    if not corner or is_heading(corner) or role(corner) or any(map(choice_rank, headings)):
        return True
    if not any(headings[1:]) and names_wishes(headings[0]):
        return True
    values = {cell for place in places for cell in sheet.values(place)}
    if not values.isdisjoint(headings):
        return False
    numbers = all(mark(cell) is not None for cell in values)
    alike = len({family(name) for name in headings}) == 1 and not numbers
    own = alike and family(headings[0]) not in map(family, values)
    return reading.note_header(own or (numbers and mark(headings[0]) is None), "a buyer")


def _check_headings(
    sheet: Sheet, buyer: int | None, places: list[int], rows: list[list[str]]
) -> None:
    """Refuse if the columns may be items with their ranks, or hold two sets of choices."""
    headings = [sheet.heading(place) for place in places]
    gaps = any("" in row[:-1] and row[-1] for row in rows)
    itemised = gaps or any(re.search(r"(?i)rank|\]$", name) for name in headings)
    numbers = all(mark(cell) is not None for row in rows for cell in row)
    if itemised and numbers and not sheet.options.format and are_ranks(rows):
        raise Unsure(0, "its numbers may be ranks or items", ["matrix", "choices"])
    ranks = [*map(choice_rank, headings)]
    if None not in ranks and len(set(ranks)) < len(ranks):
        rounds: dict[str, list[int]] = {}
        for place, name in zip(places, headings, strict=True):
            rounds.setdefault(family(name), []).append(place)
        groups = [group for group in [*rounds.values()][:3] if len(group) > 1] + [places]
        offers: list[Offer] = [
            {"format": "choices", "columns": columns_of([buyer or 0, *ks])} for ks in groups
        ]
        raise Unsure(
            0, "it has more than one set of choices", [{"format": "matrix"}] * numbers + offers
        )
