"""Written graphs read back, here and in other tools."""

import json
import random

import networkx as nx
import pytest
import scipy.io
from sample_files import AWKWARD, NAMED

from game import Graph
from game.files.io.text import csv_text
from game.formats import read_graph, write_graph


@pytest.mark.parametrize("ending", ["mtx", "csv", "json", "graphml", "csv.gz"])
def test_written_files_read_back_equal(tmp_path, ending):
    rng, path = random.Random(1), tmp_path / f"g.{ending}"
    for _ in range(200):
        buyers, items = (rng.sample(AWKWARD, rng.randrange(6)) for _ in range(2))
        graph = Graph(buyers, items, [(u, v) for u in buyers for v in items if rng.random() < 0.4])
        write_graph(graph, path)
        assert read_graph(path, notify=len) == graph, path.read_bytes()


def test_other_tools_read_what_is_written(tmp_path):
    for ending in ("mtx", "json", "graphml"):
        write_graph(NAMED, tmp_path / ending, ending)
    assert (scipy.io.mmread(tmp_path / "mtx").toarray() == NAMED.to_matrix().toarray()).all()
    document = json.loads((tmp_path / "json").read_text(encoding="utf-8"))
    assert Graph.from_networkx(nx.node_link_graph(document, edges="edges")) == NAMED
    assert nx.is_isomorphic(nx.read_graphml(tmp_path / "graphml"), NAMED.to_networkx())
    assert csv_text([["=1+1", "007", -1, None, "tea"]]) == "'=1+1,'007,-1,,tea\n"
