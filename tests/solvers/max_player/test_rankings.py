"""Orders that keep copies together: `demand`, `together`, and the best ranking."""

from itertools import chain, permutations

import pytest
from oracles import value
from seat_markets import copies_of, seat_market, written_out
from seeding import seeds

from game import InputError, generate, with_copies
from solvers import NotApplicable, compare, optimal, order, solve
from solvers.max_player import search
from solvers.max_player.strategies import STRATEGIES
from solvers.runtime.budget import Budget


def is_ranking(pi):
    courses = [label.partition(" (")[0] for label in pi]
    return courses == sorted(courses, key=courses.index)


def test_demand_ranks_by_buyers_for_each_copy():
    wants = {1: "ab", 2: "ab", 3: "ab", 4: "ac"}
    graph = with_copies({buyer: list(row) for buyer, row in wants.items()}, {"a": 5, "b": 2})
    expected = (*copies_of(graph)["a"], "c", "b (1)", "b (2)")
    assert order(graph, "demand").pi == order(written_out(graph), "demand").pi == expected


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_together_gives_a_ranking_with_a_true_guarantee(strategy):
    played = 0
    for seed in seeds(25):
        graph = seat_market(seed, buyers=7, courses=4, most_seats=3)
        try:
            ranking = order(graph, strategy, together=True, seed=seed)
        except NotApplicable:
            continue
        played += 1
        assert is_ranking(ranking.pi)
        assert ranking.guarantee <= value(graph, ranking.pi)
    assert played or strategy == "hamiltonian"


def test_a_listed_order_that_parts_copies_is_refused():
    graph = with_copies({"ann": ["a", "b"]}, 2)
    with pytest.raises(InputError, match="drop --together"):
        solve(graph, ["a (1)", "b", "a (2)"], together=True)


@pytest.mark.parametrize("searching", [True, False])
def test_the_best_ranking_is_that_of_enumeration(searching, monkeypatch):
    if not searching:  # Then the tree must find the order too.
        monkeypatch.setattr(search.Search, "run", lambda self, *_: self.best)
    lossy = 0
    for seed in seeds(40):
        graph = generate("seats", n=9, courses=4, d=2, spare=seed % 3 / 9, seed=seed)
        rankings = permutations(copies_of(graph).values())
        expected = max(value(graph, list(chain(*ranking))) for ranking in rankings)
        best = optimal(graph, together=True)
        assert (best.lower, best.upper, value(graph, best.pi)) == (expected,) * 3
        assert is_ranking(best.pi) and best.to_dict()["together"]
        lossy += expected < graph.max_matching
    assert lossy > 5


def test_a_bound_on_rankings_is_not_given_as_one_on_every_order():
    graph = generate("subsets:k=1,c=2")
    assert order(graph, "optimal", together=True).best_possible is None


@pytest.mark.slow
def test_search_is_no_worse_than_any_cheap_strategy():
    gains = 0
    for seed in seeds(4):
        graph = generate("seats", n=120, courses=12, seed=seed)
        cheap = max(solve(graph, name).value for name in search.STARTS)
        found = order(graph, "search:patience=1")
        assert cheap <= found.guarantee <= solve(graph, found.pi).value
        gains += found.guarantee > cheap
    assert gains


def test_in_compare_search_keeps_a_start_that_it_had_no_time_for(monkeypatch):
    monkeypatch.setattr(
        search.Search, "run", lambda self, *_: search.given(self.graph, self.budget)
    )
    found, cheap = compare("seats:n=60,courses=8", ["search", "demand"])
    assert found.lower == cheap.lower and "keeps the order of demand" in found.note


def test_a_slow_peeling_does_not_keep_search_from_demand(monkeypatch):
    def stalled(graph, budget):
        budget.interrupts.append(0)  # Ends every budget, as the time limit would.
        return search.given(graph, budget)

    graph = generate("seats:n=120,courses=12")
    monkeypatch.setattr(search, "peel", stalled)
    assert search.search(graph, Budget()).guarantee == solve(graph, "demand").value
