"""What a layout makes of a table, or why it is unsure."""

from array import array
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from game.errors import InputError
from game.files.headings import ordinal
from game.files.io.input_file import LineError, shown
from game.files.io.text import TOTAL, unescaped
from game.files.options import BY_ROWS, Offer
from game.files.tables.answers import are_ranks
from game.files.tables.picking import columns_of
from game.files.tables.rows import Row, as_written, cell_at, mark
from game.files.tables.sheet import Sheet
from game.wording import counted


class Unsure(LineError):
    """A refusal that options can settle."""

    def __init__(self, line: int, cause: str, offers: Iterable[Offer | str] = ()) -> None:
        """A name among the `offers` stands for that layout. Each is tried before it is shown."""
        super().__init__(line, cause)
        self.offers = [{"format": offer} if isinstance(offer, str) else offer for offer in offers]


class Reading:
    """Buyers and items by first appearance, and the edges with the cell that weighs each."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.layout = self.rule = ""  # Which layout made it, and why that one.
        self.buyers: dict[str, int] = {}
        self.items: dict[str, int] = {}
        self.starts, self.stops = array("i"), array("i")
        self.weights: list[str] = []
        self.notes: dict[str, tuple[str, list[Offer]]] = {note: ("", []) for note in sheet.notes}
        self.header = self.may_have_header = False
        self.buyer_column: int | None = None
        self.naming: list[int] = []  # That column, or those of the first and the last names.
        self.item_columns: list[int] = []
        self.weight_column: int | None = None
        self.used: set[int] = set()  # The columns that it accounts for. The others are dropped.
        self.is_explicit = False  # Whether standard headings or an option make it an edge list.
        self.dropped = ""  # Which rows it leaves out, if a user should know before choosing it.
        self.totals: list[str] = []  # The labels of the outer rows and columns that it drops.
        self.has_sides = False  # Whether a label on both sides is surely two vertices.

    def buyer(self, cell: str) -> int:
        return self.buyers.setdefault(unescaped(as_written(cell)), len(self.buyers))

    def item(self, cell: str) -> int:
        return self.items.setdefault(unescaped(as_written(cell)), len(self.items))

    def edge(self, buyer: int, item: int, weight: str = "") -> None:
        self.starts.append(buyer)
        self.stops.append(item)
        self.weights.append(as_written(weight))

    def note(self, text: str, effect: str = "", **offer: Any) -> None:
        """Say what was guessed, and what `effect` the options in `offer` would have."""
        self.notes[text] = effect, [offer] if offer else []

    def note_header(self, found: bool, otherwise: str) -> bool:
        self.may_have_header = not found
        role = "a header" if found else otherwise
        text = f"took {shown(', '.join(self.sheet.first))} as {role}"
        self.note(text, "keeps it" if found else "skips it", header=not found)
        return found

    def take(self, header: bool, buyer: int | None, items: Sequence[int]) -> None:
        """Record where the buyers and the items stand."""
        self.header, self.buyer_column, self.item_columns = header, buyer, list(items)
        halves = [k for k in self.sheet.halves if k not in items]
        self.naming = halves if buyer in halves else [] if buyer is None else [buyer]
        self.used.update(self.naming, items)
        if self.sheet.by_rows:
            self.naming = []

    def heading(self, place: int | None) -> str:
        return self.sheet.heading(place) if self.header and place is not None else ""

    def note_ranks(self, what: str) -> None:
        if self.sheet.options.top is None:
            self.note(f"read {what}, all equally wanted", "keeps each buyer's first", top=1)

    def check_ranks(self, rows: Collection[Sequence[str]]) -> None:
        """Refuse `--top` unless each buyer's cells are ranks."""
        if not any(map(ordinal, set().union(*rows))) and not are_ranks(rows):
            lowest = self.sheet.source.offer(wanted=f"<={self.sheet.options.top}")
            fix = f"replace it with {lowest} if the lowest are best"
            raise Unsure(
                0, f"--top needs ranks from 1, and these look like scores; {fix}", ["choices"]
            )

    def body(self, header: bool) -> list[Row]:
        """The rows of buyers: not the header, a repeat of it, or totals."""
        rows = [row for row in self.sheet.rows if not header or row.cells != self.sheet.first]
        name, *cells = rows[-1].cells if rows else [""]
        if TOTAL.fullmatch(name) and all(mark(cell) is not None for cell in cells):
            self.note(f"dropped the totals row on line {rows.pop().line}")
        return rows

    def ranked(self, buyer: int, groups: Sequence[Sequence[str]]) -> None:
        """Add a buyer's items, best first, where a group holds those that tie."""
        top = self.sheet.options.top
        for rank, group in enumerate(filter(None, groups), 1):
            for cell in group:
                item = self.item(cell)
                if top is None or rank <= top:
                    self.edge(buyer, item)

    def one_a_row(self, body: list[Row], layout: str) -> list[Row]:
        """Add a buyer for each row, by its name or else by its number. Gives those rows."""
        sheet = self.sheet
        # Where a form's layout is asked for, a later answer replaces an earlier.
        keep = sheet.options.duplicates or (
            "last" if sheet.is_form and sheet.options.format else None
        )
        if keep not in (None, "first", "last"):
            raise InputError("--duplicates keeps one of a buyer's rows; give first or last")
        rows: dict[str, Row] = {}
        for count, row in enumerate(body, 1):
            name = self.name_in(row, count)
            if not name or (unescaped(name) in rows and not keep):
                raise self._unnamed(row, name, layout)
            if keep == "last" or unescaped(name) not in rows:
                rows[unescaped(name)] = row
            self.buyer(name)
        if lost := len(body) - len(rows):
            kept, other = ("a later", "earlier") if keep == "last" else ("an earlier", "later")
            self.dropped = f"{kept} answer replaces {counted(lost, f'{other} one')}"
            self.note(self.dropped)
        if self.buyer_column is None and sheet.roles:
            self.note("numbered the buyers by row")
        elif self.buyer_column and self.naming:
            names = (name_of(sheet, k, self.header) for k in self.naming)
            self.note(f"the buyers are {' and '.join(names)}")
        return list(rows.values())

    def _unnamed(self, row: Row, name: str, layout: str) -> Unsure:
        """The refusal of a row that has no label, or another row's."""
        stamps = [k for k, kind in self.sheet.roles.items() if kind in ("time", "id")]
        apart: list[Offer] = [{"columns": columns_of([k, *self.item_columns])} for k in stamps[:1]]
        apart.append({"buyers": BY_ROWS})
        if not name:
            return Unsure(row.line, "a row has no label; give it one or delete it", apart)
        cause = f"two rows have the label {shown(name)}; rename or delete one"
        last: Offer = {"format": layout} if self.sheet.is_form else {"duplicates": "last"}
        joining = [] if self.sheet.is_form else ["edges", "lists"]
        return Unsure(row.line, cause, [*joining, last, *apart])

    def name_in(self, row: Row, count: int) -> str:
        """The buyer of a row, which is the `count`th."""
        if not self.naming:
            return self.sheet.source.row_names.get(row.line, str(count))
        return " ".join([as_written(cell_at(row, k)) for k in self.naming]).strip()


def name_of(sheet: Sheet, place: int, header: bool = True) -> str:
    return shown(sheet.heading(place)) if header and sheet.heading(place) else str(place + 1)
