"""The ladder of exercises. Each is only a starting position: the solvers supply its answer."""

from typing import Any, NamedTuple

from experiments.explore.graphs import Opening
from game.families.registry import generate


class _Challenge(NamedTuple):
    seat: str
    family: str
    # For a family that lists its items in their best order.
    reverse_pi: bool = False


# From easy to hard, for each seat.
_LADDER = (
    _Challenge("seller", "triangular:n=4", reverse_pi=True),
    _Challenge("seller", "tight-regular:d=4"),
    _Challenge("seller", "degree-trap:copies=3"),
    _Challenge("adversary", "figure1"),
    _Challenge("adversary", "figure3"),
    _Challenge("adversary", "fano"),
)


def ladder() -> list[dict[str, Any]]:
    games = []
    for seat, family, reverse_pi in _LADDER:
        graph = generate(family)
        opening = Opening(family, graph, pi=graph.items[::-1] if reverse_pi else None)
        games.append(opening.to_dict() | {"seat": seat})
    return games
