"""What a uniformly random π is worth: the mean of its worst case over all orders (Section 10)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import fmean, stdev
from typing import Any

from game.compiled.jit import clock
from game.errors import InputError
from game.graph import Graph, counts
from game.inputs.graph_like import GraphLike, as_graph
from solvers.max_player.guarantees import trivial_guarantee
from solvers.max_player.simple import random
from solvers.min_player.adversary import worst_case
from solvers.random_order.exact import exact_mean
from solvers.runtime.budget import Budget, Progress

# About a second of counting, which settles most graphs up to 11 or 12 a side.
_EXACT_STEPS = 600_000
# A sampled order gets the time left as if at most this many remained, so that many are drawn.
_FEWEST_SAMPLES = 30
_CONFIDENCE = 0.95


@dataclass(frozen=True, repr=False)
class MeanValue:
    """The result of `mean_value`: the mean, over all π, of the sales under a worst σ.

    Attributes:
        graph: The graph that was played.
        exact: The mean as a fraction if all orders were counted, and otherwise None.
        estimate: The exact mean, or else the sample's mean under the worst σ found.
        interval: A 95% confidence interval. If the mean is exact, both ends equal it.
        samples: How many orders were drawn, which is 0 if the mean is exact.
        unsettled: How many of their games ended with bounds that differ. These widen the interval
            downwards.
        seconds: The time taken.

    >>> from solvers import mean_value
    >>> mean_value("cycle:n=6")
    <MeanValue: exactly 14/3 = 4.67 of 6>
    """

    graph: Graph
    exact: Fraction | None
    estimate: float
    interval: tuple[float, float]
    samples: int
    unsettled: int
    seconds: float

    def to_dict(self) -> dict[str, Any]:
        """The result with values that JSON can hold."""
        return counts(self.graph) | {
            "mean": None if self.exact is None else str(self.exact),
            "estimate": self.estimate,
            "mean_interval": list(self.interval),
            "samples": self.samples,
            "unsettled": self.unsettled,
            "seconds": self.seconds,
        }

    def __repr__(self) -> str:
        return f"<MeanValue: {mean_text(self.exact, self.interval)} of {self.graph.max_matching:,}>"


def mean_value(
    graph: GraphLike,
    *,
    samples: int = 1000,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> MeanValue:
    """Find what a uniformly random π is worth: the mean, over all orders, of the worst case.

    The adversary sees each order before it answers. On a small graph the mean is counted exactly,
    and on a larger one it is estimated from a sample of orders.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        samples: How many orders to draw for an estimate. Fewer are drawn if time runs out.
        time_limit: Seconds, or None for no limit.
        seed: Seeds all random choices.
        threads: How many threads to use. With 1, and no time-out, a seed fixes the answer.
        progress: A function that is called now and then with a `Progress`.

    Returns:
        A `MeanValue`, with the exact fraction or a 95% confidence interval.

    Raises:
        InputError: The graph or a setting is wrong.
        Interrupted: Ctrl-C was pressed. The exception holds the result so far.

    >>> mean_value("fano").exact
    Fraction(5, 1)
    >>> mean_value("cycle:n=30", samples=200)
    <MeanValue: 22.79 to 23.03 (95% confidence) of 30>
    """
    market = as_graph(graph)
    if isinstance(samples, bool) or not isinstance(samples, int) or samples < 1:
        raise InputError(f"samples must be a whole number from 1 up, not {samples!r}")
    budget = Budget.start(time_limit, seed, threads, progress)

    def work() -> MeanValue:
        began = clock()
        exact = exact_mean(market, budget.share(0.8), _EXACT_STEPS)
        if exact is not None:
            value = float(exact)
            return MeanValue(market, exact, value, (value, value), 0, 0, clock() - began)
        lowers, uppers = _sample(market, samples, budget)
        interval = confidence_interval(market, lowers, uppers)
        unsettled = sum(lower != upper for lower, upper in zip(lowers, uppers, strict=True))
        seconds = clock() - began
        return MeanValue(market, None, fmean(uppers), interval, len(uppers), unsettled, seconds)

    return budget.run(work)


def _sample(graph: Graph, samples: int, budget: Budget) -> tuple[list[int], list[int]]:
    """The bounds of each game."""
    known_bound = trivial_guarantee(graph)[0]
    lowers: list[int] = []
    uppers: list[int] = []
    while len(lowers) < samples and not (lowers and budget.expired()):
        share = budget.share(1 / min(_FEWEST_SAMPLES, samples - len(lowers))).silent()
        # Apart by far, so that two seeds share no order.
        pi = random(graph, replace(share, seed=(budget.seed << 32) + len(lowers))).pi
        attack = worst_case(graph, pi, share, known_bound=known_bound)
        lowers.append(attack.lower)
        uppers.append(attack.upper)
        budget.report(f"order {len(lowers):,}", attack.lower, attack.upper)
    return lowers, uppers


def confidence_interval(
    graph: Graph, lowers: Sequence[int], uppers: Sequence[int]
) -> tuple[float, float]:
    """Student's interval for the mean, from the bounds on the values of independent orders.

    Values are whole and often all alike, which would give an interval of no width. So each end
    counts one more order, a match beyond the extreme seen on its side.
    """
    from scipy.special import stdtrit

    def end(values: list[int], side: int) -> float:
        quantile = float(stdtrit(len(values) - 1, (1 + _CONFIDENCE) / 2))
        return fmean(values) + side * quantile * stdev(values) / math.sqrt(len(values))

    low, high = end([*lowers, min(lowers) - 1], -1), end([*uppers, max(uppers) + 1], 1)
    return float(max(low, trivial_guarantee(graph)[0])), float(min(high, graph.max_matching))


def mean_text(exact: Fraction | str | None, interval: Sequence[float]) -> str:
    """The fraction, or the interval rounded outwards."""
    if exact is not None:
        return f"exactly {exact} = {interval[0]:.2f}" if "/" in str(exact) else f"exactly {exact}"
    low, high = math.floor(interval[0] * 100) / 100, math.ceil(interval[1] * 100) / 100
    return f"{low:,.2f} to {high:,.2f} ({_CONFIDENCE:.0%} confidence)"
