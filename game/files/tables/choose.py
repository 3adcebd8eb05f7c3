"""A table with its options, and the choice of its layout."""

from typing import NamedTuple, Protocol

from game.errors import InputError
from game.files.headings import is_heading, role
from game.files.io.input_file import Source
from game.files.options import NO_VALUES, Offer, TableOptions
from game.files.tables import doubts, unused_columns
from game.files.tables.layouts import choices, edge_list, lines, lists, matrix
from game.files.tables.reading import Reading, Unsure
from game.files.tables.rows import Row, mark
from game.files.tables.rules import Finding, Fit
from game.files.tables.sheet import Sheet


class Layout(Protocol):
    def fit(self, sheet: Sheet) -> Finding: ...
    def read(self, sheet: Sheet) -> Reading: ...


LAYOUTS: dict[str, Layout] = {
    "edges": edge_list,
    "matrix": matrix,
    "choices": choices,
    "lists": lists,
    "lines": lines,
}


class Table(NamedTuple):
    source: Source
    rows: list[Row]
    options: TableOptions

    def sheet(self, offer: Offer | None = None) -> Sheet:
        options = self.options._replace(**offer or {})
        if options.header_rows is not None:
            if options.header is False:
                raise InputError("--header-rows and --no-header disagree; give only one")
            options = options._replace(header=True)
        return Sheet(self.source, self.rows, options)

    def read(self, offer: Offer | None = None) -> Reading:
        """In the layout that is asked for, or in the one that fits best, alone."""
        sheet = self.sheet(offer)
        if sheet.by_rows and sheet.picked and sheet.header is None:
            return self.read((offer or {}) | {"header": _has_header(sheet)})
        if asked := _asked(sheet):
            return _read_as(sheet, *asked)
        return _guess(sheet)


def findings(sheet: Sheet) -> dict[str, Finding]:
    return {name: layout.fit(sheet) for name, layout in LAYOUTS.items()}


def _has_header(sheet: Sheet) -> bool:
    """With no buyers' column there is no corner to go by, so only a grid can tell."""
    places = [group[0] for group in sheet.groups]
    words = [mark(sheet.heading(place)) is None for place in places]
    if any(map(sheet.is_text, places)) or any(words) != all(words):
        raise Unsure(0, "its first row may be a header", [{"header": True}, {"header": False}])
    return all(words)


def _asked(sheet: Sheet) -> tuple[str, str] | None:
    """The layout that an option settles, and which option that is."""
    options = sheet.options
    name, rule = options.format, "--format says so"
    if sheet.is_sized:
        rule = "its first line gives the size of the rest"
    elif not name and options.separator is not None:
        name, rule = "lines" if lines.fit(sheet).fit else "lists", "--separator asks for lists"
    elif not name and options.values not in (None, NO_VALUES):
        name, rule = "edges", "--values names one column"
    if options.separator is not None and name not in ("lists", "lines"):
        raise InputError(f"--separator does not apply to the format {name}; leave it out")
    if options.values not in (None, NO_VALUES) and name != "edges":
        raise InputError(f"--values does not apply to the format {name}; leave it out")
    return (name, rule) if name else None


def _guess(sheet: Sheet) -> Reading:
    titled = is_heading(sheet.first[0]) or role(sheet.first[0])
    if len(sheet.rows) == 1 and titled and sheet.header is None and not sheet.ends:
        raise Unsure(0, "it holds a header and no rows; add the buyers' rows")
    if choices.is_transposed(sheet):
        raise InputError("its buyers seem to head the columns; transpose it, to a row for each")
    found = findings(sheet)
    fits = {name: finding.fit for name, finding in found.items()}
    best = max(fits.values())
    layout, *tied = (name for name, fit in fits.items() if fit == best)
    if best and (tied or best == Fit.POSSIBLE):
        offers = [layout, *tied, "matrix"] if fits["matrix"] else [layout, *tied]
        if sheet.width > 3 and sheet.one_each(sheet.kept[0]):  # Edges would leave most of it out.
            offers.sort(key=lambda name: name == "edges")
        raise Unsure(0, "its layout is ambiguous", offers)
    try:
        reading = _read_as(sheet, layout, found[layout].rule)
        if not sheet.picked:
            doubts.check(reading)
    except Unsure as doubt:
        unfit = [{"format": name} for name, fit in fits.items() if not fit]
        doubt.offers = [offer for offer in doubt.offers if offer not in unfit]
        raise
    if best == Fit.LIKELY:
        text = f"read as {'a matrix' if layout == 'matrix' else 'an edge list'}"
        others = [{"format": name} for name, fit in fits.items() if fit == Fit.POSSIBLE]
        reading.notes[text] = "reads it otherwise", others
    return reading


def _read_as(sheet: Sheet, layout: str, rule: str) -> Reading:
    reading = LAYOUTS[layout].read(sheet)
    reading.layout, reading.rule = layout, rule
    unused_columns.check(reading)
    doubts.check_labels(reading)
    return reading
