"""Bytes to text however they were saved, and labels to cells that stay text."""

import codecs
import csv
import io
import json
import os
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path
from unicodedata import normalize

from game.errors import InputError, Notify

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding=["'](?!(?i:utf))([\w-]+)""")
_RISKY = re.compile(r"'*(?:\s*[-=+@]|[\t\r]|0[0-9]+$)")
TOTAL = re.compile(
    r"(?:(?:grand|row|col|column)[ _]?)?(?:totals?|sums?|summe|gesamt|totaal|totale|abundance)"
    r"[\s:\"]*",
    re.IGNORECASE,
)


def decode(
    data: bytes, encoding: str | None = None, notify: Notify | None = None, can_ask: bool = True
) -> str:
    """The text, with no byte-order mark and with every line ending in a line feed.

    `can_ask` says that the reader has an option for the encoding, which a message may then name.
    """
    fix = "save it as UTF-8" + ", or give --encoding" * can_ask
    encoding = _marked(data) or encoding or _evident(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}; give one such as cp1252") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"it is not valid {encoding}; save it as UTF-8") from None
        if re.search(rb"\xc3[\xa0-\xbf]", data):  # Accents in UTF-8, next to other bytes.
            raise InputError(f"it mixes encodings; {fix}") from None
        try:
            text = data.decode("cp1252")
        except UnicodeError:
            raise InputError(f"its encoding is unknown; {fix}") from None
        if notify:
            notify("not UTF-8, so read as Windows-1252 (--encoding names another)")
    if "\0" in text:
        raise InputError("it is not a text file; save it as UTF-8 text")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def _evident(data: bytes) -> str | None:
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > min(len(data), 4000) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.match(data)
    return declared[1].decode() if declared else None


def read_text(path: str | os.PathLike[str]) -> str:
    """A text file in UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends."""
    try:
        return decode(Path(path).read_bytes(), can_ask=False)
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def spreadsheet_safe(cell: str) -> str:
    """The cell, after an apostrophe if a spreadsheet would run it or drop its leading zeros."""
    return f"'{cell}" if _RISKY.match(cell) else cell


def csv_text(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    """CSV in which every text cell is `spreadsheet_safe`. Numbers stay numbers; None is empty."""
    out = io.StringIO()
    # Some spreadsheets split at semicolons or tabs too, which would expose a formula mid-cell.
    plain, quoting = (
        csv.writer(out, delimiter=delimiter, lineterminator="\n", quoting=style)
        for style in (csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC)
    )
    for row in rows:
        cells = [spreadsheet_safe(cell) if isinstance(cell, str) else cell for cell in row]
        splits = any(isinstance(cell, str) and re.search("[;\t\r]", cell) for cell in cells)
        (quoting if splits else plain).writerow(cells)
    return out.getvalue()


def spellings(labels: Collection[str]) -> dict[str, str]:
    """A file and a graph may spell an accent as one character or as two."""
    known = {normalize(form, label): label for form in ("NFD", "NFC") for label in labels}
    return known | {label: label for label in labels}


def escaped(label: str) -> str:
    """The label, or an apostrophe and its JSON form if reading would trim, skip or alter it."""
    plain = label.isprintable() and label == label.strip() and label[:1] not in "#%'\""
    if plain and not label.startswith(("//", "['", '["')) and not TOTAL.fullmatch(label):
        return label
    return f"'{json.dumps(label)}"


def unescaped(cell: str) -> str:
    """Undo `escaped` and `spreadsheet_safe`."""
    if not cell.startswith("'"):
        return cell
    if cell.startswith("'\""):
        with suppress(ValueError):
            return str(json.loads(cell[1:]))
    return cell[1:] if _RISKY.match(cell) else cell
