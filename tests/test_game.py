"""The graph, the greedy matching and the stable matching."""

import dataclasses
import pickle

import networkx as nx
import numpy as np
import pytest
from matching.games import HospitalResident
from oracles import play, random_graph, shuffled
from scipy import sparse

from game import Graph, InputError, blocking_pairs, generate, greedy, stable_matching
from game.inputs.graph_like import as_graph


def games(count=200, most=9):
    for seed in range(count):
        graph = random_graph(seed, most)
        yield graph, shuffled(graph.items, seed), shuffled(graph.buyers, seed + 1)


def test_both_views_and_the_stable_matching_coincide():
    for graph, pi, sigma in games():
        expected = play(graph, pi, sigma)
        assert greedy(graph, pi, sigma) == expected
        assert greedy(graph, pi, sigma, arriving="items") == expected
        assert stable_matching(graph, pi, sigma) == expected
        assert blocking_pairs(graph, pi, sigma, expected) == []


def test_an_outside_stable_matching_agrees():
    for graph, pi, sigma in games(80):
        wants, wanted = graph.to_dict(), graph.swapped().to_dict()
        buyers = {u: sorted(row, key=pi.index) for u, row in wants.items() if row}
        items = {v: sorted(row, key=sigma.index) for v, row in wanted.items() if row}
        outside = HospitalResident.create_from_dictionaries(buyers, items, dict.fromkeys(items, 1))
        pairs = {u.name: v.name for v, takers in outside.solve().items() for u in takers}
        assert greedy(graph, pi, sigma) == pairs


def test_every_other_matching_is_blocked():
    for graph, pi, sigma in games():
        other = play(graph, pi[::-1], sigma)
        assert bool(blocking_pairs(graph, pi, sigma, other)) == (other != play(graph, pi, sigma))


def test_maximum_matching_agrees_with_networkx():
    for graph, _, _ in games(300, 25):
        assert (
            graph.max_matching
            == len(nx.bipartite.maximum_matching(graph.to_networkx(), graph.buyers)) // 2
        )
        pairs = [(u, v) for u, v in enumerate(graph.partners) if v >= 0]
        assert all(v in graph.wants.of(u) for u, v in pairs) and len({v for _, v in pairs}) == len(
            pairs
        )


def test_one_augmenting_path_through_the_whole_graph():
    n = 20_000
    assert Graph.from_dict({u: [u, u + 1] for u in range(n)} | {"last": [0]}).max_matching == n + 1


def test_round_trips():
    for graph in [generate("fano"), *(graph for graph, _, _ in games(60))]:
        assert Graph.from_dict(graph.to_dict(), graph.items) == graph
        assert Graph.from_networkx(graph.to_networkx()) == graph
        assert Graph.from_matrix(graph.to_matrix(), graph.buyers, graph.items) == graph
        assert pickle.loads(pickle.dumps(graph)) == graph == graph.swapped().swapped()


def test_stored_zeros_and_repeats_are_not_edges():
    matrix = sparse.coo_array(([0, 1, 1], ([0, 1, 1], [0, 1, 1])), shape=(2, 2))
    assert Graph.from_matrix(matrix).edges() == [("2", "2")]


def test_a_graph_cannot_be_changed():
    graph = generate("fano")
    with pytest.raises(dataclasses.FrozenInstanceError):
        graph.items = ()
    with pytest.raises(ValueError, match="read-only"):
        graph.wants.to[0] = 1


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (nx.cycle_graph(3), "odd cycle"),
        (nx.Graph([(1, 2), (3, 4)]), "disconnected"),
        ({"ann": "tea"}, "list of items"),
        ({"ann": [1, "1"]}, "two items"),
        ([[1, 0], [1]], "rectangle"),
        (np.array([[np.nan]]), "NaN"),
        (7, "int is no graph"),
    ],
)
def test_bad_graphs(source, message):
    with pytest.raises(InputError, match=message):
        as_graph(source)


@pytest.mark.parametrize(
    ("pi", "message"),
    [
        ([1, 2], "missing item '3'"),
        ([1, 2, 2], "repeats item '2'"),
        ([1, 2, 9], "unknown item '9'"),
    ],
)
def test_bad_orders(pi, message):
    with pytest.raises(InputError, match=message):
        greedy(generate("cycle"), pi, [1, 2, 3])
