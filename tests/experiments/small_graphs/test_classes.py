"""Classes of square graphs."""

import networkx as nx
from oracles import random_graph
from seeding import seeds

from experiments.census import GraphClass
from solvers.max_player.bitset_search import bitsets


def test_classes_agree_with_networkx():
    for seed in seeds(150):
        graph = random_graph(seed, 5, perfect=True)
        n, network = len(graph.items), graph.to_networkx()
        spoiling = nx.DiGraph(
            (w, graph.partners[u]) for u, row in enumerate(graph.wants.lists()) for w in row
        )
        expected = {
            GraphClass(connected=True): nx.is_connected(network),
            GraphClass(strongly_connected=True): nx.is_strongly_connected(spoiling),
            GraphClass(regular=2): {d for _, d in network.degree} == {2},
        }
        if n > 1:
            tours = (len(cycle) == 2 * n for cycle in nx.simple_cycles(network))
            expected[GraphClass(hamiltonian=True)] = any(tours)
        assert {within: within.test(bitsets(graph)[None])[1][0] for within in expected} == expected
