"""The min player against its baselines, with π as given."""

from collections import Counter
from collections.abc import Iterator, Mapping
from statistics import geometric_mean, median

from experiments.benchmark.baselines import BASELINES, bounds
from experiments.benchmark.measure import Row, isolated, timed
from game.families.registry import generate
from game.graph import Graph
from solvers import solve

_PLAIN = ("plain-cpsat", "plain-highs")
# No method pays for loading its library. Ours loads each compiled loop only when a graph is large
# enough to need it, so it takes more than the first of these.
_WARM_UP = (
    "fano",
    "regular:n=30,d=4",
    "regular:n=70,d=12",
    "regular:n=90,d=4",
    "regular:n=80,d=6",
    "planted:n=3000,d=1",
)


def side_by_side(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """`auto` and the three baselines, which get one thread. Model building counts."""
    for name, graph in graphs.items():
        for method in ("auto", *BASELINES):
            row = isolated(_run, method, graph, time_limit, threads)
            yield {"graph": name, "method": method, **row}


def alone(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """`auto` alone, for graphs that are too hard or too large for the baselines."""
    for name, graph in graphs.items():
        yield {
            "graph": name,
            "method": "auto",
            **isolated(_run, "auto", graph, time_limit, threads),
        }


def small_calls(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """Warm library calls against the plain CP-SAT model: the median of 15 each."""
    for name, graph in graphs.items():
        ours, theirs = [], []
        for _ in range(15):
            fresh = graph.swapped().swapped()  # Without its cached maximum matching.
            solution, seconds = timed(lambda: solve(fresh, "given"))  # noqa: B023
            ours.append(seconds)
        for _ in range(15):
            answer, seconds = timed(lambda: bounds("plain-cpsat", graph, time_limit))  # noqa: B023
            theirs.append(seconds)
        for method, (lower, upper), times in (
            ("auto", (solution.lower, solution.upper), ours),
            ("plain-cpsat", answer, theirs),
        ):
            row = {"lower": lower, "upper": upper, "seconds": median(times)}
            yield {"graph": name, "method": method, **row, "timed_out": lower < upper}


def speedups(rows: list[Row]) -> list[str]:
    """How much faster `auto` is than the faster plain model, over the graphs that either closes."""
    ratios, left_open = {}, Counter[str]()
    for ours in (row for row in rows if row["method"] == "auto"):
        rivals = [row for row in rows if row["graph"] == ours["graph"] and row["method"] in _PLAIN]
        theirs = min(rivals, key=lambda row: (row["timed_out"], row["seconds"]))
        left_open.update(ours=ours["timed_out"], theirs=theirs["timed_out"])
        if not (ours["timed_out"] and theirs["timed_out"]):
            ratios[ours["graph"]] = theirs["seconds"] / ours["seconds"]
    if not ratios:
        return []
    worst, best = min(ratios, key=ratios.__getitem__), max(ratios, key=ratios.__getitem__)
    return [
        f"auto is {geometric_mean(ratios.values()):.1f} times as fast as the faster plain model "
        f"(geometric mean over the {len(ratios)} graphs that either closes).",
        f"That ranges from {ratios[worst]:.1f} times on {worst} to {ratios[best]:.1f} on {best}.",
        f"auto leaves {left_open['ours']} open, and the plain models {left_open['theirs']}. "
        "Those count with the time limit.",
    ]


def _run(method: str, graph: Graph, time_limit: float, threads: int) -> Row:
    def run(graph: Graph) -> tuple[int, int]:
        if method != "auto":
            return bounds(method, graph, time_limit)
        solution = solve(graph, "given", time_limit=time_limit, threads=threads)
        return solution.lower, solution.upper

    for family in _WARM_UP if method == "auto" else _WARM_UP[:1]:
        run(generate(family))
    (lower, upper), seconds = timed(lambda: run(graph))
    # A baseline that overruns is charged the limit only; an overrun of ours shows.
    charged = time_limit if lower < upper and method != "auto" else seconds
    gap = {"lower": lower, "upper": upper, "gap": upper - lower}
    return gap | {"seconds": charged, "timed_out": lower < upper}
