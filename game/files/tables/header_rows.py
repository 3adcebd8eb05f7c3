"""Where a table starts: below its titles, and with its rows of headings made into one."""

import re
from collections import Counter
from itertools import pairwise, zip_longest

from game.errors import Notify
from game.files.headings import choice_rank, is_heading, is_weight, named_ends, role
from game.files.io.input_file import shown
from game.files.tables.answers import answer
from game.files.tables.rows import Row, mark
from game.wording import counted


def framed(rows: list[Row], header: bool | None, quoted: bool, note: Notify) -> list[Row]:
    """The rows from the header on. `quoted` says that the file starts with a quote or a space."""
    width = Counter(len(row.cells) for row in reversed(rows[:200])).most_common(1)[0][0]
    titles = 0
    while titles < min(10, len(rows) - 1) and header is not False:
        if _count_header_rows(rows[titles : titles + 6]) > 1 or not _is_title(rows, titles, width):
            break
        titles += 1
    if titles:
        note(f"skipped {counted(titles, 'title line')} ({shown(' '.join(rows[0].cells).strip())})")
    rows = rows[titles:]
    if len(rows) == 1:
        return rows
    if header is not False:
        rows = _with_one_header(_without_survey_rows(rows, note), note)
        top, names, _ = rows[0]
        if names[0] == "Unnamed: 0" and len(names) > 2:  # What pandas calls an empty corner.
            rows[0] = Row(top, ["", *names[1:]])
        # R's write.table leaves out the cell above the row numbers, and usually quotes the others.
        if rows[1:] and len(names) == len(rows[1].cells) - 1:
            padded = [Row(top, ["", *names]), *rows[1:]]
            words = not named_ends(names) and all(mark(name) is None for name in names)
            counts = names == [str(k) for k in range(len(names))]
            ranked = all(map(choice_rank, names)) and {len(r.cells) for r in rows[1:]} == {width}
            if ranked or ((words or counts or quoted) and are_numbered(padded)):
                return padded
    indent = min(next((k for k, cell in enumerate(row.cells) if cell), 0) for row in rows)
    indent = min(indent, min(len(row.cells) for row in rows) - 2)
    return [row._replace(cells=row.cells[indent:]) for row in rows] if indent > 0 else rows


def are_numbered(rows: list[Row]) -> bool:
    """Whether it is a data frame: an empty corner, over a different number for each row."""
    corner, *names = first = rows[0].cells
    if corner or len(names) < 2 or not all(names):
        return False
    numbers = {row.cells[0] for row in rows[1:] if len(row.cells) == len(first)}
    return len(numbers) == len(rows) - 1 > 0 and all(map(str.isdigit, numbers))


def _is_title(rows: list[Row], place: int, width: int) -> bool:
    cells = rows[place].cells
    if width < 2 or all(mark(cell) is not None for cell in cells):
        return False
    if named_ends(cells) and 2 <= len(cells) <= width and cells[1]:
        return False
    if len(cells) >= width > 2 and all(cells[:3]) and role(cells[0]):
        return False
    if (
        len(list(filter(None, cells))) <= 2
        and cells[0]
        and any(
            _count_header_rows(rows[k : k + 6]) > 1
            for k in range(place + 1, place + 5)
            if k < len(rows)
        )
    ):
        return True
    below = [row.cells for row in rows[place + 1 : place + 6]]
    if any(len(later) == width and named_ends(later) for later in below):
        return True
    if cells[0] and not any(cells[1:]):
        # With its empty cells written out, it may be a buyer who wants nothing.
        full = next((later for later in below if any(later[1:])), below[0])
        heads = full if width > 2 and (not full[0] or is_heading(full[0])) else below[0]
        named = any(mark(cell) is None for cell in heads[1:]) or is_heading(heads[0])
        return len(cells) < width or named
    if cells[0] and width > 2 and not below[0][0] and all(mark(c) is None for c in below[0][1:]):
        return all(below[0][1:])
    if width > 2 and not any(cells[2:]):  # A pivot table's caption, or a key and its value.
        for k, later in enumerate(below[:-1]):
            if len(later) == width and all(mark(cell) is None for cell in later[1:]):
                return all(mark(cell) is not None for row in below[k + 1 :] for cell in row[1:])
    return False


