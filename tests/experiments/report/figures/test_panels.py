"""What the figures draw."""

import matplotlib
from made_up_results import game, results_of
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure

from experiments import plot_run, read_results
from experiments.report.figures import style
from experiments.report.figures.grids import figures
from experiments.report.figures.strategy_styles import styles
from experiments.report.selection import select
from solvers.max_player.strategies import STRATEGIES


def test_the_ratio_figure_draws_an_interval_as_a_bar_and_never_as_a_point(folder):
    with matplotlib.rc_context(style.SETTINGS):
        (panel,) = next(figures(select(read_results(folder)), style.Size())).figure.axes
    points = [y for line in panel.lines if line.get_marker() != "None" for y in line.get_ydata()]
    assert [y for y in points if y > 0] == [5 / 7, 5 / 7]
    (bar,) = (bars for bars in panel.collections if bars.get_linewidth()[0] == 3)
    assert [list(segment[:, 1]) for segment in bar.get_segments()] == [[4 / 7, 5 / 7]]
    assert [text.get_text() for text in panel.texts] == ["1/2", "22/43", "5/9", "2/3"]


def test_a_strategy_keeps_its_colour():
    def colours(names, pick=None):
        results = results_of(game("x", 7, strategy=name) for name in names)
        axes = plot_run(results, strategies=pick, ax=Figure().subplots())
        return {line.get_label(): line.get_color() for line in axes.get_legend().legend_handles}

    together = colours(["paper", "mine", "search", "yours"])
    assert len(set(together.values())) == 4
    assert colours(["search", "mine"]).items() <= together.items()
    assert colours(["mine", "paper"], {"mine": "M"}) == {"M": together["mine"]}
    built_in = styles(select(results_of(game("x", 7, strategy=name) for name in STRATEGIES)))
    assert len({look["color"] for look in built_in.values()}) == len(STRATEGIES)


def test_many_strategies_get_a_row_each():
    results = results_of(game("x", 5 + k % 5, strategy=f"s{k}") for k in range(7))
    axes = plot_run(results, ax=Figure().subplots())
    assert [label.get_text() for label in axes.get_yticklabels()] == [f"s{k}" for k in range(7)]
    dots = [dots.get_offsets() for dots in axes.collections if isinstance(dots, PathCollection)]
    assert [tuple(dot[0]) for dot in dots] == [((5 + k % 5) / 10, k) for k in range(7)]
