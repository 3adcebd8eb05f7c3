"""The searches for good prices and for the best, against enumeration."""

import random
from fractions import Fraction

import numpy as np
import pytest
import welfare_oracles as plain
from markets import THIRTEEN, TWO_THIRDS, checked, exact, with_ties

from experiments.benchmark.welfare import seeded_market
from game import generate
from solvers import NotApplicable, compare_prices, optimal, welfare
from solvers.weighted.max_player import best_prices
from solvers.weighted.max_player.regions import PriceSearch


@pytest.mark.parametrize(
    ("count", "buyers", "items", "top"), [(60, 4, 2, 6), (60, 4, 3, 3), (4, 4, 4, 2)]
)
def test_optimal_is_the_best_on_a_grid_that_meets_every_pattern(count, buyers, items, top):
    for values in with_ties(count, buyers, items, top):
        most = plain.best_guarantee(values)
        result = welfare(values, "optimal")
        assert exact(values, result) == result.best_possible == most, values
        search = PriceSearch(np.array(values))  # From nothing, and in the smallest steps.
        while not search.exhausted:
            search.advance(10**6, 1)
        assert search.best == most == plain.least_welfare(values, search.prices)


def test_no_real_prices_beat_optimal():
    rng = random.Random(0)
    short = [v for v in with_ties(150, 4, 4, 4) if welfare(v, "optimal").ratio < 1]
    assert len(short) > 5
    for values in short:
        ceiling = welfare(values, "optimal").best_possible
        for _ in range(40):
            prices = [Fraction(rng.uniform(0, max(column))) for column in zip(*values, strict=True)]
            assert plain.least_welfare(values, prices) <= ceiling


@pytest.mark.parametrize("scale", [1, Fraction(1, 7), Fraction("0.01"), 10**12])
def test_known_best_ratios(scale):
    for values, ratio in (TWO_THIRDS, Fraction(2, 3)), (THIRTEEN, Fraction(13, 19)):
        scaled = [[value * scale for value in row] for row in values]
        assert checked(scaled, welfare(scaled, "optimal")).ratio == ratio


def test_optimal_adds_up_over_separate_markets():
    blocks = [TWO_THIRDS, THIRTEEN] * 4
    values = {
        f"{block}.{buyer}": {f"{block}.{item}": value for item, value in enumerate(row)}
        for block, rows in enumerate(blocks)
        for buyer, row in enumerate(rows)
    }
    for rule in ("optimal", "quick"):
        result = welfare(values, rule)
        assert result.value == result.best_possible == 4 * (2 + 13)


def test_the_general_search_agrees_with_the_best_order():
    for name in ("fano", "cycle:n=6", "figure1"):
        search = PriceSearch(generate(name).to_matrix().toarray())
        search.advance(100, 10**10)
        assert search.exhausted and search.best == optimal(name).value


def test_the_default_and_search_are_never_below_the_simple_rules():
    for values in with_ties(40, 5, 4):
        half, cleared, quick, found, top = (
            exact(values, result)
            for result in compare_prices(
                values, ["half", "walrasian", "quick", "search", "optimal"]
            )
        )
        assert max(half, cleared) <= quick == found == top


def test_search_climbs_without_the_exact_search(monkeypatch):
    monkeypatch.setattr("solvers.weighted.max_player.quick._QUICK_CALLS", 0)
    monkeypatch.setattr("solvers.weighted.max_player.quick.auction", best_prices.half)
    room = gains = 0
    for values in with_ties(80, 5, 4):
        start, found = (exact(values, welfare(values, rule)) for rule in ("quick", "search"))
        most = welfare(values, "optimal").value
        assert start <= found <= most
        room, gains = room + most - start, gains + found - start
    assert 2 * gains > room


def test_an_unfinished_search_claims_nothing():
    result = checked(THIRTEEN, welfare(THIRTEEN, "optimal", time_limit=0))
    assert result.lower <= 13 < result.best_possible
    with pytest.raises(NotApplicable, match="use the prices search"):
        welfare(seeded_market(0), "optimal", time_limit=60)


def test_a_large_component_that_is_settled_does_not_stop_optimal():
    chain = {f"b{k}": {f"i{k}": 3} | ({f"i{k + 1}": 1} if k < 12 else {}) for k in range(13)}
    chain["b0"]["i1"] = 4
    small = {u: {"x": x, "y": y} for u, x, y in (("p", 500, 600), ("q", 500, 100), ("r", 800, 900))}
    apart = [welfare(market, "optimal").lower for market in (chain, small)]
    together = welfare(chain | small, "optimal")
    assert (apart, together.lower, together.best_possible) == ([39, 1100], 1139, 1139)
