"""The tree search, against the plain bitset search."""

import pytest
from oracles import value
from seeding import seeds
from structured import least_dead, varied

from game import generate
from solvers.max_player.optimal.symmetry import Symmetries
from solvers.max_player.optimal.tree_search import driver, walker
from solvers.runtime.budget import Budget


def decide(graph, goal, threads=1):
    search = driver.Refuter(graph, goal, Symmetries(graph, Budget()))
    for _ in range(200_000):
        if not search.running:
            return search
        search.advance(threads)
    raise AssertionError("the search does not end")


def assert_exact(graph, threads=1):
    dead = least_dead(graph)
    assert not dead or decide(graph, dead, threads).refuted
    pi = decide(graph, dead + 1, threads).pi
    assert value(graph, [graph.items[item] for item in pi]) == len(graph.items) - dead


@pytest.mark.slow
@pytest.mark.parametrize("sparse", [0, 1], ids=["without pyramids", "with pyramids"])
def test_the_last_goal_is_refuted_and_the_next_has_an_order(sparse, monkeypatch):
    monkeypatch.setattr(walker, "_SPARSE", sparse)
    monkeypatch.setattr(driver, "_SHALLOW", 0)
    for seed in seeds(400):
        assert_exact(varied(seed, 6 + seed % 10))


def test_pyramids_lose_no_order_on_graphs_where_few_are_best(monkeypatch):
    monkeypatch.setattr(walker, "_SPARSE", 1)
    for seed in seeds(40):
        graph = generate("regular", n=18 + seed % 10, d=3, seed=seed)
        dead = least_dead(graph)
        assert decide(graph, dead).refuted and not decide(graph, dead + 1).refuted


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2, 3])
def test_short_rounds_and_a_full_memory_change_no_answer(threads, monkeypatch):
    monkeypatch.setattr(driver, "_FIRST_ROUND", 200)
    monkeypatch.setattr(driver, "LONGEST_ROUND", 200)
    monkeypatch.setattr(driver, "_MOST_WORDS", 600)
    for seed in seeds(45):
        assert_exact(varied(seed, 15), threads)
