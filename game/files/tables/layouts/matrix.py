"""A table with a row for each buyer and a column for each item."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product

from game.files.headings import heads_labels, is_heading, ordinal, role
from game.files.io.input_file import LineError, nonzero, shown
from game.files.io.text import TOTAL
from game.files.options import BY_ROWS, Offer
from game.files.tables.answers import answer, guesses, is_vote, verdicts
from game.files.tables.layouts import edges_or_matrix
from game.files.tables.layouts.values import check_amounts
from game.files.tables.picking import columns_of
from game.files.tables.reading import Reading, Unsure
from game.files.tables.rows import MISSING, Row, is_tick, mark
from game.files.tables.rules import Finding
from game.files.tables.sheet import Sheet
from game.graph import numbered

# Web of Life puts the sampling effort in a row or a column of its own.
_EFFORT = re.compile(r"(?:num\.|numbers?) of \w.*|frequency of occurrences?\W*", re.IGNORECASE)
_SEATS = re.compile(r"capacit(?:y|ies)|copies|seats|places|slots|quota|maximum", re.IGNORECASE)
_LABELS = ("name", "e-mail")
_MARGIN = re.compile(r"|\(?all\)?|count|degree|(?:.* )?(?:totals?|sum)(?: .*)?", re.IGNORECASE)


def fit(sheet: Sheet) -> Finding:
    return sheet.once(edges_or_matrix.fits)[1]


def read(sheet: Sheet) -> Reading:
    reading, rows = Reading(sheet), _rectangle(sheet)
    header = _has_header(reading, rows) if sheet.header is None else sheet.header
    body, places = _take_grid(reading, rows, header)
    wanted = _verdicts(reading, body, places)
    by_line = {row.line: row for row in body}
    whole = reading.one_a_row([row for row in sheet.rows if row.line in by_line], "matrix")
    _add_items(reading, rows[0], places)
    for count, row in enumerate(by_line[row.line] for row in whole):
        for item, place in enumerate(places):
            if wanted[row.cells[place]]:
                reading.edge(count, item, row.cells[place])
    if reading.buyer_column is None and not header:
        reading.note("read as a matrix with no labels")
    reading.has_sides = len(whole) != len(places)
    complete = len(reading.starts) == len(whole) * len(places) > 1
    if complete and len(wanted) > 1 and not sheet.source.weighing:
        reading.note("every buyer wants every item", "keeps ranks 1 and 2", top=2)
    return reading


def _take_grid(reading: Reading, rows: list[Row], header: bool) -> tuple[list[Row], list[int]]:
    """The buyers' rows, and the items' places in them: not the labels, and no totals."""
    sheet, first, body = reading.sheet, rows[0].cells, rows[header:]
    corner = first[0] if header else None
    labelled = bool(
        sheet.picked or sheet.kept[0] in sheet.roles or _has_labels(reading, corner, body)
    )
    kept = sheet.kept if sheet.core is not sheet.rows else list(range(len(first)))
    names = [] if sheet.picked else [k for k in kept[1:] if sheet.roles.get(k) in _LABELS]
    places = [k for k in range(labelled, len(first)) if kept[k] not in names]
    if labelled and not (sheet.by_rows and sheet.picked):
        body = _without_total_rows(reading, body, places)
    if header:
        places = _without_total_columns(reading, first, body, places)
    reading.used.update(k for n, k in enumerate(kept) if n not in places and k not in names)
    if not sheet.picked:
        places = _without_foreign_columns(sheet, body, places)
    items = [kept[place] for place in places]
    buyer = sheet.buyer_column(items) if sheet.roles else kept[0]
    reading.take(header, buyer if labelled else None, items)
    return body, places


def _add_items(reading: Reading, first: Row, places: list[int]) -> None:
    for count, place in enumerate(places):
        label = first.cells[place] if reading.header else str(count + 1)
        if not label:
            raise LineError(first.line, "a column has no label; give it one or delete it")
        if reading.item(label) < count:
            cause = f"two columns have the label {shown(label)}; rename one"
            raise Unsure(first.line, cause, ["edges", "choices"])


def _rectangle(sheet: Sheet) -> list[Row]:
    rows = sheet.core
    top, first, _ = rows[0]
    no_corner = len(rows) > 1 and len(first) == len(rows[1].cells) - 1  # As R writes tables.
    if no_corner and (not all(map(is_tick, first)) if sheet.header is None else sheet.header):
        first = ["", *first]
        rows = [Row(top, first), *rows[1:]]
    for line, cells, _ in rows:
        if len(cells) != len(first):
            cause = f"this row has {len(cells)} cells, but line {top} has {len(first)}"
            raise Unsure(line, cause, ["choices"])
    return rows


def _verdicts(reading: Reading, body: list[Row], places: list[int]) -> dict[str, bool | None]:
    """Whether each of the cells is an edge."""
    sheet, options = reading.sheet, reading.sheet.options
    cells = dict.fromkeys(row.cells[place] for row in body for place in places)
    wanted = verdicts(cells, options.wanted, options.top)
    if sheet.source.weighing:
        check_amounts(reading, body, places, wanted)
        return wanted
    for row, place in product(body, places) if None in wanted.values() else ():
        if wanted[cell := row.cells[place]] is None:
            cause = f"{shown(cell)} in column {sheet.kept[place] + 1} is not clearly yes or no"
            offers = [{"wanted": words} for words in guesses(cells)]
            raise Unsure(row.line, f"{cause}; correct it", [*offers, "choices"])
    if options.top is not None:
        reading.check_ranks([[row.cells[k] for k in places] for row in body])
        reading.note("read the cells as ranks, with 1 best")
    if options.wanted is None:
        _note_verdicts(reading, wanted)
    return wanted


def _note_verdicts(reading: Reading, wanted: dict[str, bool | None]) -> None:
    for cell in (cell for cell in wanted if len(cell) > 1 and cell.lower() in MISSING):
        reading.note(f"read {shown(cell)} as no edge")
    if words := [c for c in wanted if wanted[c] and mark(c) is None and not ordinal(c)]:
        reading.note(f"read {', '.join(map(shown, words))} as wanted")
    if any(wanted[cell] and cell.startswith("-") for cell in wanted):
        reading.note("negative numbers count as wanted", "drops them", wanted=">0")


def _without_foreign_columns(sheet: Sheet, body: list[Row], places: list[int]) -> list[int]:
    """Not those with none of the grid's answers: a class, a second name, a mark among ticks."""
    columns = {place: {row.cells[place] for row in body} for place in places}
    counts = Counter(cell for cells in columns.values() for cell in cells)
    ticked = sum(all(map(is_tick, cells)) and any(map(mark, cells)) for cells in columns.values())
    asked = verdicts(counts, sheet.options.wanted, None)
    worded = any(answer(cell) and nonzero(cell) is None for cell in counts)

    def is_foreign(cells: set[str]) -> bool:
        if all(nonzero(cell) for cell in cells) and not all(map(is_tick, cells)):
            unlike = worded or min(map(len, cells)) > 2
            return unlike and ticked >= max(2, len(places) / 2) and not sheet.source.weighing
        return any(cells) and not any(is_vote(c) or asked[c] or counts[c] > 1 for c in cells if c)

    own = [place for place in places if not is_foreign(columns[place])]
    return own if own and len(body) > 1 else places


