"""Leaving a method out changes no answer."""

import pytest
from oracles import random_graph, value
from seeding import seeds

from game import generate
from game.compiled.arrays import frozen
from solvers import solve
from solvers.max_player.bitset_search import order_with_value
from solvers.max_player.optimal.portfolio import find_best
from solvers.min_player.adversary import worst_case
from solvers.runtime.budget import Budget
from solvers.runtime.methods import AdversaryMethod, OptimalMethod, SearchMethod


@pytest.mark.slow
@pytest.mark.parametrize("method", AdversaryMethod)
def test_the_adversary_is_exact_without_any_one_method(method):
    budget = Budget(without=frozenset([method, AdversaryMethod.BITSETS]))
    games = [(graph, value(graph, graph.items)) for graph in map(random_graph, seeds(12), [9] * 12)]
    for family in ("planted:n=40,d=4", "skewed:n=30,buyers=45,d=4"):
        games.append((graph := generate(family), solve(graph, "given", solver="cpsat").value))
    for graph, expected in games:
        attack = worst_case(graph, frozen(range(len(graph.items))), budget)
        assert attack.lower == attack.upper == expected


@pytest.mark.slow
@pytest.mark.parametrize("method", [*OptimalMethod, *SearchMethod])
def test_the_best_order_is_bounded_without_any_one_method(method):
    budget = Budget(without=frozenset([method, OptimalMethod.BITSETS]))
    for family in ("regular:n=12,d=3", "blocks:d=4", "planted:n=14,d=2", "seats:n=12,courses=4"):
        graph = generate(family)
        expected = order_with_value(graph, len(graph.items), 10**8)[1]
        best = find_best(graph, budget)
        assert best.lower <= expected <= best.upper
        assert best.lower == best.upper or method == OptimalMethod.TREE
