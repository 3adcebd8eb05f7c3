"""Where a table starts: below its titles, and with its rows of headings made into one."""

import re
from collections import Counter
from itertools import pairwise, zip_longest

from game.errors import InputError, Notify
from game.files.headings import choice_rank, is_heading, is_weight, named_ends, ordinal, role
from game.files.io.input_file import nonzero, shown
from game.files.options import TableOptions
from game.files.tables.answers import answer, is_vote
from game.files.tables.rows import Row, cell_at, mark
from game.wording import counted

_TITLES = 10  # At most so many lines are taken for titles.
_SAMPLE = 200  # Rows that show how a table goes on.
_IMPORT_ID = '{"ImportId"'  # How the third header row of Qualtrics starts.
_PROMPTS = {"Response", "Open-Ended Response"}  # SurveyMonkey's second row, where it adds nothing.


def framed(rows: list[Row], options: TableOptions, quoted: bool, note: Notify) -> list[Row]:
    """The rows from the header on. `quoted` says that the file starts with a quote or a space."""
    width = Counter(len(row.cells) for row in reversed(rows[:_SAMPLE])).most_common(1)[0][0]
    if options.header_rows is not None:
        rows = _with_counted_header(rows, options.header_rows)
    elif options.header is not False:
        rows = _without_titles(rows, width, note)
        if len(rows) > 1:
            rows = _with_one_header(_without_survey_rows(rows, note), note)
    if len(rows) == 1:
        return rows
    if options.header is not False:
        top, names, _ = rows[0]
        if names[0] == "Unnamed: 0" and len(names) > 2:  # What pandas calls an empty corner.
            rows = [Row(top, ["", *names[1:]]), *rows[1:]]
        padded = [Row(top, ["", *names]), *rows[1:]]
        if len(names) == len(rows[1].cells) - 1 and _lacks_corner(padded, width, quoted):
            return padded
    indent = min(next((k for k, cell in enumerate(row.cells) if cell), 0) for row in rows)
    indent = min(indent, min(len(row.cells) for row in rows) - 2)
    return [row._replace(cells=row.cells[indent:]) for row in rows] if indent > 0 else rows


def after_size_line(rows: list[Row], as_matrix: bool) -> list[Row] | None:
    """The matrix, if a line with its size is followed by just so many numbers, however wrapped."""
    sizes = [cell for cell in rows[0].cells if cell]
    if len(sizes) > 2 or not all(re.fullmatch(r"[1-9][0-9]{0,6}", size) for size in sizes):
        return None
    if not as_matrix and all(len(row.cells) <= 2 for row in rows):
        return None  # An edge list.
    if any(not one and other for row in rows for one, other in pairwise(row.cells)):
        return None  # A grid with gaps.
    height, width = int(sizes[0]), int(sizes[-1])
    if len(rows[0].cells) > max(width, len(sizes)) and not rows[-1].cells[-1]:
        return None  # A wider grid, whose rows end in gaps.
    cells = [cell for row in rows[1:] for cell in row.cells if cell]
    if len(cells) != height * width or height < 2 or None in map(nonzero, set(cells)):
        return None
    return [Row(k + 2, cells[k * width : (k + 1) * width]) for k in range(height)]


def _lacks_corner(padded: list[Row], width: int, quoted: bool) -> bool:
    """R's write.table leaves out the cell above the row numbers, and usually quotes the others."""
    names = padded[0].cells[1:]
    words = not named_ends(names) and all(mark(name) is None for name in names)
    counts = names == [str(k) for k in range(len(names))]
    ranked = all(map(choice_rank, names)) and {len(row.cells) for row in padded[1:]} == {width}
    return ranked or ((words or counts or quoted) and are_numbered(padded))


def _with_counted_header(rows: list[Row], count: int) -> list[Row]:
    if count >= len(rows):
        raise InputError(f"--header-rows leaves none of its {counted(len(rows), 'row')}; give less")
    above = [row for row in rows[:count] if not row.cells[0].startswith(_IMPORT_ID)]
    heads = [row for row in above if any(row.cells[1:])] or rows[count - 1 : count]  # No titles.
    body, width = rows[count:], max(len(row.cells) for row in heads)
    if len(heads) == 1:
        return [heads[0], *body]
    cells = [[cell_at(row, k) for k in range(width)] for row in heads]
    names = _lowest_names(cells, body) if cells[0][0] else [cells[-1][0], *_spanned_names(cells)]
    return [Row(heads[0].line, names), *body]


def _without_titles(rows: list[Row], width: int, note: Notify) -> list[Row]:
    titles = 0
    while titles < min(_TITLES, len(rows) - 1) and _is_title(rows[titles : titles + 11], width):
        titles += 1
    if titles:
        note(f"skipped {counted(titles, 'title line')} ({shown(' '.join(rows[0].cells).strip())})")
    return rows[titles:]


def are_numbered(rows: list[Row]) -> bool:
    """Whether it is a data frame: an empty corner, over a different number for each row."""
    corner, *names = first = rows[0].cells
    if corner or len(names) < 2 or not all(names):
        return False
    numbers = {row.cells[0] for row in rows[1:] if len(row.cells) == len(first)}
    return len(numbers) == len(rows) - 1 > 0 and all(map(str.isdigit, numbers))