def _are_ids(cells: Sequence[str]) -> bool:
    distinct = all(cell.isdigit() for cell in cells) and len(set(cells)) == len(cells)
    return distinct and not all(map(is_tick, cells))


def _counts_up(cells: Sequence[str]) -> bool:
    return len(cells) > 2 and numbered(len(cells)) in (tuple(cells), (*cells[1:], str(len(cells))))


def _look_like_ids(reading: Reading, rows: list[Row]) -> bool:
    """Whether the first column's numbers are far longer than the others, as ids are."""
    others = {cell for row in rows for cell in row.cells[1:]}
    digits = max((len(re.split("[.,]", cell)[0]) for cell in others), default=0)
    longer = all(len(row.cells[0]) > digits + 2 for row in rows)
    return longer and len(rows) > 1 and not reading.sheet.source.weighing


def _only_ticks(rows: list[Row]) -> bool:
    return all(is_tick(cell) for row in rows for cell in row.cells[1:])


def _has_header(reading: Reading, rows: list[Row]) -> bool:
    def numbers_are_labels() -> bool:
        reading.note("took the first row's numbers as labels", "reads them as cells", header=False)
        return True

    corner, *rest = first = rows[0].cells
    below = {cell for row in rows[1:] for cell in row.cells[1:]}
    if any(
        mark(cell) is None and not (answer(cell) is not None and cell in below)
        for cell in rest or first
    ) or is_heading(corner):
        return True
    distinct = len(set(rest)) == len(rest) and all(rest)
    if not corner and distinct and all(row.cells[0] for row in rows[1:]):
        return not set(rest) <= {"0", "1"} or numbers_are_labels()
    if distinct and all(map(str.isalpha, rest)) and below.isdisjoint(rest):
        return any(nonzero(cell) is not None for cell in below)
    if _are_ids(rest) and len(rows) > 1 and _only_ticks(rows[1:]):
        return numbers_are_labels()
    if _are_ids(rest) and mark(corner) is None and _are_ids([row.cells[0] for row in rows[1:]]):
        return numbers_are_labels()
    rising = len(rest) > 2 and _are_ids(rest) and rest == sorted(rest, key=lambda c: c.zfill(20))
    if _counts_up(rest) or _counts_up(first) or (rising and mark(corner) is None):
        cause = "its first row may be labels or cells"
        raise Unsure(0, cause, [{"header": True}, {"header": False}, "choices"])
    return False


