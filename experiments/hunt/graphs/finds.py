"""A hunt's result, and how it is put into words."""

import math
from dataclasses import dataclass
from fractions import Fraction

from experiments.small_graphs.publish import file_stem, fraction
from solvers.random_order.mean import mean_text


@dataclass(frozen=True)
class Find:
    """The sparsest graph found of the lowest `value` under strategy `pi`, among `graphs` tried.

    It is `confirmed` when a certificate or other solvers gave the same value in time. A `symmetric`
    hunt for ρ may leave its find unsettled: some π gets `value`, and none more than
    `best_possible`. Under `random` the value is the mean over all π: the fraction `mean`, or else
    an estimate within `mean_interval`, which is confirmed if every sampled game was settled.
    """

    n: int
    within: str
    pi: str
    value: float
    edges: int
    graph6: str
    confirmed: bool
    graphs: int
    cpu_seconds: float
    symmetric: bool = False
    best_possible: int | None = None
    mean: str | None = None
    mean_interval: tuple[float, float] | None = None

    @property
    def among(self) -> str:
        return f"{self.within}, symmetric" if self.symmetric else self.within

    @property
    def measure(self) -> str:
        return f"{self.pi}, mean" if self.mean_interval else self.pi

    @property
    def stem(self) -> str:
        pi = f"{self.pi} mean" if self.mean_interval else self.pi
        return file_stem(pi, self.within + (" symmetric" if self.symmetric else ""), self.n)

    @property
    def is_only_a_lower_bound(self) -> bool:
        """Whether all that is known for sure is an order of this value."""
        return self.best_possible is not None and not self.confirmed

    @property
    def is_certified(self) -> bool:
        return self.best_possible is not None and self.confirmed

    def ratio_text(self) -> str:
        if self.mean_interval is None:
            value = fraction(int(self.value), self.n)
            return f"at least {value}" if self.is_only_a_lower_bound else value
        if self.mean is not None:
            return f"{Fraction(self.mean) / self.n} = {self.value / self.n:.3f}"
        low, high = (1000 * end / self.n for end in self.mean_interval)
        return f"{math.floor(low) / 1000:.3f} to {math.ceil(high) / 1000:.3f}"

    def outcome(self) -> str:
        if self.mean_interval is not None:
            mean = f"a mean over all π of {mean_text(self.mean, self.mean_interval)}"
            unsettled = "" if self.confirmed else "; some sampled games were NOT settled in time"
            return f"{mean}, a ratio of {self.ratio_text().rpartition('= ')[2]}{unsettled}"
        method = "a certificate" if self.is_certified else "the general solvers"
        verdict = f"confirmed by {method}" if self.confirmed else "NOT confirmed in time"
        if self.best_possible not in (None, self.value):
            verdict = f"NOT settled in time: a better π may get up to {self.best_possible}"
        return f"{self.ratio_text()} under {self.pi}, {verdict}"
