"""Choosing the writer for a graph file."""

import os

from game.errors import InputError
from game.files.graphs import csv_writer, graphml, json_graph, matrix_market
from game.files.io.saving import ending, save_table, save_text
from game.graph import Graph

WRITERS = {
    "mtx": matrix_market.write,
    "csv": csv_writer.write,
    "json": json_graph.write,
    "graphml": graphml.write,
}


def save_graph(graph: Graph, path: str | os.PathLike[str], format: str | None) -> None:
    if ending(path) in ("xlsx", "tsv") and (format or "csv").lower() in ("csv", ending(path)):
        save_table(path, csv_writer.rows_of(graph))
    else:
        save_text(path, graph_bytes(graph, format or ending(path)))


def graph_bytes(graph: Graph, format: str) -> bytes:
    if format.lower() not in WRITERS:
        raise InputError(
            f"cannot write the format {format!r}; end the name in .{', .'.join(WRITERS)} or .xlsx, "
            "or give one of the first four as the format"
        )
    return WRITERS[format.lower()](graph).encode()
