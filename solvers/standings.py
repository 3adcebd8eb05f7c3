"""The rows that `compare` returns, and their table."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any

from game.wording import counted, table_html
from solvers.random_order.mean import mean_text
from solvers.results import overrun_text

# The strategy's time, and the adversary's.
_TIMES = "π seconds", "σ seconds"


@dataclass(frozen=True, repr=False)
class Standing:
    """One strategy's row in the result of `compare`.

    Attributes:
        strategy: The row's name.
        seconds: The time taken.
        samples: How many orders were played. Only "random" plays more than one.
        guarantee: The sales that the strategy proves.
        lower: A lower bound on the worst case. For "random" it is a mean over the samples.
        upper: An upper bound, likewise. For "optimal" both bounds are on the best π's worst case,
            so an unfinished search is never exact.
        lowest: The lowest worst case among the samples.
        highest: The highest worst case among the samples.
        deviation: The standard deviation of the samples' worst cases.
        random_arrivals: The mean number of sales when the buyers arrive at random.
        note: Why the row has no numbers, if the strategy does not apply or ran out of time.
        out_of_time: Whether time ran out before the strategy had an order.
        shortfall: If "optimal" has a row, the least and the most by which the best π does better.
        mean: For "random" on a small graph, the exact mean value over all π.
        mean_interval: For "random", an interval that holds that mean, exactly or with 95%
            confidence.
        strategy_seconds: The part of `seconds` that the strategy took. The rest is the adversary's.
        overrun: The seconds by which the strategy overran its share of the row's time, or 0.

    >>> from solvers import compare
    >>> degree, best = compare("degree-trap", ["degree", "optimal"])
    >>> degree, degree.shortfall
    (<Standing: degree, worst case 6>, (4, 4))
    >>> compare("cycle:n=6", "random")[0].mean
    Fraction(14, 3)
    """

    strategy: str
    seconds: float
    samples: int = 0
    guarantee: int | None = None
    lower: float | None = None
    upper: float | None = None
    lowest: int | None = None
    highest: int | None = None
    deviation: float | None = None
    random_arrivals: float | None = None
    note: str = ""
    out_of_time: bool = False
    shortfall: tuple[float, float] | None = None
    mean: Fraction | None = None
    mean_interval: tuple[float, float] | None = None
    strategy_seconds: float = 0.0
    overrun: float = 0.0

    def to_dict(self) -> dict[str, Any]:
        """The row as the command line writes it with `--json`."""
        settled = self.samples > 0 and self.lower == self.upper
        mean = None if self.mean is None else str(self.mean)
        return asdict(self) | {"optimal": settled, "mean": mean}

    def __repr__(self) -> str:
        return f"<Standing: {self.strategy}, {'worst case ' if self.samples else ''}{_worst(self)}>"


class Standings(tuple[Standing, ...]):
    """A tuple that Jupyter shows as a table."""

    def _repr_html_(self) -> str:
        header, rows = standings_table(self)
        remarks = [[f"{row.strategy}: {remark(row)}"] for row in self if remark(row)]
        return table_html(rows, header) + (table_html(remarks) if remarks else "")


def standings_table(standings: Sequence[Standing]) -> tuple[list[str], list[list[str]]]:
    """A header, and each row's cells."""
    header = ["strategy", "guarantee", "worst case", "below best π", "random σ", *_TIMES]
    if all(row.shortfall is None for row in standings):
        header.remove("below best π")
    return header, [[_cells(row).get(title, "–") for title in header] for row in standings]


def _cells(row: Standing) -> dict[str, str]:
    cells = {"strategy": row.strategy, "worst case": _worst(row)}
    times = row.strategy_seconds, row.seconds - row.strategy_seconds
    cells |= {title: f"{seconds:.2f}" for title, seconds in zip(_TIMES, times, strict=True)}
    if row.samples:
        cells |= {"guarantee": str(row.guarantee), "random σ": f"{row.random_arrivals:.1f}"}
    if row.shortfall:
        cells["below best π"] = _span(*row.shortfall, row.samples)
    return cells


def _worst(row: Standing) -> str:
    if row.lower is None or row.upper is None:
        return "out of time" if row.out_of_time else "does not apply"
    if row.mean is not None:
        return f"mean {float(row.mean):.2f}"
    text = _span(row.lower, row.upper, row.samples)
    if row.lower != row.upper:
        text += ", not settled"
    return f"mean about {text}" if row.mean_interval else text


def remark(row: Standing) -> str:
    """What goes under the table for this row, if anything."""
    parts = _mean_remark(row) or row.note, overrun_text(row.overrun) if row.overrun else ""
    return "; ".join(filter(None, parts))


def _mean_remark(row: Standing) -> str:
    if row.mean_interval is None:
        return ""
    seen = _span(row.lowest or 0, row.highest or 0, 1)
    return (
        f"the mean over all π is {mean_text(row.mean, row.mean_interval)}; "
        f"{counted(row.samples, 'order')} gave {seen}"
    )


def _span(lower: float, upper: float, samples: int) -> str:
    low, high = (f"{end:.{int(samples > 1)}f}" for end in (lower, upper))
    return low if lower == upper else f"{low} to {high}"
