"""The adversary on rankings of courses, beside the course-level model on HiGHS."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
from scipy import optimize, sparse

from experiments.benchmark.measure import Row, isolated, timed
from game.compiled.arrays import Ints, frozen
from game.families.registry import generate
from game.graph import Graph
from game.market.copies import stock_of, to_pi
from solvers import order, solve
from solvers.min_player.dead_sets import sparing_order
from solvers.min_player.decomposition import checked_attack
from solvers.min_player.instance import Instance, runs_instance

FAMILIES = [
    f"seats:n={students},courses={courses},d={choices},seed={seed}"
    for students, courses, choices in ((300, 25, 3), (1000, 40, 4), (3000, 60, 5))
    for seed in (1, 2)
]
_STRATEGIES = "given", "degree"
_BASELINE = "course-highs"
_WARM_UP = "seats:n=400,courses=30,d=4"


def side_by_side(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """The baseline gets one thread, and is charged the limit if it does not finish."""
    for name, graph in graphs.items():
        for strategy in _STRATEGIES:
            pi = order(graph, strategy, together=True).pi
            for method in ("auto", _BASELINE):
                row = isolated(_run, method, graph, pi, time_limit, threads)
                yield {"graph": f"{name}, {strategy}", "method": method, **row}


def summary(rows: list[Row]) -> list[str]:
    lines = []
    for method in ("auto", _BASELINE):
        own = [row for row in rows if row["method"] == method]
        closed = sum(not row["timed_out"] for row in own)
        widest = max(1 - row["lower"] / row["upper"] if row["upper"] else 0 for row in own)
        lines.append(f"{method} closes {closed} of {len(own)}; its widest gap is {widest:.1%}.")
    return lines


def _run(method: str, graph: Graph, pi: tuple[str, ...], time_limit: float, threads: int) -> Row:
    def bounds() -> tuple[int, int]:
        if method == _BASELINE:
            return _course_model(graph, to_pi(graph, pi), time_limit)
        solution = solve(graph, pi, time_limit=time_limit, threads=threads)
        return solution.lower, solution.upper

    if method != _BASELINE:
        solve(generate(_WARM_UP), "degree", time_limit=1)
    (lower, upper), seconds = timed(bounds)
    charged = time_limit if lower < upper and method == _BASELINE else seconds
    return {"lower": lower, "upper": upper, "seconds": charged, "timed_out": lower < upper}


def _course_model(graph: Graph, pi: Ints, time_limit: float) -> tuple[int, int]:
    """A binary y for each course that keeps an empty seat, and a flow for the empty seats.

    The variables are y and the empty seats by course, and then x by edge.
    """
    instance = _by_course(graph, pi)
    wants, seats = instance.wants, instance.copies
    courses, edges = len(seats), np.arange(len(wants.to))
    takes = sparse.csr_array((np.ones(len(edges)), (wants.to, edges)), (courses, len(edges)))
    chooses = sparse.csr_array((np.ones(len(edges)), edges, wants.start))
    up_to = sparse.tril(chooses.T @ chooses)
    one = sparse.eye_array(courses)
    rows = sparse.block_array(
        [
            [takes.T, None, -up_to],  # A buyer of such a course has a seat in it or before it.
            [-sparse.diags_array(seats.astype(float)), one, None],
            [None, one, takes],
            [None, None, chooses],
        ]
    )
    limits = np.concatenate((np.zeros(len(edges) + courses), seats, instance.capacity))
    role = np.repeat([0, 1, 2], [courses, courses, len(edges)])
    result = optimize.milp(
        -1.0 * (role == 1),
        integrality=role == 0,
        bounds=optimize.Bounds(0, np.where(role == 1, np.inf, 1)),
        constraints=optimize.LinearConstraint(rows, -np.inf, limits),
        options={"time_limit": time_limit, "mip_rel_gap": 0},
    )
    dead = np.flatnonzero([] if result.x is None else result.x[:courses] > 0.5)
    most_dead = len(pi) if result.mip_dual_bound is None else -result.mip_dual_bound
    lower = len(pi) - math.floor(min(len(pi), most_dead + 1e-4))
    attack = checked_attack(graph, pi, sparing_order(instance, frozen(dead)), lower)
    return attack.lower, attack.upper


def _by_course(graph: Graph, pi: Ints) -> Instance:
    stock = stock_of(graph)
    ranking = stock.ranking(pi)
    assert ranking is not None
    return runs_instance(stock, ranking, stock.copies[ranking])
