"""An order that is one column of a table, beside ranks, prices or remarks."""

import re
from collections.abc import Mapping

from game.errors import InputError
from game.files.headings import is_detail, is_heading, role
from game.files.io.input_file import LineError, Source, shown
from game.files.per_item.item_table import item_rows
from game.files.tables.rows import Row, cell_at

_RANKS = r"(?i)(?:\w+[ _])?(?:rank(?:ing)?|position|pos|order|place|priority|rang|platz)(?: \(1.*)?"
_RANK = r"#?([0-9]{1,15}(?:[.,][0-9]+)?(?:[eE][-+][0-9]{1,2})?)(?:[.)]|st|nd|rd|th)?"
_MOST_COLUMNS = 100  # Searching more would slow the refusal of a wide file that is no order.


def cells(source: Source, known: Mapping[str, str]) -> list[tuple[int, str]] | None:
    """The labels with their lines, highest first, or None if the file is no such table."""
    try:
        rows = item_rows(source, known)
    except InputError:
        return None
    wide = 2 * sum(len(row.cells) > 1 for row in rows) > len(rows)
    if len(rows) < 2 or not (wide or source.document):
        return None
    width = min(max(len(row.cells) for row in rows), _MOST_COLUMNS)
    columns = [[cell_at(row, k) for row in rows] for k in range(width)]
    found = [known.keys() & column for column in columns]
    fullest = max(range(width), key=lambda place: len(found[place]))
    if 2 * len(found[fullest]) <= len(set().union(*found)):
        return None  # The labels are spread over the columns, or there are none.
    header, body = _header_and_body(rows, columns[fullest], known)
    numbers = {k: ranks for k in range(width) if (ranks := _numbers(body, k))}
    named = [k for k in numbers if re.fullmatch(_RANKS, cell_at(header, k))]
    place = _label_column(header, found, numbers, named)
    if not named:
        _check_no_rank_missing(header, body, place)
    numbers.pop(place, None)
    body = _by_rank(source, header, body, numbers, [k for k in named if k != place])
    return [(row.line, cell_at(row, place)) for row in body]


def _header_and_body(
    rows: list[Row], labels: list[str], known: Mapping[str, str]
) -> tuple[Row, list[Row]]:
    start = next(n for n, cell in enumerate(labels) if cell in known)
    # A mistyped first label is no header: with it gone, the order would be short.
    size = len(set(known.values()))
    while start and len(rows) - start < size and not _is_header(rows[start - 1]):
        start -= 1
    above = rows[start - 1]
    is_title = above.cells[0] and not any(above.cells[1:])
    return above if start and not is_title else Row(0, []), rows[start:]


def _check_no_rank_missing(header: Row, body: list[Row], label_place: int) -> None:
    for k, name in enumerate(header.cells):
        if k != label_place and re.fullmatch(_RANKS, name):
            gaps = [row for row in body if not _numbers([row], k)]
            if len(gaps) == len(body) and {"copies", "unsold"} <= set(header.cells):
                raise InputError(
                    "this table sums up an order that parts an item's copies, and is not that "
                    "order; save one with 'maxmin order --out'"
                )
            if 0 < len(gaps) < len(body):
                raise LineError(gaps[0].line, f"its {shown(name)} is not a number; give it one")


def _label_column(
    header: Row, found: list[set[str]], numbers: dict[int, list[float]], named: list[int]
) -> int:
    """The column with most labels. Where the items are numbers, ranks look like labels too."""
    places = [k for k in range(len(found)) if k not in named and found[k]] or named
    counters = [k for k in places if k in numbers and _counts_rows(numbers[k])]
    others = [k for k in places if k not in counters] or places
    best = max(others, key=lambda place: len(found[place]))
    rivals = [
        k for k in places if found[k] == found[best] and (cell_at(header, k) or not header.cells)
    ]
    if len(rivals) > 1:
        raise InputError("more than one column could be the order; keep only the labels")
    return best


def _by_rank(
    source: Source, header: Row, body: list[Row], numbers: dict[int, list[float]], named: list[int]
) -> list[Row]:
    if not named:
        for place, values in numbers.items():
            shuffled = _counts_rows(sorted(values)) and not _counts_rows(values)
            name = cell_at(header, place)
            if shuffled and (not header.cells or (name and not is_detail(name) and not role(name))):
                cause = f"column {place + 1} may hold ranks, and the rows are not in its order"
                raise InputError(f"{cause}; sort them, or head it 'rank'")
        if len(body[0].cells) > 2 or not any(map(_counts_rows, numbers.values())):
            source.note("took its rows in the order of the file, and ignored the other columns")
        return body
    ranks = numbers[named[0]]
    lines: dict[float, int] = {}
    for rank, row in zip(ranks, body, strict=True):
        if lines.setdefault(rank, row.line) != row.line:
            raise LineError(
                row.line, f"line {lines[rank]} has the rank {rank:g} too; break the tie"
            )
    if ranks != sorted(ranks):
        source.note(f"sorted its rows by {shown(header.cells[named[0]])}")
    return [row for _, row in sorted(zip(ranks, body, strict=True))]


def _is_header(row: Row) -> bool:
    return any(is_heading(cell) or re.fullmatch(_RANKS, cell) for cell in row.cells)


def _numbers(body: list[Row], place: int) -> list[float] | None:
    found = [re.fullmatch(_RANK, cell_at(row, place)) for row in body]
    return [float(match[1].replace(",", ".")) for match in found if match] if all(found) else None


def _counts_rows(values: list[float]) -> bool:
    return any(values == list(range(base, base + len(values))) for base in (0, 1))
