"""Tables in JSON, as pandas writes them: by columns, by records, split, or as a list of rows."""

import json
import re
from typing import Any

from game.files.headings import is_heading, is_standard, named_ends, role
from game.files.io.input_file import Source, nonzero
from game.files.io.json_document import parse


def rows(source: Source) -> list[list[str]] | None:
    """The table's rows, or None if the file is no JSON, or JSON of another kind."""
    head = source.text[:20_000]
    if not re.match(r'\s*(\{\s*"(?:[^"\\]|\\.)*"\s*:|\[\s*[\[{])', head):
        return None
    if re.match(r"\{.*\}\n\{", head):  # A record on each line.
        source.text = "[" + re.sub(r"\}\n(?=\s*\{)", "},\n", source.text) + "]"
    document = parse(source)
    found = _table(document) or (_by_buyers(document) if source.format == "matrix" else None)
    return [[_text(value) for value in row] for row in found] if found else None


def has_header(source: Source) -> bool:
    """Whether the rows were made from JSON with keys, which are then the first row."""
    return source.document is not None and not _all(source.document, list)


def _table(document: Any) -> list[list[Any]] | None:
    if isinstance(document, dict):
        if {"columns", "data"} <= document.keys() <= {"columns", "data", "index"}:
            return _split(document["columns"], document["data"], document.get("index"))
        records = list(document.values())
        if document.keys() == {"schema", "data"}:
            records = document["data"]
        elif not (
            all(map(str.isdigit, document))
            and _all(records, dict)
            and records
            and named_ends([*records[0]])
        ):
            return _by_columns(document)
        document = records
    if _all(document, dict):
        names = list(dict.fromkeys(name for record in document for name in record))
        return [names, *([record.get(name) for name in names] for record in document)]
    return document if _all(document, list) else None


def _by_buyers(document: Any) -> list[list[Any]] | None:
    """A matrix, from each buyer's list of cells."""
    if not isinstance(document, dict) or not _all(rows := list(document.values()), list):
        return None
    names = range(1, max(map(len, rows), default=0) + 1)
    return [["", *names], *([buyer, *row] for buyer, row in document.items())]


def _split(names: Any, data: Any, index: Any) -> list[list[Any]] | None:
    if not isinstance(names, list) or not _all(data, list):
        return None
    if not isinstance(index, list) or len(index) != len(data):
        return [names, *data]
    return [["", *names], *([label, *row] for label, row in zip(index, data, strict=True))]


def _by_columns(document: dict[str, Any]) -> list[list[Any]] | None:
    """The rows, if the keys name columns. They may as well name buyers."""
    names, columns = list(document), list(document.values())
    if len(names) < 2 or {"nodes", "elements"} & {name.lower() for name in names[:10]}:
        return None
    if _all(columns, dict) and all(column.keys() == columns[0].keys() for column in columns):
        counted = all(map(str.isdigit, columns[0]))
        columns = [[column[key] for key in columns[0]] for column in columns]
        weights = all(nonzero(str(value)) is not None for value in columns[0])
        if not counted or (weights and not named_ends(names)):
            return None
    elif not _all(columns, list) or len(set(map(len, columns))) > 1:
        return None
    first = [_text(value) for value in columns[0]]
    apart = set(first).isdisjoint(_text(value) for column in columns[1:] for value in column)
    repeats = len(set(first)) < len(first)
    ends = named_ends(names)
    named = ends and (repeats or apart or is_standard(names[ends[0]], names[ends[1]]))
    if first and (named or (apart and (repeats or is_heading(names[0]) or role(names[0])))):
        return [names, *map(list, zip(*columns, strict=True))]
    return None


def _all(values: Any, kind: type) -> bool:
    return isinstance(values, list) and all(isinstance(value, kind) for value in values)


def _text(value: Any) -> str:
    if value is None or value != value:  # NaN
        return ""
    return value.strip() if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
