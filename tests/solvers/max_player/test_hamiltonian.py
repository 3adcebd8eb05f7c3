"""The order for a graph with a Hamiltonian cycle (Theorem 6.1)."""

from itertools import pairwise

import pytest
from oracles import shuffled, value
from seeding import seeds

from game import Graph, InputError, generate
from solvers import NotApplicable, order, solve


@pytest.mark.parametrize("n", [*range(2, 14), 29])
def test_hamiltonian_gets_five_ninths(n):
    for seed in seeds(8):
        graph = generate("hamiltonian", n=n, d=seed / 2, seed=seed)
        ranking = order(graph, "hamiltonian")
        exact = value(graph, ranking.pi) if n < 14 else solve(graph, ranking.pi).value
        assert 9 * exact >= 9 * ranking.guarantee >= 5 * n


def test_a_cycle_is_given_or_found(tmp_path):
    plain = generate("cycle:n=9")
    hidden = Graph(plain.buyers, shuffled(plain.items, 0), plain.edges())
    found = [int(item) for item in order(hidden, "hamiltonian").details["cycle"]]
    assert {(b - a) % 9 for a, b in pairwise(found)} in ({1}, {8})
    (tmp_path / "cycle.txt").write_text("\n".join(plain.items), encoding="utf-8")
    for cycle in (plain.items, str(tmp_path / "cycle.txt")):
        given = order(hidden, "hamiltonian", parameters={"cycle": cycle})
        assert given.details["cycle"] == list(plain.items)
    with pytest.raises(InputError, match="no Hamiltonian cycle"):
        order(hidden, "hamiltonian", parameters={"cycle": hidden.items})
    with pytest.raises(NotApplicable, match="by CP-SAT"):
        order(generate("blocks:d=1,t=2"), "hamiltonian")


def test_no_cycle_is_ruled_out_on_the_word_of_presolve(monkeypatch):
    from ortools.sat.python import cp_model

    def solve(solver, program):
        assert solver.parameters.presolve_inclusion_work_limit == 0
        return cp_model.INFEASIBLE if solver.parameters.cp_model_presolve else real(solver, program)

    real = cp_model.CpSolver.solve
    monkeypatch.setattr(cp_model.CpSolver, "solve", solve)
    assert len(order("regular:n=12", "hamiltonian", time_limit=120).details["cycle"]) == 12
    with pytest.raises(NotApplicable, match="by CP-SAT"):
        order("blocks:d=1,t=2", "hamiltonian", time_limit=120)
