"""Each exact method of the portfolio alone, against enumeration and against the others."""

import threading

import numpy as np
import pytest
from adversary_cases import games, indices, round_at_leaves_only
from oracles import play, shuffled, value, with_twins
from seeding import seeds

from game import Graph, generate
from solvers import solve
from solvers.min_player import bitset_search
from solvers.min_player.branch_and_cut import tree
from solvers.min_player.branch_and_cut.schedule import branch_and_cut
from solvers.min_player.decomposition import Decomposition
from solvers.min_player.dense.prefix_bounds import Earliest
from solvers.min_player.dense.russian_dolls import dolls
from solvers.min_player.instance import Component
from solvers.runtime.budget import Budget


def branch_with_cuts(component, budget):
    search = tree.Tree(component, budget)
    for _ in range(3):
        search.settle(100)
        search.renew_cuts()
    while True:
        yield search.search(10_000, budget.threads)


METHODS = {
    "bitsets": lambda component, budget: [bitset_search.try_to_close(component, 10**9)],
    "dolls": lambda component, budget: dolls(
        component, Earliest(component.instance.killable), budget
    ),
    "tree": lambda component, budget: branch_and_cut(tree.Tree(component, budget), budget),
    "cuts": branch_with_cuts,
}


def run_method(method, graph, pi, threads=1):
    """The method alone, from an empty dead set, so that a wrong bound cannot hide."""
    budget = Budget(threads=threads)
    whole = Decomposition(graph, indices(graph, pi), budget, merging=False)

    def afresh(component):
        fresh = Component(component.instance, np.zeros_like(component.dead))
        for _ in METHODS[method](fresh, budget):
            if fresh.closed:
                break
        assert fresh.size == fresh.bound >= component.size
        component.offer(fresh.dead)
        yield component.tighten(fresh.bound)

    whole.solve(afresh, len(pi))
    return whole.attack()


@pytest.fixture
def no_heuristics(monkeypatch):
    """Dead sets come only from nodes in which every item is decided."""
    round_at_leaves_only(monkeypatch)


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("method", METHODS)
def test_each_method_alone(method, threads, no_heuristics):
    for graph, pi in games(80, 13):
        attack = run_method(method, graph, pi, threads)
        assert attack.lower == attack.upper == value(graph, pi)


@pytest.mark.parametrize(
    ("family", "methods"),
    [
        ("regular:n=70,d=3", ["tree", "cuts"]),
        ("planted:n=140,d=1", ["tree", "cuts"]),
        ("regular:n=36,d=5", METHODS),
        ("planted:n=40,d=6", METHODS),
        ("skewed:n=45,buyers=30,d=6", METHODS),
        ("skewed:n=30,buyers=45,d=4", METHODS),
    ],
)
def test_methods_agree_with_cpsat_past_enumeration_of_sigma(
    family, methods, no_heuristics, monkeypatch
):
    monkeypatch.setattr(tree, "_MOST_WAITING", 20_000)
    for seed in seeds(2):
        graph = generate(family, seed=seed)
        expected = solve(graph, "given", solver="cpsat").value
        assert {run_method(method, graph, graph.items).upper for method in methods} == {expected}


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2, 3])
def test_dolls_agree_with_the_bitset_search(threads, monkeypatch):
    monkeypatch.setattr("solvers.min_player.dense.russian_dolls._SHORTEST_TURN", 50)
    monkeypatch.setattr("solvers.min_player.dense.russian_dolls._SHORTEST_THREADED_TURN", 1000)
    for seed in seeds(24):
        family = ["regular:n=40,d=6", "planted:n=44,d=7", "plane:q=5", "board:d=6"][seed % 4]
        graph = with_twins(generate(family), seed)
        pi = shuffled(graph.items, seed)
        expected = run_method("bitsets", graph, pi).upper
        assert run_method("dolls", graph, pi, threads).upper == expected


@pytest.mark.parametrize("n", [62, 63, 64, 65, 128, 129, 200])
def test_searches_across_word_boundaries(n):
    # Everyone wants all but their own item. Two dead items would need all n buyers served.
    graph = Graph.from_matrix(1 - np.eye(n, dtype=int))
    assert solve(graph, "given").value == n - 1
    dense = generate("regular", n=n, d=n // 3)
    by_dolls = run_method("dolls", dense, dense.items).upper
    if n <= bitset_search.MOST_A_SIDE:
        assert by_dolls == run_method("bitsets", dense, dense.items).upper
    # The buyers' order moves each of them to another bit, and cannot change the value.
    mirrored = Graph.from_matrix(dense.to_matrix().toarray()[::-1])
    assert by_dolls == run_method("dolls", mirrored, mirrored.items).upper


def test_dolls_agree_with_the_tree_beyond_one_word():
    for family in ("regular:n=66,d=7", "planted:n=70,d=8"):
        graph = generate(family)
        assert len({run_method(name, graph, graph.items).upper for name in ("dolls", "tree")}) == 1


def test_the_plane_of_order_8_closes():
    solution = solve("plane:q=8", "given")
    assert solution.value == len(play(solution.graph, solution.pi, solution.sigma)) == 60


def test_no_thread_outlives_a_turn():
    before, counts = threading.active_count(), set()
    solve(
        "regular:n=100,d=16",
        "given",
        threads=3,
        progress=lambda _: counts.add(threading.active_count()),
    )
    assert max(counts) <= before
