"""Every solver keeps its time limit, on a clock that moves only when it is read."""

import subprocess
import threading
import time
from types import SimpleNamespace

import pytest
from oracles import value
from ortools.linear_solver import pywraplp
from ortools.sat.python import cp_model
from processes import python

from experiments.benchmark.welfare import seeded_market
from game import generate
from game.compiled import jit
from solvers import OutOfTime, certify, compare, mean_value, optimal, order, solve, welfare

LIMIT, TICK = 4, 0.04
# A solver may look at the clock so many more times while it winds up.
SLACK = 100 * TICK
HARD = "regular:n=400,d=9"


@pytest.fixture
def elapsed(monkeypatch):
    now, start = [time.perf_counter()], time.perf_counter()

    def read():
        now[0] += TICK
        # A solver that ignored its limit would run for days, and is better stopped here.
        assert now[0] - start < 20 * LIMIT, "it is far past its limit"
        return now[0]

    monkeypatch.setattr(jit, "time", SimpleNamespace(perf_counter=read))
    monkeypatch.setattr(jit, "_pause", (0.0, None))
    return lambda: now[0] - start - jit._pause[0]


CALLS = {
    **{
        solver: lambda solver=solver: solve(HARD, "given", solver=solver, time_limit=LIMIT)
        for solver in ("auto", "cpsat", "ilp", "heuristic")
    },
    "exhaustive": lambda: solve("regular:n=14,d=7", solver="exhaustive", time_limit=LIMIT),
    "seats": lambda: solve("seats:n=2000,d=5", "degree", time_limit=LIMIT),
    "search": lambda: solve(HARD, "search", time_limit=LIMIT),
    "search among seats": lambda: solve("seats:n=600,d=4", "search", time_limit=LIMIT),
    "iterative": lambda: order(HARD, "iterative", time_limit=LIMIT),
    "optimal": lambda: optimal("regular:n=90,d=5", time_limit=LIMIT),
    "best ranking": lambda: optimal("seats:n=300", together=True, time_limit=LIMIT),
    "certify": lambda: certify(solve(HARD, "given", time_limit=0), time_limit=LIMIT),
    "compare": lambda: compare(HARD, ["given", "random", "peel"], time_limit=LIMIT),
    "mean": lambda: mean_value(HARD, time_limit=LIMIT),
    "welfare": lambda: welfare(seeded_market(0), [0.5] * 100, time_limit=LIMIT),
    "search for prices": lambda: welfare(seeded_market(2), "search", time_limit=LIMIT),
}


@pytest.mark.slow
@pytest.mark.parametrize("call", CALLS)
def test_a_solver_ends_at_its_limit(call, elapsed):
    CALLS[call]()
    assert elapsed() < LIMIT + SLACK


@pytest.fixture
def stuck(monkeypatch):
    """The outside solvers never return, and heed nothing. Only their waiting moves the clock."""
    release, calls, now = threading.Event(), [], [0.0]

    def hang(*_):
        calls.append(True)
        release.wait()

    def read():
        now[0] += 10 * bool(calls)
        return now[0]

    monkeypatch.setattr(cp_model.CpSolver, "solve", hang)
    monkeypatch.setattr(pywraplp.Solver, "Solve", hang)
    monkeypatch.setattr(jit, "time", SimpleNamespace(perf_counter=read))
    monkeypatch.setattr(jit, "_pause", (0.0, None))
    yield
    release.set()
    assert calls


@pytest.mark.parametrize("solver", ["cpsat", "ilp"])
def test_a_stuck_solver_leaves_the_bounds_so_far(solver, stuck):
    graph = generate("regular:n=14,d=4")
    solution = solve(graph, "given", solver=solver, time_limit=100)
    assert solution.lower <= value(graph, solution.pi) <= solution.upper
    assert not solution.optimal


def test_a_stuck_solver_in_a_market_with_values(stuck):
    result = welfare(seeded_market(0, 20), [0.5] * 20, time_limit=100)
    assert 0 < result.lower < result.upper


def test_a_stuck_search_for_a_hamiltonian_cycle(stuck):
    with pytest.raises(OutOfTime):
        order("regular:n=30", "hamiltonian", time_limit=100)


@pytest.mark.slow
def test_the_command_answers_and_exits_without_a_stuck_solver():
    code = """
import sys, threading
from ortools.sat.python import cp_model
from experiments.cli.main import main
from solvers.runtime import background, budget
def hang(*_):
    budget.Budget.expired = lambda self: True
    threading.Event().wait()
cp_model.CpSolver.solve, background._PARTING_SECONDS = hang, 1000
sys.exit(main())
"""
    words = "solve", "regular:n=14,d=4", "--solver", "cpsat", "--time-limit", "inf", "--json"
    process = python(code, *words, stdout=subprocess.PIPE)
    assert '"optimal": false' in process.communicate(timeout=500)[0]
    assert process.returncode == 0
