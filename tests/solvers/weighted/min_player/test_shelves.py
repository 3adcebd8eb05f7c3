"""Priced markets with copies, against every arrival and every tie."""

import random
from fractions import Fraction

import welfare_oracles as plain
from seat_markets import valued_seats
from seeding import seeds

from game import with_copies
from game.inputs.valuations_like import as_valuations
from solvers import welfare
from solvers.weighted.min_player.shelves import Shelves


def priced_markets(count):
    """Copies share their price, or differ a little, or are free."""
    for seed in seeds(count):
        market, matrix, course_of = valued_seats(seed, 5, 3)
        rng, by_course = random.Random(seed), plain.random_prices(matrix, seed)
        extras = [0] if seed % 2 else [0, 0, Fraction(1, 4), 1]
        yield market, matrix, [by_course[course] + rng.choice(extras) for course in course_of]


def test_a_forced_outcome_has_the_least_welfare():
    forced = 0
    for market, matrix, prices in priced_markets(600):
        if (least := Shelves(market, prices).forced_welfare()) is not None:
            assert least * market.unit == plain.least_welfare(matrix, prices)
            forced += least > 0
    assert 150 < forced < 500


def test_any_prices_get_their_exact_welfare():
    for market, matrix, prices in priced_markets(300):
        assert welfare(market, prices).value == plain.least_welfare(matrix, prices)


def test_many_copies_need_no_value_for_each():
    market = with_copies(as_valuations([[1, 2], [3, 1]]), 20_000)
    for prices in ("quick", "half", {"1": 0.5, "2": 0.5}):
        assert welfare(market, prices).to_dict()["lower"] == "5"
    assert "rows" not in vars(market)
