"""The options that act on a table's cells before any layout sees them: `columns` and `missing`."""

import json
import re
from collections.abc import Callable, Sequence
from itertools import groupby

from game.errors import InputError
from game.files.io.input_file import position, shown
from game.files.options import Columns
from game.files.tables.answers import terms_of
from game.files.tables.rows import MISSING, Row, as_written, cell_at


def picked_groups(columns: Columns, names: list[str], width: int) -> list[list[int]]:
    """The places that `--columns` names. Those in one group are joined, as by `1+2`."""
    groups = []
    for column in (str(column).strip() for column in columns):
        if "+" in column and column.casefold() not in map(str.casefold, names):
            groups.append([k for part in column.split("+") for k in places_of(part, names, width)])
        else:
            groups += [[place] for place in places_of(column, names, width)]
    return groups


def places_of(column: str, names: list[str], width: int) -> Sequence[int]:
    """By a heading, a number from 1, or a range."""
    column, folded = column.strip(), [name.casefold() for name in names]
    if column.casefold() in folded and not column.isdigit():
        return [folded.index(column.casefold())]
    if span := re.fullmatch(r"([0-9]+)(?:-([0-9]+))?", column):
        start, end = (position(k or span[1], width, 0, "column") for k in span.groups())
        if start <= end:
            return range(start, end + 1)
    raise InputError(f"there is no column {shown(column)}; give a heading or a number")


def joined(row: Row, groups: list[list[int]]) -> Row:
    """The row with each group's cells as one, in the group's first column."""
    cells = list(row.cells)
    for group in (group for group in groups if len(group) > 1):
        cells += [""] * (group[0] + 1 - len(cells))
        cells[group[0]] = " ".join(filter(None, (as_written(cell_at(row, k)) for k in group)))
    return row._replace(cells=cells)


def columns_of(places: Sequence[int]) -> list[str]:
    """The value of `--columns` that picks these places, with ranges such as 3-9."""
    return [str(places[0] + 1), *ranges_of(places[1:])]


def ranges_of(places: Sequence[int]) -> list[str]:
    ranges = []
    for _, pairs in groupby(enumerate(places), lambda pair: pair[1] - pair[0]):
        run = [str(place + 1) for _, place in pairs]
        ranges += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else run
    return ranges


def gap_reader(missing: str | Sequence[str] | None) -> Callable[[str], str]:
    """Empties the cells that `--missing` lists, and escapes other words such as NA as labels."""
    gaps = {term.lower() for term in terms_of(missing or ())}

    def read(cell: str) -> str:
        if (word := as_written(cell).lower()) in gaps:
            return ""
        return f"'{json.dumps(cell)}" if word in MISSING else cell

    return (lambda cell: cell) if missing is None else read
