"""The greedy matching, from either side, is the one stable matching."""

from matching.games import HospitalResident
from oracles import play, random_plays

from game import blocking_pairs, greedy, stable_matching


def test_both_views_and_the_stable_matching_coincide():
    for graph, pi, sigma in random_plays():
        expected = play(graph, pi, sigma)
        assert greedy(graph, pi, sigma) == expected
        assert greedy(graph, pi, sigma, arriving="items") == expected
        assert stable_matching(graph, pi, sigma) == expected
        assert blocking_pairs(graph, pi, sigma, expected) == []


def test_an_outside_stable_matching_agrees():
    for graph, pi, sigma in random_plays(80):
        wants, wanted = graph.to_dict(), graph.swapped().to_dict()
        buyers = {u: sorted(row, key=pi.index) for u, row in wants.items() if row}
        items = {v: sorted(row, key=sigma.index) for v, row in wanted.items() if row}
        outside = HospitalResident.create_from_dictionaries(buyers, items, dict.fromkeys(items, 1))
        pairs = {u.name: v.name for v, held in outside.solve().items() for u in held}
        assert greedy(graph, pi, sigma) == pairs


def test_every_other_matching_is_blocked():
    for graph, pi, sigma in random_plays():
        other = play(graph, pi[::-1], sigma)
        assert bool(blocking_pairs(graph, pi, sigma, other)) == (other != play(graph, pi, sigma))
