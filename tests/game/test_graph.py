"""The graph: its conversions, and that it never changes."""

import dataclasses
import pickle

import pytest
from oracles import random_plays
from scipy import sparse

from game import Graph, generate


def test_round_trips():
    for graph in [generate("fano"), *(graph for graph, _, _ in random_plays(60))]:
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
