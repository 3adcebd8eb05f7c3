"""A table as the layouts see it: its rows, the options, and what its columns are for."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import takewhile
from typing import Any, TypeVar, cast

from game.errors import InputError
from game.files.headings import (
    Role,
    bidder_and_lot,
    choice_rank,
    is_detail,
    is_heading,
    is_key,
    is_standard,
    is_weight,
    named_ends,
    role,
)
from game.files.io.input_file import Source, nonzero
from game.files.options import BY_ROWS, TableOptions
from game.files.tables.answers import answer
from game.files.tables.header_rows import after_size_line, are_numbered, framed
from game.files.tables.picking import gap_reader, joined, picked_groups
from game.files.tables.rows import Row, cell_at, is_tick, mark

Found = TypeVar("Found")
_STAMP = r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[ T,]+[0-9]{1,2}[:.][0-9]{2}[:.][0-9]{2}.*"
_PERSONAL = ("name", "e-mail", "id")
# The share of different buyers among the rows of a form, where a few answer twice.
_ONE_EACH = 0.9
SAMPLE = 1_000  # Rows that are searched for lists or a grid. More would slow a long edge list.


class Sheet:
    """Columns are known by their places, from 0. The first row may or may not be a header."""

    def __init__(self, source: Source, rows: list[Row], options: TableOptions) -> None:
        self.source = source
        self.notes: list[str] = []
        self.by_rows = options.buyers == BY_ROWS
        if options.missing is not None:
            read = gap_reader(options.missing)
            rows = [row._replace(cells=[*map(read, row.cells)]) for row in rows]
        self.unframed = rows  # With any titles.
        unasked = options.format in (None, "matrix") and options.header is None
        sized = after_size_line(rows, bool(options.format)) if unasked else None
        if sized:
            self.notes.append("took its first line as the size of the matrix")
            rows, options = sized, options._replace(format="matrix", header=False)
        self.options, self.is_sized = options, bool(sized)
        self.opening = "" if source.is_binary else source.text[:20]
        self.rows = framed(rows, options, self.opening[:1] in ('"', " "), self.notes.append)
        self.width = max(len(row.cells) for row in self.rows)
        self.groups = picked_groups(options.columns or (), self.rows[0].cells, self.width)
        self.picked = None if options.columns is None else self._pick()
        self.first = self.rows[0].cells
        self._columns: dict[int, list[str]] = {}
        self._values: dict[int, set[str]] = {}
        self._found: dict[object, Any] = {}

    def once(self, find: Callable[["Sheet"], Found]) -> Found:
        """What `find` says of this sheet, which may take a pass over every cell."""
        if find not in self._found:
            self._found[find] = find(self)
        return cast(Found, self._found[find])

    def column(self, place: int) -> list[str]:
        """The cells below the first row, empty where a row is short."""
        if place not in self._columns:
            self._columns[place] = [cell_at(row, place) for row in self.rows[1:]]
        return self._columns[place]

    def values(self, place: int) -> set[str]:
        if place not in self._values:
            self._values[place] = set(self.column(place)) - {""}
        return self._values[place]

    def heading(self, place: int) -> str:
        return cell_at(self.rows[0], place)

    def rows_above(self, place: int) -> int:
        """How many of the file's rows, with titles and headers, stand above this one of `rows`."""
        line = self.rows[min(place, len(self.rows) - 1)].line
        return sum(1 for _ in takewhile(lambda row: row.line < line, self.unframed))

    def one_each(self, place: int) -> bool:
        """Whether the column has a row for each buyer, and not one for each edge."""
        cells = [cell for cell in self.column(place) if cell]
        return self.by_rows or len({self.heading(place), *cells}) - 1 >= _ONE_EACH * len(cells)

    def _pick(self) -> list[int]:
        """The places that `--columns` names. An empty column stands for the rows as buyers."""
        places = [self.width] * self.by_rows + [group[0] for group in self.groups]
        if len(places) < 2 or len(set(places)) < len(places):
            raise InputError("--columns needs different columns: the buyers', and then the items'")
        if any(len(group) > 1 for group in self.groups):
            self.rows = [joined(row, self.groups) for row in self.rows]
        return places

    @cached_property
    def roles(self) -> dict[int, Role]:
        """The columns of a form that hold no preferences, by their headings and their cells."""
        first = self.first
        ends = named_ends(first)
        if self.options.header is False or len(first) < 3 or len(self.rows) < 2:
            return {}
        standard = ends and is_standard(first[ends[0]], first[ends[1]])
        if standard or self.bid_ends or (first[0] and all(map(is_tick, first))):
            return {}
        if any(map(nonzero, first)) and first[0] and not (role(first[0]) or is_heading(first[0])):
            return {}
        return {place: kind for place in range(len(first)) if (kind := self._role(place))}

    def _role(self, place: int) -> Role | None:
        name = self.first[place]
        kind = "time" if place == 0 and self._starts_with_dates() else role(name)
        if not kind and place > 1 and not is_weight(name):
            return None
        if not self.values(place):
            last = kind == "comment" and place == len(self.first) - 1
            return kind if last or "time" in map(role, self.first) else None
        if place == 0 and are_numbered(self.rows):
            return "counter" if self.is_text(1) or role(self.first[1]) else None
        if kind not in ("id", "counter") and is_weight(name) and self.is_text(place + 1):
            kind = "number"
        if not kind:
            return "time" if self._are_stamps(place) else None
        return kind if self._suits(place, kind) else None

    def _suits(self, place: int, kind: Role) -> bool:
        """Whether the cells bear their heading out. An item may be called Notes or Student."""
        name, cells, values = self.first[place], self.column(place), self.values(place)
        distinct = len(values) == len(cells)
        if kind == "id":
            return distinct and not self._are_scores(place)
        if kind == "counter":
            counts = name.startswith("Unnamed") or (distinct and self.is_text(1))
            return counts and all(map(str.isdigit, values))
        if kind == "number":  # A column of mostly 0 or gaps is an item's, whatever it is called.
            filled = 2 * sum(map(bool, map(nonzero, cells))) > len(cells) and values != {"0", "1"}
            return filled and None not in map(nonzero, values)
        if kind == "e-mail" and not any("@" in value or value == "anonymous" for value in values):
            return False
        return name not in values and (kind == "time" or not self._are_scores(place))

    def _are_stamps(self, place: int) -> bool:
        """Whether a column under an unknown heading says when each row was sent."""
        name, cells = self.first[place], self.column(place)
        if is_heading(name) or re.fullmatch(_STAMP, name) or len(set(cells)) < len(cells):
            return False
        leads = place == 0 or role(self.first[0]) == "id"
        return leads and all(re.fullmatch(_STAMP, cell) for cell in cells)

    def _starts_with_dates(self) -> bool:
        """Whether it is like `Date, Name, Project`, and not an edge list `Date, Name, Hours`."""
        dated = self.first[0].lower() in ("date", "time", "datetime", "date/time", "datum")
        named = role(self.first[1]) in ("name", "e-mail")
        return dated and named and (len(self.first) > 3 or self.is_text(2))

    def _are_scores(self, place: int) -> bool:
        """Whether the column could be one of a grid's. Long numbers are ids."""
        cells = self.values(place)
        short = not all(len(cell) > 3 and cell.isdigit() for cell in cells)
        return place > 0 and short and all(answer(cell) is not None for cell in cells)

    @property
    def is_form(self) -> bool:
        return "time" in self.roles.values()

    def is_text(self, place: int) -> bool:
        return 2 * sum(mark(cell) is None for cell in self.column(place)) > len(self.rows) - 1

    @cached_property
    def kept(self) -> list[int]:
        """The buyers' column, and then those that may hold preferences."""
        everything = list(range(self.width))
        places = [k for k in everything if self.roles.get(k) in (None, *_PERSONAL)]
        if self.picked or not self.roles or not places:
            return self.picked or everything
        leading = self._naming_columns(places)
        buyer = min(leading, key=self._buyer_column_rank) if leading else places[0]
        others = [k for k in places if k != buyer and not self._describes(k, buyer, bool(leading))]
        by_id = is_key(self.first[0]) and self.roles.get(1) == "name"  # As in `id,name,status`.
        if all((by_id and is_detail(self.heading(k))) or self._weighs(k) for k in others):
            return [k for k in everything if k or self.first[0]]  # As in `name,email,count`.
        return [buyer, *others]

    def _naming_columns(self, places: list[int]) -> list[int]:
        """Those of a form's own columns that could name the buyers."""
        leading = list(takewhile(self.roles.__contains__, places))
        if leading or is_heading(self.heading(places[0])):
            return leading
        if not all(map(_is_short_answer, self.values(places[0]))):
            return []
        # The grid starts at once, so the names come later, or the timestamps stand for them.
        names = [k for k in places if self.roles.get(k) in ("name", "e-mail")]
        stamps = [k for k, kind in self.roles.items() if kind == "time" and k < places[0]]
        return [k for k in names + stamps if self.one_each(k)][:1]

    def _weighs(self, place: int) -> bool:
        return is_weight(self.heading(place)) and not self.is_text(place)

    @cached_property
    def halves(self) -> list[int]:
        """The columns of first and of last names, if it has both."""
        names = (k for k, kind in self.roles.items() if kind == "name")
        found = [k for k in names if re.match(r"first|last|sur", self.first[k], re.IGNORECASE)]
        return found if len(found) == 2 and not self.picked else []

    def _buyer_column_rank(self, place: int) -> tuple[bool, int]:
        """Least for the column that best names the buyers."""
        anonymous = len(self.values(place)) < min(2, len(self.rows) - 1)
        kind = self.roles[place]
        return anonymous, 0 if place == 0 and kind != "id" else (*_PERSONAL, "time").index(kind)

    def _describes(self, place: int, buyer: int, personal: bool) -> bool:
        """Whether the column only says more about each buyer."""
        kind = self.roles.get(place)
        if kind is None or place < buyer or [buyer, place] == self.halves:
            return kind is not None
        if kind != "e-mail" and not (personal and kind == "name"):
            return False
        if is_heading(self.first[place]) and "name" not in self.first[place].lower():
            return self.roles.get(buyer) == "e-mail"
        pairs = set(zip(self.column(buyer), self.column(place), strict=True))
        own = len(pairs) == len(set(self.column(buyer))) or self.one_each(buyer)
        return own and not 1 < len(self.values(place)) < len(self.values(buyer)) / 2

    @cached_property
    def core(self) -> list[Row]:
        """The rows with only the kept columns."""
        if self.kept == list(range(self.width)):
            return self.rows
        return [Row(row.line, [cell_at(row, k) for k in self.kept]) for row in self.rows]

    @cached_property
    def header(self) -> bool | None:
        """Whether the first row is a header, if the options or the form's columns tell."""
        if self.options.header is not None:
            return self.options.header
        by_name = any(not re.fullmatch(r"[-+0-9 ]+", str(c)) for c in self.options.columns or ())
        set_aside = not self.picked and len(self.kept) < self.width
        is_joined = self.rows_above(1) > self.rows_above(0) + 1
        if by_name or set_aside or is_joined or len(self.roles) > 1 or self.bid_ends:
            return True
        headed = any(is_heading(name) or choice_rank(name) for name in self.first)
        return True if self.by_rows and self.picked and headed else None

    @cached_property
    def bid_ends(self) -> tuple[int, int] | None:
        """In a list of values, the columns of bidders and lots, unless plainer headings rule."""
        bidder, lot = bidder_and_lot(self.first)
        if not self.source.weighing or self.options.header is False or len(self.first) < 3:
            return None
        if bidder is None or lot is None:
            return None
        named = named_ends(self.first)
        usual = named or ((0, 1) if self.first[0] else (1, 2))
        standard = is_standard(self.first[usual[0]], self.first[usual[1]])
        # The other way round, they are a question for `doubts`, or are meant for --swap.
        return (
            None if standard or named == (bidder, lot) or usual == (lot, bidder) else (bidder, lot)
        )

    @cached_property
    def ends(self) -> tuple[int, int] | None:
        """The buyers' and the items' columns, if the first row names them."""
        if self.options.header is False:
            return None
        if self.bid_ends:
            return self.bid_ends
        found = named_ends(self.first)
        if found and found[0] == self.kept[0] and found[1] in self.kept:
            return found
        found = named_ends([self.heading(place) for place in self.kept])
        return (self.kept[found[0]], self.kept[found[1]]) if found else None

    def buyer_column(self, taken: Sequence[int]) -> int | None:
        """Of the columns not `taken`, the one that names each row's buyer."""
        if self.picked:
            return self.picked[0]
        free = [k for k in self.kept[:1] if k not in taken]
        free += [k for k, kind in self.roles.items() if kind in ("name", "e-mail")]
        free = [k for k in free if k not in taken and self.values(k)]
        distinct = (k for k in free if len(self.values(k)) == len(self.rows) - 1)
        return next(distinct, free[0] if free else None)


def _is_short_answer(cell: str) -> bool:
    return answer(cell) is not None and not (cell.isdigit() and len(cell) > 2)
