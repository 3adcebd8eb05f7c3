"""Benchmarks. A suite measures graphs one at a time and yields a row for each measurement."""

import io
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from experiments.benchmark import (
    ablation,
    adversary,
    costs,
    max_player,
    page,
    seats,
    start_up,
    welfare,
)
from experiments.benchmark.measure import Row
from game.graph import Graph


class Suite(NamedTuple):
    """`families` are measured when no graph is named; `summary` words the headline ratios."""

    measure: Callable[[Mapping[str, Graph], float, int], Iterator[Row]]
    families: list[str]
    summary: Callable[[list[Row]], list[str]] = lambda rows: []


_MIXED = [
    *("regular:n=500,d=3", "regular:n=60,d=5", "planted:n=2000,d=2", "planted:n=36,d=12"),
    *("plane:q=5", "blocks:d=20", "random-trap:n=200", "doubling:n=128", "hypercube:d=6"),
]
# Three sizes of ten families. The solvers were not tuned on these seeds.
_RANDOM_SIZES = {
    "regular:d=3": (200, 500, 1000),
    "regular:d=5": (40, 60, 90),
    "planted:d=2": (500, 2000, 5000),
    "planted:d=12": (24, 36, 48),
    "skewed:d=4": (100, 300, 1000),
}
_HEADLINE = [
    *(
        f"{family},n={n},seed={seed}"
        for family, sizes in _RANDOM_SIZES.items()
        for n in sizes
        for seed in (101, 102)
    ),
    *(f"plane:q={q}" for q in (3, 4, 5)),
    *(f"blocks:d={d}" for d in (5, 10, 20)),
    *(f"random-trap:n={n}" for n in (50, 200, 400)),
    *(f"doubling:n={n}" for n in (32, 128, 256)),
    *(f"hypercube:d={d}" for d in (5, 6, 7)),
]
_SMALL = [
    *("fano", "cycle:n=12", "regular:n=12,d=3", "regular:n=12,d=6", "planted:n=8,d=2"),
    *("planted:n=12,d=2", "blocks:d=4"),
]
_DENSE = [
    *(f"regular:n=100,d={d}" for d in (8, 12, 20)),
    *("regular:n=150,d=30", "plane:q=8", "plane:q=9", "planted:n=200,d=8", "planted:n=500,d=6"),
    *("regular:n=300,d=30", "regular:n=1000,d=10", "regular:n=1000,d=100"),
    "skewed:n=1700,buyers=1000,d=100",
]
_FOR_ADVERSARY_METHODS = [
    *("plane:q=5", "blocks:d=20", "doubling:n=128", "hypercube:d=7", "regular:n=800,d=3"),
    *("planted:n=5000,d=2", "planted:n=3000,d=3", "regular:n=140,d=5", "regular:n=100,d=20"),
    *("regular:n=300,d=30", "seats:n=1000,courses=40", "seats:n=3000,courses=20,d=2"),
]
_FOR_OPTIMAL_METHODS = [
    *("regular:n=12,d=3", "regular:n=40,d=3", "plane:q=5", "subsets:c=4", "blocks:d=6"),
    "planted:n=300,d=2",
]
_FOR_SEARCH_METHODS = [
    *("regular:n=60,d=3", "regular:n=1000,d=3"),
    *("seats:n=200,courses=15", "seats:n=10000,courses=100"),
]
SUITES = {
    "adversary": Suite(adversary.side_by_side, _HEADLINE, adversary.speedups),
    "hard": Suite(adversary.alone, ["plane:q=7", "regular:n=200,d=5", "regular:n=5000,d=3"]),
    "dense": Suite(adversary.alone, _DENSE),
    "seats": Suite(seats.side_by_side, seats.FAMILIES, seats.summary),
    "small": Suite(adversary.small_calls, _SMALL, adversary.speedups),
    "adversary-methods": Suite(ablation.adversary, _FOR_ADVERSARY_METHODS, ablation.earnings),
    "optimal-methods": Suite(ablation.best_order, _FOR_OPTIMAL_METHODS, ablation.earnings),
    "search-methods": Suite(ablation.good_order, _FOR_SEARCH_METHODS, ablation.earnings),
    "certificates": Suite(costs.certificates, _MIXED),
    "optimal": Suite(
        max_player.best_orders,
        [*(f"regular:n={n},d=3" for n in (12, 16, 20)), "blocks:d=4"],
        max_player.loop_speedup,
    ),
    "ceiling": Suite(
        max_player.ceilings,
        [
            *(f"regular:n={n},d=3,seed={seed}" for n in (40, 44) for seed in range(1, 6)),
            *("plane:q=5", "regular:n=30,d=5", "subsets:c=4", "planted:n=300,d=2"),
        ],
        max_player.closed,
    ),
    "two-sided": Suite(
        max_player.two_sided,
        [
            *(f"plane:q={q}" for q in (2, 3, 4, 5)),
            *("blocks:d=6", "subsets:c=4", "regular:n=24,d=3"),
            *(f"regular:n=30,d=3,seed={seed}" for seed in range(3)),
        ],
    ),
    "search": Suite(
        max_player.unsold,
        [
            *("regular:n=60,d=3", "regular:n=300,d=3", "regular:n=100,d=4"),
            *("planted:n=100,d=2", "planted:n=200,d=3", "planted:n=300,d=2"),
        ],
        max_player.saving,
    ),
    "order": Suite(costs.paper_order, [f"planted:n={n},d=3" for n in (10**4, 10**5, 10**6)]),
    "reading": Suite(costs.reading, [f"planted:n={n},d=4" for n in (20_000, 200_000)]),
    "start-up": Suite(start_up.start_up, ["plane:q=3"], start_up.ratios),
    "page": Suite(page.moves, page.FAMILIES),
    "welfare": Suite(welfare.side_by_side, [], welfare.summary),
}


def disagreements(rows: list[Row]) -> list[str]:
    """The graphs on which one method's lower bound is above another's upper bound."""
    bounded = [row for row in rows if "upper" in row]
    return sorted(
        {
            one["graph"]
            for one in bounded
            for other in bounded
            if one["graph"] == other["graph"] and one["lower"] > other["upper"]
        }
    )


def solved_against_time(rows: list[Row], time_limit: float) -> bytes:
    """A PNG of how many graphs each method has closed by each time."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.subplots()
    start, end = min(row["seconds"] for row in rows) / 2, max(row["seconds"] for row in rows)
    end = max(end, min(time_limit, 10 * end))
    for method in dict.fromkeys(row["method"] for row in rows):
        times = sorted(r["seconds"] for r in rows if r["method"] == method and not r["timed_out"])
        counts = [*range(len(times) + 1), len(times)]
        axes.step([start, *times, end], counts, where="post", label=method)
    graphs = len({row["graph"] for row in rows})
    axes.set(xscale="log", xlabel="seconds for one graph", ylabel=f"graphs solved, of {graphs}")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=130)
    return image.getvalue()
