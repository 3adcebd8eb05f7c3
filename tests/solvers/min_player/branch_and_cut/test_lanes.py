"""The search in the lanes of vectors, against enumeration, CP-SAT and the search of one node."""

import subprocess

import numpy as np
import pytest
from adversary_cases import as_game, instances, nothing_dead
from processes import python
from seeding import seeds

from game import generate
from game.compiled.arrays import LANES, frozen
from solvers import solve
from solvers.min_player.branch_and_cut import lane_relaxation, tree
from solvers.min_player.branch_and_cut.branching import Branching, PseudoCosts
from solvers.min_player.branch_and_cut.lane_search import Case, LaneSearch
from solvers.min_player.branch_and_cut.relaxation import ALIVE, DEAD, OPEN, Effort, relax
from solvers.min_player.instance import plain_instance
from solvers.min_player.presolve import reduce
from solvers.runtime.budget import Budget


def reduced(family, seed=0):
    graph = generate(family, seed=seed)
    return reduce(plain_instance(graph, frozen(range(len(graph.items)))), Budget()).instance


def settled(instance, with_cuts):
    search = tree.Tree(nothing_dead(instance), Budget())
    for _ in range(2):
        search.settle(100)
        if with_cuts:
            search.renew_cuts()
    return search


def random_lanes(search):
    """A program with some items decided in each lane, and the same nodes as points."""
    program = lane_relaxation.LaneProgram.of(search.component.instance, search.cuts)
    rng, points = np.random.default_rng(0), []
    for lane in range(LANES):
        points.append(point := search.root.copy())
        point.status[rng.choice(np.flatnonzero(point.status), 4)] = ALIVE, ALIVE, ALIVE, DEAD
        program.is_open[:, lane], program.is_dead[:, lane] = (
            point.status == OPEN,
            point.status == DEAD,
        )
        program.primal[:, lane], program.dual[:, lane] = point.primal, point.dual
    return program, points


@pytest.mark.slow
@pytest.mark.parametrize("with_cuts", [False, True])
def test_each_lane_reaches_the_bound_that_its_node_reaches_alone(with_cuts):
    instance = reduced("regular:n=50,d=3")
    search = settled(instance, with_cuts)
    assert bool(len(search.cuts.limits)) == with_cuts
    program, points = random_lanes(search)
    for _ in range(10):
        lane_relaxation.run_period(program, 200, 1.0)
    for point, outcome in zip(points, program.outcome.T, strict=True):
        for _ in range(10):
            alone = relax(instance, search.cuts, point, 2**20, Effort(0.0, 200, 1, 1.0))
        assert outcome == pytest.approx([alone.bound, alone.estimate], abs=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("with_cuts", [False, True])
def test_what_a_call_leaves_holds_a_largest_dead_set(with_cuts):
    for number, (instance, sets) in enumerate(instances(40)):
        most, search = max(map(len, sets)), settled(instance, with_cuts)
        n = len(instance.killable)
        largest = [np.isin(range(n), dead) for dead in sets if len(dead) == most]
        lanes = LaneSearch(instance, search.cuts, search.scale, PseudoCosts.unknown(n))
        cases = [Case(search.root, float(n), Branching(0, False, 0.0, 0.0))]
        for _ in range(6):
            if undecided := [case for case in cases if case.origin]:
                floor = (most + 0.5) * (number % 2)
                left, _, _ = lanes.run(undecided, Effort(float(most), 10, 3, 1.0), floor, 10_000)
                cases = left + [case for case in cases if not case.origin]
            assert any(
                bound >= most and dead[point.status == DEAD].all() and point.status[dead].all()
                for point, bound, _ in cases
                for dead in largest
            )


@pytest.mark.slow
@pytest.mark.parametrize(("threads", "most_waiting"), [(1, 10**9), (2, 10**9), (1, 0), (3, 20_000)])
def test_the_tree_agrees_with_cpsat_when_only_its_leaves_give_dead_sets(
    threads, most_waiting, monkeypatch
):
    improve, run, calls = tree.Tree.improve, LaneSearch.run, []

    def at_leaves_only(self, point, work):
        if not (point.status == OPEN).any():
            improve(self, point, 0)

    monkeypatch.setattr(tree.Tree, "improve", at_leaves_only)
    monkeypatch.setattr(LaneSearch, "run", lambda *given: calls.append(1) or run(*given))
    monkeypatch.setattr(tree, "_NODES_BEFORE_LANES", 1)
    monkeypatch.setattr(tree, "_FEWEST_FOR_LANES", 1)
    monkeypatch.setattr(tree, "_MOST_WAITING", most_waiting)
    for seed in seeds(6):
        family = ["regular:n=40,d=4", "planted:n=40,d=5", "skewed:n=45,buyers=30,d=5"][seed % 3]
        search = settled(reduced(family, seed), with_cuts=seed % 2)
        while not search.component.closed:
            search.search(100_000, threads)
        piece = as_game(search.component.instance)
        most = len(solve(piece, "given", solver="cpsat").unsold)
        assert search.component.size == search.component.bound == most
    assert calls


def outcome_of(run):
    program, _ = random_lanes(settled(reduced("regular:n=20,d=3"), with_cuts=True))
    run(program, 20, 1.0)
    return program.outcome.tobytes() + program.dual.tobytes()


@pytest.mark.slow
def test_vectors_give_the_same_bits_as_plain_python():
    assert outcome_of(lane_relaxation.run_period) == outcome_of(lane_relaxation.run_period.plain)


@pytest.mark.slow
def test_so_they_do_when_compiled_for_a_generic_processor(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    monkeypatch.setenv("NUMBA_CPU_FEATURES", "")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    code = """
from game import generate
from game.compiled.arrays import frozen
from solvers.min_player.branch_and_cut.lane_relaxation import LaneProgram, run_period
from solvers.min_player.branch_and_cut.relaxation import NO_CUTS
from solvers.min_player.instance import plain_instance
for run in (run_period, run_period.plain):
    program = LaneProgram.of(plain_instance(generate("regular:n=20"), frozen(range(20))), NO_CUTS)
    program.is_open[:] = program.item[-20:, None] != range(16)
    run(program, 20, 1.0)
    print(program.outcome.tobytes().hex())
"""
    compiled, plain = python(code, stdout=subprocess.PIPE).communicate()[0].split()
    assert compiled == plain and int(plain, 16)
