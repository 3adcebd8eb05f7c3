"""A table with a buyer and an item in each row."""

from game.errors import InputError
from game.files.graphs.edge_data import EdgeData, attributes_in
from game.files.headings import (
    heads_labels,
    is_standard,
    is_weight,
    may_decide,
    named_ends,
    names_consent,
    names_wishes,
    role,
)
from game.files.io.input_file import LineError, nonzero, shown
from game.files.io.text import TOTAL
from game.files.options import NO_VALUES
from game.files.tables.answers import answers, guesses, has_refusals, verdicts
from game.files.tables.header_rows import are_numbered
from game.files.tables.layouts import edges_or_matrix, lists, values
from game.files.tables.picking import columns_of, places_of
from game.files.tables.reading import Reading, Unsure, name_of
from game.files.tables.rows import Row, cell_at, is_tick, mark
from game.files.tables.rules import Finding
from game.files.tables.sheet import Sheet
from game.wording import counted

_Verdicts = dict[str, bool | None]  # By weight: whether its row is an edge, or None if unclear.


def fit(sheet: Sheet) -> Finding:
    return sheet.once(edges_or_matrix.fits)[0]


def read(sheet: Sheet) -> Reading:
    reading, weighing = Reading(sheet), sheet.source.weighing
    if sheet.options.duplicates and not weighing:
        raise InputError("--duplicates is for values; in a graph, a repeated edge counts once")
    left, right = _take_ends(reading)
    body = sheet.rows[reading.header :]
    if body and _is_total(body, right):
        reading.note(f"dropped the totals row on line {body.pop().line}")
    _check_width(reading, body)
    weight = _weight_column(sheet, reading.header, left, right)
    cells = _weights(sheet, body, weight)
    wanted = None if weighing else _verdicts(reading, body, cells, weight)
    counts = weighing or wanted is not None
    weighs = counts or None not in map(mark, set(cells))
    reading.weight_column = weight if weighs else None
    if weight is not None and counts:
        reading.used.add(weight)
    _add_edges(reading, body, cells if weighs else [""] * len(body), wanted)
    if not sheet.options.format:
        lists.note_unsplit(reading, left, right)
    return reading


def _take_ends(reading: Reading) -> tuple[int, int]:
    """Settle the header, and the columns of the buyers and the items."""
    sheet = reading.sheet
    if sheet.picked and len(sheet.picked) > 3:
        raise InputError("an edge list's --columns are BUYER,ITEM or BUYER,ITEM,WEIGHT")
    if len(sheet.first) < 2 and not sheet.picked:
        cause = f"expected a buyer and an item, not {shown(sheet.first[0])}"
        raise LineError(sheet.rows[0].line, cause)
    numbered = sheet.header is not False and are_numbered(sheet.rows) and sheet.kept[0] == 0
    left, right = (sheet.picked or sheet.ends or ((1, 2) if numbered else sheet.kept))[:2]
    standard = is_standard(sheet.heading(left), sheet.heading(right))
    header = sheet.header
    if header is None:
        by_networkx = bool(sheet.rows[0].attributes)
        header = numbered or standard or (not by_networkx and _has_header(reading, left, right))
    reading.take(header, left, [right])
    reading.is_explicit = standard or bool(sheet.options.format) or sheet.source.weighing
    nodes = edges_or_matrix.names_nodes(sheet.heading(left))
    reading.has_sides = bool(header and sheet.ends) and not nodes
    if not sheet.picked and (left, right) != (0, 1):
        buyers = " with ".join(name_of(sheet, place) for place in reading.naming) or "the rows"
        reading.note(f"the buyers are {buyers} and the items {name_of(sheet, right)}")
    return left, right


