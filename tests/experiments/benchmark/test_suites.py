"""Every suite of `maxmin benchmark`, on two tiny graphs. Nothing here depends on a time."""

import csv
from functools import partial

import pytest
from oracles import value

from experiments.benchmark import adversary, costs, max_player, page, seats, start_up, welfare
from experiments.benchmark.suites import SUITES, disagreements
from game import generate
from game.families.registry import FAMILIES
from solvers import order

GRAPHS = {name: generate(name) for name in ("fano", "figure3")}
# The value of the given π, and of the best.
GIVEN = {"fano": 5, "figure3": 6}
BEST = {"fano": 5, "figure3": 8}
TIME_LIMIT = 300


@pytest.fixture(autouse=True)
def _cheaply(monkeypatch):
    """In this process, with few repeats. test_measure.py has the process of its own."""
    for module in (adversary, costs, max_player, seats, welfare):
        monkeypatch.setattr(module, "isolated", lambda function, *rest: function(*rest))
    monkeypatch.setattr(adversary, "_WARM_UP", ("fano",))
    monkeypatch.setattr(seats, "_WARM_UP", "fano")
    monkeypatch.setattr(page, "warm_up", lambda: None)
    monkeypatch.setattr(page, "_MOVES", 5)
    monkeypatch.setattr(start_up, "_ROUNDS", 1)


def columns(rows, *keys):
    return [tuple(row[key] for key in keys) for row in rows]


def assert_closed(rows, values, *methods):
    expected = [(name, m, v, v, False) for name, v in values.items() for m in methods]
    assert columns(rows, "graph", "method", "lower", "upper", "timed_out") == expected


def check_adversary(rows, summary):
    assert_closed(rows, GIVEN, "auto", "plain-cpsat", "plain-highs", "position-cpsat")
    assert "over the 2 graphs that either closes" in summary and "nan" not in summary


def check_auto_alone(rows, summary):
    assert_closed(rows, GIVEN, "auto")
    assert not summary


def check_seats(rows, summary):
    values = {
        f"{name}, {strategy}": value(graph, order(graph, strategy, together=True).pi)
        for name, graph in GRAPHS.items()
        for strategy in ("given", "degree")
    }
    assert_closed(rows, values, "auto", "course-highs")
    assert "course-highs closes 4 of 4; its widest gap is 0.0%." in summary


def check_small(rows, summary):
    assert_closed(rows, GIVEN, "auto", "plain-cpsat")
    assert "over the 2 graphs that either closes" in summary and "nan" not in summary


def check_certificates(rows, summary):
    assert columns(rows, "graph", "lower", "upper") == [(g, v, v) for g, v in GIVEN.items()]
    assert not summary


def check_optimal(rows, summary):
    assert_closed(rows, BEST, "optimal", "plain-loop")
    assert "the plain loop (geometric mean over the 2 graphs that it closes)" in summary


def check_ceiling(rows, summary):
    expected = [(name, len(GRAPHS[name].items), v, v, 0) for name, v in BEST.items()]
    assert columns(rows, "graph", "items", "lower", "upper", "gap") == expected
    assert summary == "optimal closes 2 of 2 graphs."


def check_two_sided(rows, summary):
    assert columns(rows, "graph", "lower", "best_possible") == [(g, v, v) for g, v in BEST.items()]
    assert not summary


def check_search(rows, summary):
    paper = [g.max_matching - value(g, order(g, "paper").pi) for g in GRAPHS.values()]
    assert [row["unsold_paper"] for row in rows] == paper
    assert columns(rows, "graph", "unsold_peel", "unsold_search") == [
        ("fano", 2, 2),
        ("figure3", 0, 0),
    ]
    assert summary.startswith(
        f"search leaves 2 items unsold in all and the paper's order {sum(paper)}:"
    )


def check_order(rows, summary):
    assert columns(rows, "graph", "edges") == [(name, g.edge_count) for name, g in GRAPHS.items()]
    assert not summary


def check_reading(rows, summary):
    assert columns(rows, "format", "graph", "edges") == [
        (ending, name, graph.edge_count)
        for ending in ("mtx", "csv", "json", "graphml")
        for name, graph in GRAPHS.items()
    ]
    assert not summary


def check_start_up(rows, summary):
    assert columns(rows, "graph", "start") == [(g, s) for g in GRAPHS for s in ("first", "warm")]
    for row in rows:
        assert row["ratio"] == pytest.approx(row["seconds"] / row["import_numba_seconds"])
        assert f"A {row['start']} run on {row['graph']} takes {row['ratio']:.2f} times" in summary


def check_page(rows, summary):
    assert columns(rows, "graph", "moves", "exact") == [(name, 5, 5) for name in GRAPHS]
    assert not summary


