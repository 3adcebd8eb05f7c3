"""The options for reading a graph file: flags of a command, and keys of a config."""

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from game.wording import quoted

Columns = Sequence[str | int]
Wanted = str | float | Sequence[str | float]
Copies = int | Mapping[Any, int] | str | os.PathLike[str]
Offer = dict[str, Any]  # Options that a message suggests, as keywords of `read_graph`.

BY_ROWS = "rows"  # As `buyers`, it makes each row a buyer of its own.
NO_VALUES = "none"  # As `values`, it makes each edge worth 1.
DUPLICATES = ("first", "last", "max", "min", "sum")


class TableOptions(NamedTuple):
    """What was asked of a table. `format` is a layout, or None for whichever fits."""

    format: str | None = None
    columns: Columns | None = None
    header: bool | None = None
    header_rows: int | None = None
    top: int | None = None
    wanted: Wanted | None = None
    separator: str | None = None
    values: str | None = None
    duplicates: str | None = None
    missing: str | Sequence[str] | None = None
    buyers: str | int | None = None


class ReadingOption(NamedTuple):
    """A keyword of `read_graph`. One of `kind` bool is a flag and its negation."""

    kind: type
    metavar: str
    help: str


READING_OPTIONS = {
    "header": ReadingOption(
        bool, "", "Whether a table's first row is a header.  [default: detected]"
    ),
    "header_rows": ReadingOption(
        int, "N", "How many rows stand above the first buyer.  [default: detected]"
    ),
    "format": ReadingOption(
        str, "NAME", "The file's format; see 'maxmin list'.  [default: detected]"
    ),
    "columns": ReadingOption(
        str,
        "LIST",
        "The buyers' column, then the items' (and an edge list's weights): names, numbers, 3-7, "
        "or 1+2 to join two.",
    ),
    "values": ReadingOption(
        str, "NAME", "The column, attribute or JSON key that holds the values, or none."
    ),
    "duplicates": ReadingOption(
        str, "RULE", f"Which of a repeated pair's values, or buyer's rows: {', '.join(DUPLICATES)}."
    ),
    "missing": ReadingOption(
        str, "LIST", "The cells that mean nothing. Any other, such as NA, is then a label."
    ),
    "wanted": ReadingOption(
        str, "LIST", "The words or scores that count as wanted, such as Yes,Maybe, '>=3' or any."
    ),
    "separator": ReadingOption(
        str, "SIGN", "What stands between the items of a list.  [default: detected]"
    ),
    "categories": ReadingOption(
        str, "LIST", "The PrefLib categories that count as wanted.  [default: 1]"
    ),
    "top": ReadingOption(int, "K", "Keep each buyer's best K of its ranked choices."),
    "index": ReadingOption(int, "N", "Which graph or sheet of the file.  [default: 1]"),
    "buyers": ReadingOption(
        str,
        "RULE",
        "Who the buyers are: rows, or among nodes ATTRIBUTE=VALUE, N, sources or first.",
    ),
    "copies": ReadingOption(
        str, "N|FILE", "The copies of every item, or a table of each item and its copies."
    ),
    "encoding": ReadingOption(
        str, "NAME", "The file's encoding, such as cp1250.  [default: detected]"
    ),
}


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def flags(offer: Offer) -> str:
    """The options as they are typed in a shell."""
    words = []
    for name, value in offer.items():
        if isinstance(value, bool):
            words.append(flag(name if value else f"no_{name}"))
        else:
            words += flag(name), _quoted(option_text(value))
    return " ".join(words)


def option_text(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _quoted(value: str) -> str:
    plain = re.fullmatch(r"\w([\w=,+.-]*\w)?", value)
    return value if plain else quoted(value)
