"""Files that may be one undirected graph."""

import json

import networkx as nx
from seeding import seeds
from sheets import as_csv, notice, read


def test_one_undirected_graph():
    for seed in seeds(20):
        network = nx.random_labeled_tree(8, seed=seed)
        lists = nx.to_dict_of_lists(network)
        square = [[u, *(int(network.has_edge(u, v)) for v in network)] for u in network]
        for text in (
            "\n".join(f"{u}: {' '.join(map(str, others))}" for u, others in lists.items()),
            "\n".join(f"{u} {v} {{}}" for u in network for v in lists[u]),
            as_csv([["", *network], *square]),
            json.dumps(lists),
        ):
            assert read(text).edge_count == 14
            assert "--buyers first" in notice(text)
            one = read(text, buyers="first")
            assert set(one.buyers) == {
                str(v) for v, d in nx.shortest_path_length(network, 0).items() if d % 2 == 0
            }
            assert {frozenset(map(int, edge)) for edge in one.edges()} == {
                *map(frozenset, network.edges)
            }
    assert "would not be bipartite" in notice("a b\nb c\nc a")
    assert "both sides" not in notice("buyer,item\n1,2\n2,3")
    assert read("(0, 0) (1, 0) {}\n(0, 1) (1, 0) {}").buyers == ("(0, 0)", "(0, 1)")
