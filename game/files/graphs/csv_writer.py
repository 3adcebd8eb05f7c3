"""A graph as the rows of an edge list."""

from game.files.io.text import csv_text, escaped
from game.graph import Graph


def write(graph: Graph) -> str:
    text = csv_text(rows_of(graph))
    return text if text.isascii() else f"\ufeff{text}"  # Excel needs the mark to see UTF-8.


def rows_of(graph: Graph) -> list[tuple[str, str]]:
    """Rows with one empty cell keep isolated vertices and the order of the items."""
    buyers, items = ([*map(escaped, labels)] for labels in (graph.buyers, graph.items))
    rows = [("buyer", "item")]
    listed = 0
    for buyer, wanted in zip(buyers, graph.wants.lists(), strict=True):
        name = '\'"buyer"' if buyer == "buyer" else buyer  # Or a row could repeat the header.
        for item in wanted:
            rows.extend(("", skipped) for skipped in items[listed:item])
            listed = max(listed, item + 1)
            rows.append((name, items[item]))
        if not wanted:
            rows.append((name, ""))
    rows.extend(("", skipped) for skipped in items[listed:])
    return rows
