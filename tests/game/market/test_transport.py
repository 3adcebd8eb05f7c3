"""The flow of least cost is the Hungarian method on the copies."""

from seat_markets import valued_seats
from seeding import seeds

from game import with_copies
from game.inputs.valuations_like import as_valuations
from game.market import copied_values
from game.market.valuations import assignment_of


def test_the_same_welfare_and_the_same_prices(monkeypatch):
    monkeypatch.setattr(copied_values, "_FEW_VALUES", 0)
    for seed in seeds(150):
        market, matrix, _ = valued_seats(seed, 9, 4)
        ours, theirs = assignment_of(market), assignment_of(as_valuations(matrix))
        assert (ours.welfare, ours.prices) == (theirs.welfare, theirs.prices)
        sold = [(buyer, lot) for buyer, lot in enumerate(ours.lots) if lot >= 0]
        assert len({lot for _, lot in sold}) == len(sold)
        assert sum(matrix[buyer][lot] for buyer, lot in sold) == market.max_welfare


def test_values_too_large_for_the_flow_solver():
    values = [[10**14 + 1, 0]] + [[0, 1]] * 4000
    assert with_copies(as_valuations(values), 2).max_welfare == 10**14 + 3
