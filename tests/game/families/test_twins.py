"""The regular graphs whose items come in copies."""

from math import comb

import networkx as nx
import pytest

from game import InputError, generate
from solvers.max_player.guarantees import regular_degree


@pytest.mark.parametrize(("k", "c"), [(1, 1), (1, 4), (2, 1), (2, 3), (3, 2), (5, 1)])
def test_subsets_is_regular_and_connected(k, c):
    graph = generate("subsets", k=k, c=c)
    assert regular_degree(graph) == c * (k + 1)
    assert len(graph.items) == comb(k + c * (k + 1), k + 1)
    assert len({tuple(buyers) for buyers in graph.wanted_by.lists()}) == len(graph.items) // c
    assert nx.is_connected(graph.to_networkx())


def test_the_smallest_subsets_graph_is_figure_1():
    assert nx.is_isomorphic(generate("subsets:k=1,c=1").to_networkx(), nx.cycle_graph(6))


@pytest.mark.parametrize("spec", ["subsets:k=1000000000", "subsets:c=1000000000", "board:d=99999"])
def test_huge_graphs_are_refused_at_once(spec):
    with pytest.raises(InputError, match="past the limit"):
        generate(spec)