def _add_edges(
    reading: Reading, body: list[Row], cells: list[str], wanted: _Verdicts | None
) -> None:
    sheet, left, right = reading.sheet, reading.buyer_column or 0, reading.item_columns[0]
    needed = max(k for k in sheet.picked or (left, right) if k < sheet.width) + 1
    gaps = ("", "#N/A")  # A spreadsheet's failed look-up is no label.
    alone = unwanted = 0
    for count, (row, cell) in enumerate(zip(body, cells, strict=True), 1):
        if len(row.cells) < needed:
            cause = f"expected {needed} cells, not {shown(' '.join(row.cells))}"
            raise Unsure(row.line, cause, ["choices"])
        if reading.header and row.cells == sheet.first:
            reading.note("skipped a repeat of the header")
            continue
        name = row.cells[left] if len(reading.naming) == 1 else reading.name_in(row, count)
        buyer = None if name in gaps else reading.buyer(name)
        item = None if row.cells[right] in gaps else reading.item(row.cells[right])
        if wanted and wanted[cell] is None:
            offers = [{"wanted": words} for words in guesses(cells)]
            raise Unsure(row.line, f"the weight {shown(cell)} is not a number", offers)
        if buyer is None or item is None:
            if sheet.source.weighing and mark(cell):
                cause = "a value lacks its buyer or its item; name both in every row"
                raise LineError(row.line, cause)
            alone += 1
        elif wanted is None or wanted[cell]:
            reading.edge(buyer, item, cell)
        else:
            unwanted += 1
    _note_idle_rows(reading, unwanted, alone)


def _note_idle_rows(reading: Reading, unwanted: int, alone: int) -> None:
    options = reading.sheet.options
    if unwanted and options.wanted is None and options.top is None:
        text = f"{counted(unwanted, 'row')} marked 0 or no gave no edge"
        reading.note(text, "keeps all", columns=_columns(reading))
    if alone:
        reading.note(f"{counted(alone, 'row')} with an empty cell gave a vertex but no edge")


def _columns(reading: Reading, *more: int) -> list[str]:
    return columns_of([reading.buyer_column or 0, *reading.item_columns, *more])


def _has_header(reading: Reading, left: int, right: int) -> bool:
    sheet, first = reading.sheet, reading.sheet.first
    if named_ends(first) or (sheet.ends and not sheet.picked):
        return reading.note_header(True, "an edge")
    below = [row.cells for row in sheet.rows[1:] if len(row.cells) >= len(first)]
    if not below or len(first) <= max(left, right):
        return False

    def recurs(place: int) -> bool:
        return any(cells[place] == first[place] for cells in below)

    def stands_out(place: int) -> bool:
        numbers = all(nonzero(cells[place]) is not None for cells in below[:-1] or below)
        return numbers and mark(first[place]) is None

    def lacks_digits(place: int) -> bool:
        has = [any(map(str.isdigit, cells[place])) for cells in (first, *below[:200])]
        return not has[0] and all(has[1:]) and len(has) > 3

    if first == [str(k) for k in range(len(first))] and not recurs(right):  # pandas' default.
        found = not any(cells[right].isdigit() for cells in below) and not recurs(left)
        return reading.note_header(found, "an edge")
    if recurs(left) or recurs(right) or first[left].isdigit() or first[right].isdigit():
        return False
    extras = [place for place in range(len(first)) if place not in (left, right)]
    if any(nonzero(first[place]) is not None for place in extras):
        return False
    found = (
        any(heads_labels(first[k]) or stands_out(k) for k in (left, right))
        or any(is_weight(first[place]) or stands_out(place) for place in extras)
        or (lacks_digits(left) and lacks_digits(right))
        or role(first[left]) in ("name", "e-mail", "time")
    )
    return reading.note_header(found, "an edge")


def _is_total(body: list[Row], right: int) -> bool:
    """Whether the last row is totals, and not a buyer who happens to be called Total."""
    name, item = body[-1].cells[0], cell_at(body[-1], right)
    if not TOTAL.fullmatch(name) or any(row.cells[0] == name for row in body[:-1]):
        return False
    if not item or item == str(len(body) - 1):
        return True
    return mark(item) is not None and not any(cell_at(row, right) == item for row in body[:-1])


def _weight_column(sheet: Sheet, header: bool, left: int, right: int) -> int | None:
    asked = sheet.options.values
    if asked == NO_VALUES or (asked and sheet.rows[0].attributes):
        return None
    if asked:
        place, *more = places_of(asked, sheet.first, sheet.width)
        if more or place in (left, right) or len(sheet.picked or ()) > 2:
            raise InputError("--values needs one column, other than those of the buyers and items")
        return place
    if sheet.picked:
        return sheet.picked[2] if len(sheet.picked) > 2 else None
    if sheet.source.weighing:
        return values.value_column(sheet, header, (left, right))
    return next(iter(_may_weigh(sheet, header, left, right)), None)


