"""Telling an edge list from a matrix, where both could be a table of numbers."""

import re
from functools import cached_property
from itertools import chain

from game.files.headings import is_heading, is_weight, names_value
from game.files.io.input_file import nonzero
from game.files.io.text import TOTAL
from game.files.tables.answers import ANSWERS, answer, is_vote
from game.files.tables.header_rows import are_numbered
from game.files.tables.rows import is_tick, mark
from game.files.tables.rules import Finding, Fit, Rule, first_rule
from game.files.tables.sheet import SAMPLE, Sheet
from game.market.amounts import looks_like_amount, plain_amount

_WHOLE_FLOAT = r"[0-9]+\.0+|[0-9]\.[0-9]*0{9}e\+[0-9]+"
# How well a table fits an edge list, and how well a matrix.
_EDGES, _LIKELY_EDGES = (Fit.CLEAR, Fit.NO), (Fit.LIKELY, Fit.NO)
_MATRIX, _LIKELY_MATRIX = (Fit.POSSIBLE, Fit.CLEAR), (Fit.POSSIBLE, Fit.LIKELY)
_EITHER = Fit.POSSIBLE, Fit.POSSIBLE


class _Table:
    """The first row, the others without totals, and their distinct cells past the first column."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.width = sheet, len(sheet.kept)
        self.first = first = sheet.core[0].cells
        self.body = [row.cells for row in sheet.core[1:] if not TOTAL.fullmatch(row.cells[0])]
        end = -1 if TOTAL.fullmatch(first[-1]) else None
        self.inner = {cell for cells in self.body for cell in cells[1:end]}
        self.firsts = [cells[0] for cells in self.body]
        self.seconds = [cells[1] for cells in self.body or [first] if len(cells) > 1]
        self.ticks = bool(self.body) and all(map(is_tick, self.inner))
        self.weighted = len(first) > 2 and is_weight(first[2])
        self.titled = mark(first[1]) is None
        self.numbered = sheet.header is not False and not sheet.ends and are_numbered(sheet.core)
        # Whole values could pass for the ids of an edge list, which then is the less likely.
        self.valued = sheet.source.weighing and not (len(first) > 2 and names_value(first[2]))

    @cached_property
    def distinct(self) -> bool:
        return len({self.first[0], *self.firsts}) > len(self.firsts)

    @cached_property
    def labelled(self) -> bool:
        return any(mark(cell) is None for cell in self.firsts)

    @cached_property
    def zeros(self) -> bool:
        return any(mark(cell) is False for cells in self.body for cell in cells[2:])

    @cached_property
    def chosen(self) -> bool:
        """Whether it has only whole numbers that never recur in a row, as choices do."""
        rows = ([*filter(None, cells[1:])] for cells in (self.first, *self.body))
        return all(len({*row}) == len(row) and all(map(str.isdigit, row)) for row in rows)

    def is_poll(self) -> bool:
        words = {cell for cell in self.inner if mark(cell) is None}
        few = len(self.inner) <= max(ANSWERS, len(self.first)) and words.isdisjoint(self.first[1:])
        if not (words and few) or len(set(self.firsts)) <= len(self.body) / 2:
            return False
        if all(is_vote(cell) if cell in words else is_tick(cell) for cell in self.inner):
            return True
        rows = [[*filter(None, cells[1:])] for cells in self.body]
        voted = any(map(answer, words)) or 2 * sum(len({*r}) < len(r) for r in rows) >= len(rows)
        later = (cell for cells in self.body for cell in cells[2:])
        return voted and not words.intersection(self.seconds).isdisjoint(later)

    def has_named_ends(self) -> bool:
        grid = self.ticks and len(self.first) > 2 and not self.weighted
        return bool(self.sheet.ends) and not grid

    def has_two_ids(self) -> bool:
        ids = {cell for cells in self.body for cell in cells[1:3]}
        narrow = self.width <= min(5, len(self.sheet.rows) - 1)
        return narrow and all(map(str.isdigit, ids)) and not all(map(is_tick, ids))

    def has_no_corner(self) -> bool:
        short = len(self.first) == self.width - 1 and None not in map(mark, self.inner)
        return short or not self.first[0]

    def has_named_values(self) -> bool:
        named = all(mark(cell) is None for cell in self.first[1:]) and not is_heading(self.first[1])
        # One mistyped cell must not turn a grid's values into items.
        return (
            self.valued and named and bool(self.body) and not self.sheet.is_text(self.sheet.kept[1])
        )

    def is_one_column_of_values(self) -> bool:
        cells = (cell for cells in self.body or [self.first] for cell in cells[1:])
        narrow = len(self.first) == 2 and not is_heading(self.first[1])
        return self.valued and narrow and None not in map(mark, cells)

    def has_fractions(self) -> bool:
        amounts = filter(looks_like_amount, {self.first[1], *self.seconds})
        return not all(float(plain_amount(cell)).is_integer() for cell in amounts)

    def has_worded_items(self) -> bool:
        texts = sum(mark(cell) is None for cell in self.seconds)
        mostly = self.width == 2 or 2 * texts >= len(self.seconds)
        return texts > 0 and (mostly or not any(map(is_tick, self.seconds)))

    def has_only_ticks(self) -> bool:
        return all(map(is_tick, chain(self.inner, self.first, self.firsts)))

    def has_gaps(self) -> bool:
        return False in map(mark, self.inner)

    def is_one_column_of_ticks(self) -> bool:
        headed = self.ticks and self.has_gaps() and self.titled
        return self.width == 2 and (headed or self.has_only_ticks())

    def is_ticked(self) -> bool:
        return (self.ticks and (self.has_gaps() or self.titled)) or self.has_only_ticks()

    def may_be_choices(self) -> bool:
        by_ids = self.distinct and all(map(str.isdigit, self.firsts)) and "0" not in self.inner
        return by_ids and min(self.width, len(self.sheet.rows)) > 4 and self.chosen

    def has_odd_items(self) -> bool:
        """Items called x and y, or ids that were saved as floats, before a column of weights."""
        weights = self.width == 3 and all(nonzero(row.cells[-1]) for row in self.sheet.core)
        words = all(nonzero(cell) is None for cell in self.seconds)
        floats = all(re.fullmatch(_WHOLE_FLOAT, cell) for cell in self.firsts + self.seconds)
        return weights and bool(self.seconds) and (words or floats)

    def has_no_ids(self) -> bool:
        odd = (cell and mark(cell) is not None and not cell.isdigit() for cell in self.firsts)
        return not all(map(str.isdigit, self.seconds)) or any(odd)

    def is_ranked(self) -> bool:
        asked = self.sheet.options.top is not None
        return asked and self.titled and (self.distinct or self.width > 4)

    def is_scored(self) -> bool:
        wide = self.width > 4 and (self.sheet.source.weighing or not self.chosen)
        asked = self.sheet.is_form or self.sheet.options.wanted is not None
        return wide or self.zeros or asked or "0" in self.seconds

    def is_long(self) -> bool:
        return self.labelled or (len(self.sheet.rows) > self.width and not self.zeros)


_RULES: list[Rule[_Table, tuple[Fit, Fit]]] = [
    Rule(_EDGES, "its headings name the bidders and the lots", lambda t: t.sheet.bid_ends),
    Rule(
        _MATRIX,
        "a few answers fill its columns alike",
        lambda t: t.width > 2 and not t.weighted and t.is_poll(),
    ),
    Rule(_EDGES, "its headings name a buyer and an item", _Table.has_named_ends),
    Rule(_EITHER, "ids may follow its row numbers", lambda t: t.numbered and t.has_two_ids()),
    Rule(_MATRIX, "its header starts with an empty corner", _Table.has_no_corner),
    Rule(
        _MATRIX,
        "names stand above its numbers, and no buyer repeats",
        lambda t: t.has_named_values() and len(set(t.firsts)) == len(t.firsts),
    ),
    Rule(_EITHER, "names stand above its numbers, but buyers repeat", _Table.has_named_values),
    Rule(
        _MATRIX,
        "its second column holds fractions",
        lambda t: t.is_one_column_of_values() and t.has_fractions(),
    ),
    Rule(_EITHER, "its second column may be ids or values", _Table.is_one_column_of_values),
    Rule(_EDGES, "its second column holds words", _Table.has_worded_items),
    Rule(_EITHER, "its second column may be ids or ticks", _Table.is_one_column_of_ticks),
    Rule(_EDGES, "it has two columns", lambda t: t.width == 2),
    Rule(_EDGES, "its third column is headed as weights", lambda t: t.weighted and t.width < 5),
    Rule(_EDGES, "its cells stand between double colons", lambda t: "::" in t.sheet.opening),
    Rule(_MATRIX, "its cells say only yes or no", _Table.is_ticked),
    # An edge list is long and narrow, has ids in front, and repeats its buyers.
    Rule(_EITHER, "its numbers may be the items themselves", _Table.may_be_choices),
    Rule(_EITHER, "its second column may be items, before weights", _Table.has_odd_items),
    Rule(_LIKELY_MATRIX, "its first columns hold numbers that are no ids", _Table.has_no_ids),
    Rule(_LIKELY_MATRIX, "--top asks for ranks, and they stand under names", _Table.is_ranked),
    Rule(
        _LIKELY_MATRIX,
        "each name has one row of scores",
        lambda t: t.labelled and t.distinct and t.is_scored(),
    ),
    Rule(_EITHER, "each name has one row of numbers", lambda t: t.labelled and t.distinct),
    Rule(
        _LIKELY_MATRIX,
        "it is wide, and has zeros",
        lambda t: t.width > 4 and t.zeros and not t.labelled,
    ),
    Rule(_LIKELY_EDGES, "it is long and narrow", lambda t: t.width <= 4 and t.is_long()),
    Rule(_EITHER, "its numbers may be ids or cells"),
]


def names_nodes(heading: str) -> bool:
    """Whether it heads the first ends in a general graph, where a vertex may be on either side."""
    return bool(re.match(r"source|from|src|node|vertex|tail|(?:[uvi]|id)1?$", heading, re.I))


def fits(sheet: Sheet) -> tuple[Finding, Finding]:
    """How well the table fits an edge list, and how well a matrix."""
    if sheet.picked:
        count = len(sheet.picked)
        # Without a buyers' column, two columns are more likely items than an item and its weight.
        wide = count > 3 or (count == 3 and sheet.by_rows)
        edges = Fit.NO if wide else Fit.CLEAR
        matrix = Fit.CLEAR if wide else Fit.POSSIBLE if count == 3 else Fit.NO
        name = f"--columns picks {'many' if wide else 'few'} columns"
        return Finding(edges, name), Finding(matrix, name)
    if len(sheet.core[0].cells) < 2:
        return Finding(Fit.NO), Finding(Fit.NO)
    (edges, matrix), name, _ = first_rule(_RULES, _Table(sheet))
    if not matrix and sum(all(map(is_vote, sheet.column(k)[:SAMPLE])) for k in sheet.kept[1:]) > 1:
        return Finding(edges, name), Finding(Fit.POSSIBLE, "two of its columns hold answers")
    return Finding(edges, name), Finding(matrix, name)
