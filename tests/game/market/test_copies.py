"""A graph with copies is the graph of all its copies, without making their edges."""

import pickle

import pytest
from oracles import play, shuffled
from seat_markets import copies_of, interleaved, seat_market, written_out
from seeding import seeds

from game import Graph, InputError, generate, greedy, with_copies
from game.market import copies
from game.market.copies import stock_of, to_pi
from game.orders import to_labels
from solvers import NotApplicable, solve


def test_it_equals_the_graph_with_every_edge(monkeypatch):
    monkeypatch.setattr(copies, "_FEW_COPIES", 0)
    for seed in seeds(150):
        graph = seat_market(seed)
        size, edges = graph.max_matching, graph.edge_count
        pi, sigma = shuffled(graph.items, seed), shuffled(graph.buyers, seed)
        matching = greedy(graph, pi, sigma)
        assert "wanted_by" not in vars(graph) or not edges
        kinds = graph.stock.kinds.to_dict()
        wants = {u: [c for v in row for c in copies_of(graph)[v]] for u, row in kinds.items()}
        plain = Graph.from_dict(wants, graph.items)
        assert (size, edges) == (plain.max_matching, plain.edge_count)
        assert matching == play(plain, pi, sigma)
        assert graph == plain == pickle.loads(pickle.dumps(graph))


def test_twins_are_found_in_a_plain_graph():
    for seed in seeds(50):
        graph = written_out(seat_market(seed))
        kind_of, buyers = stock_of(graph).kind_of, graph.wanted_by.lists()
        for one, other in zip(range(len(buyers)), shuffled(range(len(buyers)), seed), strict=True):
            assert (kind_of[one] == kind_of[other]) == (buyers[one] == buyers[other])


def test_an_items_own_label_stands_for_its_copies():
    graph = with_copies({"ann": ["tea", "jam", "rye"]}, {"tea": 2, "jam": 2})
    spelled = to_labels(to_pi(graph, ["jam (2)", "tea", "rye", "jam (1)"]), graph.items)
    assert spelled == ("jam (2)", "tea (1)", "tea (2)", "rye", "jam (1)")
    with pytest.raises(InputError, match=r"repeats item 'tea \(1\)'"):
        to_pi(graph, ["tea (1)", "tea", "jam", "rye"])


def test_an_own_label_that_is_also_a_copys():
    graph = with_copies({"ann": ["tea", "tea (1)"]}, 2)
    assert to_pi(graph, graph.items).tolist() == [0, 1, 2, 3]
    assert to_pi(graph, ["tea (1)", "tea"]).tolist() == [2, 3, 0, 1]


def test_a_ranking_needs_no_edge_to_every_copy(monkeypatch):
    graph = generate("seats:n=90,courses=8")
    expected = solve(written_out(graph), "demand").value
    monkeypatch.setattr("game.limits.MAX_EDGES", 1000)
    graph = generate("seats:n=90,courses=8")
    assert solve(graph, "demand").to_dict()["upper"] == expected
    with pytest.raises(NotApplicable, match="--pi demand"):
        solve(graph, "paper")


def test_a_ranking_is_told_from_other_orders():
    for seed in seeds(50):
        graph = seat_market(seed)
        pi = interleaved(graph, seed)
        courses = [label.partition(" (")[0] for label in pi]
        together = courses == sorted(courses, key=courses.index)
        assert (graph.stock.ranking(to_pi(graph, pi)) is not None) == together
