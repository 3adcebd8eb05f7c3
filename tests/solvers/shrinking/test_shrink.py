"""Shrinking, against the oracle's values."""

from fractions import Fraction

import networkx as nx
import pytest
from oracles import random_graph, shuffled, value
from seeding import seeds

from game import Graph, InputError, generate, with_copies
from solvers import NotApplicable, OutOfTime, order, shrink


def ratio(graph, pi):
    network = nx.Graph(graph.edges())
    size = len(nx.max_weight_matching(network, maxcardinality=True))
    ranked = [v for v in pi if v in graph.items] if isinstance(pi, list) else order(graph, pi).pi
    return Fraction(value(graph, ranked), size) if size else 1


def loss(graph, pi, against):
    return (1 if against is None else ratio(graph, against)) - ratio(graph, pi)


def single_deletions(graph):
    buyers, items, edges = graph.buyers, graph.items, graph.edges()
    for gone in (*buyers, *items, *edges):
        left = [edge for edge in edges if gone != edge and gone not in edge]
        yield Graph([u for u in buyers if u != gone], [v for v in items if v != gone], left)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pi", "against"), [("degree", None), ("peel", None), (list, None), ("random", "peel")]
)
def test_the_result_is_as_bad_and_no_single_deletion_is(pi, against):
    shrunk = 0
    for seed in seeds(60):
        graph = random_graph(seed, 9, perfect=seed % 3 > 0)
        own = shuffled(graph.items, seed) if pi is list else pi
        if (goal := loss(graph, own, against)) <= 0:
            with pytest.raises(InputError, match="start from another graph"):
                shrink(graph, own, against=against)
            continue
        small = shrink(graph, own, against=against)
        shrunk += small.graph != graph
        assert small.minimal and set(small.graph.edges()) <= set(graph.edges())
        assert small.solution.ratio == ratio(small.graph, own)
        assert loss(small.graph, own, against) >= goal
        assert all(loss(less, own, against) < goal for less in single_deletions(small.graph))
    assert shrunk >= 10


def test_bounds_never_count():
    with pytest.raises(OutOfTime, match="needs exact values"):
        shrink("planted:n=200,d=8", "given", solver="heuristic")


def test_at_the_limit_the_graph_so_far_is_not_called_minimal(monkeypatch):
    now, graph = [0.0], generate("degree-trap")

    def ticking(smaller):
        now[0] += 1
        return order(smaller, "degree").pi

    for module in ("runtime.budget", "play"):
        monkeypatch.setattr(f"solvers.{module}.clock", lambda: now[0])
    small = shrink(graph, ticking, time_limit=20)
    assert (small.minimal, small.note, small.solution.value) == (False, "time ran out", 6)
    assert now[0] <= 21


@pytest.mark.parametrize(("error", "minimal"), [(NotApplicable, True), (InputError, False)])
def test_a_strategy_that_fails_on_a_smaller_graph_loses_nothing(error, minimal):
    def choosy(graph):
        if graph.edge_count < 21:
            raise error("too small")
        return graph.items

    small = shrink("fano", choosy)
    assert (small.graph, small.minimal) == (generate("fano"), minimal)
    assert ("too small" in small.note) != minimal


def test_copies_become_items_of_their_own():
    market = with_copies({"a": ["x", "y"], "b": ["x", "y"], "c": ["x"], "d": ["x"]}, 2)
    assert shrink(market, ["x", "y"]).solution.ratio == Fraction(1, 2)
