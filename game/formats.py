"""The public functions for graph and order files. `game.files` does the work."""

import os

from game.files.dispatch import FORMATS, read_graph
from game.files.per_item.orders import read_order, write_order
from game.files.writers import save_graph
from game.inputs.graph_like import GraphLike, as_graph

__all__ = ["FORMATS", "read_graph", "read_order", "write_graph", "write_order"]


def write_graph(graph: GraphLike, path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write a graph to a file from which it reads back equal.

    If writing fails, a file that was already there stays as it was.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        path: Where to write. A further ending .gz, .bz2 or .xz compresses the file.
        format: "mtx", "csv", "tsv", "xlsx", "json" or "graphml". By default the name's ending
            decides.

    Raises:
        InputError: The format is none of these.

    >>> from game import Graph, read_graph
    >>> graph = Graph.from_dict({"ann": ["tea", "jam"], "bob": []})
    >>> write_graph(graph, "market.csv")
    >>> read_graph("market.csv", notify=len) == graph
    True
    """
    save_graph(as_graph(graph), path, format)
