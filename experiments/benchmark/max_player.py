"""How far `optimal` and its certificates reach, and `optimal` and `search` against baselines."""

from collections.abc import Iterator, Mapping
from statistics import geometric_mean

from experiments.benchmark.costs import measured_proof
from experiments.benchmark.measure import Row, isolated, timed
from game.families.registry import generate
from game.graph import Graph
from solvers import optimal, solve
from solvers.max_player.optimal.sat_loop import best_value
from solvers.runtime.budget import Budget


def ceilings(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """The bounds on the best π's value, and the time until they meet."""
    for name, graph in graphs.items():
        yield {"graph": name, **isolated(_bound, graph, time_limit, threads)}


def closed(rows: list[Row]) -> list[str]:
    gaps = [f"{row['graph']} keeps a gap of {row['gap']}." for row in rows if row["gap"]]
    return [f"optimal closes {len(rows) - len(gaps)} of {len(rows)} graphs.", *gaps]


def two_sided(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """Proofs of ρ[G]: their size, the time to make one, with its own check, and to check it."""
    for name, graph in graphs.items():
        yield {"graph": name, **isolated(_prove, graph, time_limit, threads)}


def best_orders(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """Both use the same adversary. The plain loop has no start, no symmetry, one clause a round."""
    _plain_loop(generate("cycle"), time_limit)  # Loads the SAT solver.
    for name, graph in graphs.items():
        best = optimal(graph, time_limit=time_limit, threads=threads)
        plain, seconds = timed(lambda: _plain_loop(graph, time_limit))  # noqa: B023
        for method, (lower, upper), spent in (
            ("optimal", (best.lower, best.upper), best.seconds),
            ("plain-loop", plain, min(seconds, time_limit)),
        ):
            row = {"lower": lower, "upper": upper, "seconds": spent, "timed_out": lower < upper}
            yield {"graph": name, "method": method, **row}


def loop_speedup(rows: list[Row]) -> list[str]:
    pairs = zip(rows[::2], rows[1::2], strict=True)
    ratios = [plain["seconds"] / ours["seconds"] for ours, plain in pairs if not ours["timed_out"]]
    if not ratios:
        return []
    return [
        f"optimal is {geometric_mean(ratios):.0f} times as fast as the plain loop (geometric mean "
        f"over the {len(ratios)} graphs that it closes), and at least {min(ratios):.1f} times."
    ]


def unsold(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """How far each order falls short of a maximum matching: at least for the paper's order, and
    at most for the others, so that a time-out never flatters them.
    """
    for name, graph in graphs.items():
        paper, peel, search = (
            solve(graph, strategy, time_limit=time_limit, threads=threads)
            for strategy in ("paper", "peel", "search")
        )
        sold = {"paper": paper.upper, "peel": peel.lower, "search": search.lower}
        short = {f"unsold_{key}": graph.max_matching - count for key, count in sold.items()}
        yield {"graph": name, **short, "search_seconds": search.seconds}


def saving(rows: list[Row]) -> list[str]:
    paper, search = (sum(row[f"unsold_{key}"] for row in rows) for key in ("paper", "search"))
    return [
        f"search leaves {search} items unsold in all and the paper's order {paper}: "
        f"{1 - search / paper if paper else 0:.0%} fewer."
    ]


def _bound(graph: Graph, time_limit: float, threads: int) -> Row:
    best = optimal(graph, time_limit=time_limit, threads=threads)
    bounds = {"lower": best.lower, "upper": best.upper, "gap": best.upper - best.lower}
    return {"items": len(graph.items), **bounds, "seconds": best.seconds}


def _prove(graph: Graph, time_limit: float, threads: int) -> Row:
    best = optimal(graph, time_limit=time_limit / 2, threads=threads)
    proof, costs = measured_proof(best, time_limit, threads)
    return {"lower": proof.lower, "best_possible": proof.best_possible, **costs}


def _plain_loop(graph: Graph, time_limit: float) -> tuple[int, int]:
    return best_value(graph, Budget.start(time_limit), plain=True)
