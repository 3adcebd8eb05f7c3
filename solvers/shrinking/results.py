"""The result of `shrink`, and the lines that show it."""

from dataclasses import dataclass
from typing import Any

from game.graph import Graph, counts, describe, share
from solvers.results import Solution


@dataclass(frozen=True, repr=False)
class Shrunk:
    """The result of `shrink`: a smaller graph, and the exact games on it.

    Attributes:
        solution: The strategy's game on the smaller graph.
        against: The other strategy's game on it, or None.
        original: The strategy's game on the graph as given.
        original_against: The other strategy's game on that, or None.
        note: Why a further deletion may be possible. It is empty if there is none.
        seconds: The time taken.

    >>> from solvers import shrink
    >>> shrink("regular:n=40", "degree")
    <Shrunk: degree sells 2 of 3 on 3 buyers, 3 items, 5 edges>
    """

    solution: Solution
    against: Solution | None
    original: Solution
    original_against: Solution | None
    note: str
    seconds: float

    @property
    def graph(self) -> Graph:
        """The smaller graph. It keeps the labels and their order."""
        return self.solution.graph

    @property
    def minimal(self) -> bool:
        """Whether every deletion of one more vertex or edge was tried, and none would do."""
        return not self.note

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line writes it with `--json`."""
        games = {
            key: None if (game := getattr(self, key)) is None else game.to_dict()
            for key in ("solution", "against", "original", "original_against")
        }
        outcome = {"minimal": self.minimal, "note": self.note, "seconds": self.seconds}
        return counts(self.graph) | {"graph": self.graph.to_dict()} | games | outcome

    def __repr__(self) -> str:
        sold = f"{self.solution.upper:,} of {self.graph.max_matching:,}"
        return f"<Shrunk: {self.solution.strategy} sells {sold} on {self.graph._sizes()}>"


def shrunk_fields(shrunk: Shrunk) -> list[tuple[str, str]]:
    """The (name, text) lines that the command line shows."""
    proved = f"no single deletion keeps this; found in {shrunk.seconds:.2f} s"
    return [
        ("from", describe(shrunk.original.graph)),
        ("", sales_text(shrunk.original, shrunk.original_against)),
        ("to", describe(shrunk.graph)),
        ("", sales_text(shrunk.solution, shrunk.against)),
        ("minimal", f"yes: {proved}" if shrunk.minimal else f"not proved: {shrunk.note}"),
    ]


def sales_text(*games: Solution | None) -> str:
    sales = (f"{game.strategy} sells {share(game.upper, game.graph)}" for game in games if game)
    return ", and ".join(sales)
