"""The options for reading a graph file: flags of a command, and keys of a config."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

Columns = Sequence[str | int]
Wanted = str | float | Sequence[str | float]
Copies = int | Mapping[Any, int] | str | os.PathLike[str]


class TableOptions(NamedTuple):
    """What was asked of a table. `format` is a layout, or None for whichever fits."""

    format: str | None
    columns: Columns | None
    header: bool | None
    top: int | None
    wanted: Wanted | None
    separator: str | None


class ReadingOption(NamedTuple):
    """A keyword of `read_graph`. One of `kind` bool is a flag and its negation."""

    kind: type
    metavar: str
    help: str


READING_OPTIONS = {
    "header": ReadingOption(
        bool, "", "Whether a table's first row is a header.  [default: detected]"
    ),
    "format": ReadingOption(
        str, "NAME", "The file's format; see 'maxmin list'.  [default: detected]"
    ),
    "columns": ReadingOption(
        str,
        "LIST",
        "The buyers' column, then the items' (and an edge list's weights): names, numbers, 3-7.",
    ),
    "wanted": ReadingOption(
        str, "LIST", "The words or scores that count as wanted, such as Yes,Maybe or '>=3'."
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
        str, "RULE", "Which nodes are buyers: ATTRIBUTE=VALUE, N, sources or first."
    ),
    "copies": ReadingOption(
        str, "N|FILE", "The copies of every item, or a table of each item and its copies."
    ),
    "encoding": ReadingOption(
        str, "NAME", "The file's encoding, such as cp1250.  [default: detected]"
    ),
}
