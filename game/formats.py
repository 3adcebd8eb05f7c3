"""The public functions for graph and order files. `game.files` does the work."""

import os

from game.files.dispatch import FORMATS, read_graph
from game.files.per_item.orders import read_order, write_order
from game.files.writers import save_graph
from game.inputs.graph_like import GraphLike, as_graph

__all__ = ["FORMATS", "read_graph", "read_order", "write_graph", "write_order"]


def write_graph(graph: GraphLike, path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write mtx, csv, tsv, xlsx, json or graphml, by default as the name ends.

    A further .gz, .bz2 or .xz packs it. The file reads back equal. On failure, a file that was
    already there stays as it was.

    >>> from game import Graph
    >>> graph = Graph.from_dict({"ann": ["tea", "jam"], "bob": []})
    >>> write_graph(graph, "market.csv")
    >>> read_graph("market.csv", notify=len) == graph
    True
    """
    save_graph(as_graph(graph), path, format)
