"""A table with a row for each buyer, and its first, second and further choices in columns."""

import re
from functools import cached_property
from itertools import combinations, pairwise

from game.errors import InputError
from game.files.headings import choice_rank, family, is_heading, names_several, names_wishes, role
from game.files.io.input_file import shown
from game.files.options import Offer
from game.files.tables.answers import answer, are_ranks
from game.files.tables.layouts import cell_lists
from game.files.tables.picking import columns_of
from game.files.tables.reading import Reading, Unsure
from game.files.tables.rows import MISSING, cell_at, is_tick, mark
from game.files.tables.rules import Finding, Fit, Rule, finding
from game.files.tables.sheet import SAMPLE, Sheet
from game.wording import counted

_WHOLE_FLOAT = r"[0-9]{1,15}\.0|[0-9](\.[0-9]0*)?[eE]\+0[1-9]|[0-9](\.0+)?[eE]\+00"
_NO_CHOICE = {"", "-", "--", "–", "—", "-1", "no choice", "no preference", *MISSING}


class _Columns:
    """The columns that would be the choices."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.places = sheet, sheet.once(_choice_columns)
        self.headings = [sheet.heading(place) for place in self.places]
        self.titled = sheet.header is not False and all(map(choice_rank, self.headings))

    @cached_property
    def rows(self) -> list[list[str]]:
        rows = self.sheet.rows[1:]
        return [[c for k in self.places if _is_choice(c := cell_at(row, k))] for row in rows]

    @cached_property
    def values(self) -> set[str]:
        return {cell for row in self.rows for cell in row}

    @cached_property
    def words(self) -> set[str]:
        return {cell for cell in self.values if answer(cell) is None}

    def lack_buyers(self) -> bool:
        buyer = self.sheet.buyer_column(self.places)
        return not self.titled and (buyer is None or not self.sheet.one_each(buyer))

    def are_scores(self) -> bool:
        scores = (re.search(r"[.,][0-9]*[1-9]|^-", cell) for cell in self.values)
        return all(map(is_tick, self.values)) or (not self.words and any(scores))

    def recur(self) -> bool:
        """Scores and answers recur within a row, and choices hardly do."""
        repeats = sum(len(set(row) - {"0"}) < len(row) - row.count("0") for row in self.rows)
        return 2 * repeats >= len(self.rows)

    def are_words(self) -> bool:
        return 2 * len(self.words) > len(self.values)

    def may_be_options(self) -> bool:
        """`Option 2` may also be an item with scores."""
        return self.recur() or (not self.are_words() and "option" in self.headings[0].lower())

    def are_ids(self) -> bool:
        gaps = any("" in row.cells[:-1] and row.cells[-1] for row in self.sheet.rows[1:])
        whole = all(re.fullmatch(r"[0-9]+(\.0)?", cell) for cell in self.values)
        return whole and not gaps and "0" not in self.values

    def are_ragged(self) -> bool:
        """No matrix or edge list has rows that end at many different places."""
        lengths = {len(row.cells) for row in self.sheet.rows[1:]}
        numbered = all(name.isdigit() for name in self.headings if name)
        return numbered and len(lengths) > 1 and max(lengths) > 3


_RULES: list[Rule[_Columns, Fit]] = [
    Rule(Fit.NO, "it is too small", lambda c: min(len(c.places), len(c.sheet.rows)) < 2),
    Rule(
        Fit.POSSIBLE,
        "its first column may hold choices too",
        lambda c: c.lack_buyers() and _is_nameless(c.sheet),
    ),
    Rule(Fit.NO, "its buyers repeat", _Columns.lack_buyers),
    Rule(Fit.NO, "its cells are ticks or scores", _Columns.are_scores),
    Rule(Fit.POSSIBLE, "its headings may be choices", lambda c: c.titled and c.may_be_options()),
    Rule(Fit.MARKED, "its headings number the choices", lambda c: c.titled),
    Rule(Fit.NO, "its cells recur within a row", _Columns.recur),
    Rule(
        Fit.MARKED,
        "its columns hold words of one kind",
        lambda c: c.are_words() and _are_alike(c.sheet, c.places, c.words),
    ),
    Rule(Fit.POSSIBLE, "several of its columns hold words", _Columns.are_words),
    Rule(Fit.NO, "its numbers are no ids", lambda c: not c.are_ids()),
    Rule(Fit.MARKED, "its rows of numbers differ in length", _Columns.are_ragged),
    Rule(Fit.POSSIBLE, "its numbers may be items"),
]


def fit(sheet: Sheet) -> Finding:
    return finding(_RULES, _Columns(sheet))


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

    blanks = _blanks(reading, rows, values)
    ties = cell_lists.split(values - blanks, None, surely=False)
    # pandas writes 3 as 3.0 in a column that has gaps.
    ties |= {cell: [f"{float(cell):.0f}"] for cell in ties if re.fullmatch(_WHOLE_FLOAT, cell)}
    for count, row in enumerate(rows):
        reading.ranked(count, [ties[cell] for cell in row if cell not in blanks])
    reading.note_ranks(counted(len(places), "column") + " of choices")
    reading.has_sides = header
    return reading


def _blanks(reading: Reading, rows: list[list[str]], values: set[str]) -> set[str]:
    """The cells that are no choice."""
    if reading.sheet.options.missing is not None:
        return {""}
    blanks = {cell for cell in values if not _is_choice(cell)}
    codes = all(re.fullmatch("[A-Z]{2}", cell) for cell in values - blanks)
    if codes and any(a == "NA" and b not in blanks for row in rows for a, b in pairwise(row)):
        gaps = ",".join(sorted(blanks - {"", "NA"}))
        offers = [{"missing": gaps}, {"missing": f"NA,{gaps}".strip(",")}]
        raise Unsure(0, "'NA' may be an item, like the other codes, or no choice", offers)
    if any(row.count("0") > 1 for row in rows):
        blanks.add("0")
    elif "0" in values and not any("0" in row[:-1] for row in rows):
        reading.note(
            "read 0 as an item", "reads it as no choice", missing=["0", *sorted(blanks - {""})]
        )
    for cell in sorted(blanks - {""}):
        others = sorted(blanks - {"", cell})
        keeping = {"missing": others} if cell.isalpha() else {}
        reading.note(f"read {shown(cell)} as no choice", "keeps it as an item", **keeping)
    return blanks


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
    return titled_columns(sheet) or _alike_columns(sheet)


def titled_columns(sheet: Sheet) -> list[int]:
    """Those headed as `1st choice` is, best first, if there are several."""
    free = [k for k in range(len(sheet.first)) if sheet.roles.get(k) != "comment"]
    ranks = {k: rank for k in free if (rank := choice_rank(sheet.first[k])) is not None}
    if "last" in map(str.lower, sheet.first):  # Then `First` is a name.
        ranks = {k: rank for k, rank in ranks.items() if sheet.first[k].lower() != "first"}
    if len(ranks) < 2 or any(sheet.first[k] in sheet.values(k) for k in ranks):
        return []
    return sorted(ranks, key=ranks.__getitem__)


def _alike_columns(sheet: Sheet) -> list[int]:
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
