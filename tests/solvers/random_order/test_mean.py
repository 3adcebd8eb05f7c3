"""The mean value over all π."""

from fractions import Fraction
from itertools import permutations
from random import Random
from statistics import mean

import pytest
from oracles import random_graph, value
from seeding import seeds

from game import InputError, generate
from solvers.random_order.exact import exact_mean
from solvers.random_order.mean import confidence_interval, mean_value
from solvers.runtime.budget import Budget


def test_the_exact_mean_is_that_of_every_order():
    for seed in seeds(120):
        graph = random_graph(seed, 5)
        values = [Fraction(value(graph, pi)) for pi in permutations(graph.items)]
        assert mean_value(graph).exact == mean(values)


@pytest.mark.parametrize(
    ("graph", "known"),
    [("cycle:n=3", 2), ("cycle:n=6", Fraction(14, 3)), ("fano", 5), ("blocks:d=1,t=40", 80)],
)
def test_known_means(graph, known):
    assert mean_value(graph).exact == known


def test_counting_gives_up_within_its_steps():
    assert exact_mean(generate("fano"), Budget(), 100) is None
    assert exact_mean(generate("cycle:n=100000"), Budget(), 10**9) is None


def test_the_sampled_interval_holds_the_exact_mean(monkeypatch):
    graph = generate("random-trap:n=8")
    exact = mean_value(graph).exact
    monkeypatch.setattr("solvers.random_order.mean._EXACT_STEPS", 0)
    found = [mean_value(graph, samples=30, seed=seed) for seed in range(60)]
    assert sum(low <= exact <= high for low, high in (one.interval for one in found)) >= 55
    assert all(one.exact is None and one.interval[1] - one.interval[0] < 1.5 for one in found)


@pytest.mark.parametrize("rare", [0.01, 0.05, 0.15, 0.5])
@pytest.mark.parametrize("samples", [2, 20, 100])
def test_the_interval_allows_for_values_that_it_has_not_seen(rare, samples):
    graph, rng, held = generate("cycle:n=12"), Random(0), 0
    for _ in range(200):
        values = [10 - (rng.random() < rare) for _ in range(samples)]
        low, high = confidence_interval(graph, values, values)
        held += low <= 10 - rare <= high
    assert held >= 186


def test_unsettled_games_widen_the_interval():
    rushed = mean_value("regular:n=400,d=6", time_limit=0)
    assert rushed.unsettled == rushed.samples == 1
    assert rushed.interval[0] < rushed.estimate - 10 < rushed.interval[1]
    with pytest.raises(InputError, match="samples"):
        mean_value("fano", samples=0)
