"""The weighted game as a whole: at its limits, and where it is the 0-1 game."""

import signal
from fractions import Fraction

import oracles
import pytest
import welfare_oracles as plain
from markets import THIRTEEN, checked, with_ties

from experiments.benchmark.welfare import seeded_market
from game import InputError, generate, price_list
from solvers import Interrupted, optimal, solve, welfare


def test_a_subsidy_is_outside_the_game():
    values, prices = [[1, 0, 1], [2, 0, 3], [1, 0, 2]], [*map(Fraction, ("0.9", "-0.2", "1.7"))]
    assert (welfare(values, "optimal").best_possible, plain.least_welfare(values, prices)) == (3, 4)
    with pytest.raises(InputError, match="negative"):
        welfare(values, prices)


def test_on_zero_one_values_the_answer_is_that_of_solve():
    graphs = [oracles.random_graph(seed, 7) for seed in range(60)]
    for seed, graph in enumerate([*graphs, generate("plane:q=3"), generate("regular:n=30")]):
        pi = oracles.shuffled(graph.items, seed)
        for solver in ("auto", "cpsat"):
            assert welfare(graph, price_list(pi), solver=solver).value == solve(graph, pi).value
    for graph in [*graphs, generate("fano"), generate("plane:q=3")]:
        result = welfare(graph, "optimal")
        assert result.value == result.best_possible == optimal(graph).value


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
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(Interrupted) as stop:
        welfare(market, [0.5] * 100, solver="cpsat", progress=interrupt, time_limit=120)
    result, offers = stop.value.result, market.to_dict()
    assert result.lower < result.upper == sum(offers[u][v] for u, v in result.matching.items())
    assert sorted(result.sigma) == sorted(market.buyers)


def test_the_basis_names_what_the_lower_bound_rests_on():
    assert welfare(THIRTEEN, [1, 1, 1], solver="cpsat").basis == "CP-SAT"
    assert welfare(THIRTEEN, [1, 1, 1]).basis == "exhaustive search"
    assert "Feldman" in welfare(THIRTEEN, "half", time_limit=0).basis


@pytest.mark.parametrize("values", [[], [[]], [[0]], {}, {"ann": {}}, [[0, 0], [0, 0]]])
@pytest.mark.parametrize("rule", ["half", "walrasian", "quick", "search", "optimal"])
def test_a_market_with_nothing_to_gain(values, rule):
    result = welfare(values, rule)
    assert (result.value, result.ratio, result.matching) == (0, 1, {})