def _has_labels(reading: Reading, corner: str | None, body: list[Row]) -> bool:
    firsts = [row.cells[0] for row in body]
    texts = sum(mark(cell) is None for cell in firsts)
    if corner is not None and (not corner or heads_labels(corner) or role(corner) in _LABELS):
        return True
    if texts and (2 * texts >= len(firsts) or len(set(firsts)) == len(firsts)):
        if 2 * texts < len(firsts):
            reading.note("took the first column as labels, though most of it is numbers")
        return True
    if reading.sheet.by_rows or (corner is None and reading.sheet.header is False):
        return False
    if _are_ids(firsts) and (
        _only_ticks(body) or _counts_up(firsts) or _look_like_ids(reading, body)
    ):
        if reading.sheet.source.weighing:
            cells: Offer = {"header": False} if corner is None else {"buyers": BY_ROWS}
            labels = {"format": "matrix", "columns": columns_of(reading.sheet.kept)}
            raise Unsure(0, "its first column may be labels or values", [labels, cells])
        reading.note("took the first column's numbers as labels")
        return True
    if corner is not None:
        every = columns_of(reading.sheet.kept)
        text = f"took {shown(corner)} as an item"
        reading.note(text, "takes its cells as labels", format="matrix", columns=every)
    return False


def _without_total_rows(reading: Reading, body: list[Row], places: list[int]) -> list[Row]:
    for row in {row.line: row for row in body[:1] + body[-1:]}.values():
        name = row.cells[0]
        others = [other for other in body if other is not row]
        lines = ([other.cells[place] for other in others] for place in places)
        cells = [row.cells[place] for place in places]
        seats = _SEATS.fullmatch(name) and not reading.sheet.source.weighing
        if (seats and all(map(nonzero, cells))) or _is_margin(reading, name, cells, lines):
            reading.note(f"dropped the row {shown(name)} on line {row.line}")
            reading.totals.append(name)
            body = others
    return body


def _without_total_columns(
    reading: Reading, first: list[str], body: list[Row], places: list[int]
) -> list[int]:
    for place in {*places[:1], *places[-1:]}:
        if reading.sheet.picked:
            if TOTAL.fullmatch(first[place]):
                reading.note(f"kept {shown(first[place])} as an item, since --columns names it")
            continue
        lines = ([row.cells[k] for k in places if k != place] for row in body)
        if _is_margin(reading, first[place], [row.cells[place] for row in body], lines):
            reading.note(f"dropped the column {shown(first[place])}")
            reading.totals.append(first[place])
            places = [k for k in places if k != place]
    return [k for k in places if first[k] or any(row.cells[k] for row in body)]


def _is_margin(reading: Reading, name: str, totals: list[str], lines: Iterable[list[str]]) -> bool:
    """Whether an outer row or column sums up the others, by its name or by its numbers."""
    if TOTAL.fullmatch(name) or _EFFORT.fullmatch(name):
        return _adds_up(totals, lines)
    if name.lower() == "count" and any(totals):  # Doodle's counts of yes, or of yes:maybe:no.
        lines = list(lines)
        worded = not any(nonzero(cell) is not None for cells in lines for cell in cells)
        if worded and all(re.fullmatch(r"[0-9:]*", total) for total in totals):
            return True
    sums = 0
    for total, cells in zip(totals, lines, strict=True):
        terms = [_amount(cell) for cell in cells if answer(cell)]
        if not math.isclose(_amount(total), sum(terms)):
            return False
        sums += len(terms) > 1
    # A few sums can agree by chance, so they need the name's support.
    # Among values, such a column may well be a bundle.
    telling = sums > 4 and not reading.sheet.source.weighing
    if telling or (any(map(mark, totals)) and _MARGIN.fullmatch(name[:60])):
        return True
    if sums > 1:
        reading.note(f"kept {shown(name)}, though it is the sum of the others (name it Total)")
    return False


def _amount(cell: str) -> float:
    try:
        return float(cell.replace(",", ".")) if answer(cell) else 0
    except ValueError:
        return 1


def _adds_up(totals: list[str], lines: Iterable[list[str]]) -> bool:
    """False for ticks that are not the lines' counts: a buyer or an item can be called Total."""
    if not all(map(is_tick, totals)) or not any(totals):
        return True
    counts = (sum(bool(answer(cell)) for cell in cells) for cells in lines)
    return all(count == mark(total) for count, total in zip(counts, totals, strict=True))
