"""The tree search, its symmetries and the pieces, against the plain bitset search."""

from itertools import permutations

import numpy as np
import pytest
from oracles import value
from structured import varied

from game import Graph, checker, generate
from solvers.certificates import ceiling
from solvers.max_player.optimal import bitset_search, dives, packing_bound, symmetry, twin_bound
from solvers.max_player.optimal.subgraphs import induced
from solvers.max_player.optimal.symmetry import Symmetries
from solvers.max_player.optimal.tree_search import driver, walker
from solvers.runtime.budget import Budget


def least_dead(graph):
    return int(bitset_search.search(bitset_search.bitsets(graph)[None], nodes=10**8)[1][0])


def decide(graph, goal, threads=1):
    level = driver.Refuter(graph, goal, Symmetries(graph, Budget()))
    for _ in range(200_000):
        if not level.running:
            return level
        level.advance(threads)
    raise AssertionError("the search does not end")


def assert_exact(graph, threads=1):
    dead = least_dead(graph)
    assert not dead or decide(graph, dead, threads).refuted
    pi = decide(graph, dead + 1, threads).pi
    assert value(graph, [graph.items[item] for item in pi]) == len(graph.items) - dead


@pytest.mark.parametrize("sparse", [0, 1], ids=["without pyramids", "with pyramids"])
def test_the_last_level_is_refuted_and_the_next_has_an_order(sparse, monkeypatch):
    monkeypatch.setattr(walker, "_SPARSE", sparse)
    monkeypatch.setattr(driver, "_SHALLOW", 0)
    for seed in range(400):
        assert_exact(varied(seed, 6 + seed % 10))


def test_pyramids_lose_no_order_on_graphs_where_few_are_best(monkeypatch):
    monkeypatch.setattr(walker, "_SPARSE", 1)
    for seed in range(40):
        graph = generate("regular", n=18 + seed % 10, d=3, seed=seed)
        dead = least_dead(graph)
        assert decide(graph, dead).refuted and not decide(graph, dead + 1).refuted


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_short_rounds_and_a_full_memory_change_no_answer(threads, monkeypatch):
    monkeypatch.setattr(driver, "_FIRST_ROUND", 200)
    monkeypatch.setattr(driver, "LONGEST_ROUND", 200)
    monkeypatch.setattr(driver, "_MOST_WORDS", 600)
    for seed in range(45):
        assert_exact(varied(seed, 15), threads)


def test_the_adversary_of_copies_claims_no_more_than_is_true_and_proves_it():
    tight = 0
    for seed in range(300):
        graph = varied(seed, 12)
        dead, symmetries = least_dead(graph), Symmetries(graph, Budget())
        assert twin_bound.refute(graph, dead + 1, symmetries) is None
        if dead and (log := twin_bound.refute(graph, dead, symmetries)) is not None:
            piece = checker._Piece([tuple(row) for row in graph.wanted_by.lists()], dead)
            for rule, items, others in ceiling._steps([log]):
                piece.add([rule, list(items), list(others)], "step")
            assert not piece.lemmas[-1]
            tight += dead > 1
    assert tight > 10


def test_dives_state_the_exact_value_of_ever_better_orders():
    gains = 0
    for seed in range(25):
        graph = varied(seed, 15)
        n, dead = len(graph.items), []
        for dive in dives.better_orders(graph, lambda n=n: (np.arange(n), n), seed):
            if dive is not None:
                assert value(graph, [graph.items[item] for item in dive.pi]) == n - dive.dead
                dead.append(dive.dead)
        assert dead == sorted(set(dead), reverse=True) and dead[-1] >= least_dead(graph)
        gains += len(dead) - 1
    assert gains > 2


def group_of(moves, n):
    elements, waiting = {tuple(range(n))}, [tuple(range(n))]
    for element in waiting:
        fresh = {tuple(move[list(element)].tolist()) for move in moves} - elements
        elements |= fresh
        waiting += fresh
    return elements


def test_the_generators_give_just_the_symmetries_that_keep_twins_in_order():
    for seed in range(60):
        graph = varied(seed, 6)
        n, rows = len(graph.items), graph.wants.lists()
        twins = [(a, b) for a, b in enumerate(symmetry.next_twins(graph.wanted_by)) if b >= 0]
        expected = {
            image
            for image in permutations(range(n))
            if sorted(sorted(image[item] for item in row) for row in rows) == sorted(rows)
            and all(image[a] < image[b] for a, b in twins)
        }
        assert group_of(symmetry.generators(graph, Budget()), n) == expected


@pytest.mark.parametrize(
    ("graph", "size"),
    [(generate("fano"), 168), (generate("plane:q=3"), 5616), (generate("subsets", c=2), 120)],
)
def test_known_groups(graph, size):
    assert len(group_of(symmetry.generators(graph, Budget()), len(graph.items))) == size


def test_pieces_too_large_for_the_tree_are_not_joined(monkeypatch):
    monkeypatch.setattr(packing_bound, "_PATIENCE", 6)
    packed = packing_bound.Packing(generate("cycle", n=walker.MOST_ITEMS + 1), seed=0)
    assert all(packed.dead == 1 for _ in packed.turns())


def test_packed_pieces_are_disjoint_and_force_what_they_say(monkeypatch):
    monkeypatch.setattr(packing_bound, "_PATIENCE", 20)
    forced = []
    for seed in range(12):
        blocks = [varied(4 * seed + block, 9) for block in range(4)]
        edges = [((b, u), (b, v)) for b, block in enumerate(blocks) for u, v in block.edges()]
        rng = np.random.default_rng(seed)
        edges += [(edges[a][0], edges[b][1]) for a, b in rng.integers(len(edges), size=(5, 2))]
        graph = Graph(*(dict.fromkeys(side) for side in zip(*edges, strict=True)), edges)
        packed = packing_bound.Packing(graph, seed)
        for _ in packed.turns():
            items = [item for piece in packed.pieces for item in piece.items.tolist()]
            assert len(items) == len(set(items))
            assert packed.dead == sum(piece.dead for piece in packed.pieces)
        for piece in packed.pieces:
            assert least_dead(induced(graph, piece.items)) >= piece.dead
        forced.append(packed.dead)
    assert sum(forced) >= 3 * len(forced)
