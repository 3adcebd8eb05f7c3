"""Paired differences between strategies, which docs/methods/statistics.md explains."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from experiments.report.statistics import (
    CONFIDENCE,
    Game,
    Span,
    mean_span,
    played,
    ratio_span,
    split,
    student_margin,
)

# Every order sells at least half, and that is all that is known of a game that gave none.
_ANY_RATIO = Span(Fraction(1, 2), Fraction(1))
_WITHOUT_ORDER = "out of time", "failed"


class Difference(NamedTuple):
    """One strategy's ratio less another's, over the `compared` graphs of a group.

    `interval` is None if the differences show no spread. `corrected` is `p` after Holm's method.
    """

    compared: int
    unsettled: int
    mean: Span
    interval: Span | None
    p: float
    corrected: float = 1.0

    @property
    def verdict(self) -> str:
        if self.corrected > 1 - CONFIDENCE:
            return "not shown"
        return "better" if self.mean.lower > 0 else "worse"

    def reversed(self) -> "Difference":
        interval = self.interval and _negated(self.interval)
        return self._replace(mean=_negated(self.mean), interval=interval)


# By group, strategy, and the strategy that it is compared against.
Differences = dict[tuple[str, str, str], Difference]


def differences(games: Sequence[Game]) -> Differences:
    """Each pair of strategies in each group, both ways round, corrected for all of the pairs."""
    found = dict(_pairs(games))
    corrected = holm([difference.p for difference in found.values()])
    both: Differences = {}
    for ((group, one, other), difference), p in zip(found.items(), corrected, strict=True):
        both[group, one, other] = difference._replace(corrected=p)
        both[group, other, one] = both[group, one, other].reversed()
    return both


def paired(gaps: Sequence[Span]) -> Difference:
    """The paired t-test and its interval, at their weakest for any values within the bounds."""
    from scipy import stats

    count, mean = len(gaps), mean_span(gaps)
    unsettled = sum(gap.lower != gap.upper for gap in gaps)
    deviation = _largest_deviation(gaps, centre=(mean.lower + mean.upper) / 2)
    least_mean = max(float(mean.lower), -float(mean.upper), 0.0)
    interval, p = None, 0.0 if least_mean else 1.0
    if deviation:
        margin = Fraction(student_margin(deviation, count))
        interval = Span(mean.lower - margin, mean.upper + margin)
        p = 2 * float(stats.t.sf(least_mean * math.sqrt(count) / deviation, count - 1))
    if max(gap.lower for gap in gaps) <= min(gap.upper for gap in gaps):
        # Ratios move in steps, so all differences can be equal by chance, and t is then infinite.
        # They count as so many coins that fall alike.
        p = max(p, 2 * 0.5**count)
    return Difference(count, unsettled, mean, interval, p)


def holm(p_values: Sequence[float]) -> list[float]:
    """Corrected so that the chance of any false alarm among them all is at most the level."""
    corrected, largest = [1.0] * len(p_values), 0.0
    for rank, place in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        largest = max(largest, (len(p_values) - rank) * p_values[place])
        corrected[place] = min(1.0, largest)
    return corrected


def _pairs(games: Sequence[Game]) -> Iterator[tuple[tuple[str, str, str], Difference]]:
    for group, members in split(games, "group").items():
        parts = split(members, "strategy")
        ratios = {strategy: _by_graph(own) for strategy, own in parts.items() if played(own)}
        for (one, ours), (other, theirs) in combinations(ratios.items(), 2):
            gaps = [_gap(ratio, theirs[graph]) for graph, ratio in ours.items() if graph in theirs]
            if gaps:
                yield (group, one, other), paired(gaps)


def _by_graph(games: Sequence[Game]) -> dict[str, Span]:
    """Leaving out the games that gave no order would judge a strategy by its easy graphs."""
    ratios = {}
    for fingerprint, repeats in split(games, "fingerprint").items():
        spans = [ratio_span(game) for game in played(repeats)]
        spans += [_ANY_RATIO for game in repeats if game["status"] in _WITHOUT_ORDER]
        if spans:
            ratios[fingerprint] = mean_span(spans)
    return ratios


def _gap(ours: Span, theirs: Span) -> Span:
    return Span(ours.lower - theirs.upper, ours.upper - theirs.lower)


def _negated(span: Span) -> Span:
    return Span(-span.upper, -span.lower)


def _largest_deviation(gaps: Sequence[Span], centre: Fraction) -> float:
    """No values within the bounds have a larger standard deviation. Exact values have just this.

    Values lie closer to their own mean than to any other `centre`, in the sum of squares.
    """
    squares = math.fsum(max(centre - gap.lower, gap.upper - centre) ** 2 for gap in gaps)
    return math.sqrt(squares / (len(gaps) - 1)) if len(gaps) > 1 else 0.0