def check_welfare(rows, summary):
    kinds = ("half", "walrasian", "random", "flat")
    markets = [f"{name}, {kind} prices" for name in GRAPHS for kind in kinds]
    least = {row["graph"]: row["upper"] for row in rows}
    assert_closed(rows, {market: least[market] for market in markets}, "auto", "position-cpsat")
    for row in rows:
        assert row["upper"] <= row["max_welfare"]
        assert 2 * row["lower"] >= row["max_welfare"] or "half" not in row["graph"]
    for kind in kinds:
        assert f"{kind} prices: auto closes 2 of 2, position-cpsat 2" in summary


def check_methods(values, rows, summary):
    assert {row["graph"] for row in rows if row["without"] == "nothing"} == set(values)
    for row in rows:
        assert (row["lower"], row["upper"], row["mean_gap"]) == (values[row["graph"]],) * 2 + (0,)
    assert "Without the bitset search, " in summary


def check_search_methods(rows, summary):
    """Both graphs are so small that an exact search settles them before any of its methods."""
    expected = [(name, "nothing", v, GRAPHS[name].max_matching) for name, v in BEST.items()]
    assert columns(rows, "graph", "without", "lower", "upper") == expected
    assert not summary


CHECKS = {
    "adversary-methods": partial(check_methods, GIVEN),
    "optimal-methods": partial(check_methods, BEST),
    "search-methods": check_search_methods,
    "adversary": check_adversary,
    "hard": check_auto_alone,
    "dense": check_auto_alone,
    "seats": check_seats,
    "small": check_small,
    "certificates": check_certificates,
    "optimal": check_optimal,
    "ceiling": check_ceiling,
    "two-sided": check_two_sided,
    "search": check_search,
    "order": check_order,
    "reading": check_reading,
    "start-up": check_start_up,
    "page": check_page,
    "welfare": check_welfare,
}


@pytest.mark.parametrize(
    "suite",
    [pytest.param(name, marks=[pytest.mark.slow] * (name == "start-up")) for name in SUITES],
)
def test_a_suite_gives_true_rows_and_a_summary(suite, maxmin, tmp_path):
    assert suite in CHECKS, "a new suite needs a check of its rows and its summary"
    options = "--suite", suite, "--time-limit", TIME_LIMIT, "--out", tmp_path, "--json"
    run = maxmin("benchmark", *GRAPHS, *options)
    assert run.status == 0, run.err
    rows = run.json()["rows"]
    CHECKS[suite](rows, "\n".join(SUITES[suite].summary(rows)))
    header, *lines = csv.reader((tmp_path / f"{suite}.csv").read_text("utf-8-sig").splitlines())
    assert [header] * len(lines) == [list(row) for row in rows]


@pytest.mark.parametrize("suite", SUITES)
def test_a_suites_own_families_exist(suite):
    for family in SUITES[suite].families:
        name, _ = FAMILIES.parse(family, {})
        assert name in FAMILIES


def test_the_benchmark_compares_answers(maxmin, tmp_path, monkeypatch):
    arguments = "benchmark", "plane:q=2", "--time-limit", TIME_LIMIT
    rows = maxmin(*arguments, "--out", tmp_path, "--json").json()["rows"]
    assert [(row["lower"], row["upper"]) for row in rows] == 4 * [(5, 5)]
    assert (tmp_path / "adversary.png").read_bytes().startswith(b"\x89PNG")
    monkeypatch.setattr(adversary, "bounds", lambda *_: (6, 6))
    assert maxmin(*arguments).status == 1


def test_the_speed_up_counts_a_graph_that_only_the_baseline_closes():
    times = {"won": (1, 8, 9), "lost": (10, 10, 5), "open": (10, 10, 10)}
    rows = [
        {"graph": graph, "method": method, "seconds": seconds, "timed_out": seconds == 10}
        for graph, each in times.items()
        for method, seconds in zip(("auto", "plain-cpsat", "plain-highs"), each, strict=True)
    ]
    mean, spread, left_open = adversary.speedups(rows)
    assert mean.startswith("auto is 2.0 times") and "the 2 graphs" in mean
    assert "from 0.5 times on lost to 8.0 on won" in spread
    assert left_open.startswith("auto leaves 2 open, and the plain models 1.")


def test_the_benchmark_compares_like_with_like():
    rows = list(welfare.side_by_side({"fano": generate("fano")}, TIME_LIMIT, 1))
    assert len(rows) == 8 and not disagreements(rows) and not any(r["timed_out"] for r in rows)
    assert all("closes 1 of 1" in line for line in welfare.summary(rows))
    market = welfare.seeded_market(0)
    assert market == welfare.seeded_market(0) and market.graph.edge_count == 500
