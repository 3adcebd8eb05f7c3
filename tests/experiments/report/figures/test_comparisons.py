"""The figures of differences, sweeps and wins."""

import pytest
from made_up_results import game, results_of
from matplotlib.figure import Figure

from experiments import plot_run
from experiments.report.figures.grids import figures
from experiments.report.figures.style import Size
from experiments.report.selection import select
from experiments.report.sweeps import sweeps
from game import InputError


def plotted(games, kind, **picks):
    return plot_run(results_of(games), kind, ax=Figure().subplots(), **picks)


def dots(axes):
    return [line for line in axes.lines if line.get_marker() != "None"]


def test_only_a_significant_difference_is_filled():
    values = {"clear": [9, 10] * 5, "base": [7] * 10, "noise": [6, 8] * 5}
    games = [game(str(k), v, strategy=name) for name in values for k, v in enumerate(values[name])]
    axes = plotted(games, "differences", baseline="base")
    assert [label.get_text() for label in axes.get_yticklabels()] == ["clear", "noise"]
    shown = [(dot.get_xdata()[0], dot.get_markerfacecolor() == "white") for dot in dots(axes)]
    assert shown == [(0.25, False), (0, True)]
    with pytest.raises(InputError, match="no strategy shares"):
        plotted(games, "differences", strategies=["base"])


def test_a_strategys_sweep_is_a_curve_beside_the_baseline():
    sold = {"paper": 7, "w:power=2": 9, "w:power=0": 6, "w:power=0.5": 8}
    games = [game("x", value, strategy=name) for name, value in sold.items()]
    axes = plotted(games, "sweep-power")
    assert dots(axes)[0].get_xydata().tolist() == [[0, 0.6], [0.5, 0.8], [2, 0.9]]
    assert list(axes.lines[-1].get_ydata()) == [0.7, 0.7]
    with pytest.raises(InputError, match="did you mean 'sweep-power'"):
        plotted(games, "sweep-powr")


def test_a_familys_sweep_keeps_its_sizes_apart():
    games = [
        game(f"f:n={n},d={d},seed={seed}", n - d - seed, size=n, group=f"f:d={d}")
        for n in (10, 20)
        for d in (1, 3)
        for seed in (0, 1)
    ]
    files = [game(f"m.csv:top={top}", 7, group="files") for top in (1, 2)]
    assert list(sweeps(select(results_of(games + files)))) == ["d"]
    axes = plotted(games, "sweep-d", group="f:n=20")
    assert dots(axes)[0].get_xydata().tolist() == [[1, 0.925], [3, 0.825]]


def test_wins_have_a_panel_for_each_group():
    games = [game("x", 8), game("x", 7, strategy="b")]
    games += [game("y", 6, group="h"), game("y", 7, strategy="b", group="h")]
    (wins,) = (plot for plot in figures(select(results_of(games)), Size()) if plot.name == "wins")
    scores = {axes.get_title(): axes.texts[0].get_text() for axes in wins.figure.axes[:2]}
    assert scores == {"g": "1–0", "h": "0–1"}
    assert "pooled" in plotted(games, "wins").get_title()
