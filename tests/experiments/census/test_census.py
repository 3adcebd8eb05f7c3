"""The census."""

import shutil
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from oracles import best_value, random_graph
from seeding import seeds
from structured import all_graphs

from experiments.census import GraphClass
from experiments.census.effort import estimated_graphs
from experiments.small_graphs import graph6
from game import Graph
from game.formats import read_graph

needs_genbg = pytest.mark.skipif(
    not (shutil.which("genbg") or shutil.which("nauty-genbg")), reason="nauty is not installed"
)


@needs_genbg
@pytest.mark.parametrize(
    ("n", "graphs", "values"),
    [
        (3, 36, {"2": 1, "3": 14}),
        (4, 317, {"3": 22, "4": 127}),
        (5, 5624, {"4": 983, "5": 2254}),
        (6, 251610, {"4": 1, "5": 95281, "6": 83923}),
    ],
)
def test_known_counts(n, graphs, values, maxmin):
    answer = maxmin("census", n, "--json").json()
    assert (answer["graphs"], answer["values"], answer["exhaustive"]) == (graphs, values, True)


@pytest.mark.slow
@needs_genbg
def test_parts_add_up_and_resume(maxmin, tmp_path, monkeypatch):
    arguments = "census", 5, "--parts", 3, "--jobs", 1, "--out", tmp_path, "--json"
    first = maxmin(*arguments).json()
    assert first["values"] == {"4": 983, "5": 2254}
    assert best_value(read_graph(tmp_path / "any-5.mtx")) == 4
    assert maxmin(*arguments).json() == first  # Even its CPU time: nothing ran again.


def test_a_stream_is_counted_as_enumeration_counts_it(maxmin, tmp_path):
    lines = graph6.encode(all_graphs(3))
    graphs = [graph6.to_graph(line) for line in lines]
    assert [nx.from_graph6_bytes(line.encode()).size() for line in lines] == [
        g.edge_count for g in graphs
    ]
    expected = Counter(str(best_value(graph)) for graph in graphs if graph.max_matching == 3)
    (tmp_path / "in.g6").write_text("\r\n".join(lines) + "\r\n", encoding="utf-8")
    answer = maxmin("census", 3, "--input", tmp_path / "in.g6", "--json").json()
    assert (answer["values"], answer["exhaustive"]) == (expected, False)
    (tmp_path / "in.g6").write_text("\n".join(lines)[:-1], encoding="utf-8")
    assert maxmin("census", 3, "--input", tmp_path / "in.g6").status == 2


def test_extensions_are_all_graphs_with_that_corner(maxmin, tmp_path):
    corner = np.array([[0b01, 0b11]])
    (tmp_path / "in.g6").write_text(graph6.encode(corner)[0] + "\n", encoding="utf-8")
    rows = [t for t in all_graphs(3) if (t[:2] & 3 == corner[0]).all() and t[2] >> 2]
    expected = Counter(
        str(best_value(graph6.to_graph(line))) for line in graph6.encode(np.array(rows))
    )
    answer = maxmin("census", 3, "--input", tmp_path / "in.g6", "--extend", "--json").json()
    assert (answer["graphs"], answer["values"]) == (16, expected)


def test_removing_a_matched_pair_never_raises_the_best_value():
    for seed in seeds(40):
        graph = random_graph(seed, 5, perfect=True)
        matrix = np.delete(graph.to_matrix().toarray()[1:], graph.partners[0], axis=1)
        assert best_value(Graph.from_matrix(matrix)) <= best_value(graph)


def test_a_census_that_cannot_finish_says_so(maxmin, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: name)
    assert "over 1,000,000 tasks" in maxmin("census", 5, "--parts", 10**9).err
    assert "cannot finish" in maxmin("census", 10).err
    assert "cannot finish" in maxmin("census", 15, "--regular", 6).err
    for n, degree, counted in ((7, None, 33_642_660), (13, 3, 479_741), (11, 4, 5_582_592)):
        assert counted / 4 < estimated_graphs(n, GraphClass(regular=degree)) <= counted
