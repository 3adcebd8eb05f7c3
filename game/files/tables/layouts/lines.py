"""Lines such as `ann: tea, jam`."""

import re
from collections.abc import Iterator
from itertools import islice

from game.errors import InputError
from game.files.headings import is_heading, names_several
from game.files.io.input_file import LineError, shown
from game.files.options import flag
from game.files.tables.layouts import cell_lists
from game.files.tables.picking import gap_reader
from game.files.tables.reading import Reading
from game.files.tables.rows import content_lines
from game.files.tables.rules import Finding, Fit, Rule, finding
from game.files.tables.sheet import Sheet

# The buyer; a colon, an arrow, or a delimiter before a list as Python prints it; the items.
_LINE = r"""("[^"]*"|[^:;\t"\[{]+?)\s*(:(?!:|//)|->|=>|=(?= )|→|[,;\t ](?=\s*\[.*\]$))(.*)"""
_DASHED = r"([^,;:\t]+?) ([-–—]) (.*)"  # Only if every line has it, since labels hold dashes too.
_SAMPLE = 200  # Lines enough to tell the layout. More would slow the reading of other tables.


class _Sample:
    """The first lines, and the three parts of those that match."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.lines = sheet, list(islice(_lines(sheet), _SAMPLE))
        matches = [match for _, _, match in self.lines if match]
        self.heads, self.signs, self.tails = ([match[k] for match in matches] for k in (1, 2, 3))
        self.all_match = len(matches) == len(self.lines)
        self.widths = {len(row.cells) for row in sheet.rows}

    def is_table(self) -> bool:
        """Titles and a few faulty lines must not make it pass for one."""
        sheet = self.sheet
        headed = ":" not in sheet.first[0] and (sheet.ends or sheet.roles or not sheet.first[0])
        if sheet.picked or sheet.unframed[0].cells[0] == "Unnamed: 0":
            return True
        return 2 * len(self.heads) <= len(self.lines) or bool(headed and not self.lines[0][2])

    def is_dashed(self) -> bool:
        return self.signs[0] in "-–—"

    def has_arrows(self) -> bool:
        unquoted = self.all_match and any("," in tail for tail in self.tails)
        return unquoted or all(sign.strip(",;\t ") for sign in self.signs)

    def has_colons_in_labels(self) -> bool:
        """As edge lists do: `ann,Math: II`, `Team: A,tea`, `9:30,tea`, `user:1 item:2`."""
        if any(re.search(r"^[^\"]*[,|]\S", head) for head in self.heads):
            return True
        repeats = len(set(self.heads)) < len(self.heads)
        return repeats and any(re.search(r"[,;\t|:]|\S \S", tail) for tail in self.tails)

    def is_spaced(self) -> bool:
        return all(tail[:1] in " \t" for tail in self.tails)

    def may_be_pairs(self) -> bool:
        tight = all(re.search(r"\S[,;\t|]\S", tail) for tail in self.tails)
        listed = self.widths != {2} or any(cell_lists.moves(self.tails, sign) for sign in ",;")
        return tight and not listed

    def is_unlike_lists(self) -> bool:
        timed = all(re.search(r"\b\d\d?:\d\d\b", text) for _, text, _ in self.lines)
        even = len(self.widths) == 1 and self.widths != {1}
        stray = not self.all_match or any(re.match(r"[0-9]+ ", head) for head in self.heads)
        rectangular = even and not cell_lists.moves(self.tails, ",")
        return timed or rectangular or stray or any(":" in tail for tail in self.tails)


_RULES: list[Rule[_Sample, Fit]] = [
    Rule(Fit.NO, "most of its lines are no lists", _Sample.is_table),
    Rule(
        Fit.SPELLED,
        "each line has a dash, and then a list",
        lambda s: s.is_dashed() and cell_lists.moves(s.tails, ", "),
    ),
    Rule(Fit.NO, "its dashes are in labels", _Sample.is_dashed),
    Rule(
        Fit.SPELLED,
        "each line has an arrow, or a list in brackets",
        lambda s: ":" not in s.signs and s.has_arrows(),
    ),
    Rule(Fit.NO, "it has no colons", lambda s: ":" not in s.signs),
    Rule(Fit.NO, "its colons are in labels", _Sample.has_colons_in_labels),
    Rule(Fit.CLEAR, "two cells follow each colon", lambda s: s.is_spaced() and s.may_be_pairs()),
    Rule(Fit.NO, "its colons start no lists", lambda s: not s.is_spaced() and s.is_unlike_lists()),
    Rule(Fit.SPELLED, "each line has a colon, and then a list"),
]


def fit(sheet: Sheet) -> Finding:
    return finding(_RULES, _Sample(sheet))


def read(sheet: Sheet) -> Reading:
    for name in ("wanted", "columns", "duplicates", "header_rows"):
        if getattr(sheet.options, name) is not None:
            raise InputError(f"{flag(name)} does not apply to the format lines; leave it out")
    reading = Reading(sheet)
    reading.notes.clear()  # They are about the table that these lines are not.
    pairs = _pairs(reading)
    head, tail = pairs[0]
    named = is_heading(head) and (is_heading(tail) or names_several(tail))
    if named if sheet.options.header is None else sheet.options.header:
        reading.note(f"took {shown(': '.join(pairs.pop(0)))} as a header", "keeps it", header=False)
    pieces = cell_lists.split({tail for _, tail in pairs}, sheet.options.separator, surely=True)
    for count, (head, tail) in enumerate(pairs, 1):
        buyer = reading.buyer(str(count) if sheet.by_rows else head)
        reading.ranked(buyer, [[piece] for piece in pieces[tail]])
    if len(reading.buyers) < len(pairs):
        reading.note("joined the lists of each buyer that has several lines")
    if any(re.search(r"^\(|^[^(]*\)$", item) for item in reading.items):
        raise InputError("its lists have ties in brackets; remove the brackets")
    spaced = next((item for item in reading.items if " " in item), None)
    if spaced and all(len(found) < 2 for found in pieces.values()):
        reading.note(f"read {shown(spaced)} as one item", "splits it", separator=" ")
    return reading


def _pairs(reading: Reading) -> list[tuple[str, str]]:
    """Each line's buyer and its list."""
    pairs, read_gap = [], gap_reader(reading.sheet.options.missing)
    for line, text, match in _lines(reading.sheet):
        if match:
            pairs.append((match[1].strip('"'), read_gap(match[3].strip())))
        elif pairs:
            raise LineError(line, f"expected 'buyer: item, item', not {shown(text)}")
        else:
            reading.note(f"skipped the title {shown(text)}")
    if not pairs:
        raise InputError("no line has the form 'buyer: item, item'")
    return pairs


def _lines(sheet: Sheet) -> Iterator[tuple[int, str, re.Match[str] | None]]:
    """The lines that hold anything, also as a spreadsheet saves them."""
    raw = iter(()) if sheet.source.is_binary else content_lines(sheet.source)
    starts = [", ".join(row.cells) for row in sheet.unframed[:_SAMPLE]]
    dashed = all(re.fullmatch(_DASHED, text) and ":" not in text for text in starts)
    for line, cells, _ in sheet.unframed:
        text = next((text for number, text in raw if number >= line), "").partition(" # ")[0]
        if not text or re.match(r'"[^"]*:', text):
            text = ", ".join(filter(None, cells))
        yield line, text, re.fullmatch(_DASHED if dashed else _LINE, text)
