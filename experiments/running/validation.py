"""Tells a whole stored result from a damaged one, by its keys and by what it says twice."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

Result = dict[str, Any]

_COUNTS = {"buyers", "items", "edges", "max_matching"}
_SOLUTION = _COUNTS | {
    "strategy", "pi", "guarantee", "basis", "seconds", "solver", "sigma", "unsold",
    "lower", "upper", "optimal", "ratio",
}  # fmt: skip
_OPTIONAL = {"best_possible", "certificate", "certified_lower", "certified_best_possible"}
# Since version 2 of the store.
_TIMES = {"strategy_seconds", "overrun"}
_FINDING = {"source", "claim", "computed", "evidence", "holds", "series"}
_SERIES = {"x", "y", "limit", "x_label", "y_label"}


def is_valid(kind: str, result: Any) -> bool:
    try:
        return isinstance(result, dict) and (kind not in _CHECKS or _CHECKS[kind](result))
    except (AttributeError, KeyError, TypeError, ValueError, ZeroDivisionError):
        return False


def _game(result: Result) -> bool:
    if result.keys() ^ _COUNTS in ({"not_applicable"}, {"out_of_time"}):
        return True
    lower, upper, size = result["lower"], result["upper"], result["max_matching"]
    ratio = str(Fraction(upper, size) if size else 1) if lower == upper else None
    return (
        result.keys() - _OPTIONAL in (_SOLUTION, _SOLUTION | _TIMES)
        and 0 <= result.get("overrun", 0) <= result.get("strategy_seconds", 0) <= result["seconds"]
        and result["guarantee"] <= lower <= upper <= size
        and lower <= (result.get("best_possible") or size) <= size
        and result.get("certified_lower", 0) <= upper
        and set(result["unsold"]) <= set(result["pi"])
        and upper == result["items"] - len(result["unsold"])
        and (result["optimal"], result["ratio"]) == (lower == upper, ratio)
        and len(set(result["pi"])) == result["items"]
        and len(set(result["sigma"])) == result["buyers"]
    )


def _claim(result: Result) -> bool:
    return all(
        finding.keys() >= _FINDING
        and (not finding["series"] or finding["series"].keys() >= _SERIES)
        for finding in result["findings"]
    )


def _census(result: Result) -> bool:
    counts = {int(value): count for value, count in result["values"].items()}
    plausible = sum(counts.values()) <= result["graphs"] <= result["read"]
    return bool(plausible and result.keys() >= {"hardest", "cpu_seconds"})


def _graph_hunt(*finds: str) -> Callable[[Result], bool]:
    """Each of `finds` is None, or a graph's value, edge count and graph6."""

    def is_find(value: Any, edges: Any, line: Any) -> bool:
        return bool(0 < value <= edges and line.isascii())

    return lambda result: (
        result.keys() >= {"graphs", "cpu_seconds"}
        and all(result[key] is None or is_find(*result[key]) for key in finds)
    )


def _market_hunt(result: Result) -> bool:
    best = result["best"]
    if best is not None:
        rows = best["values"]
        whole = all(isinstance(value, int) and value >= 0 for row in rows for value in row)
        if not (whole and len(set(map(len, rows))) == 1 and 1 <= 2 * Fraction(best["ratio"]) <= 2):
            return False
    return bool(result["markets"] > 0 and result["cpu_seconds"] >= 0)


_CHECKS: dict[str, Callable[[Result], bool]] = {
    "game": _game,
    "claim": _claim,
    "census/1": _census,
    "hunt/1": _graph_hunt("best"),
    "hunt-symmetric/1": _graph_hunt("best", "open"),
    "hunt-mean/1": _graph_hunt("best"),
    "hunt-weighted/1": _market_hunt,
}
