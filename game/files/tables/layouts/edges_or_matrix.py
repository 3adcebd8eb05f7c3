"""Telling an edge list from a matrix, where both could be a table of numbers."""

import re
from itertools import chain
from typing import Literal, NamedTuple

from game.files.headings import is_weight
from game.files.io.input_file import nonzero
from game.files.io.text import TOTAL
from game.files.tables.answers import ANSWERS, answer, is_vote
from game.files.tables.header_rows import are_numbered
from game.files.tables.layouts import values
from game.files.tables.reading import Fit
from game.files.tables.rows import is_tick, mark
from game.files.tables.sheet import SAMPLE, Sheet

_WHOLE_FLOAT = r"[0-9]+\.0+|[0-9]\.[0-9]*0{9}e\+[0-9]+"
_Verdict = Literal["edges", "matrix", "either"] | None


class _Parts(NamedTuple):
    """The first row, the others without totals, and their distinct cells past the first column."""

    first: list[str]
    body: list[list[str]]
    inner: set[str]
    width: int

    @property
    def ticks(self) -> bool:
        return bool(self.body) and all(map(is_tick, self.inner))

    @property
    def weighted(self) -> bool:
        return len(self.first) > 2 and is_weight(self.first[2])

    @property
    def seconds(self) -> list[str]:
        return [cells[1] for cells in self.body or [self.first] if len(cells) > 1]


def names_nodes(heading: str) -> bool:
    """Whether it heads the first ends in a general graph, where a vertex may be on either side."""
    return bool(re.match(r"source|from|src|node|vertex|tail|(?:[uvi]|id)1?$", heading, re.I))


def fits(sheet: Sheet) -> tuple[Fit, Fit]:
    """How well the table fits an edge list, and how well a matrix."""
    first = sheet.core[0].cells
    if len(first) < 2:
        return Fit.NO, Fit.NO
    body = [row.cells for row in sheet.core[1:] if not TOTAL.fullmatch(row.cells[0])]
    end = -1 if TOTAL.fullmatch(first[-1]) else None
    table = _Parts(first, body, {cell for cells in body for cell in cells[1:end]}, len(sheet.kept))
    clear = (_by_header, _by_values, _by_cells)
    tests = *((test, Fit.CLEAR) for test in clear), (_by_numbers, Fit.LIKELY)
    layout, fit = next((found, fit) for test, fit in tests if (found := test(sheet, table)))
    if layout == "edges":
        return fit, Fit.POSSIBLE if _has_grid(sheet) else Fit.NO
    return Fit.POSSIBLE, fit if layout == "matrix" else Fit.POSSIBLE


def _by_header(sheet: Sheet, table: _Parts) -> _Verdict:
    first, body, inner, width = table
    if width > 2 and not table.weighted and _is_poll(first, body, inner):
        return "matrix"
    if sheet.ends and not (table.ticks and len(first) > 2 and not table.weighted):
        return "edges"
    if sheet.header is not False and not sheet.ends and are_numbered(sheet.core):
        ids = {cell for cells in body for cell in cells[1:3]}
        pairs = all(map(str.isdigit, ids)) and not all(map(is_tick, ids))
        return "either" if pairs and width <= min(5, len(sheet.rows) - 1) else "matrix"
    no_corner = len(first) == width - 1 and all(mark(cell) is not None for cell in inner)
    return "matrix" if no_corner or not first[0] else None


def _by_values(sheet: Sheet, table: _Parts) -> _Verdict:
    return values.by_values(sheet) if sheet.source.weighing else None


def _by_cells(sheet: Sheet, table: _Parts) -> _Verdict:
    """Words in the second column are items, and ticks everywhere are a grid."""
    first, body, inner, width = table
    seconds = table.seconds
    texts = sum(mark(cell) is None for cell in seconds)
    if texts and (width == 2 or 2 * texts >= len(seconds) or not any(map(is_tick, seconds))):
        return "edges"
    all_ticks = all(map(is_tick, chain(inner, first, (cells[0] for cells in body))))
    gaps, named = any(mark(cell) is False for cell in inner), mark(first[1]) is None
    if width == 2:
        return "either" if all_ticks or (table.ticks and gaps and named) else "edges"
    if (table.weighted and width < 5) or "::" in sheet.opening:
        return "edges"
    return "matrix" if all_ticks or (table.ticks and (gaps or named)) else None


def _by_numbers(sheet: Sheet, table: _Parts) -> _Verdict:
    """An edge list is long and narrow, has ids in front, and repeats its buyers."""
    first, body, _, width = table
    firsts, seconds = [cells[0] for cells in body], table.seconds
    distinct = len({first[0], *firsts}) > len(firsts)
    # With no header, whole numbers that never recur in a row may be the items themselves.
    rows = ([*filter(None, cells[1:])] for cells in (first, *body))
    chosen = all(len({*row}) == len(row) and all(map(str.isdigit, row)) for row in rows)
    by_ids = distinct and all(map(str.isdigit, firsts)) and "0" not in table.inner
    if chosen and by_ids and min(width, len(sheet.rows)) > 4:
        return "either"
    if not all(cell.isdigit() for cell in seconds):
        # Items called x and y, or ids that were saved as floats, before a column of weights.
        weights = width == 3 and all(nonzero(row.cells[-1]) for row in sheet.core)
        words = all(nonzero(cell) is None for cell in seconds)
        floats = all(re.fullmatch(_WHOLE_FLOAT, cell) for cell in firsts + seconds)
        return "either" if weights and (words or floats) else "matrix"
    if any(cell and mark(cell) is not None and not cell.isdigit() for cell in firsts):
        return "matrix"
    labelled = any(mark(cell) is None for cell in firsts)
    zeros = any(mark(cell) is False for cells in body for cell in cells[2:])
    if sheet.options.top is not None and mark(first[1]) is None and (distinct or width > 4):
        return "matrix"
    if labelled and distinct:
        wide = width > 4 and (sheet.source.weighing or not chosen)
        scored = sheet.is_form or sheet.options.wanted is not None
        return "matrix" if wide or zeros or scored or "0" in seconds else "either"
    if width > 4:
        return "matrix" if zeros and not labelled else "either"
    return "edges" if labelled or (len(sheet.rows) > width and not zeros) else "either"


def _has_grid(sheet: Sheet) -> bool:
    """Whether a matrix is worth offering, since two columns hold a poll's answers."""
    return sum(all(map(is_vote, sheet.column(k)[:SAMPLE])) for k in sheet.kept[1:]) > 1


def _is_poll(first: list[str], body: list[list[str]], inner: set[str]) -> bool:
    """Whether a few words fill the columns alike, and some are answers or recur within a row."""
    words = {cell for cell in inner if mark(cell) is None}
    if not words or not words.isdisjoint(first[1:]) or len(inner) > max(ANSWERS, len(first)):
        return False
    if len({cells[0] for cells in body}) <= len(body) / 2:
        return False
    if all(is_vote(cell) if cell in words else is_tick(cell) for cell in inner):
        return True
    seconds = {cells[1] for cells in body if len(cells) > 1}
    rows = [[*filter(None, cells[1:])] for cells in body]
    voted = any(map(answer, words)) or 2 * sum(len({*r}) < len(r) for r in rows) >= len(rows)
    return voted and not (seconds & words).isdisjoint(c for cells in body for c in cells[2:])
