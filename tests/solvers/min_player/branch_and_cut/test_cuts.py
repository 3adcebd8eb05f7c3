"""The cuts, and the bound that they give."""

import numpy as np
from adversary_cases import nothing_dead
from oracles import shuffled, with_twins
from seeding import seeds

from game import generate
from game.compiled.arrays import frozen
from solvers.min_player.branch_and_cut import tree
from solvers.min_player.branch_and_cut.schedule import branch_and_cut
from solvers.min_player.branch_and_cut.tree import Tree
from solvers.min_player.instance import Component, plain_instance
from solvers.min_player.mip import model
from solvers.min_player.presolve import reduce
from solvers.runtime.budget import Budget


def test_cuts_hold_for_every_integer_solution():
    """A cut's largest left side over the integer model, found by CP-SAT, is within its limit."""
    from ortools.sat.python import cp_model

    checked = 0
    for seed in seeds(6):
        graph = with_twins(generate("regular:n=14,d=3", seed=seed), seed)
        instance = reduce(plain_instance(graph, frozen(range(17))), Budget()).instance
        search = tree.Tree(Component(instance, np.zeros_like(instance.killable)), Budget())
        for _ in range(2):
            search.settle(200)
            search.renew_cuts()
        rows = model.Model(instance)
        program = cp_model.CpModel()
        y = [program.new_int_var(0, upper, "") for upper in rows.upper]
        for row in rows.rows():
            program.add(np.dot([y[i] for i in row.variables], row.coefficients) <= row.upper)
        unit = [1] * rows.items + instance.capacity[instance.wants.sources()].tolist()
        cuts = search.cuts
        for begin, end, limit in zip(cuts.start, cuts.start[1:], cuts.limits, strict=False):
            terms = zip(cuts.variables[begin:end], cuts.coefficients[begin:end], strict=True)
            program.maximize(sum(int(c) // unit[i] * y[i] for i, c in terms))
            solver = cp_model.CpSolver()
            solver.parameters.num_workers = 1
            assert solver.solve(program) == cp_model.OPTIMAL
            assert solver.objective_value <= limit
            checked += 1
    assert checked >= 10


def test_branch_and_cut_reports_the_bound_of_its_cuts(monkeypatch):
    monkeypatch.setattr("solvers.min_player.branch_and_cut.schedule._NODES_BEFORE_CUTS", 0)
    graph = generate("grid:side=20")
    pi = frozen(shuffled(range(len(graph.items)), 0))
    instance = reduce(plain_instance(graph, pi), Budget()).instance
    component, trees = nothing_dead(instance), []
    for bound in branch_and_cut(Tree(component, Budget(), trees), Budget()):
        assert bound == component.bound
        if component.closed:
            break
    assert trees[1].bound < trees[0].bound
