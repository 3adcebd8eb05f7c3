"""KONECT's out.* files."""

import re
import sys
from array import array

from game.files.io.input_file import LineError, Source, nonzero, shown, whole
from game.graph import Graph
from game.wording import counted

BANNER = re.compile(r'\s*"?%[ \t,;]*(bip|sym|asym)\b', re.IGNORECASE)


def read(source: Source) -> Graph:
    """KONECT (out.*): each line is an edge from a buyer's number to an item's."""
    banner = BANNER.match(source.text)
    if banner and banner[1].lower() != "bip":
        raise LineError(
            1,
            f"this is a one-mode network ({banner[1]}), not bip; "
            f"{source.offer(format='edges')} reads its first column as buyers and its second as "
            "items",
        )
    buyers: dict[str, int] = {}
    items: dict[str, int] = {}
    rows, columns = array("i"), array("i")
    weights: list[str] = []
    doubtful = 0
    for line, text in source.lines(("%", "#")):
        words = text.split()
        if not words[0].isdigit():  # It has been through a spreadsheet.
            words = [word.strip(' "') for word in re.split(";" if ";" in text else ",", text)]
            words = words if len(words) > 1 else text.split()
        if not any(words) or re.match("[%#]", words[0]):
            continue
        if len(words) < 2:
            raise LineError(line, f"expected a buyer and an item, not {shown(text)}")
        whole(words[0], line, "a buyer")
        whole(words[1], line, "an item")
        weights.append(sys.intern(words[2]) if len(words) > 2 else "")
        if weights[-1].startswith(("-", "0")):
            doubtful += words[2][0] == "-" or nonzero(words[2]) is False
        rows.append(buyers.setdefault(words[0], len(buyers)))
        columns.append(items.setdefault(words[1], len(items)))
    if doubtful:
        source.note(f"kept {counted(doubtful, 'edge')} of weight 0 or less")
    # Published files have wrong size lines, so a mismatch cannot be an error.
    size = re.search(r"^[ \t]*%[ \t]*([0-9]{1,18})[ \t]+[0-9]", source.text[:500], re.MULTILINE)
    if size and int(size[1]) != len(rows):
        source.note(f"its size line says {int(size[1]):,} edges, but it lists {len(rows):,}")
    if re.match(r".*\bdynamic\b", source.text):
        source.note("the network is dynamic, and edges that it later removes are kept")
    return source.graph(list(buyers), list(items), rows, columns, weights)
