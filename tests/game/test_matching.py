"""The maximum matching."""

import networkx as nx
from oracles import random_plays

from game import Graph


def test_maximum_matching_agrees_with_networkx():
    for graph, _, _ in random_plays(300, 25):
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
