"""The weighted game against enumeration."""

import os
import random
import signal
from fractions import Fraction

import numpy as np
import oracles
import pytest
import welfare_oracles as plain

from experiments.benchmark.welfare import position_cpsat, seeded_market
from game import InputError, generate, price_list
from game.inputs.valuations_like import as_valuations
from solvers import Interrupted, NotApplicable, compare_prices, optimal, solve, welfare
from solvers.runtime.budget import Budget
from solvers.weighted.max_player import best_prices
from solvers.weighted.max_player.regions import PriceSearch
from solvers.weighted.max_player.walrasian import interior
from solvers.weighted.min_player import acyclic, adversary, outcomes
from solvers.weighted.min_player.annealing import anneal
from solvers.weighted.min_player.component import Component, cheap_sales
from solvers.weighted.min_player.menus import reachable, valued_menus

TWO_THIRDS = [[1, 0], [2, 2], [0, 1]]
THIRTEEN = [[8, 0, 7], [7, 5, 0], [2, 5, 6]]


def checked(values, result):
    """The result, once its σ and choices have been replayed to its upper bound."""
    assert plain.replay(values, result.to_dict()) == result.upper >= result.lower
    return result


def exact(values, result):
    least = plain.least_welfare(values, list(result.prices.values()))
    assert checked(values, result).lower == result.upper == least, (values, result.prices)
    return least


def with_ties(count, buyers, items, top=None):
    """Markets with several best matchings, which are the ones in which prices can fall short."""
    markets = (plain.random_values(seed, buyers, items, top) for seed in range(10**6))
    tied = (v for v in markets if len(v[0]) > 1 and len(plain.best_matchings(v)[1]) > 1)
    return [next(tied) for _ in range(count)]


@pytest.mark.parametrize("solver", ["auto", "cpsat", "exhaustive"])
def test_the_adversary_finds_the_least_welfare(solver):
    for seed in range(300):
        values = plain.random_values(seed, 6, 5)
        exact(values, welfare(values, plain.random_prices(values, seed), solver=solver))


@pytest.mark.parametrize("clauses", [0, 6])
def test_ranks_forbid_cycles_as_clauses_do(monkeypatch, clauses):
    monkeypatch.setattr(acyclic, "_MOST_CLAUSES", clauses)
    for seed in range(40):
        rng = random.Random(seed)
        values = [[rng.randint(0, 6) for _ in range(5)] for _ in range(5)]
        exact(values, welfare(values, [Fraction(1, 2)] * 5, solver="cpsat"))


def test_envy_in_a_cycle_is_no_outcome():
    assert welfare([[3, 2], [2, 3]], [1, 1], solver="cpsat").value == 6


def test_the_solvers_agree_where_auto_needs_the_model():
    for seed in range(6):
        market = seeded_market(seed, 9)
        prices = [Fraction(random.Random(seed + item).randint(1, 3), 2) for item in range(9)]
        least = welfare(market, prices, solver="exhaustive").value
        assert welfare(market, prices, threads=1 + seed % 2).value == least
        assert position_cpsat(market, prices, Budget.start(60)) == (least, least)


def test_annealing_meets_only_real_outcomes():
    missed = 0
    for seed in range(100):
        values = plain.random_values(seed, 6, 5)
        market = as_valuations(values)
        prices = [price / market.unit for price in plain.random_prices(values, seed)]
        menus = reachable(valued_menus(market.rows, prices), market.rows, prices, Budget())
        if menus:
            part = Component(menus, market.rows, cheap_sales(menus, market.rows))
            anneal(part, Budget(), 20_000, np.random.default_rng(seed), heat=2)
            found = outcomes.replayed(market.rows, prices, part.sales).welfare * market.unit
            missed += found != plain.least_welfare(values, plain.random_prices(values, seed))
    assert missed < 5


@pytest.mark.parametrize("sales", [[(0, 1)], [(1, 0), (0, 0)], [], [(1, 1)]])
def test_a_false_outcome_does_not_replay(sales):
    with pytest.raises(RuntimeError):
        outcomes.replayed([{0: 3, 1: 2}, {0: 2}], [Fraction(1)] * 2, sales)


def test_ties_go_to_the_adversary():
    assert welfare([[1]], [1]).value == 0
    assert welfare([[5], [0]], [0]).matching == {"2": "1"}  # What costs nothing, anyone may take.
    # 0.3 − 0.1 ties with 0.2 − 0, which floats would miss.
    assert welfare([[0.3, 0.2]], [0.1, 0]).value == Fraction("0.2")
    assert welfare([[0.4, 0.3]], [0.3, 0.2]).value == Fraction("0.3")


@pytest.mark.parametrize("solver", ["auto", "cpsat"])
def test_large_values_keep_their_last_digit(solver):
    for seed in range(20):
        rng = random.Random(seed)
        values = [[6 * 10**13 + rng.randint(0, 3) for _ in range(4)] for _ in range(4)]
        exact(values, welfare(values, [rng.randint(1, 3) for _ in range(4)], solver=solver))


