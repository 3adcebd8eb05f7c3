"""Every strategy's guarantee, and the strategies of Sections 2.2 to 5, against enumeration."""

from itertools import permutations

import pytest
from oracles import best_value, play, random_graph, shuffled, value
from seeding import seeds

from game import generate
from solvers import NoPerfectOrder, NotApplicable, order, unsafe_sigma
from solvers.max_player.guarantees import trivial_guarantee
from solvers.max_player.strategies import STRATEGIES


@pytest.mark.parametrize("name", STRATEGIES)
@pytest.mark.parametrize("time_limit", [None, 0])
def test_every_guarantee_holds(name, time_limit):
    applied = 0
    graphs = [random_graph(seed, 8, perfect=seed % 2) for seed in range(30)]
    for graph in [*graphs, generate("cycle:n=5"), generate("triangular")]:
        try:
            ranking = order(graph, name, time_limit=time_limit)
        except NotApplicable:
            continue
        applied += 1
        assert sorted(ranking.pi) == sorted(graph.items)
        assert ranking.guarantee <= value(graph, ranking.pi)
    assert applied


def test_the_regular_guarantee_holds_for_any_order_and_is_tight():
    for seed in seeds(30):
        graph = generate("regular", n=9, d=2 + seed % 4, seed=seed)
        assert trivial_guarantee(graph)[0] <= value(graph, shuffled(graph.items, seed))
    assert trivial_guarantee(generate("tight-regular:d=4"))[0] == 4
    assert trivial_guarantee(generate("cycle:n=30")) == (20, "Proposition 3.1")


def test_topological_applies_exactly_to_unique_matchings():
    for seed in seeds(100):
        graph = random_graph(seed, 6, perfect=True)
        edges = set(graph.edges())
        orders = permutations(graph.items)
        if sum(set(zip(graph.buyers, items, strict=True)) <= edges for items in orders) == 1:
            assert value(graph, order(graph, "topological").pi) == len(graph.items)
        else:
            with pytest.raises(NotApplicable, match="not unique"):
                order(graph, "topological")


def test_perfect_finds_the_order_or_a_witness():
    refuted = 0
    for seed in seeds(300):
        graph = random_graph(seed, 5, perfect=seed % 4)
        try:
            assert value(graph, order(graph, "perfect").pi) == graph.max_matching
        except NoPerfectOrder as error:
            refuted += 1
            assert best_value(graph) < len(graph.items)
            for last in error.items:
                others = [item for item in error.items if item != last]
                pi = [*others, last, *(item for item in graph.items if item not in error.items)]
                assert any(
                    last not in play(graph, pi, s).values() for s in permutations(graph.buyers)
                )
    assert 10 < refuted < 290


def test_peel_sells_all_that_it_does_not_give_up():
    for seed in seeds(100):
        graph = random_graph(seed, 10, perfect=seed % 2)
        ranking = order(graph, "peel")
        for item in graph.items:
            at_risk = unsafe_sigma(graph, ranking.pi, [item]) is not None
            assert at_risk == (item in ranking.details["given_up"])
