"""Each strategy's colour and marker, which follow its name and not its place in a figure."""

from typing import Any
from zlib import crc32

from experiments.report.selection import Selection

Styles = dict[str, dict[str, Any]]

# The most used have the palette of Okabe and Ito, made for colour-blind readers.
_BUILT_IN = {
    "paper": ("#0072B2", "o"),
    "search": ("#D55E00", "s"),
    "peel": ("#009E73", "D"),
    "random": ("#E69F00", "^"),
    "degree": ("#CC79A7", "v"),
    "demand": ("#AA4499", "D"),
    "iterative": ("#56B4E9", "P"),
    "optimal": ("#000000", "*"),
    "given": ("#888888", "X"),
    "paper-1": ("#332288", "<"),
    "paper-2": ("#6699CC", ">"),
    "paper-3": ("#004466", "p"),
    "paper-4": ("#44AA99", "h"),
    "topological": ("#999933", "d"),
    "perfect": ("#117733", "H"),
    "hamiltonian": ("#8B5A2B", "8"),
}
# For a user's strategies, and for built-in ones with other parameters.
_SPARE = (
    ("#882255", "P"), ("#7B3FE4", "X"), ("#00A6B8", "<"), ("#E0218A", ">"),
    ("#6B8E00", "p"), ("#654321", "h"), ("#2F4F4F", "d"), ("#3F51B5", "^"),
)  # fmt: skip


def styles(selection: Selection) -> Styles:
    """By the name shown. A spare look is picked by the name, or is the next that the run lacks."""
    chosen = dict(_BUILT_IN)
    for name in sorted({game["strategy"] for game in selection.run.games} - set(_BUILT_IN)):
        first = crc32(name.encode()) % len(_SPARE)
        candidates = _SPARE[first:] + _SPARE[:first]
        chosen[name] = min(candidates, key=list(chosen.values()).count)
    return {
        shown: dict(zip(("color", "marker"), chosen[name], strict=True))
        for shown, name in selection.strategies.items()
    }
