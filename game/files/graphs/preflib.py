"""PrefLib's ordinal and categorical files, in today's layout and in the one before 2022."""

import re
from array import array
from collections.abc import Sequence
from itertools import islice
from pathlib import PurePath

import numpy as np

from game.errors import InputError
from game.files.io.input_file import LineError, Source, position, shown, whole
from game.graph import Graph, numbered

_GROUP = re.compile(r"\s*(?:\{([^{}]*)\}|([^,{}\s]+))\s*(?:,|$)")
_Header = dict[str, tuple[int, str]]
_Ballots = list[tuple[int, str, str]]


def read(
    source: Source, *, categories: Sequence[str | int] | None = None, top: int | None = None
) -> Graph:
    """PrefLib (.soi, .soc, .toi, .toc, .cat): voters want what they rank, or category 1."""
    old = next(source.lines(), (0, ""))[1].isdigit()
    header, ballots = _old_layout(source) if old else _layout(source)
    width = _count(header, "number alternatives")
    if width is None:
        raise InputError("the header lacks '# NUMBER ALTERNATIVES: n'")
    source.check_size(header["number alternatives"][0], width, 0)
    kind = header.get("data type", (0, PurePath(source.content_name).suffix[1:]))[1].lower()
    if kind == "wmd":
        raise InputError("PrefLib's .wmd files are weighted digraphs; use .soi, .toi or .cat")
    group_count = _count(header, "number categories")
    chosen = None
    if kind == "cat" or group_count is not None:
        if top is not None:
            raise InputError("--top is for rankings; choose from this file with --categories")
        chosen = _categories(source, header, categories, group_count)
    elif categories is not None:
        raise InputError("--categories is for .cat files; cut these rankings with --top")
    elif top is not None and top < 1:
        raise InputError("--top must be at least 1")
    elif top is None and kind in ("soc", "toc"):
        fewer = f"{source.offer(top=1)} keeps fewer"
        source.note(f"every voter ranks everything, so the graph is complete ({fewer})")

    base = 0 if "alternative name 0" in header else 1  # As in PrefLib's own Polis files.
    degrees, columns = array("i"), array("i")
    line = 0
    for line, count, text in ballots:
        groups = _groups(text, width, line, base)
        if group_count is not None and len(groups) != group_count:
            raise LineError(line, f"expected {group_count} categories, not {len(groups)}")
        if kind in ("soc", "toc") and sum(map(len, groups)) != width:
            raise LineError(line, f"a .{kind} order must rank all {width} alternatives")
        wanted = array("i")
        for place, group in enumerate(groups):
            if place in chosen if chosen is not None else top is None or len(wanted) < top:
                wanted.extend(group)
        if top is not None and len(wanted) > top:
            source.note(f"kept all alternatives that tie at rank {top}")
        voters = whole(count.strip(), line, "the count of voters")
        source.check_size(line, width + len(degrees) + voters, len(columns) + voters * len(wanted))
        degrees.extend(array("i", [len(wanted)]) * voters)
        columns.extend(wanted * voters)
    declared = _count(header, "number voters")
    if declared not in (None, len(degrees)):
        raise LineError(line, f"the header declares {declared} voters, but {len(degrees)} follow")
    ids = [str(base + k) for k in range(width)]
    names = [header.get(f"alternative name {k}", (0, ""))[1] or None for k in ids]
    items = source.labels(names, ids, "alternatives")
    rows = np.repeat(np.arange(len(degrees), dtype=np.int32), degrees)
    return source.graph(numbered(len(degrees)), items, rows, columns)


def _layout(source: Source) -> tuple[_Header, _Ballots]:
    header: _Header = {}
    ballots: _Ballots = []
    for line, text in source.lines():
        key, colon, value = text.partition(":")
        if text.startswith("#"):
            header[" ".join(key[1:].lower().split())] = line, value.strip()
        elif colon or "wmd" in header.get("data type", ()):
            ballots.append((line, key, value))
        else:
            raise LineError(line, f"expected 'count: alternatives', not {shown(text)}")
    return header, ballots


def _old_layout(source: Source) -> tuple[_Header, _Ballots]:
    lines = source.lines(("#",))
    line, text = next(lines)
    header = {"number alternatives": (line, text)}
    width = whole(text, line, "the number of alternatives")
    source.check_size(line, width, 0)
    for line, text in islice(lines, width):
        number, _, name = text.partition(",")
        place = position(number.strip(), width, line, "alternative")
        header[f"alternative name {place + 1}"] = line, name.strip()
    line, text = next(lines, (line, ""))
    if text.count(",") != 2:
        raise LineError(line, "expected 'voters, sum of counts, distinct orders'")
    header["number voters"] = line, text.split(",")[1].strip()
    return header, [(line, *text.partition(",")[::2]) for line, text in lines]


def _count(header: _Header, key: str) -> int | None:
    return whole(header[key][1], header[key][0], key.upper()) if key in header else None


def _groups(text: str, width: int, line: int, base: int) -> list[list[int]]:
    groups, start = [], 0
    while start < len(text):
        match = _GROUP.match(text, start)
        if not match:
            raise LineError(line, f"expected an alternative or {{…}} at {shown(text[start:])}")
        listed = (match[2] or match[1]).strip()
        words = listed.split(",") if listed else []
        groups.append([position(word.strip(), width, line, "alternative", base) for word in words])
        start = match.end()
    if text.endswith(","):
        raise LineError(line, "the line ends in a comma, so it may be cut short")
    return groups


def _categories(
    source: Source, header: _Header, asked: Sequence[str | int] | None, count: int | None
) -> set[int]:
    prefix = "category name "
    names = {key[len(prefix) :]: header[key][1] for key in header if key.startswith(prefix)}
    known = ", ".join(map(shown, names.values()))
    base = 0 if "0" in names else 1
    if asked is None and not base:  # The Polis files start with Disapproved.
        raise InputError(
            f"its categories start at 0, maybe with the worst; give --categories from {known}"
        )
    if asked is None:
        first = f", {shown(names['1'])}," if "1" in names else ""
        source.note(f"only the first category{first} counts as wanted (--categories picks others)")
        return {0}
    numbers = {name.casefold(): number for number, name in names.items()}
    chosen = set()
    for name in (str(name).strip() for name in asked):
        number = name if name.isdigit() else numbers.get(name.casefold())
        if number is None:
            raise InputError(f"there is no category {name!r}; give a number or one of {known}")
        chosen.add(position(number, count or len(names) or 1, 0, "category", base))
    return chosen
