"""Labels and numbers as people read them."""

import re
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from html import escape

_LEFT = '"text-align: left"'


def printable(text: object) -> str:
    """The text with control characters escaped, so that a label cannot drive the terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(text))


def quoted(word: str) -> str:
    """The word in the quotes that this system's shell takes."""
    if sys.platform == "win32":
        return '"' + word.replace('"', '""') + '"'
    return "'" + word.replace("'", "'\"'\"'") + "'"


def command_line(words: Iterable[object]) -> str:
    """The words as they are typed, with quotes where they need them."""
    plain = re.compile(r"[\w@+=:,./-]+", re.ASCII).fullmatch
    return " ".join(word if plain(word) else quoted(word) for word in map(str, words))


def markdown_text(text: str) -> str:
    """The text with every sign escaped that Markdown would act on within a table's cell."""
    return re.sub(r"([\\|*_`<\[$~&])", r"\\\1", text)


def percent(ratio: Fraction) -> str:
    """Rounded down, so that only a perfect result reads 100%."""
    return f"{int(ratio * 1000) / 10:g}%"


def listing(labels: Sequence[str], most: int = 16) -> str:
    more = f", … and {len(labels) - most:,} more" if len(labels) > most else ""
    return ", ".join(labels[:most]) + more or "none"


def short(text: str, most: int = 28) -> str:
    """The text, without its middle if it is too long for a label."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"


def table_html(rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        texts = (escape(printable(cell)) for cell in cells)
        return f"<tr>{''.join(f'<{tag} style={_LEFT}>{text}</{tag}>' for text in texts)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table>{line('th', header) if header else ''}{body}</table>"


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {plural(noun, count)}"


def and_more(count: int, shown: int) -> str:
    """What follows the first `shown` of `count` things in a message."""
    return f" and {count - shown:,} more" if count > shown else ""


def markdown_table(rows: Iterable[Sequence[object]]) -> str:
    """The rows, with the header and its rule first. Cells are Markdown already."""
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in rows)
