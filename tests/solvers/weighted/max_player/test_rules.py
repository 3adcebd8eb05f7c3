"""The pricing rules that need no search, and a user's own."""

import pytest
import welfare_oracles as plain
from markets import THIRTEEN, exact
from seeding import seeds

from game import InputError
from game.inputs.valuations_like import as_valuations
from game.market.copied_values import value_stock
from solvers import solve, welfare
from solvers.weighted.max_player.walrasian import interior


def test_the_best_matching_and_the_ties_of_walrasian_prices():
    for seed in seeds(200):
        values = plain.random_values(seed)
        market = as_valuations(values)
        most, matchings = plain.best_matchings(values)
        assert market.max_welfare == most
        chosen = {(int(u) - 1, int(v) - 1) for u, v in market.best_matching().items()}
        assert chosen in matchings
        for high in (False, True):
            ties = interior(market, high=high).ties
            members = value_stock(market).members
            pairs = {(u, v) for u, kinds in enumerate(ties) for k in kinds for v in members[k]}
            assert pairs == set().union(*matchings)


def test_half_and_walrasian_keep_their_promises():
    for seed in seeds(200):
        values = plain.random_values(seed)
        most, matchings = plain.best_matchings(values)
        assert 2 * exact(values, welfare(values, "half")) >= most
        assert 2 * welfare(values, "half", time_limit=0).lower >= most
        cleared = exact(values, welfare(values, "walrasian"))
        if len(matchings) == 1:
            assert cleared == most == welfare(values, "walrasian", time_limit=0).lower


def test_copies_do_not_spoil_a_unique_matching():
    result = welfare([[9, 1], [7, 2], [4, 3], [1, 1]], "walrasian", copies={1: 2}, time_limit=0)
    assert (result.value, result.basis) == (19, "Walrasian equilibrium")
    assert result.prices["1 (1)"] == result.prices["1 (2)"]


def test_walrasian_orders_ties_by_the_strategy():
    for strategy in ("given", "degree", "peel"):
        result = welfare("cycle:n=6", f"walrasian:pi={strategy}")
        assert (
            tuple(sorted(result.prices, key=result.prices.get)) == solve("cycle:n=6", strategy).pi
        )
        assert result.value == solve("cycle:n=6", strategy).value


def test_a_function_gives_prices_and_is_checked():
    def seeded(valuations, seed):
        return (seed for _ in valuations.items)

    assert set(welfare(THIRTEEN, seeded, seed=4).prices.values()) == {4}
    assert welfare(THIRTEEN, lambda _: [float("inf"), 1, 1]).prices["1"] > 8
    for answer, cause in ([1, 1], "one for each"), (None, "NoneType"), (iter(int, 1), "one for"):
        with pytest.raises(InputError, match=cause):
            welfare(THIRTEEN, lambda _, answer=answer: answer)
