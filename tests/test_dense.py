"""The min player's methods for dense graphs, against the dead sets of every play."""

import itertools
import json
import random
import threading

import numpy as np
import pytest
from oracles import dead_sets, play, shuffled, with_twins

from game import Graph, generate
from game.compiled.arrays import frozen
from solvers import certify, solve
from solvers.min_player.branch_and_cut.schedule import branch_and_cut
from solvers.min_player.branch_and_cut.tree import Tree
from solvers.min_player.dense import spectral_bound
from solvers.min_player.dense.prefix_bounds import Earliest
from solvers.min_player.dense.russian_dolls import dolls
from solvers.min_player.heuristics.annealing import anneal
from solvers.min_player.heuristics.deficiency import Deficiency
from solvers.min_player.instance import Component, plain_instance
from solvers.min_player.presolve import reduce
from solvers.runtime.budget import Budget

FAMILIES = [
    *("regular:n=12,d=4", "regular:n=12,d=6", "planted:n=11,d=4", "plane:q=3"),
    *("skewed:n=13,buyers=8,d=4", "skewed:n=9,buyers=10,d=3"),
]


def instances(count):
    """Small reduced instances, some with twins, each with all of its dead sets."""
    for seed in range(count):
        family = FAMILIES[seed % len(FAMILIES)]
        graph = generate(family) if family.startswith("plane") else generate(family, seed=seed)
        graph = with_twins(graph, seed) if seed % 5 == 0 else graph
        pi = frozen(shuffled(range(len(graph.items)), seed))
        instance = reduce(plain_instance(graph, pi), Budget()).instance
        rows = zip(instance.wants.lists(), instance.capacity, strict=True)
        items = range(len(instance.killable))
        piece = Graph.from_dict(dict(enumerate(row for row, c in rows for _ in range(c))), items)
        sets = [sorted(dead) for dead in dead_sets(piece, items)]
        if instance.killable.any():
            yield instance, [dead for dead in sets if instance.killable[dead].all()]


def nothing_dead(instance):
    return Component(instance, np.zeros_like(instance.killable))


def assert_allows(earliest, sets):
    assert all((earliest.item[1 : len(dead) + 1] <= dead).all() for dead in sets)


def test_postponing_moves_the_later_items_too():
    earliest = Earliest(np.array([0, 1, 1, 0, 1, 1, 1], bool))
    earliest.postpone(2, 3)
    assert earliest.item[1:].tolist() == [1, 4, 5, 6, 7]
    assert (earliest.bound, earliest.most_before(5)) == (4, 2)
    earliest.postpone(1, 0)
    assert earliest.item[1:].tolist() == [1, 4, 5, 6, 7]


@pytest.mark.parametrize("threads", [1, 2])
def test_dolls_find_the_earliest_set_of_each_size(threads, monkeypatch):
    monkeypatch.setattr("solvers.min_player.dense.russian_dolls._SHORTEST_TURN", 10)
    for instance, sets in instances(48):
        part, earliest = nothing_dead(instance), Earliest(instance.killable)
        for _ in dolls(part, earliest, Budget(threads=threads)):
            assert_allows(earliest, sets)
        assert part.size == part.bound == max(map(len, sets))
        assert np.flatnonzero(part.dead).tolist() in sets
        for size in range(1, part.size + 1):
            assert earliest.item[size] == min(dead[-1] for dead in sets if len(dead) == size)


@pytest.mark.parametrize("dolls_turns", [0, 2])
@pytest.mark.parametrize("style", spectral_bound._STYLES)
def test_the_spectral_bound_allows_every_dead_set(style, dolls_turns):
    gains = tight = 0
    for instance, sets in instances(48):
        earliest = Earliest(instance.killable)
        list(itertools.islice(dolls(nothing_dead(instance), earliest, Budget()), dolls_turns))
        before = earliest.bound
        for end in range(1, len(instance.killable) + 1):
            spectral_bound._bound(
                spectral_bound._Prefix.of(instance, earliest, end), style, Budget()
            )
            assert_allows(earliest, sets)
        gains += earliest.bound < before
        tight += before > earliest.bound == max(map(len, sets))
    assert gains >= 20 and tight >= 5


def test_any_weights_give_a_convex_bound_on_the_buyers():
    rng = np.random.default_rng(0)
    for instance, _ in instances(12):
        prefix = spectral_bound._Prefix.of(
            instance, Earliest(instance.killable), len(instance.killable)
        )
        buyers = spectral_bound._convex_bound(
            prefix, prefix.wanted * rng.random(prefix.wanted.shape)
        )
        assert np.linalg.eigvalsh(buyers.convex)[0] > 0
        sets = np.array(list(itertools.product([0, 1], repeat=len(prefix.items))))
        quadratic = ((sets @ buyers.convex) * sets).sum(axis=1) - buyers.rho * sets.sum(axis=1) ** 2
        counted = (sets @ prefix.wanted.T > 0) @ instance.capacity
        assert (sets @ buyers.linear + quadratic <= counted + 1e-9).all()


def test_a_wrong_eigenvalue_gives_no_bound(monkeypatch):
    eigenvalues = np.linalg.eigvalsh
    monkeypatch.setattr(np.linalg, "eigvalsh", lambda matrix: 0.99 * eigenvalues(matrix))
    instance = plain_instance(generate("regular:n=60,d=15"), frozen(range(60)))
    earliest = Earliest(instance.killable)
    spectral_bound._bound(
        spectral_bound._Prefix.of(instance, earliest, 60), spectral_bound._STYLES[0], Budget()
    )
    assert earliest.bound == 60


