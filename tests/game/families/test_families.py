"""Each family has the property that the paper states for it."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from oracles import best_value, play, value

from game import InputError, generate
from game.families.registry import FAMILIES
from solvers import order


def degrees(graph):
    return set(graph.wants.degrees()) | set(graph.wanted_by.degrees())


def test_seats_has_uneven_courses_and_spare_seats():
    graph = generate("seats:n=400,courses=20,d=4,spare=0.1")
    courses = graph.stock.kinds
    assert (len(graph.buyers), len(courses.items), len(graph.items)) == (400, 20, 440)
    assert set(courses.wants.degrees()) == {4}
    assert courses.wanted_by.degrees().max() > 3 * courses.wanted_by.degrees().min()
    assert (
        generate("seats:n=30") == generate("seats", n=30, seed=0) != generate("seats:n=30,seed=1")
    )


@pytest.mark.parametrize("name", sorted(set(FAMILIES) - {"seats"}))
def test_every_other_family_has_a_perfect_matching(name):
    seeded = "seed" in FAMILIES.parameters(name)
    graph = generate(name, **({"n": 30} if seeded else {}))
    assert len(graph.buyers) == len(graph.items) == graph.max_matching
    if seeded:
        assert graph == generate(name, n=30, seed=0) != generate(name, n=30, seed=1)


def test_figure_1():
    assert play(generate("cycle:n=3"), "321", "132") == {"1": "2", "3": "3"}
    assert best_value(generate("cycle:n=3")) == 2


def test_figure_3_has_the_captions_path_cover():
    paths = order(generate("figure3")).details["paths"]
    assert paths == [["4"], ["3", "6"], ["2", "1", "8", "5", "7"]]


def test_figure_4_has_both_bad_sets():
    assert set(play(generate("figure4"), "4321", "1234").values()) == {"3", "4"}
    assert set(play(generate("figure4"), "4231", "1324").values()) == {"2", "4"}


def test_the_degree_trap_traps():
    graph = generate("degree-trap:copies=6")
    assert value(graph, order(graph, "degree").pi) <= 6 + 4 < len(graph.items)


@pytest.mark.parametrize("d", range(1, 6))
def test_regular_constructions(d):
    tight = generate("tight-regular", d=d)
    assert degrees(tight) == {d} and len(play(tight, tight.items, tight.buyers)) == d
    assert degrees(generate("blocks", d=d, t=2)) == {2 * d}
    assert degrees(generate("hypercube", d=d)) == {d}
    assert set(generate("equal-degree-trap", s=d).wanted_by.degrees()) == {d + 1}


def test_random_regular_graphs_of_every_degree():
    for n in range(1, 12):
        assert all(degrees(generate("regular", n=n, d=d)) == {d} for d in range(1, n + 1))


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9])
def test_two_lines_of_a_plane_meet_once(q):
    graph = generate("plane", q=q)
    assert degrees(graph) == {q + 1}
    assert {len(set(a) & set(b)) for a, b in combinations(graph.wanted_by.lists(), 2)} == {1}


def test_structured_families():
    subsets = {(str(i + 1), str(j + 1)) for i in range(16) for j in range(16) if i & j == i}
    assert set(generate("doubling:n=16").edges()) == subsets
    assert nx.is_isomorphic(generate("grid:side=4").to_networkx(), nx.grid_2d_graph(4, 4))
    assert nx.is_isomorphic(generate("hypercube:d=4").to_networkx(), nx.hypercube_graph(4))
    assert set(generate("cycle:n=9").edges()) < set(generate("hamiltonian:n=9").edges())
    trap = {edge for name in ("cycle", "random-trap") for edge in generate(name, n=8).edges()}
    assert set(generate("hamiltonian-trap:n=8").edges()) == trap
    assert value(generate("random-trap:n=8"), "56781234") == 4


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("fanno", "did you mean 'fano'"),
        ("cycle:m=3", "no parameter 'm'"),
        ("cycle:n=x", "whole number"),
        ("regular", "needs the parameter n"),
        ("regular:n=3,d=4", "at most n"),
        ("plane:q=6", "prime power"),
        ("planted:n=5,d=nan", "at least 0"),
        ("cycle:n=1000000000000", "past the limit"),
    ],
)
def test_bad_parameters(spec, message):
    with pytest.raises(InputError, match=message):
        generate(spec)


def test_skewed_degrees():
    graph = generate("skewed:n=850,buyers=500,d=40")
    buyers, items = graph.wants.degrees(), graph.wanted_by.degrees()
    assert (len(buyers), len(items), graph.max_matching) == (500, 850, 500)
    assert 20_000 <= graph.edge_count <= 20_500
    assert buyers.max() > 5 * np.median(buyers) and items.max() > 10 * np.median(items)
    assert items[:85].mean() > 10 * items[-85:].mean()
    assert generate("skewed:n=4,buyers=9,d=4").max_matching == 4
    with pytest.raises(InputError, match="d must be at most n = 4"):
        generate("skewed:n=4,d=5")
