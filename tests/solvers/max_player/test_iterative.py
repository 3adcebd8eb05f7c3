"""Iterative upgrading (Section 7)."""

import pytest
from oracles import random_graph, shuffled, value
from seeding import seeds

from game import InputError, generate
from solvers import order


def test_the_trace_of_iterative_follows_section_7():
    graph = generate("planted:n=10,d=2", seed=3)
    ranking = order(graph, "iterative:rounds=5")
    pi, values = list(graph.items), []
    for step in ranking.details["trace"]:
        values.append(value(graph, pi))
        assert step["lower"] == step["upper"] == values[-1] == 10 - len(step["unsold"])
        pi.sort(key=lambda item: item not in step["unsold"])
    assert len(values) > 1 and ranking.guarantee == max(values)


def test_iterative_repeats_figure_5(tmp_path):
    (tmp_path / "start.txt").write_text("\n".join("87654321"), encoding="utf-8")
    for start in (list("87654321"), tmp_path / "start.txt"):
        settings = {"start": start, "latest": True}
        trace = order("doubling:n=8", "iterative", parameters=settings).details["trace"]
        assert ["".join(step["unsold"]) for step in trace] == ["4321", "2165", "1537", ""]
    with pytest.raises(InputError, match="the start"):
        order("doubling:n=8", "iterative", parameters={"start": [1, 2]})


def test_the_latest_sigma_is_still_a_worst_one():
    for seed in seeds(100):
        graph = random_graph(seed, 7)
        start = shuffled(graph.items, seed)
        settings = {"start": start, "latest": True, "rounds": 1}
        (step,) = order(graph, "iterative", parameters=settings).details["trace"]
        assert len(start) - len(step["unsold"]) == step["lower"] == value(graph, start)
