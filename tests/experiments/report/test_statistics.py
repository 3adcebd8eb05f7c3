"""Averages that keep bounds as bounds."""

from fractions import Fraction

import pytest
from made_up_results import game
from scipy import stats

from experiments import read_results, run_config
from experiments.report.statistics import Record, Span, head_to_head, summarise
from experiments.report.table import Table


def test_the_band_is_students_interval_over_graphs_not_repeats():
    games = [game("x", 7), *(game("y", sold) for sold in (7, 8, 9) * 5), game("z", 7), game("w", 8)]
    means = [0.7, 0.8, 0.7, 0.8]
    summary = summarise(games)
    assert summary.mean == (Fraction(3, 4), Fraction(3, 4))
    assert summary.band == pytest.approx(stats.ttest_1samp(means, 0).confidence_interval())
    assert summarise(games[:1]).band is None
    alone = stats.ttest_1samp([0.7, 0.8, 0.9] * 5, 0).confidence_interval()
    assert summarise(games[1:-2]).band == pytest.approx(alone)


def test_bounds_stay_bounds():
    summary = summarise([game("x", 6, 9), game("y", 8)])
    assert summary.mean == (Fraction(7, 10), Fraction(17, 20))
    assert summary.worst == (Fraction(6, 10), Fraction(8, 10))
    thirds = Table("t", "", "", ["mean ratio"], [[Span(Fraction(2, 3), Fraction(5, 6))]])
    assert thirds.texts() == [["[0.666, 0.834]"]]
    assert summarise([game("empty", 0, size=0)]).mean == (1, 1)


def test_strategies_meet_on_the_same_graphs():
    ours = [game("win", 9), game("tie", 7), game("loss", 5, 6), game("open", 7, 8), game("own", 9)]
    theirs = [("win", 6, 8), ("tie", 7), ("loss", 7), ("open", 7, 8)]
    records = head_to_head(ours + [game(*bounds, strategy="b") for bounds in theirs])
    assert records == {("a", "b"): Record(1, 1, 1, 1), ("b", "a"): Record(1, 1, 1, 1)}
    assert head_to_head([game("x", 8), game("x", 7, 8, "b")])["a", "b"] == Record(0, 0, 0, 1)


def test_an_unfinished_optimal_is_an_interval_that_cannot_lose(tmp_path):
    config = tmp_path / "short.toml"
    config.write_text(
        'strategies = ["optimal", "peel"]\ngraphs = ["fano"]\ntime_limit = 1e-9', encoding="utf-8"
    )
    run_config(config, tmp_path / "out", jobs=1)
    cut_short, _ = read_results(tmp_path / "out").games
    assert cut_short["lower"] == cut_short["upper"] == 5 < cut_short["best_possible"]
    assert cut_short["status"] == "interval"
    assert summarise([cut_short]).mean == (Fraction(5, 7), Fraction(cut_short["best_possible"], 7))
    rival = game("x", 9, strategy="b")
    records = head_to_head([game("x", 8) | {"best_possible": 9}, rival])
    assert records["a", "b"] == Record(0, 0, 0, 1)
