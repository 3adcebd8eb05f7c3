"""graph6 lines as bitsets."""

import networkx as nx
import pytest
from structured import line_of

from experiments.small_graphs import graph6
from game import generate


@pytest.mark.parametrize("n", [31, 32, 40, 62])
def test_graph6_past_one_byte_of_size(n):
    graph = generate("planted", n=n)
    line = line_of(graph)
    read = {(u + 1, v - n + 1) for u, v in nx.from_graph6_bytes(line.encode()).edges}
    assert read == {(int(u), int(v)) for u, v in graph.edges()}
    assert graph6.to_graph(line) == graph
