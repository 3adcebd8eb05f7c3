"""The least welfare at given prices, against enumeration."""

import random
from fractions import Fraction

import numpy as np
import pytest
import welfare_oracles as plain
from markets import TWO_THIRDS, exact
from seeding import seeds

from experiments.benchmark.welfare import position_cpsat, seeded_market
from game.inputs.valuations_like import as_valuations
from solvers import welfare
from solvers.runtime.budget import Budget
from solvers.weighted.min_player import acyclic, adversary
from solvers.weighted.min_player.annealing import anneal
from solvers.weighted.min_player.component import Component, cheap_sales
from solvers.weighted.min_player.menus import reachable, valued_menus
from solvers.weighted.min_player.shelves import Shelves


@pytest.mark.parametrize("solver", ["auto", "cpsat", "exhaustive"])
def test_the_adversary_finds_the_least_welfare(solver):
    for seed in seeds(300):
        values = plain.random_values(seed, 6, 5)
        exact(values, welfare(values, plain.random_prices(values, seed), solver=solver))


@pytest.mark.parametrize("clauses", [0, 6])
def test_ranks_forbid_cycles_as_clauses_do(monkeypatch, clauses):
    monkeypatch.setattr(acyclic, "_MOST_CLAUSES", clauses)
    for seed in seeds(40):
        rng = random.Random(seed)
        values = [[rng.randint(0, 6) for _ in range(5)] for _ in range(5)]
        exact(values, welfare(values, [Fraction(1, 2)] * 5, solver="cpsat"))


def test_envy_in_a_cycle_is_no_outcome():
    assert welfare([[3, 2], [2, 3]], [1, 1], solver="cpsat").value == 6


def test_the_solvers_agree_where_auto_needs_the_model():
    for seed in seeds(6):
        market = seeded_market(seed, 9)
        prices = [Fraction(random.Random(seed + item).randint(1, 3), 2) for item in range(9)]
        least = welfare(market, prices, solver="exhaustive").value
        assert welfare(market, prices, threads=1 + seed % 2).value == least
        assert position_cpsat(market, prices, Budget.start(60)) == (least, least)


def test_annealing_meets_only_real_outcomes():
    missed = 0
    for seed in seeds(100):
        values = plain.random_values(seed, 6, 5)
        market = as_valuations(values)
        prices = [price / market.unit for price in plain.random_prices(values, seed)]
        menus = reachable(valued_menus(market.rows, prices), market.rows, prices, Budget())
        if menus:
            component = Component(menus, market.rows, cheap_sales(menus, market.rows))
            anneal(component, Budget(), 20_000, np.random.default_rng(seed), heat=2)
            found = (
                Shelves(market, plain.random_prices(values, seed)).replayed(component.sales).welfare
                * market.unit
            )
            missed += found != plain.least_welfare(values, plain.random_prices(values, seed))
    assert missed < 5


@pytest.mark.parametrize("sales", [[(0, 1)], [(1, 0), (0, 0)], [], [(1, 1)]])
def test_a_false_outcome_does_not_replay(sales):
    with pytest.raises(RuntimeError):
        Shelves(as_valuations([[3, 2], [2, 0]]), [Fraction(1)] * 2).replayed(sales)


def test_ties_go_to_the_adversary():
    assert welfare([[1]], [1]).value == 0
    assert welfare([[5], [0]], [0]).matching == {"2": "1"}  # What costs nothing, anyone may take.
    # 0.3 − 0.1 ties with 0.2 − 0, which floats would miss.
    assert welfare([[0.3, 0.2]], [0.1, 0]).value == Fraction("0.2")
    assert welfare([[0.4, 0.3]], [0.3, 0.2]).value == Fraction("0.3")


@pytest.mark.parametrize("solver", ["auto", "cpsat"])
def test_large_values_keep_their_last_digit(solver):
    for seed in seeds(20):
        rng = random.Random(seed)
        values = [[6 * 10**13 + rng.randint(0, 3) for _ in range(4)] for _ in range(4)]
        exact(values, welfare(values, [rng.randint(1, 3) for _ in range(4)], solver=solver))


def test_a_false_known_bound_is_caught():
    with pytest.raises(RuntimeError, match="beats the bound"):
        adversary.worst_case(
            as_valuations(TWO_THIRDS), [9, 9], Budget(), known_bound=(1, "a guess")
        )
