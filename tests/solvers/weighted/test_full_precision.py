"""Floats with all their digits are too fine for 64 bits, and still get true bounds."""

from fractions import Fraction

import numpy as np
import pytest
import welfare_oracles as plain
from scipy.optimize import linear_sum_assignment
from seeding import seeds

from game import InputError, with_copies
from game.inputs.valuations_like import as_valuations
from solvers import NotApplicable, welfare


def floats(seed, shape):
    values = np.random.default_rng(seed).random(shape)
    return values, [[Fraction(str(value)) for value in row] for row in values.tolist()]


@pytest.mark.parametrize("solver", ["auto", "cpsat"])
def test_the_bounds_hold_and_are_close(solver):
    for seed in seeds(15):
        values, exact = floats(seed, (5, 4))
        result = welfare(values, [0.25] * 4, solver=solver)
        assert result.lower <= plain.least_welfare(exact, [Fraction(1, 4)] * 4) <= result.upper
        assert result.upper - result.lower < 1e-12


@pytest.mark.parametrize("rule", ["quick", "auction", "walrasian", "search", "optimal"])
def test_good_prices_get_all_of_the_welfare(rule):
    values, _ = floats(0, (30, 30))
    result = welfare(values, rule)
    assert result.ratio == 1
    assert float(result.lower) == pytest.approx(values[linear_sum_assignment(-values)].sum())


def test_many_copies_still_need_no_value_for_each():
    values, _ = floats(1, (200, 10))
    market, by_copy = with_copies(as_valuations(values), 15), np.repeat(values, 15, axis=1)
    assert float(welfare(market).lower) == pytest.approx(
        by_copy[linear_sum_assignment(-by_copy)].sum()
    )
    assert "rows" not in vars(market)


def test_the_extremes_of_floats():
    assert welfare([[1e300, 0], [0, 1e-300]]).value == 10**300 + Fraction(1, 10**300)


def test_the_search_of_all_prices_names_its_limit():
    third = 0.1 + 0.2
    with pytest.raises(NotApplicable, match="round them"):
        welfare([[third, 0], [2, 2], [0, third]], "optimal")


def test_fractions_with_endless_denominators_are_refused():
    with pytest.raises(InputError, match="too fine"):
        as_valuations([[Fraction(1, 10**20 + k) for k in range(60)]])


def test_a_price_war_among_floats_ends():
    row = np.random.default_rng(0).random(6)
    assert welfare(np.array([row, row, row, row[::-1]]), "auction").optimal
