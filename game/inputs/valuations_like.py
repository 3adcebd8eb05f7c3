"""Whatever stands for valuations: a family's text, a path, or data in memory."""

import os

from game.convert.value_data import from_graph, values_from_data
from game.errors import warn_caller
from game.families.registry import generate
from game.files.values import read_valuations
from game.graph import Graph
from game.inputs.graph_like import GraphLike, names_file
from game.market.valuations import Valuations

ValuationsLike = Valuations | GraphLike


def as_valuations(source: ValuationsLike) -> Valuations:
    """In a graph, a family or a buyer's list of items, every edge has the value 1."""
    if isinstance(source, Valuations):
        return source
    if isinstance(source, str) and not names_file(source):
        source = generate(source)
    if isinstance(source, Graph):
        return from_graph(source)
    if isinstance(source, str | os.PathLike):
        return read_valuations(source)
    return values_from_data(source, warn_caller)
