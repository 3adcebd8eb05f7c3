"""Graphs and orders in files. docs/formats.md has the conventions."""

from game.files.dispatch import FORMATS, read_graph, write_graph
from game.files.per_item.orders import read_order, write_order

__all__ = ["FORMATS", "read_graph", "read_order", "write_graph", "write_order"]
