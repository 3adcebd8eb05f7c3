"""A table with a buyer and an item in each row."""

import re

from game.errors import InputError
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
from game.files.tables.answers import answers, guesses, has_refusals, verdicts
from game.files.tables.header_rows import are_numbered
from game.files.tables.layouts import edges_or_matrix, lists
from game.files.tables.layouts.values import value_column
from game.files.tables.reading import Fit, Reading, Unsure, columns_of, name_of
from game.files.tables.rows import Row, is_tick, mark
from game.files.tables.sheet import Sheet, cell_at
from game.wording import counted

_WEIGHT = re.compile(r"""["']weight["']: *(?:np\.\w+\()?([^,})]+)""")


def fit(sheet: Sheet) -> Fit:
    if sheet.picked:
        return Fit.CLEAR if len(sheet.picked) < 4 else Fit.NO
    return sheet.once(edges_or_matrix.fits)[0]


def read(sheet: Sheet) -> Reading:
    reading, first, options = Reading(sheet), sheet.first, sheet.options
    if sheet.picked and len(sheet.picked) > 3:
        raise InputError("an edge list's --columns are BUYER,ITEM or BUYER,ITEM,WEIGHT")
    if len(first) < 2:
        raise LineError(sheet.rows[0].line, f"expected a buyer and an item, not {shown(first[0])}")
    numbered = sheet.header is not False and are_numbered(sheet.rows) and sheet.kept[0] == 0
    named = None if sheet.picked else sheet.ends
    left, right = named or ((1, 2) if numbered and not sheet.picked else sheet.kept[:2])
    standard = is_standard(sheet.heading(left), sheet.heading(right))
    header = sheet.header
    if header is None:
        by_networkx = bool(sheet.rows[0].attributes)
        header = numbered or standard or (not by_networkx and _has_header(reading, left, right))
    reading.take(header, left, [right])
    reading.is_explicit = standard or bool(options.format) or sheet.source.weighing
    reading.has_sides = bool(header and sheet.ends) and not edges_or_matrix.names_nodes(
        sheet.heading(left)
    )
    if not sheet.picked and (left, right) != (0, 1):
        buyers = " with ".join(name_of(sheet, place) for place in reading.naming)
        reading.note(f"the buyers are {buyers} and the items {name_of(sheet, right)}")
    body = sheet.rows[header:]
    if body and _is_total(body, right):
        reading.note(f"dropped the totals row on line {body.pop().line}")

    weighing = sheet.source.weighing
    if weighing:
        weight = value_column(sheet, bool(header), (left, right))
    elif sheet.picked:
        weight = sheet.picked[2] if len(sheet.picked) > 2 else None
    else:
        weight = _weight_column(sheet, header, left, right)
        _check_width(body, len(first), header)
    if weight is None:
        cells = [found[1] if (found := _WEIGHT.search(row.attributes)) else "" for row in body]
    else:
        cells = [cell_at(row, weight) for row in body]
    wanted = None if weighing else _verdicts(reading, body, cells, weight)
    weighs = weighing or wanted is not None or all(mark(cell) is not None for cell in set(cells))
    reading.weight_column = weight if weighs else None
    if weight is not None and (weighing or wanted is not None):
        reading.used.add(weight)

    needed = max(left, right, *(sheet.picked or ())) + 1
    alone = unwanted = 0
    halved = len(reading.naming) > 1
    for whole, cell in zip(body, cells, strict=True):
        line, row, _ = whole
        if len(row) < needed:
            raise Unsure(line, f"expected {needed} cells, not {shown(' '.join(row))}", ["choices"])
        if header and row == first:
            reading.note("skipped a repeat of the header")
            continue
        name = reading.name_in(whole) if halved else row[left]
        buyer = reading.buyer(name) if name else None
        item = reading.item(row[right]) if row[right] else None
        verdict = wanted is None or wanted[cell]
        if verdict is None:
            offers = [{"wanted": words} for words in guesses(cells)]
            raise Unsure(line, f"the weight {shown(cell)} is not a number", offers)
        if weighing and None in (buyer, item) and mark(cell):
            raise LineError(line, "a value lacks its buyer or its item; name both in every row")
        if buyer is None or item is None:
            alone += 1
        elif verdict:
            reading.edge(buyer, item, cell if weighs else "")
        else:
            unwanted += 1
    if unwanted and options.wanted is None and options.top is None:
        every = columns_of([left, right])
        reading.note(
            f"{counted(unwanted, 'row')} marked 0 or no gave no edge", "keeps all", columns=every
        )
    if alone:
        reading.note(f"{counted(alone, 'row')} with an empty cell gave a vertex but no edge")
    if not options.format:
        lists.note_unsplit(reading, left, right)
    return reading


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
    others = [k for k in range(len(sheet.first)) if k not in (left, right)]
    named = [k for k in others if header and is_weight(sheet.first[k])]
    ranks = [k for k in others if header and _is_rank(sheet.first[k])]
    later = [k for k in others if k > right and k in sheet.kept]
    asked = [k for k in others if header and names_consent(sheet.first[k])]
    consents = [k for k in asked if all(is_tick(c) or mark(c) is None for c in sheet.values(k))]
    return next(iter((ranks if sheet.options.top else []) + consents + named + later + ranks), None)


