"""The auction's prices force one outcome, and the default loses nothing by them."""

from fractions import Fraction

import pytest
import welfare_oracles as plain
from seat_markets import valued_seats
from seeding import seeds

from experiments.benchmark.welfare import seeded_market
from game import read_valuations
from solvers import welfare
from solvers.weighted.max_player import auction


def test_every_buyer_has_one_best_choice_with_a_copy_for_it():
    for seed in seeds(150):
        market, matrix, course_of = valued_seats(seed)
        result = welfare(market, "auction", seed=seed)
        prices = list(result.prices.values())
        assert len(set(zip(course_of, prices, strict=True))) == len(set(course_of))
        assert result.value == plain.least_welfare(matrix, prices)
        choices = [plain.best_choices(row, prices, range(len(prices))) for row in matrix]
        for row, own in zip(matrix, choices, strict=True):
            assert len({None if j is None else row[j] for j in own}) == 1
            assert own == [None] or choices.count(own) <= len(own)


def test_a_price_war_ends_whatever_the_size_of_the_values():
    top = 10**14
    result = welfare([[top, top - 1, 0], [top, top - 1, 0], [0, 0, 1]], "auction")
    assert result.value == 1


def test_the_search_of_the_offsets_gains(monkeypatch):
    markets = [plain.random_values(seed, 12, 12, top=4) for seed in range(40)]
    searched = [welfare(values, "auction").value for values in markets]
    monkeypatch.setattr(auction, "_TRIES_PER_ITEM", 0)
    first = [welfare(values, "auction").value for values in markets]
    assert all(a >= b for a, b in zip(searched, first, strict=True)) and searched != first


def test_the_default_is_no_worse_than_any_rule_that_it_tries():
    for seed in seeds(60):
        market, _, _ = valued_seats(seed, 14, 6)
        rivals = [welfare(market, rule).lower for rule in ("auction", "half", "walrasian")]
        assert welfare(market).lower >= max(rivals)


def test_progress_names_the_rule_whose_bounds_it_shows():
    values, reports = plain.random_values(5, 14, 14, top=3), []
    result = welfare(values, "half", solver="cpsat", progress=reports.append)
    assert all(report.stage.startswith("half: ") for report in reports)
    assert all(report.lower <= result.value <= report.upper for report in reports)


@pytest.mark.slow
@pytest.mark.parametrize("students", [300, 1000, 3000])
def test_the_reference_markets(students, reference_folder):
    folder = reference_folder / "seats" / f"students-{students}"
    market = read_valuations(folder / "values.csv", copies=folder / "seats.csv", notify=len)
    result = welfare(market)
    assert result.ratio >= Fraction(98, 100)
    assert all(row["price"] is not None for row in result.by_item.values())


@pytest.mark.slow
def test_polishing_gains_where_ties_are_many():
    markets = [seeded_market(seed, 40) for seed in range(6)]
    best = [max(welfare(m, rule).lower for rule in ("auction", "walrasian")) for m in markets]
    found = [welfare(market).lower for market in markets]
    assert all(a >= b for a, b in zip(found, best, strict=True)) and found != best


def test_the_default_gives_copies_one_price_where_that_is_no_worse():
    values = [[1, 2], [1, 2], [2, 2], [1, 2]]
    result = welfare(values, copies={"1": 3, "2": 1})
    assert result.lower == welfare(values, "optimal", copies={"1": 3, "2": 1}).lower
    assert None not in [row["price"] for row in result.by_item.values()]
