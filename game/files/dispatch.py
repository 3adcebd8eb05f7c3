"""Choosing the reader for a graph file."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Any

from game.errors import InputError, Notify, unknown_name
from game.extension.registry import Registry
from game.files import table_formats
from game.files.graphs import (
    certificate,
    gexf,
    gml,
    graph6,
    graphml,
    json_graph,
    json_parts,
    konect,
    matrix_market,
    pajek,
    preflib,
)
from game.files.io import arrays, unsupported
from game.files.io.input_file import Readable, Source, opened
from game.files.io.saving import ending
from game.files.options import DUPLICATES, NO_VALUES, Copies, Wanted, flag
from game.files.tables import json_rows
from game.graph import Graph

# A reader's keyword-only arguments are the reading options that apply to it.
FORMATS = Registry[Graph](
    "format",
    {
        "mtx": matrix_market.read,
        **table_formats.READERS,
        "konect": konect.read,
        "preflib": preflib.read,
        "pajek": pajek.read,
        "graphml": graphml.read,
        "gexf": gexf.read,
        "gml": gml.read,
        "graph6": graph6.read,
        "json": json_graph.read,
        "numpy": arrays.read,
        "certificate": certificate.read,
    },
)
"""The formats that `read_graph` reads, as a mapping from each name to its reader.

>>> "graphml" in FORMATS
True
"""
# Other names for the formats, which also serve as endings of file names.
_ALIASES = {
    alias: name
    for name, aliases in {
        "mtx": "mm matrixmarket matrix-market",
        "csv": "tsv xlsx xls ods table",
        "edges": "edgelist edge-list",
        "matrix": "biadjacency",
        "preflib": "soi soc toi toc cat",
        "pajek": "net paj",
        "graph6": "g6 s6 sparse6",
        "json": "cyjs",
        "numpy": "npy npz",
    }.items()
    for alias in aliases.split()
}
_NO_ENDINGS = ("choices", "lists", "lines", "certificate")  # Too common in files' names.
# How the first line that is no comment starts.
_OPENINGS = {
    "graphml": r"<\?xml|<!--|<!doctype|<(\w+:)?(graphml|gexf)",
    "json": r'\{\s*("|\}|$)|\[\s*([\[{"]|$)',
    "pajek": r"\*\s*(vertices|network|net)\b",
    "gml": r'(version\s+\S+\s+)?graph\s*\[|creator\s+"[^"]*"\s*($|graph|version)',
    "graph6": r">>(graph|sparse)6<<",
}


def read_graph(
    source: Readable,
    *,
    format: str | None = None,
    swap: bool = False,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    categories: Sequence[str | int] | None = None,
    top: int | None = None,
    index: int | None = None,
    buyers: str | int | None = None,
    wanted: Wanted | None = None,
    separator: str | None = None,
    header_rows: int | None = None,
    values: str | None = None,
    duplicates: str | None = None,
    missing: str | Sequence[str] | None = None,
    copies: Copies | None = None,
    encoding: str | None = None,
    notify: Notify | None = None,
) -> Graph:
    """Read a graph from a sheet or a graph file, compressed or not.

    The options are those of the command line, which docs/formats.md explains in full. What is not
    given is detected.

    Parameters:
        source: A path, or a binary stream.
        format: One of the names in `FORMATS`.
        swap: Whether to exchange the buyers and the items.
        header: Whether a table's first row is a header.
        columns: The buyers' column and then the items', by name or counted from 1.
        categories: The PrefLib categories that count as wanted.
        top: Keep only so many of each buyer's ranked choices.
        index: Which graph or sheet of the file to read, counted from 1.
        buyers: "rows" makes each row of a table a buyer. Among nodes, the buyers are picked by
            "ATTRIBUTE=VALUE", a number N for the first N, "sources" or "first".
        wanted: The words or scores that count as wanted, such as ">=3".
        separator: What stands between the items of a list in one cell.
        header_rows: How many rows of a table stand above its first buyer.
        values: The column, attribute or JSON key that holds the weights or values.
        duplicates: Which of a buyer's rows counts, "first" or "last". `read_valuations` also takes
            "max", "min" and "sum", for a pair with several values.
        missing: The cells that mean nothing. Any other, such as NA, is then a label.
        copies: How many copies each item has, as in `with_copies`.
        encoding: The file's encoding, such as "cp1250".
        notify: A function that receives one line on what was dropped or guessed. Without it, that
            line is a warning.

    Returns:
        The `Graph`.

    Raises:
        InputError: The file is bad, or it can be read in two ways and no option says which.

    >>> import io
    >>> form = io.BytesIO(b"Name,1st choice,2nd choice\\nann,tea,jam\\nbob,jam,rye\\n")
    >>> read_graph(form, top=1, copies=2).to_dict()
    {'ann': ['tea (1)', 'tea (2)'], 'bob': ['jam (1)', 'jam (2)']}
    """
    if format is not None:
        _named(format)  # Before the file is touched.
    with opened(source, encoding, notify) as file:
        graph = read_source(
            file,
            format=format,
            header=header,
            columns=columns,
            categories=categories,
            top=top,
            index=index,
            buyers=buyers,
            wanted=wanted,
            separator=separator,
            header_rows=header_rows,
            values=values,
            duplicates=duplicates,
            missing=missing,
        )
    graph = graph.swapped() if swap else graph
    if copies is None:
        return graph
    # Not above, since they load the readers of tables and of values.
    from game.files.per_item.copies import copy_counts
    from game.market.copies import copied_graph

    return copied_graph(graph, copy_counts(graph.items, copies, encoding, notify))


def read_source(file: Source, format: str | None = None, **given: Any) -> Graph:
    """By the reader of the file's format, with the options that are not None."""
    options = {key: value for key, value in given.items() if value is not None}
    for key in ("columns", "categories"):
        if isinstance(options.get(key), str):
            options[key] = options[key].split(",")
    if options.get("duplicates", DUPLICATES[0]) not in DUPLICATES:
        raise unknown_name("rule for --duplicates", options["duplicates"], DUPLICATES)
    if json_parts.narrow(file, options.get("values")):
        del options["values"]
    file.format = name = _detect(file) if format is None else _named(format)
    for key in [key for key in options if key not in FORMATS.parameters(name)]:
        # Any format's values can be merged or left unread, which its caller does.
        if not (
            (key == "duplicates" and file.weighing) or (key, options[key]) == ("values", NO_VALUES)
        ):
            raise InputError(f"{flag(key)} does not apply to the format {name}; leave it out")
        del options[key]
    return FORMATS[name](file, **options)


