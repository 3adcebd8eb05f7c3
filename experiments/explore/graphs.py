"""Graphs that fit the page. This imports only `game`, so that a child process starts quickly."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from game import limits
from game.errors import InputError
from game.families.registry import FAMILIES, generate
from game.files.graphs import certificate
from game.files.io.input_file import Source
from game.formats import read_graph
from game.graph import Graph

# More would be hard to read on a screen, and slow to answer.
MOST_A_SIDE = 48
# A file or a random family may give an edge many times.
_MOST_LISTED_EDGES = 1_000_000


@dataclass(frozen=True)
class Opening:
    """Where a game starts. An order that is None is the graph's own."""

    name: str
    graph: Graph
    pi: Sequence[str] | None = None
    sigma: Sequence[str] | None = None
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        graph = self.graph
        return {
            "name": self.name,
            "graph": {"buyers": graph.buyers, "items": graph.items, "edges": graph.edges()},
            "pi": self.pi or graph.items,
            "sigma": self.sigma or graph.buyers,
            "notes": self.notes,
        }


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


def read_in_child(name: str, data: bytes) -> Opening:
    """The game in a file's bytes, with notes of what was dropped or guessed."""
    _lower_the_limits()
    stream = io.BytesIO(data)
    stream.name = name  # For messages, and for the format that its ending suggests.
    notes: list[str] = []
    try:
        graph = fitting(read_graph(stream, notify=notes.append))
    except InputError as error:
        if " --" in str(error):
            error.add_note("Options go on the command line: maxmin explore FILE --OPTION")
        raise
    return with_certified_orders(Opening(name, graph, notes=tuple(notes)), data)


def with_certified_orders(opening: Opening, data: bytes) -> Opening:
    """With the π and σ of the file that it came from, if that says that it is a certificate."""
    source = Source(opening.name, data)
    if not certificate.is_certificate(source):
        return opening
    _, pi, sigma = certificate.contents(source)
    taken = "π" if sigma is None else "π, and its σ for the adversary’s seat"
    note = f"Opened the certificate’s {taken}. To check its proof, run 'maxmin verify'."
    return replace(opening, pi=pi, sigma=sigma, notes=(*opening.notes, note))


def _lower_the_limits() -> None:
    """For the whole process. Built-in families and readers check them before they build."""
    limits.MAX_VERTICES, limits.MAX_EDGES = 2 * MOST_A_SIDE, _MOST_LISTED_EDGES