def _may_weigh(sheet: Sheet, header: bool, left: int, right: int) -> list[int]:
    """The columns that may say which rows of a graph are edges, the likeliest first."""
    others = [k for k in range(len(sheet.first)) if k not in (left, right)]
    headings = {k: sheet.first[k] for k in others if header}
    named = [k for k, name in headings.items() if is_weight(name)]
    ranks = [k for k, name in headings.items() if _is_rank(name)]
    later = [k for k in others if k > right and k in sheet.kept]
    asked = [k for k, name in headings.items() if names_consent(name)]
    consents = [k for k in asked if all(is_tick(c) or mark(c) is None for c in sheet.values(k))]
    return (ranks if sheet.options.top else []) + consents + named + later + ranks


def _weights(sheet: Sheet, body: list[Row], place: int | None) -> list[str]:
    """From their column, or else from the dict with which networkx ends each edge."""
    if place is not None:
        return [cell_at(row, place) for row in body]
    if not any(row.attributes for row in body):
        return [""] * len(body)
    data = EdgeData(sheet.source, sheet.options.values)
    for row in body:
        data.add(attributes_in(row.attributes) if row.attributes else {})
    return data.weights()


def _is_rank(heading: str) -> bool:
    return names_wishes(heading) or heading.lower() in ("order", "position")


def _check_width(reading: Reading, body: list[Row]) -> None:
    sheet, width = reading.sheet, len(reading.sheet.first)
    if len(sheet.groups) < sum(map(len, sheet.groups)):
        return  # Joined columns take up what is left over.
    if not sheet.picked and sheet.width > 2 and sheet.rows[0].attributes:
        words = [str(k + 1) for k in range(sheet.width)]
        cuts = [{"columns": ["+".join(words[:k]), "+".join(words[k:])]} for k in (1, -1)]
        raise Unsure(0, "its labels hold spaces, so it is unclear where each buyer's ends", cuts)
    if sheet.source.weighing:
        values.check_width(body, width)
    for line, cells, _ in () if sheet.picked else body:
        if any(cells[width:]) and (reading.header or None in map(mark, cells[width:])):
            cause = f"this row has more than {width} cells; quote a label that holds the delimiter"
            raise Unsure(line, cause, ["choices", "matrix", "lists", {"columns": ["1", "2"]}])


def _verdicts(
    reading: Reading, body: list[Row], cells: list[str], weight: int | None
) -> _Verdicts | None:
    """Whether each weight makes its row an edge, or None if every row is one."""
    sheet, options = reading.sheet, reading.sheet.options
    if options.wanted is not None or options.top is not None:
        if not any(cells):
            name = "--wanted" if options.top is None else "--top"
            raise InputError(f"{name} needs a column of ranks or scores; leave it out")
        if options.top is not None:
            _check_ranks(reading, body, cells, weight)
        return verdicts(set(cells), options.wanted, options.top)
    if weight is None:
        return None
    if sheet.picked or options.values or _says_which_count(reading, body, set(cells), weight):
        return answers(set(cells))
    zeros = sum(mark(cell) is False for cell in cells if cell)
    if zeros and weight > reading.item_columns[0]:
        text = f"kept {counted(zeros, 'row')} of weight 0"
        reading.note(text, "drops them", columns=_columns(reading, weight))
    return None


def _check_ranks(reading: Reading, body: list[Row], cells: list[str], weight: int | None) -> None:
    heading = reading.heading(weight)
    if not _is_rank(heading) and not reading.sheet.picked and not reading.sheet.options.values:
        cause = "--top needs ranks, and no heading says that a column has them"
        raise Unsure(0, cause, [{"columns": _columns(reading, weight or 0)}])
    if "rank" not in heading.lower():
        rows: dict[str, list[str]] = {}
        for count, (row, cell) in enumerate(zip(body, cells, strict=True), 1):
            rows.setdefault(reading.name_in(row, count), []).append(cell)
        reading.check_ranks(rows.values())


def _says_which_count(reading: Reading, body: list[Row], cells: set[str], weight: int) -> bool:
    """Whether a column that nobody named holds a yes or a no for each row."""
    sheet, heading = reading.sheet, reading.heading(weight)
    consent = names_consent(heading)
    numbered = not sheet.first[0] and (may_decide(heading) or not named_ends(sheet.first))
    alone = sheet.width - numbered <= 3 or not reading.header or is_weight(heading)
    if not consent and not (alone and weight > reading.item_columns[0]):
        return False
    if has_refusals(cells - {heading}) and (consent or not sheet.options.format):
        return True
    found = answers(cells)
    ticks = all(map(is_tick, cells)) and all(len(row.cells) > weight for row in body)
    return ticks and any(cells) and not all(found[cell] for cell in cells if cell or consent)
