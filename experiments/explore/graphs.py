"""Graphs that fit the page. This imports only `game`, so that a child process starts quickly."""

import io
from dataclasses import dataclass, replace
from typing import Any, TypeGuard

from game import checker, limits
from game.errors import InputError
from game.families.registry import FAMILIES, generate
from game.files.io.compression import unpacked
from game.formats import read_graph
from game.graph import Graph
from game.orders import to_order

# More would be hard to read on a screen, and slow to answer.
MOST_A_SIDE = 48
# A file or a random family may give an edge many times.
_MOST_LISTED_EDGES = 1_000_000


@dataclass(frozen=True)
class Opening:
    """Where a game starts. An order that is None is the graph's own."""

    name: str
    graph: Graph
    pi: tuple[str, ...] | None = None
    sigma: tuple[str, ...] | None = None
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
    try:
        document = checker.load(unpacked(data)[0])
    except checker.NotACertificate:
        return opening
    if not isinstance(document, dict) or document.get("format") != checker.FORMAT:
        return opening

    def order(key: str, labels: tuple[str, ...], side: str) -> tuple[str, ...]:
        listed, name = document.get(key), f"{opening.name}: its {key}"
        if not is_labels(listed):
            raise InputError(f"{name} must list labels, as text")
        to_order(listed, labels, name, side)
        return tuple(listed)

    pi = order("pi", opening.graph.items, "item")
    sigma = order("sigma", opening.graph.buyers, "buyer") if "sigma" in document else None
    taken = "π" if sigma is None else "π, and its σ for the adversary’s seat"
    note = f"Opened the certificate’s {taken}. To check its proof, run 'maxmin verify'."
    return replace(opening, pi=pi, sigma=sigma, notes=(*opening.notes, note))


def is_labels(value: object) -> TypeGuard[list[str]]:
    return isinstance(value, list) and all(isinstance(label, str) for label in value)


def _lower_the_limits() -> None:
    """For the whole process. Built-in families and readers check them before they build."""
    limits.MAX_VERTICES, limits.MAX_EDGES = 2 * MOST_A_SIDE, _MOST_LISTED_EDGES
