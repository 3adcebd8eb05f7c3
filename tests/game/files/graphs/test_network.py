"""Formats of nodes and links, and their split into buyers and items."""

import json

import networkx as nx
import pytest
from sample_files import QUIRKY
from sheets import advice, notice, read

from game import InputError


def test_pajek_sides_and_relations():
    marked = "*vertices 2\n1 tea 0 0 box bipartite 1\n2 ann 0 0 box bipartite 0\n*edges\n1 2 1.0"
    assert read(marked).edges() == [("ann", "tea")]
    assert read("*Vertices 2\n*Matrix\n0 0\n1 0").edges() == [("2", "1")]
    assert read("*Vertices 3 1\n*Arcs\n1: 1 2\n2: 1 3").edges() == [("1", "2"), ("1", "3")]


@pytest.mark.parametrize("key", ["id", "name"])
@pytest.mark.parametrize("link", [{"source": "ann", "target": "tea"}, {"source": 1, "target": 0}])
def test_links_by_name_or_by_place(key, link):
    nodes = [{key: "tea", "bipartite": 1}, {key: "ann", "bipartite": 0}]
    assert read(json.dumps({"nodes": nodes, "links": [link]})).edges() == [("ann", "tea")]


def test_cytoscape_pajek_and_konect():
    assert read(json.dumps(nx.cytoscape_data(QUIRKY.to_networkx()))) == QUIRKY
    assert read("*net shop\n*vertices 2 1\n*edges\n1 2").edges() == [("1", "2")]
    for text in ("% bip unweighted\n1,5\n2,5", "% bip positive;;\n1;5;0,5\n2;5;1"):
        assert read(text).edges() == [("1", "5"), ("2", "5")]
    with pytest.raises(InputError, match="line 3: a label's quote"):
        read('*Vertices 12 6\n1 "ann"\n12 "tea\n*Edges\n1 12')


def test_sides_marked_by_another_name():
    network = nx.Graph(QUIRKY.edges())
    nx.set_node_attributes(network, {v: v in QUIRKY.items for v in network}, "shop")
    text = "\n".join(nx.generate_graphml(network))
    with pytest.raises(InputError, match="--buyers shop=false") as refusal:
        read(text)
    assert [read(text, **o) for o in advice(str(refusal.value))] == [
        QUIRKY,
        QUIRKY.swapped(),
    ]
    assert read(text, buyers="shop=0") == QUIRKY
    assert read(text.replace("True", "1"), buyers="shop=true") == QUIRKY.swapped()
    network.add_edge("bob", "tea")
    assert "--buyers shop=false" in notice("\n".join(nx.generate_graphml(network)))
