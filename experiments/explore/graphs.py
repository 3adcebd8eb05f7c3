"""Graphs that fit the page. This imports only `game`, so that a child process starts quickly."""

import io

from game import limits
from game.errors import InputError
from game.families.registry import FAMILIES, generate
from game.formats import read_graph
from game.graph import Graph

# More would be hard to read on a screen, and slow to answer.
MOST_A_SIDE = 48
# A file or a random family may give an edge many times.
_MOST_LISTED_EDGES = 1_000_000


def fitting(graph: Graph) -> Graph:
    """The graph, unless it is too large for the page."""
    if (side := max(len(graph.buyers), len(graph.items))) > MOST_A_SIDE:
        raise InputError(
            f"the page holds at most {MOST_A_SIDE} a side, not {side:,}; "
            "'maxmin solve' takes larger graphs"
        )
    return graph


def generate_in_child(spec: str) -> Graph:
    if FAMILIES.plugin(FAMILIES.name_in(spec)) is None:  # A user's may cut a larger graph down.
        _lower_the_limits()
    return fitting(generate(spec))


def read_in_child(name: str, data: bytes) -> tuple[Graph, list[str]]:
    """The graph in a file's bytes, and what was dropped or guessed."""
    _lower_the_limits()
    stream = io.BytesIO(data)
    stream.name = name  # For messages, and for the format that its ending suggests.
    notes: list[str] = []
    try:
        return fitting(read_graph(stream, notify=notes.append)), notes
    except InputError as error:
        if " --" in str(error):
            error.add_note("Options go on the command line: maxmin explore FILE --OPTION")
        raise


def _lower_the_limits() -> None:
    """For the whole process. Built-in families and readers check them before they build."""
    limits.MAX_VERTICES, limits.MAX_EDGES = 2 * MOST_A_SIDE, _MOST_LISTED_EDGES