def test_the_cheapest_set_is_the_cheapest_allowed():
    rng = np.random.default_rng(1)
    for instance, _ in instances(24):
        earliest, end = Earliest(instance.killable), len(instance.killable)
        earliest.postpone(2, end // 2)
        prefix = spectral_bound._Prefix.of(instance, earliest, end)
        costs = rng.normal(size=len(prefix.items))
        for size in range(1, earliest.bound + 1):
            allowed = [
                list(columns)
                for columns in itertools.combinations(range(len(costs)), size)
                if (prefix.items[list(columns)] >= earliest.item[1 : size + 1]).all()
            ]
            chosen = sorted(spectral_bound._cheapest_set(prefix, costs, size))
            assert chosen == min(allowed, key=lambda columns: costs[columns].sum())


@pytest.mark.parametrize("family", ["regular:n=200,d=40", "regular:n=300,d=30", "plane:q=13"])
def test_the_spectral_bound_is_at_least_as_good_as_tanners(family):
    graph = generate(family)
    n, matrix = len(graph.items), graph.to_matrix().toarray().astype(float)
    degree, second = np.linalg.svd(matrix, compute_uv=False)[:2]
    instance = reduce(plain_instance(graph, frozen(range(n))), Budget()).instance
    part = nothing_dead(instance)
    list(spectral_bound.spectral(part, Earliest(instance.killable), Budget()))
    found = n - solve(graph, "given", solver="heuristic").upper
    assert found <= part.bound <= second * n / (degree + second)


def test_a_shortage_is_what_keeps_a_set_from_dying():
    for instance, sets in instances(24):
        rng, shortage = random.Random(0), Deficiency(instance)
        killable = np.flatnonzero(instance.killable).tolist()
        for _ in range(60):
            dead = sorted(rng.sample(killable, rng.randint(0, min(5, len(killable)))))
            first_dead = [
                start + next((index for index, item in enumerate(row) if item in dead), len(row))
                for start, row in zip(instance.wants.start, instance.wants.lists(), strict=False)
            ]
            short, scarce, _ = shortage.measure(np.array(first_dead, np.int32))
            assert (short == 0) == (dead in sets) == (not scarce.any())


@pytest.mark.parametrize("threads", [1, 2])
def test_annealing_finds_a_largest_dead_set(threads):
    for instance, sets in instances(18):
        part = nothing_dead(instance)
        list(itertools.islice(anneal(part, Budget(threads=threads)), 3))
        assert np.flatnonzero(part.dead).tolist() in sets
        assert part.size == max(map(len, sets))


def test_annealing_beats_the_swaps_on_a_dense_graph():
    graph = generate("regular:n=400,d=40")
    instance = reduce(plain_instance(graph, frozen(range(400))), Budget()).instance
    part = nothing_dead(instance)
    list(itertools.islice(anneal(part, Budget()), 40))
    assert part.size > 400 - solve(graph, "given", solver="heuristic").upper + 3


def test_the_plane_of_order_8_closes():
    solution = solve("plane:q=8", "given")
    assert solution.value == len(play(solution.graph, solution.pi, solution.sigma)) == 60


def test_a_certificate_claims_no_bound_that_only_the_solver_has():
    solution = solve("regular:n=100,d=20", "given")
    certificate = certify(solution, time_limit=1)
    assert certificate.lower < solution.lower == solution.upper == certificate.upper
    assert json.loads(certificate.text)["claim"]["lower"] == certificate.lower


def test_branch_and_cut_reports_the_bound_of_its_cuts(monkeypatch):
    monkeypatch.setattr("solvers.min_player.branch_and_cut.schedule._NODES_BEFORE_CUTS", 0)
    graph = generate("grid:side=20")
    pi = frozen(shuffled(range(len(graph.items)), 0))
    instance = reduce(plain_instance(graph, pi), Budget()).instance
    part, trees = nothing_dead(instance), []
    for bound in branch_and_cut(Tree(part, Budget(), trees), Budget()):
        assert bound == part.bound
        if part.closed:
            break
    assert trees[1].bound < trees[0].bound


def test_the_spectral_bound_does_not_start_what_it_cannot_finish():
    instance = plain_instance(generate("regular:n=1000,d=30"), frozen(range(1000)))
    turns = spectral_bound.spectral(
        nothing_dead(instance), Earliest(instance.killable), Budget.start(0.01)
    )
    assert list(turns) == []


def test_dolls_short_of_memory_take_one_level_at_a_time(monkeypatch):
    monkeypatch.setattr("solvers.min_player.dense.russian_dolls._MOST_BYTES", 0)
    instance = reduce(plain_instance(generate("plane:q=8"), frozen(range(73))), Budget()).instance
    part, earliest = nothing_dead(instance), Earliest(instance.killable)
    for _ in dolls(part, earliest, Budget()):
        above = earliest.item[part.size + 1 : earliest.bound + 1]
        assert (np.diff(np.cumsum(instance.killable)[above]) == 1).all()
    assert part.size == part.bound == 13


def test_no_thread_outlives_a_turn():
    before, counts = threading.active_count(), set()
    solve(
        "regular:n=100,d=16",
        "given",
        threads=3,
        progress=lambda _: counts.add(threading.active_count()),
    )
    assert max(counts) <= before
