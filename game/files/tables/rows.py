"""The rows of trimmed cells in CSV, TSV, whitespace text, a workbook, an array or JSON."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice, starmap
from typing import NamedTuple

from game.files.io import arrays
from game.files.io.input_file import LineError, Source, nonzero, shown
from game.files.io.workbook import sheet_rows
from game.files.tables import json_rows
from game.wording import counted

_COMMENT = re.compile(r"\s*(?:[#%](?![,;\t]\S|[0-9])|//|```\w*\s*$)")
_RULE = re.compile(r":?[-=]{2}[-=+]*:?")  # Under the header, as in Markdown.
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_TUPLE = r"(?<!\S)\([^()]*,[^()]*\)(?!\S)"  # A node of a networkx grid, such as (0, 1).
_YES = {"x", "y", "yes", "true", "t", "✓", "✔", "✅", "☑", "×", "ja", "oui", "wahr", "vrai"}
_NO = {"", "n", "no", "false", "f", "-", "–", "—", ".", "☐", "nein", "non", "falsch", "faux"}
MISSING = {"na", "n/a", "#n/a", "nan", "null", "none"}
_DAY = r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}"
_CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}[.0-9]*)? ?(?:[AaPp][Mm])? ?(?:Z|UTC|[-+][0-9:]+)?"


class Row(NamedTuple):
    line: int
    cells: list[str]
    attributes: str = ""  # The dict with which networkx ends each edge.


class Amount(str):
    """An amount as a plain number, which is all that the layouts know, and as it was `written`."""

    written: str


def as_written(cell: str) -> str:
    return cell.written if isinstance(cell, Amount) else cell


@lru_cache(maxsize=4096)
def mark(cell: str) -> bool | None:
    """Whether a cell of a matrix is an edge, or None if it is neither a number nor a tick."""
    word = cell.lower()
    if word in _YES or word in _NO or word in MISSING:
        return word in _YES
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}([ ,.'\xa0\u202f][0-9]{3})+([.,][0-9]+)?", word):
        return True
    return nonzero(word.strip("%$€£ "))


@lru_cache(maxsize=4096)
def is_tick(cell: str) -> bool:
    """Whether the cell says only yes or no."""
    if mark(cell) is None:
        return False
    return (
        not mark(cell) or cell.lower() in _YES or bool(re.fullmatch(r"1([.,]0*(e\+?0+)?)?", cell))
    )


def is_moment(cell: str) -> bool:
    """Whether the cell is a date, a time of day, or both."""
    return bool(re.fullmatch(rf"{_DAY}(?:[ T,]+{_CLOCK})?|{_CLOCK}", cell))


def cell_at(row: Row, place: int) -> str:
    return row.cells[place] if place < len(row.cells) else ""


def binary_rows(source: Source, index: int | None) -> list[tuple[int, list[str]]]:
    return arrays.rows(source, index) if arrays.is_numpy(source) else sheet_rows(source, index)


def read_rows(source: Source, index: int | None) -> list[Row]:
    """The rows that hold anything, without comments or the empty columns around the table."""
    if source.is_binary:
        found: Iterable[Row] = starmap(Row, binary_rows(source, index))
    else:
        source.choose([source], index, "table")
        listed = json_rows.rows(source)
        found = starmap(Row, enumerate(listed, 1)) if listed else _text_rows(source)
    rows = [row for row in found if any(row.cells)]
    if len(rows) > 1 and all(_RULE.fullmatch(cell) for cell in rows[1].cells if cell):
        source.note(f"skipped the rule on line {rows.pop(1).line}")
    return _without_margins(rows)


def _without_margins(rows: list[Row]) -> list[Row]:
    widest = max((len(row.cells) for row in rows), default=0)
    left = widest if len(rows) > 1 else 0
    right = 0
    for _, cells, _ in rows:
        if left:
            left = min(left, next(k for k, cell in enumerate(cells) if cell))
        if len(cells) > right:
            right = max(right, max(k for k, cell in enumerate(cells) if cell) + 1)
    if left or right < widest:
        rows = [row._replace(cells=row.cells[left : max(right, left + 2)]) for row in rows]
    return rows


def content_lines(source: Source) -> Iterator[tuple[int, str]]:
    return (found for found in source.lines() if not _COMMENT.match(found[1]))


def _text_rows(source: Source) -> Iterator[Row]:
    declared = re.match(r'\s*"?sep=(.)"?\n', source.text, re.IGNORECASE)
    sample = [text for _, text in islice(content_lines(source), 200)]
    delimiter = declared[1] if declared else _delimiter(sample)
    source.delimiter = delimiter
    first = source.text.count("\n", 0, declared.end()) if declared else 0
    lines = islice(enumerate(io.StringIO(source.text), 1), first, None)
    width = comments = 0
    for line, text in lines:
        if _COMMENT.match(text):
            tight = re.match(r"\s*[#%]\w", text)
            if tight and delimiter and width > 1 and text.count(delimiter) == width - 1:
                fix = "put a space after the sign for a comment, or quotes around a label"
                raise LineError(line, f"{shown(text.strip())} is ambiguous; {fix}")
            comments += 1
            continue
        attributes = ""
        if delimiter is None:
            if "{" in text and text.rstrip().endswith("}"):
                text, _, attributes = text.partition(" {")
            cells = _words(text, line)
        elif '"' in text and len(delimiter) == 1:
            cells = _quoted(text, (more for _, more in lines), delimiter, line)
        else:
            cells = text.split(delimiter)
        width = len(cells)
        yield Row(line, [cell.strip() for cell in cells], attributes)
    if comments:
        source.note(f"skipped {counted(comments, 'comment line')}")


def _delimiter(sample: list[str]) -> str | None:
    """The delimiter that splits the most lines, or None for white space."""
    bare = [re.sub(r'"[^"]*"', "q", text) for text in sample]
    bare = [re.sub(r"(?<=[,;])\t|\t(?=[,;])", "", text.partition(" {")[0]) for text in bare]
    if all(re.match(_TUPLE, text) for text in bare):
        bare = [re.sub(_TUPLE, "q", text) for text in bare]
    # As in MovieLens. A name such as std::sort stands beside another delimiter.
    doubled = all(re.match(r"[^,;|:\t]+::[^:]", text) for text in bare)
    if doubled and not all(re.match(r"(?![0-9]+::).*[\s,;|]", t.replace(" :: ", "")) for t in bare):
        return "::"
    splits = {sign: sum(sign in text for text in bare) for sign in "\t;,|"}
    best = max(splits, key=splits.__getitem__)
    if best == ";" and splits[","] == splits[";"] and _lists_follow_commas(bare):
        return ","
    barred = all(re.match(r"[^,]*\||.*\|.*\|", text) for text in bare)  # As in `Ann|Doe, Jo`.
    even = len({text.count("|") for text in bare}) == 1
    if best == "," and barred and even and not re.search(r",\S", "".join(bare)):
        return "|"
    words = [text.split() for text in bare]
    spaced = sum(len(found) > 1 for found in words)
    decimal_commas = best == "," and all(
        len(found) > 2 and all(nonzero(word) is not None for word in found if "," in word)
        for found in words
    )
    tags = best == "|" and splits[best] < spaced and {*map(len, words)} == {max(3, len(words[0]))}
    return None if decimal_commas or tags or 2 * splits[best] < spaced or not splits[best] else best


def _lists_follow_commas(lines: list[str]) -> bool:
    """Whether the lines are like `ann,tea;jam`, and not like `Lee, Ann;tea` or `1,5;2`."""
    parts = [[cell.strip() for cell in text.rpartition(",")[2].split(";")] for text in lines]
    firsts, later = {cells[0] for cells in parts}, {cell for cells in parts for cell in cells[1:]}
    listed = all(len(cells) > 1 for cells in parts) and not all(map(str.isdigit, firsts))
    return listed and (not firsts.isdisjoint(later) or len(set(map(len, parts))) > 1)


def _words(text: str, line: int) -> list[str]:
    if text.startswith("(") and re.match(_TUPLE, text):
        return re.findall(rf"{_TUPLE}|\S+", text)
    if '"' not in text:
        return text.partition(" # ")[0].split()
    found = _WORD.findall(text)
    if any(bare.startswith('"') for _, bare in found):
        raise LineError(line, "a quote is never closed")
    return [bare or quoted.replace('""', '"') for quoted, bare in found]


def _quoted(text: str, more: Iterable[str], delimiter: str, line: int) -> list[str]:
    """One record. It may be sloppy if it fits on its line; one that spans lines must be exact."""
    try:
        reader = csv.reader([text, ""], delimiter=delimiter, skipinitialspace=True)
        cells = next(reader)
        if reader.line_num == 1:
            return cells
        lines = chain([text], more)
        return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except (csv.Error, ValueError):
        raise LineError(line, "a quote is never closed, or a cell is too long") from None
