"""The counterexample loop."""

import signal
import threading
from itertools import permutations

import pytest
from pysat.solvers import Solver
from seeding import seeds
from structured import symmetric_graphs

from game import generate
from solvers import optimal
from solvers.max_player.optimal.sat_loop import Symmetry, best_value
from solvers.runtime.budget import Budget, Interrupted


def test_the_loop_agrees_with_the_bitsets_on_larger_graphs():
    for seed in seeds(10):
        graph = generate("regular", n=10, d=2 + seed % 4, seed=seed)
        assert best_value(graph, Budget()) == (optimal(graph).value,) * 2


def test_every_order_has_an_image_that_keeps_the_symmetry_rules():
    for graph in symmetric_graphs():
        n, rules = len(graph.items), list(Symmetry(graph, Budget()).rules())

        def game(pi, graph=graph):
            return tuple(sorted(tuple(sorted(map(pi.index, row))) for row in graph.wants.lists()))

        orders = list(permutations(range(n)))
        kept = [
            pi for pi in orders if all(any(pi.index(a) < pi.index(b) for a, b in r) for r in rules)
        ]
        assert len(kept) < len(orders) and set(map(game, kept)) == set(map(game, orders))


def test_ctrl_c_in_the_sat_solver_returns_the_best_so_far(monkeypatch):
    solve_limited = Solver.solve_limited

    def interrupted(solver):
        assert threading.current_thread() is not threading.main_thread()
        signal.raise_signal(signal.SIGINT)
        return solve_limited(solver)

    monkeypatch.setattr(Solver, "solve_limited", interrupted)
    budget = Budget()
    with pytest.raises(Interrupted) as stop:
        budget.run(lambda: best_value(generate("fano"), budget))
    lower, upper = stop.value.result
    assert lower <= 5 < upper
