"""Matrix Market, as NIST specifies it."""

import json
import re
import sys
from array import array
from collections.abc import Iterator, Sequence

from game.errors import InputError
from game.files.io.input_file import LineError, Source, entry, position, shown, whole
from game.graph import Graph, numbered
from game.wording import counted

# A misspelt banner must not pass for a comment, or its symmetry would be lost.
BANNER = re.compile(
    r"^[ \t]*(?:%+[ \t]*MatrixMarket|%%Matrix[ _-]Market)"
    r"(?=[ \t]+(?:matrix|vector|coordinate|array))(.*)",
    re.I | re.M,
)
_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_LABELS = "% maxmin labels, version "


def read(source: Source) -> Graph:
    """Matrix Market (.mtx): rows are buyers, columns are items, a non-zero entry is an edge."""
    dense, values, symmetry = _banner(source)
    lines = source.lines(("%", "#"))
    line, size = next(lines, (0, ""))
    sizes = [whole(word, line, "a size") for word in size.split()]
    if len(sizes) != (2 if dense else 3):
        wanted = "rows and columns" if dense else "rows, columns and entries"
        raise LineError(line, f"expected the numbers of {wanted}")
    height, width = sizes[:2]
    source.check_size(line, height + width, 0)
    if symmetry != "general" and height != width:
        raise LineError(line, f"a {symmetry} matrix must be square, not {height}×{width}")
    gap = {"general": None, "skew-symmetric": 1}.get(symmetry, 0)
    stored = height * width if gap is None else (height - gap) * (height - gap + 1) // 2
    expected = stored if dense else sizes[2]
    places = _places(height, width, gap)
    indices = 0 if dense else 2

    if source.weighing and (values == 2 or symmetry == "skew-symmetric"):
        raise InputError("values must be real and 0 or more, not complex or skew-symmetric")

    rows, columns = array("i"), array("i")
    weights: list[str] = []
    found = zeros = 0
    for found, (line, text) in enumerate(lines, 1):
        words = (text.partition("%")[0] if "%" in text else text).split()
        if found > expected:
            raise LineError(line, f"more entries than the {expected:,} that the size line declares")
        if values is None:
            values = min(max(len(words) - 2, 0), 2)
        # Files that call themselves patterns and still carry values are common.
        if len(words) != indices + values and (values or len(words) != 3):
            raise LineError(line, f"expected {counted(indices + values, 'number')}: {shown(text)}")
        if dense:
            row, column = next(places)
        else:
            row = position(words[0], height, line, "row")
            column = position(words[1], width, line, "column")
        if len(words) > indices and not sum(entry(word, line) for word in words[indices:]):
            if not values:
                raise LineError(line, "a pattern entry has the value 0; correct the banner's field")
            zeros += 1
            continue
        rows.append(row)
        columns.append(column)
        mirrored = gap is not None and row != column
        if mirrored:
            rows.append(column)
            columns.append(row)
        if values or source.weighing:
            weights.extend([sys.intern(" ".join(words[indices:]))] * (1 + mirrored))
    if found < expected:
        raise LineError(line, f"the file ends after {found:,} of {expected:,} entries")
    if zeros and not dense:
        source.note(f"dropped {counted(zeros, 'stored zero')}")
    buyers, items = _labels(source, "buyer", height), _labels(source, "item", width)
    return source.graph(buyers, items, rows, columns, weights)


def _banner(source: Source) -> tuple[bool, int | None, str]:
    """Whether it is an array, the numbers in a value (None if unknown), and the symmetry."""
    match = BANNER.search(source.text)
    if not match:
        source.note("no Matrix Market banner, so read as a general coordinate matrix")
        return False, None, "general"
    line = source.text.count("\n", 0, match.start()) + 1
    words = match[1].lower().split()
    allowed = (("matrix",), ("coordinate", "array"), tuple(_VALUES), _SYMMETRIES)
    for word, choices in zip([*words, "", "", ""], allowed, strict=False):
        if word not in choices:
            raise LineError(line, f"the banner has {shown(word)} for {' or '.join(choices)}")
    if words[1:3] == ["array", "pattern"]:
        raise LineError(line, "an array cannot be a pattern; write integer in the banner")
    return words[1] == "array", _VALUES[words[2]], words[3]


def _places(height: int, width: int, gap: int | None) -> Iterator[tuple[int, int]]:
    """An array goes by column; a symmetric one starts each column `gap` below the diagonal."""
    for column in range(width):
        for row in range(0 if gap is None else column + gap, height):
            yield row, column


def _labels(source: Source, side: str, count: int) -> Sequence[str]:
    version = re.search(rf"^[ \t]*{_LABELS}(\S*)", source.text, re.M | re.I)
    if not version:
        return numbered(count)
    if version[1] != "1":
        raise InputError(f"its labels have version {shown(version[1])}; upgrade maxmin")
    written = re.findall(rf'^[ \t]*% {side} (".*")', source.text, re.M | re.I)
    try:
        labels = [json.loads(label) for label in written]
    except ValueError:
        raise InputError(f"a '% {side}' comment does not hold a quoted label") from None
    if len(labels) != count:
        raise InputError(f"its comments label {len(labels):,} of {counted(count, side)}")
    return labels


def write(graph: Graph) -> str:
    height, width = len(graph.buyers), len(graph.items)
    lines = ["%%MatrixMarket matrix coordinate pattern general"]
    if (graph.buyers, graph.items) != (numbered(height), numbered(width)):
        lines.append(f"{_LABELS}1")
        lines.extend(f"% buyer {json.dumps(label)}" for label in graph.buyers)
        lines.extend(f"% item {json.dumps(label)}" for label in graph.items)
    lines.append(f"{height} {width} {graph.edge_count}")
    for row, wanted in enumerate(graph.wants.lists(), 1):
        lines.extend(f"{row} {column + 1}" for column in wanted)
    return "\n".join(lines) + "\n"
