"""The search in the lanes of vectors, against enumeration, CP-SAT and the search of one node."""

import subprocess

import numpy as np
import pytest
from adversary_cases import as_game, instances, nothing_dead, round_at_leaves_only
from processes import python
from seeding import seeds

from game import generate
from game.compiled.arrays import LANES, frozen
from solvers import solve
from solvers.min_player.branch_and_cut import lane_relaxation, tree
from solvers.min_player.branch_and_cut.branching import PseudoCosts
from solvers.min_player.branch_and_cut.lane_search import BATCH, LaneSearch, as_nodes
from solvers.min_player.branch_and_cut.relaxation import (
    ALIVE,
    DEAD,
    NO_CUTS,
    OPEN,
    Effort,
    Losses,
    Point,
    Program,
    bound_of,
    relax,
)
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
def test_the_calls_reach_a_leaf_with_a_largest_dead_set(with_cuts):
    for instance, sets in instances(40):
        most, search = max(map(len, sets)), settled(instance, with_cuts)
        costs = PseudoCosts.unknown(len(instance.killable))
        lanes, nodes = LaneSearch(instance, search.cuts, search.scale, costs), as_nodes(search.root)
        leaves = []
        while len(nodes):
            left, leaf, _, _ = lanes.run(nodes[-BATCH:], Effort(float(most), 10, 3, 1.0), 10_000)
            nodes = np.concatenate((nodes[:-BATCH], left))
            leaves += [] if leaf is None else [np.flatnonzero(leaf).tolist()]
        assert any(len(leaf) == most and leaf in sets for leaf in leaves)


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2, 3])
def test_the_goals_agree_with_cpsat_when_only_leaves_give_dead_sets(threads, monkeypatch):
    round_at_leaves_only(monkeypatch)
    monkeypatch.setattr(tree, "_NODES_BEFORE_LANES", 0)
    for seed in seeds(9):
        family = ["regular:n=50,d=4", "planted:n=50,d=5", "skewed:n=45,buyers=30,d=5"][seed % 3]
        search = settled(reduced(family, seed), with_cuts=seed % 2)
        most = len(solve(as_game(search.component.instance), "given", solver="cpsat").unsold)
        while not search.component.closed:
            search.search(100_000, threads)
            assert search.in_lanes and search.component.size <= most <= search.component.bound
        assert search.component.size == most


def test_a_leaf_whose_test_ran_out_of_time_refutes_nothing(monkeypatch):
    monkeypatch.setattr(tree, "_NODES_BEFORE_LANES", 0)
    round_at_leaves_only(monkeypatch)
    for instance, sets in instances(10):
        search = settled(instance, with_cuts=False)
        monkeypatch.setattr(
            search.rounding, "test", lambda _, s=search: s.budget.interrupts.append(0)
        )
        while not search.budget.expired() and not search.component.closed:
            search.search(100_000)
        assert search.component.bound >= max(map(len, sets))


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


@pytest.mark.parametrize("size", [1e17, np.inf, np.nan])
def test_no_multipliers_however_large_refute_a_dead_set(size):
    """Two that cancel out, on a buyer's first item and its second edge, would swallow the rest."""
    for instance, sets in instances(20):
        n = len(instance.killable)
        for buyer in np.flatnonzero(instance.wants.degrees() > 1):
            point, (first, second) = Point.root(instance), instance.wants.of(buyer)[:2]
            point.status[second] = DEAD
            point.dual[[first, n + instance.wants.start[buyer] + 1]] = size
            program, losses = Program.blank(instance, NO_CUTS, point), Losses(*np.zeros((2, n)))
            bound = bound_of(instance, NO_CUTS, point, program, 2**20, losses)
            assert all(bound >= len(dead) for dead in sets if second in dead)