def _is_rank(heading: str) -> bool:
    return names_wishes(heading) or heading.lower() in ("order", "position")


def _check_width(body: list[Row], width: int, header: bool) -> None:
    for line, cells, _ in body:
        if any(cells[width:]) and (header or any(mark(cell) is None for cell in cells[width:])):
            cause = f"this row has more than {width} cells; quote a label that holds the delimiter"
            raise Unsure(line, cause, ["choices", "matrix", "lists", {"columns": ["1", "2"]}])


def _verdicts(
    reading: Reading, body: list[Row], cells: list[str], weight: int | None
) -> dict[str, bool | None] | None:
    """Whether each weight makes its row an edge, or None if every row is one."""
    sheet, options, distinct = reading.sheet, reading.sheet.options, set(cells)
    left, right = reading.naming[0], reading.item_columns[0]
    heading = reading.heading(weight)
    three = columns_of([left, right, weight or 0])
    if options.wanted is not None or options.top is not None:
        if not any(distinct):
            name = "--wanted" if options.top is None else "--top"
            raise InputError(f"{name} needs a column of ranks or scores; leave it out")
        if options.top is not None and not _is_rank(heading) and not sheet.picked:
            cause = "--top needs ranks, and no heading says that a column has them"
            raise Unsure(0, cause, [{"columns": three}])
        if options.top is not None and "rank" not in heading.lower():
            rows: dict[str, list[str]] = {}
            for row, cell in zip(body, cells, strict=True):
                rows.setdefault(reading.name_in(row), []).append(cell)
            reading.check_ranks(rows.values())
        return verdicts(distinct, options.wanted, options.top)
    if weight is None:
        return None
    numbered = not sheet.first[0] and (may_decide(heading) or not named_ends(sheet.first))
    alone = sheet.width - numbered <= 3 or not reading.header or is_weight(heading)
    if sheet.picked or names_consent(heading) or (alone and weight > right):
        found = answers(distinct)
        ticks = all(map(is_tick, distinct)) and all(len(row.cells) > weight for row in body)
        refusals = has_refusals(distinct - {heading})
        worded = refusals and (names_consent(heading) or not options.format)
        denials = not all(found[cell] for cell in distinct if cell or names_consent(heading))
        if sheet.picked or worded or (ticks and denials and any(distinct)):
            return found
    if weight > right and (zeros := sum(mark(cell) is False for cell in cells if cell)):
        reading.note(f"kept {counted(zeros, 'row')} of weight 0", "drops them", columns=three)
    return None