def test_the_best_matching_and_the_ties_of_walrasian_prices():
    for seed in range(200):
        values = plain.random_values(seed)
        market = as_valuations(values)
        most, matchings = plain.best_matchings(values)
        assert market.max_welfare == most
        chosen = {(int(u) - 1, int(v) - 1) for u, v in market.best_matching().items()}
        assert chosen in matchings
        for high in (False, True):
            ties = interior(market, high=high).ties.edges()
            assert {(int(u) - 1, int(v) - 1) for u, v in ties} == set().union(*matchings)


def test_the_best_matching_agrees_with_scipy():
    from scipy.optimize import linear_sum_assignment

    for seed in range(10):
        rng = np.random.default_rng(seed)
        matrix = rng.integers(0, 2 + seed**2, (40, 30 + 2 * seed))
        matrix *= rng.random(matrix.shape) < 0.2
        most = matrix[linear_sum_assignment(matrix, maximize=True)].sum()
        assert as_valuations(matrix).max_welfare == most


def test_half_and_walrasian_keep_their_promises():
    for seed in range(200):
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


def test_a_subsidy_is_outside_the_game():
    values, prices = [[1, 0, 1], [2, 0, 3], [1, 0, 2]], [*map(Fraction, ("0.9", "-0.2", "1.7"))]
    assert (welfare(values, "optimal").best_possible, plain.least_welfare(values, prices)) == (3, 4)
    with pytest.raises(InputError, match="negative"):
        welfare(values, prices)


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


def test_on_zero_one_values_the_answer_is_that_of_solve():
    graphs = [oracles.random_graph(seed, 7) for seed in range(60)]
    for seed, graph in enumerate([*graphs, generate("plane:q=3"), generate("regular:n=30")]):
        pi = oracles.shuffled(graph.items, seed)
        for solver in ("auto", "cpsat"):
            assert welfare(graph, price_list(pi), solver=solver).value == solve(graph, pi).value
    for graph in [*graphs, generate("fano"), generate("plane:q=3")]:
        result = welfare(graph, "optimal")
        assert result.value == result.best_possible == optimal(graph).value


def test_the_general_search_agrees_with_the_best_order():
    for name in ("fano", "cycle:n=6", "figure1"):
        search = PriceSearch(generate(name).to_matrix().toarray())
        search.advance(100, 10**10)
        assert search.exhausted and search.best == optimal(name).value


def test_walrasian_orders_ties_by_the_strategy():
    for strategy in ("given", "degree", "peel"):
        result = welfare("cycle:n=6", f"walrasian:pi={strategy}")
        assert (
            tuple(sorted(result.prices, key=result.prices.get)) == solve("cycle:n=6", strategy).pi
        )
        assert result.value == solve("cycle:n=6", strategy).value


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
    monkeypatch.setattr(best_prices, "_QUICK_CALLS", 0)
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


@pytest.mark.parametrize("solver", ["auto", "cpsat", "exhaustive"])
@pytest.mark.parametrize("rule", ["half", "walrasian", "quick", "search", "optimal"])
def test_bounds_are_honest_with_no_time(solver, rule):
    for values in with_ties(15, 5, 4):
        result = checked(values, welfare(values, rule, solver=solver, time_limit=0))
        assert result.lower <= plain.least_welfare(values, list(result.prices.values()))
        assert result.basis and (result.value is None) == (result.lower < result.upper)


def test_ctrl_c_keeps_a_replayed_order_and_its_bounds():
    market, signals = seeded_market(0), []

    def interrupt(progress):
        if not signals:
            signals.append(progress)
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(Interrupted) as stop:
        welfare(market, [0.5] * 100, solver="cpsat", progress=interrupt, time_limit=120)
    result, offers = stop.value.result, market.to_dict()
    assert result.lower < result.upper == sum(offers[u][v] for u, v in result.matching.items())
    assert sorted(result.sigma) == sorted(market.buyers)


def test_the_basis_names_what_the_lower_bound_rests_on():
    assert welfare(THIRTEEN, [1, 1, 1], solver="cpsat").basis == "CP-SAT"
    assert welfare(THIRTEEN, [1, 1, 1]).basis == "exhaustive search"
    assert "Feldman" in welfare(THIRTEEN, "half", time_limit=0).basis


def test_a_false_floor_is_caught():
    with pytest.raises(RuntimeError, match="beats the bound"):
        adversary.worst_case(
            as_valuations(TWO_THIRDS), [9, 9], Budget(), known_bound=(1, "a guess")
        )


@pytest.mark.parametrize("values", [[], [[]], [[0]], {}, {"ann": {}}, [[0, 0], [0, 0]]])
@pytest.mark.parametrize("rule", ["half", "walrasian", "quick", "search", "optimal"])
def test_a_market_with_nothing_to_gain(values, rule):
    result = welfare(values, rule)
    assert (result.value, result.ratio, result.matching) == (0, 1, {})


def test_a_large_component_that_is_settled_does_not_stop_optimal():
    chain = {f"b{k}": {f"i{k}": 3} | ({f"i{k + 1}": 1} if k < 12 else {}) for k in range(13)}
    chain["b0"]["i1"] = 4
    small = {u: {"x": x, "y": y} for u, x, y in (("p", 500, 600), ("q", 500, 100), ("r", 800, 900))}
    apart = [welfare(market, "optimal").lower for market in (chain, small)]
    together = welfare(chain | small, "optimal")
    assert (apart, together.lower, together.best_possible) == ([39, 1100], 1139, 1139)