def _is_title(rows: list[Row], width: int) -> bool:
    """Whether the first of these rows stands above the table."""
    cells, *below = (row.cells for row in rows[:6])
    if _count_header_rows(rows[:6]) > 1 or _starts_table(cells, width):
        return False
    short = cells[0] and len([*filter(None, cells)]) <= 2
    if short and any(_count_header_rows(rows[k : k + 6]) > 1 for k in range(1, min(5, len(rows)))):
        return True
    if any(len(later) == width and named_ends(later) for later in below):
        return True
    if cells[0] and not any(cells[1:]):
        # With its empty cells written out, it may be a buyer who wants nothing.
        return len(cells) < width or _start_with_header(below, width)
    return width > 2 and _is_caption(cells, below, width)


def _starts_table(cells: list[str], width: int) -> bool:
    numbers = all(mark(cell) is not None for cell in cells)
    ends = named_ends(cells) and 2 <= len(cells) <= width and cells[1]
    form = len(cells) >= width > 2 and all(cells[:3]) and role(cells[0])
    return bool(width < 2 or numbers or ends or form)


def _start_with_header(rows: list[list[str]], width: int) -> bool:
    full = next((cells for cells in rows if any(cells[1:])), rows[0])
    heads = full if width > 2 and (not full[0] or is_heading(full[0])) else rows[0]
    return any(mark(cell) is None for cell in heads[1:]) or is_heading(heads[0])


def _is_caption(cells: list[str], below: list[list[str]], width: int) -> bool:
    """As a pivot table has, or a key and its value above a grid."""
    if cells[0] and not below[0][0] and all(mark(cell) is None for cell in below[0][1:]):
        return all(below[0][1:])
    for k, later in enumerate(() if any(cells[2:]) else below[:-1]):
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


def _spanned_names(heads: list[list[str]]) -> list[str]:
    """For each column past the first, the headings above it, as in `March Monday`."""
    spans = [_spread(cells[1:]) for cells in heads[:-1]]
    parts = [span for span in spans if len(set(span)) > 1]  # One over all is a caption.
    return [" ".join(filter(None, column)) for column in zip(*parts, heads[-1][1:], strict=True)]


def _lowest_names(heads: list[list[str]], body: list[Row]) -> list[str]:
    """For each column its lowest heading, after the top one if two columns would share it."""
    # A ticked box repeats its option, which then says nothing about the column.
    silent = {"", *_PROMPTS}.union(*(row.cells for row in body))
    columns = list(zip_longest(*heads, fillvalue=""))
    names = [next((n for n in reversed(rest) if n not in silent), top) for top, *rest in columns]
    uses, tops = Counter(names), _spread([column[0] for column in columns])
    return [
        f"{top} {name}" if name not in ("", top) and uses[name] > 1 else name
        for top, name in zip(tops, names, strict=True)
    ]


def _without_survey_rows(rows: list[Row], note: Notify) -> list[Row]:
    """Qualtrics and SurveyMonkey put the questions or their options in a second header."""
    first, second, *body = rows
    if not body or not _is_second_header(first.cells, second.cells, body[:_SAMPLE]):
        return rows
    body = [row for row in body if not row.cells[0].startswith(_IMPORT_ID)] or body
    note(f"read the lines before line {body[0].line} as one header")
    return [Row(first.line, _lowest_names([first.cells, second.cells], body)), *body]


def _is_second_header(first: list[str], second: list[str], body: list[Row]) -> bool:
    by_monkey = first[0].lower() == "respondent id" and not second[0]
    if by_monkey or role(first[0]) == role(second[0]) == "time":
        return True
    if body[0].cells[0].startswith(_IMPORT_ID):
        return True
    words = {place: cell for place, cell in enumerate(second) if place and cell}
    below = {cell for row in body for cell in row.cells}
    if len(words) < 2 or first == second or second[0] in below - {""}:
        return False
    if any(cell in below or (is_vote(cell) and not ordinal(cell)) for cell in words.values()):
        return False
    if not (is_heading(first[0]) or role(first[0]) or _is_code(first[0])):
        return False
    if all(map(choice_rank, words.values())) or second[0].endswith("?"):
        return True
    if second[0]:
        return _head_one_column(first[0], second[0])
    return all(mark(cell_at(row, place)) is not None for row in body for place in words)


def _is_code(heading: str) -> bool:
    return bool(re.fullmatch(r"[QV][0-9_.]+", heading))


def _head_one_column(upper: str, lower: str) -> bool:
    """As `Name` and `Your name` do, or a question's code and its text."""
    if _is_code(upper):
        return bool(role(lower))
    return upper == lower or role(upper) == role(lower) is not None


def _with_one_header(rows: list[Row], note: Notify) -> list[Row]:
    header_rows = _count_header_rows(rows[:6])
    if header_rows == 1:  # Under a corner that names the items, pandas names the buyers in a row.
        (corner, *names), (side, *cells) = rows[0].cells, rows[1].cells
        if len(names) > 1 and is_heading(corner) and is_heading(side) and not any(cells):
            note(f"took {shown(side)} as the name of the first column")
            return [rows[0], *rows[2:]]
        return rows
    *upper, last = heads = [row.cells for row in rows[:header_rows]]
    names = _spanned_names(heads)
    note(f"read lines {rows[0].line} to {rows[header_rows - 1].line} as one header")
    side, *cells = rows[header_rows].cells
    caption = upper[0][1]
    by_pandas = all(upper[0][1:]) or is_weight(caption) or re.fullmatch(r"[a-z_]+", caption)
    if not any(cells) and (is_heading(side) or (last[0] and by_pandas)):
        note(f"took {shown(side)} on line {rows[header_rows].line} as the name of the first column")
        header_rows += 1
    return [Row(rows[0].line, ["", *names]), *rows[header_rows:]] if rows[header_rows:] else rows