def _named(format: str) -> str:
    if (name := _known(format)) is None:
        raise unknown_name("format", format, FORMATS)
    return name


def _known(name: str) -> str | None:
    name = name.strip().lower().removeprefix(".")
    return name if name in FORMATS else _ALIASES.get(name)


def _detect(file: Source) -> str:
    """By what the content says that it is, then by the name, then by the content's shape."""
    if file.is_binary:
        return "numpy" if arrays.is_numpy(file) else "csv"
    if not file.text.strip():
        raise InputError("it is empty")
    head = file.text[:20_000]
    unsupported.refuse_stand_in(head)
    lines = [text for _, text in islice(file.lines(("%", "#")), 2)]
    if declared := _declared(file, head, lines):
        return declared
    unsupported.refuse_graph(head, ending(file.content_name))
    name_says = _known(ending(file.content_name))
    if name_says and name_says not in _NO_ENDINGS:
        return name_says
    if lines and all(graph6.LINE.fullmatch(text.removeprefix(";")) for text in lines):
        return "graph6"
    if (
        len(lines) == 2
        and lines[0].isdigit()
        and re.match(r"1\s*,(?![-0-9., ]*,[-0-9. ]*$)", lines[1])
    ):
        return "preflib"
    return "mtx" if _has_size_line(file, lines) else "csv"


def _declared(file: Source, head: str, lines: list[str]) -> str | None:
    """The format that the file's opening shows."""
    if certificate.is_certificate(file):
        return "certificate"
    if matrix_market.BANNER.search(head):
        return "mtx"
    if konect.BANNER.match(head):
        return "konect"
    if re.search(r"^[ \t]*#[ \t]*number[ \t]+alternatives[ \t]*:", head, re.I | re.M):
        return "preflib"
    wraps = bool(lines and re.fullmatch(r"graph|version\s+\S+", lines[0], re.IGNORECASE))
    for name, opening in _OPENINGS.items():
        if re.match(opening, " ".join(lines[: 1 + wraps]), re.IGNORECASE):
            if name == "graphml" and re.search(r"<(\w+:)?gexf\b", head, re.IGNORECASE):
                return "gexf"
            return "csv" if name == "json" and json_rows.rows(file) else name
    return None


def _has_size_line(file: Source, lines: list[str]) -> bool:
    """Whether it is Matrix Market with no banner: three sizes, and then pairs."""
    if len(lines) < 2 or not re.fullmatch(r"[0-9]{1,18}(\s+[0-9]{1,18}){2}", lines[0]):
        return False
    height, width, entries = map(int, lines[0].split())
    if len(lines[1].split()) == 2:
        return True
    count = 0
    for count, (_, text) in enumerate(islice(file.lines(("%", "#")), 1, None), 1):
        match = re.fullmatch(r"([0-9]{1,18})\s+([0-9]{1,18})\s+\S+", text)
        if not match or count > entries or not 0 < int(match[1]) <= height:
            return False
        if not 0 < int(match[2]) <= width:
            return False
    if count == entries:
        offers = " or ".join(file.offer(format=name) for name in ("mtx", "edges"))
        raise InputError(f"its first line may be a size line or data; give {offers}")
    return False
