"""Averages that keep bounds as bounds.

The unit is the graph: a strategy's repeats on one graph are averaged first, so that they weigh as
one observation, and strategies are compared on the same graphs.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from statistics import mean, median, stdev
from typing import Any, NamedTuple

from solvers.comparison import shortfall
from solvers.results import ceiling

Game = dict[str, Any]

CONFIDENCE = 0.95


class Span(NamedTuple):
    """A quantity that is known to lie between two ends, which are equal if it is exact."""

    lower: Fraction
    upper: Fraction


class Summary(NamedTuple):
    """Some games of one strategy, as ratios to the maximum matching."""

    guarantee: Fraction
    mean: Span
    band: Span | None
    worst: Span
    seconds: float


class Record(NamedTuple):
    """One strategy against another, in graphs. Overlapping bounds leave a graph undecided."""

    wins: int
    ties: int
    losses: int
    undecided: int


def split(games: Iterable[Game], *columns: str) -> dict[Any, list[Game]]:
    """The games by their value in one column, or values in several, in order of appearance."""
    parts: dict[Any, list[Game]] = {}
    for game in games:
        key = tuple(game[column] for column in columns)
        parts.setdefault(key if len(key) > 1 else key[0], []).append(game)
    return parts


def played(games: Iterable[Game]) -> list[Game]:
    return [game for game in games if game["status"] in ("exact", "interval")]


def summarise(games: Sequence[Game]) -> Summary | None:
    """The summary of the games that have bounds, if any do.

    The band is a 95% confidence interval for the mean over graphs or, on one graph, over repeats.
    """
    if not (games := played(games)):
        return None
    graphs = list(split(games, "graph").values())
    ratios = [ratio_span(game) for game in games]
    means = [mean_span(map(ratio_span, repeats)) for repeats in graphs]
    return Summary(
        guarantee=mean(mean(_share(game["guarantee"], game) for game in own) for own in graphs),
        mean=mean_span(means),
        band=_band(means if len(graphs) > 1 else ratios),
        worst=Span(min(span.lower for span in ratios), min(span.upper for span in ratios)),
        seconds=median(game["seconds"] for game in games),
    )


def worst_game(games: Iterable[Game]) -> Game | None:
    """The game that is proved to have the lowest ratio, and the smallest of those."""
    return min(
        played(games), key=lambda game: (ratio_span(game).upper, game["edges"]), default=None
    )


def times_apart(games: Iterable[Game]) -> tuple[float | None, float | None]:
    """The median seconds of the strategy and of the adversary, unless a game lacks them."""
    times = [(game["strategy_seconds"], game["adversary_seconds"]) for game in played(games)]
    if not times or any(own is None for own, _ in times):
        return None, None
    return median(own for own, _ in times), median(theirs for _, theirs in times)


def head_to_head(games: Sequence[Game]) -> dict[tuple[str, str], Record]:
    """The record of every ordered pair of strategies, on the distinct graphs that both played."""
    values = {
        strategy: {
            graph: mean_span(map(ratio_span, repeats))
            for graph, repeats in split(played(own), "fingerprint").items()
        }
        for strategy, own in split(games, "strategy").items()
    }
    return {
        (one, other): _record([(span, theirs[g]) for g, span in ours.items() if g in theirs])
        for one, ours in values.items()
        for other, theirs in values.items()
        if one != other
    }


def best_ratios(games: Iterable[Game]) -> dict[str, Span]:
    """By fingerprint, bounds on the best π's ratio, for the graphs that `optimal` has played."""
    bounds = {}
    for fingerprint, own in split(played(games), "fingerprint").items():
        spans = [ratio_span(game) for game in own if game["best_possible"] is not None]
        if spans:
            reached = max(ratio_span(game).lower for game in own)
            bounds[fingerprint] = Span(reached, min(span.upper for span in spans))
    return bounds


def shortfalls(games: Iterable[Game], best: dict[str, Span]) -> list[Span]:
    """For each graph of one strategy with a `best` ratio, how far below it the strategy is."""
    return [
        Span(*shortfall(mean_span(map(ratio_span, repeats)), best[fingerprint]))
        for fingerprint, repeats in split(played(games), "fingerprint").items()
        if fingerprint in best
    ]


def _record(pairs: list[tuple[Span, Span]]) -> Record:
    wins = sum(ours.lower > theirs.upper for ours, theirs in pairs)
    losses = sum(ours.upper < theirs.lower for ours, theirs in pairs)
    ties = sum(ours == theirs and ours.lower == ours.upper for ours, theirs in pairs)
    return Record(wins, ties, losses, len(pairs) - wins - ties - losses)


def _share(matches: int, game: Game) -> Fraction:
    return Fraction(matches, game["max_matching"]) if game["max_matching"] else Fraction(1)


def ratio_span(game: Game) -> Span:
    return Span(_share(game["lower"], game), _share(ceiling(game), game))


def mean_span(spans: Iterable[Span]) -> Span:
    return Span(*map(mean, zip(*spans, strict=True)))


def student_margin(deviation: float, count: int) -> float:
    """Half the width of Student's interval for the mean of so many values."""
    from scipy.special import stdtrit

    return float(stdtrit(count - 1, (1 + CONFIDENCE) / 2)) * deviation / math.sqrt(count)


def _band(spans: Sequence[Span]) -> Span | None:
    """From the low end of Student's interval for the lower bounds to the high end for the upper."""
    if len(spans) < 2:
        return None
    lowers, uppers = zip(*spans, strict=True)
    low = mean(lowers) - Fraction(student_margin(stdev(lowers), len(spans)))
    high = mean(uppers) + Fraction(student_margin(stdev(uppers), len(spans)))
    return Span(max(low, Fraction(1, 2)), min(high, Fraction(1)))
