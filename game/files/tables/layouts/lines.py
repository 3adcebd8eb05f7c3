"""Lines such as `ann: tea, jam`."""

import re
from collections.abc import Iterator
from itertools import islice

from game.errors import InputError
from game.files.headings import is_heading, names_several
from game.files.io.input_file import LineError, shown
from game.files.io.workbook import is_workbook
from game.files.tables.layouts import cell_lists
from game.files.tables.reading import Fit, Reading
from game.files.tables.rows import content_lines
from game.files.tables.sheet import Sheet

# The buyer; a colon, an arrow, or a delimiter before a list as Python prints it; the items.
_LINE = r"""("[^"]*"|[^:;\t"\[{]+?)\s*(:(?!:|//)|->|=>|=(?= )|→|[,;\t ](?=\s*\[.*\]$))(.*)"""
_DASHED = r"([^,;:\t]+?) ([-–—]) (.*)"  # Only if every line has it, since labels hold dashes too.
_SAMPLE = 200  # Lines enough to tell the layout. More would slow the reading of other tables.


def fit(sheet: Sheet) -> Fit:
    sample = list(islice(_lines(sheet), _SAMPLE))
    matches = [match.groups() for _, _, match in sample if match]
    # Titles and a few faulty lines must not make it pass for an edge list.
    headed = ":" not in sheet.first[0] and (sheet.ends or sheet.roles or not sheet.first[0])
    if sheet.picked or sheet.unframed[0].cells[0] == "Unnamed: 0":
        return Fit.NO
    if 2 * len(matches) <= len(sample) or (headed and not sample[0][2]):
        return Fit.NO
    heads, signs, tails = zip(*matches, strict=True)
    if signs[0] in "-–—":
        return Fit.SPELLED if cell_lists.moves(tails, ", ") else Fit.NO
    if ":" not in signs:
        arrows = all(sign.strip(",;\t ") for sign in signs)
        unquoted = len(matches) == len(sample) and any("," in tail for tail in tails)
        return Fit.SPELLED if arrows or unquoted else Fit.NO
    # Edge lists have colons too: `ann,Math: II`, `Team: A,tea`, `9:30,tea`, `user:1 item:2`.
    if any(re.search(r"^[^\"]*[,|]\S", head) for head in heads):
        return Fit.NO
    if len(set(heads)) < len(heads) and any(re.search(r"[,;\t|:]|\S \S", t) for t in tails):
        return Fit.NO
    widths = {len(row.cells) for row in sheet.rows}
    listed = widths != {2} or any(cell_lists.moves(tails, sign) for sign in ",;")
    if all(tail[:1] in " \t" for tail in tails):
        tight = all(re.search(r"\S[,;\t|]\S", tail) for tail in tails)
        return Fit.CLEAR if tight and not listed else Fit.SPELLED
    timed = all(re.search(r"\b\d\d?:\d\d\b", text) for _, text, _ in sample)
    rectangular = len(widths) == 1 and widths != {1} and not cell_lists.moves(tails, ",")
    stray = len(matches) < len(sample) or any(re.match(r"[0-9]+ ", head) for head in heads)
    unlike = timed or rectangular or stray or any(":" in tail for tail in tails)
    return Fit.NO if unlike else Fit.SPELLED


def read(sheet: Sheet) -> Reading:
    if sheet.options.wanted is not None or sheet.picked:
        raise InputError("--wanted and --columns do not apply to the format lines; leave them out")
    reading = Reading(sheet)
    reading.notes.clear()  # They are about the table that these lines are not.
    pairs = []
    for line, text, match in _lines(sheet):
        if match:
            pairs.append((match[1].strip('"'), match[3].strip()))
        elif pairs:
            raise LineError(line, f"expected 'buyer: item, item', not {shown(text)}")
        else:
            reading.note(f"skipped the title {shown(text)}")
    if not pairs:
        raise InputError("no line has the form 'buyer: item, item'")
    head, tail = pairs[0]
    named = is_heading(head) and (is_heading(tail) or names_several(tail))
    if named if sheet.options.header is None else sheet.options.header:
        reading.note(f"took {shown(': '.join(pairs.pop(0)))} as a header", "keeps it", header=False)
    pieces = cell_lists.split({tail for _, tail in pairs}, sheet.options.separator, surely=True)
    for head, tail in pairs:
        reading.ranked(reading.buyer(head), [[piece] for piece in pieces[tail]])
    if len(reading.buyers) < len(pairs):
        reading.note("joined the lists of each buyer that has several lines")
    if any(re.search(r"^\(|^[^(]*\)$", item) for item in reading.items):
        raise InputError("its lists have ties in brackets; remove the brackets")
    spaced = next((item for item in reading.items if " " in item), None)
    if spaced and all(len(found) < 2 for found in pieces.values()):
        reading.note(f"read {shown(spaced)} as one item", "splits it", separator=" ")
    return reading


def _lines(sheet: Sheet) -> Iterator[tuple[int, str, re.Match[str] | None]]:
    """The lines that hold anything, also as a spreadsheet saves them."""
    raw = iter(()) if is_workbook(sheet.source) else content_lines(sheet.source)
    starts = [", ".join(row.cells) for row in sheet.unframed[:_SAMPLE]]
    dashed = all(re.fullmatch(_DASHED, text) and ":" not in text for text in starts)
    for line, cells, _ in sheet.unframed:
        text = next((text for number, text in raw if number >= line), "").partition(" # ")[0]
        if not text or re.match(r'"[^"]*:', text):
            text = ", ".join(filter(None, cells))
        yield line, text, re.fullmatch(_DASHED if dashed else _LINE, text)