def _count_header_rows(rows: list[Row]) -> int:
    """How many rows of headings stand over a grid, as in a pivot table or a poll of dates."""
    first = rows[0].cells
    if first[0] or len(first) < 3 or mark(first[1]) is not None or len(rows) < 3:
        return 1
    header_rows = 1
    for above, row in pairwise(rows[:-1]):
        names = list(zip(*(r.cells[1:] for r in rows[:header_rows]), strict=False))
        unfinished = len(set(names)) < len(names) or not all(above.cells[1:])
        words = [cell for cell in row.cells[1:] if cell]
        texts = all(answer(cell) is None for cell in words)
        ids = unfinished and len(set(words)) == len(first) - 1 and len(set(first[1:]) - {""}) == 1
        if len(row.cells) != len(first) or not words or not (texts or ids):
            break
        if row.cells[0] and (above.cells[0] or row.cells[0].isdigit() or not unfinished):
            break
        header_rows += 1
    grid = any(answer(cell) for row in rows[header_rows:] for cell in row.cells[1:])
    return header_rows if grid else 1


def _spread(cells: list[str]) -> list[str]:
    """A heading spans the empty cells to its right."""
    spread = cells[:1]
    for cell in cells[1:]:
        spread.append(cell or spread[-1])
    return spread


def _without_survey_rows(rows: list[Row], note: Notify) -> list[Row]:
    """Qualtrics and SurveyMonkey put the questions or their options in a second header."""
    first, second, *body = rows
    prompts = {"Response", "Open-Ended Response"}
    by_monkey = first.cells[0].lower() == "respondent id" and not second.cells[0]
    if not body or not (by_monkey or role(first.cells[0]) == role(second.cells[0]) == "time"):
        return rows
    body = [row for row in body if not row.cells[0].startswith('{"ImportId"')] or body
    prompts.update(cell for row in body for cell in row.cells)  # A ticked box repeats its option.
    pairs = zip_longest(first.cells, second.cells, fillvalue="")
    note(f"read the lines before line {body[0].line} as one header")
    return [Row(first.line, [a if b in prompts else b or a for a, b in pairs]), *body]


def _with_one_header(rows: list[Row], note: Notify) -> list[Row]:
    header_rows = _count_header_rows(rows[:6])
    if header_rows == 1:  # Under a corner that names the items, pandas names the buyers in a row.
        (corner, *names), (side, *cells) = rows[0].cells, rows[1].cells
        if len(names) > 1 and is_heading(corner) and is_heading(side) and not any(cells):
            note(f"took {shown(side)} as the name of the first column")
            return [rows[0], *rows[2:]]
        return rows
    *upper, last = (row.cells for row in rows[:header_rows])
    spans = [_spread(cells[1:]) for cells in upper]
    parts = [span for span in spans if len(set(span)) > 1]  # One over all is a caption.
    names = [" ".join(filter(None, column)) for column in zip(*parts, last[1:], strict=True)]
    note(f"read lines {rows[0].line} to {rows[header_rows - 1].line} as one header")
    side, *cells = rows[header_rows].cells
    caption = upper[0][1]
    by_pandas = all(upper[0][1:]) or is_weight(caption) or re.fullmatch(r"[a-z_]+", caption)
    if not any(cells) and (is_heading(side) or (last[0] and by_pandas)):
        note(f"took {shown(side)} on line {rows[header_rows].line} as the name of the first column")
        header_rows += 1
    return [Row(rows[0].line, ["", *names]), *rows[header_rows:]] if rows[header_rows:] else rows
