"""Several strategies on one graph."""

from itertools import permutations

import numpy as np
import pytest
from oracles import play, shuffled, value

from game import generate
from solvers import NotApplicable, compare, comparison


def test_compare_rows():
    graph = generate("cycle:n=6")
    given, sample, refused = compare(graph, ["given", "random", "topological"], samples=300)
    assert given.lower == given.upper == value(graph, graph.items)
    everyone = [len(play(graph, graph.items, sigma)) for sigma in permutations(graph.buyers)]
    assert given.random_arrivals == pytest.approx(np.mean(everyone), abs=0.15)
    assert sample.lower == pytest.approx(14 / 3, abs=0.1)
    assert (sample.samples, sample.lowest, sample.highest) == (300, 4, 5)
    assert refused.lower is None and "not unique" in refused.note


def test_compare_never_calls_an_unfinished_optimal_exact():
    (cut_short,) = compare(generate("fano"), ["optimal"], time_limit=0)
    (finished,) = compare(generate("fano"), ["optimal"])
    assert (cut_short.lower, cut_short.upper, cut_short.to_dict()["optimal"]) == (5, 7, False)
    assert (finished.lower, finished.upper, finished.to_dict()["optimal"]) == (5, 5, True)


def test_compare_takes_functions_and_named_orders():
    graph = generate("degree-trap")

    def never(graph):
        raise NotApplicable("not today")

    def random(graph):
        return graph.items[::-1]

    orders = [shuffled(graph.items, seed) for seed in range(4)]
    entries = [random, never, ("pair", iter(orders[0])), {"dict": orders[1]}, *orders[2:]]
    rows = compare(graph, [*entries, ("renamed", "peel")])
    names = ["random", "never", "pair", "dict", "custom", "custom 2", "renamed"]
    assert [row.strategy for row in rows] == names
    values = [value(graph, pi) for pi in orders]
    assert [row.lower for row in rows] == [value(graph, random(graph)), None, *values, 10]
    assert (rows[0].samples, rows[1].note) == (1, "not today")


def test_compare_shows_the_mean(maxmin):
    assert "exactly 14/3 = 4.67" in maxmin("compare", "cycle:n=6").out
    assert "95% confidence" in maxmin("compare", "cycle:n=30", "--pi", "random").out
    rows = maxmin("compare", "cycle:n=6", "--pi", "random", "--ceiling", "--json").json()
    sample, best = rows["strategies"]
    assert (sample["mean"], best["mean"], best["mean_interval"]) == ("14/3", None, None)
    assert sample["shortfall"] == pytest.approx([1 / 3, 1 / 3])
    (row,) = compare("cycle:n=30", "random")
    assert row.mean is None and row.mean_interval[0] < row.lower < row.mean_interval[1]


def test_compare_starts_no_game_that_would_end_long_after_the_limit(monkeypatch):
    now = [0.0]

    def slow(*arguments, **settings):
        now[0] += 4
        return real(*arguments, **settings)

    real = comparison.solve_within
    monkeypatch.setattr(comparison, "solve_within", slow)
    for module in ("solvers.runtime.budget", "solvers.comparison"):
        monkeypatch.setattr(f"{module}.clock", lambda: now[0])
    rows = comparison.compare(generate("fano"), 6 * ["given"], time_limit=10)
    assert [row.out_of_time for row in rows] == 2 * [False] + 4 * [True] and now[0] <= 10
