"""One panel of each figure, drawn from some games. Each returns the entries for a legend.

Up to `MOST_CURVES` strategies are curves against size. More would hide each other, so each then
gets a row of its own, with a dot for each size.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from experiments.report.figures import style
from experiments.report.figures.strategy_styles import Styles
from experiments.report.statistics import Game, Summary, played, split, summarise
from game.wording import short

MOST_CURVES = 6
SIZE = "n, the size of a maximum matching"
RATIO = "worst-case matches / n"
SECONDS = "median seconds"
BOUNDS: dict[str, Any] = {"linewidth": 3, "solid_capstyle": "butt"}
_DOT: dict[str, Any] = {"color": "0.3", "marker": "o", "linestyle": ""}
# In a row: the diameters of the dots in points, and how far they spread from its middle.
_SMALLEST_DOT, _LARGEST_DOT, _SPREAD = 2.0, 4.6, 0.3


class Series(NamedTuple):
    """A strategy's summaries by size, at `places` along the size axis or within its row."""

    look: dict[str, Any]
    places: Any
    diameters: Any
    summaries: list[Summary]

    def ends(self, band: bool = False) -> Any:
        spans = [(band and summary.band) or summary.mean for summary in self.summaries]
        return np.array(spans, dtype=float).reshape(-1, 2).T


def in_rows(styles: Styles) -> bool:
    return len(styles) > MOST_CURVES


def ratios(panel: Axes, games: list[Game], styles: Styles) -> list[Line2D]:
    any_open = False
    for series in _series(panel, games, styles):
        low, high = series.ends()
        any_open |= bool((low != high).any())
        (_ratio_row if in_rows(styles) else ratio_curve)(panel, series)
    if in_rows(styles):
        style.ratio_axis(panel)
    else:
        style.landmarks(panel)
        panel.set_ylim(0.475, 1.015)
    return _key(styles) + [Line2D([], [], color="0.3", label="bounds only", **BOUNDS)] * any_open


def ratio_curve(panel: Axes, series: Series) -> None:
    x, colour, (low, high) = series.places, series.look["color"], series.ends()
    exact = low == high
    panel.vlines(x, *series.ends(band=True), color=colour, alpha=0.6, linewidth=0.6)
    panel.plot(x, np.where(exact, low, np.nan), **series.look)
    if not exact.all():
        for end in (low, high):
            panel.plot(x, end, color=colour, linestyle=":", linewidth=0.8)
        panel.vlines(x[~exact], low[~exact], high[~exact], color=colour, linewidth=3)


def _ratio_row(panel: Axes, series: Series) -> None:
    y, colour, (low, high) = series.places, series.look["color"], series.ends()
    exact = low == high
    panel.hlines(y, *series.ends(band=True), color=colour, alpha=0.5, linewidth=0.6)
    panel.scatter(low[exact], y[exact], series.diameters[exact] ** 2, colour, lw=0, zorder=3)
    panel.hlines(y[~exact], low[~exact], high[~exact], color=colour, linewidth=3)


def times(panel: Axes, games: list[Game], styles: Styles) -> list[Line2D]:
    rows = in_rows(styles)
    (panel.set_xscale if rows else panel.set_yscale)("log")
    for series in _series(panel, games, styles):
        seconds = np.array([summary.seconds for summary in series.summaries])
        exact, colour = np.equal(*series.ends()), series.look["color"]
        if rows:
            faces = [colour if solid else "white" for solid in exact]
            area = series.diameters**2
            panel.scatter(seconds, series.places, area, faces, edgecolors=colour, lw=0.6, zorder=3)
        else:
            panel.plot(series.places, seconds, markerfacecolor="white", **series.look)
            panel.plot(series.places[exact], seconds[exact], linestyle="", **series.look)
    axis = panel.xaxis if rows else panel.yaxis
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(ticker.NullFormatter())
    axis.grid(**style.GRID)
    return _key(styles)


def whole_decades(panel: Axes, styles: Styles) -> None:
    """Widen the axis of `times`, so that it has at least two labelled ticks."""
    low, high = np.log10(panel.get_xlim() if in_rows(styles) else panel.get_ylim())
    (panel.set_xlim if in_rows(styles) else panel.set_ylim)(
        10 ** np.floor(low), 10 ** np.ceil(high)
    )


def guarantees(panel: Axes, games: list[Game], styles: Styles) -> list[Line2D]:
    parts, any_open = split(games, "strategy"), False
    for row, (strategy, look) in enumerate(styles.items()):
        if not (summary := comparable(parts.get(strategy, []))):
            continue
        proven, (low, high) = float(summary.guarantee), map(float, summary.mean)
        colour = look["color"]
        panel.plot([proven, low], [row, row], color=colour, linewidth=0.7)
        panel.plot(proven, row, "o", color=colour, markerfacecolor="white", markersize=6)
        if low == high:
            panel.plot(low, row, "o", color=colour, markersize=3.5)
        else:
            any_open = True
            panel.plot([low, high], [row, row], "|-", color=colour, markersize=6, **BOUNDS)
    style.strategy_rows(panel, list(styles))
    style.ratio_axis(panel)
    return [
        Line2D([], [], label="proven guarantee", markerfacecolor="white", markersize=6, **_DOT),
        Line2D([], [], label="exact value", markersize=3.5, **_DOT),
        *[Line2D([], [], label="bounds on the value", color="0.3", **BOUNDS)] * any_open,
    ]


def sizes_of(games: list[Game]) -> list[int]:
    return sorted(split(played(games), "max_matching"))


def comparable(games: list[Game]) -> Summary | None:
    """No summary if the strategy skipped some graphs: the rest are its easy ones."""
    skipped = any(game["status"] in ("not applicable", "out of time") for game in games)
    return None if skipped else summarise(games)


def _series(panel: Axes, games: list[Game], styles: Styles) -> Iterator[Series]:
    """Set up the axis of sizes or of strategies, and place each strategy's summaries on it."""
    sizes, by_strategy = sizes_of(games), split(games, "strategy")
    if in_rows(styles):
        style.strategy_rows(panel, list(styles))
    else:
        style.size_axis(panel, sizes)
    for number, (strategy, look) in enumerate(styles.items()):
        parts = split(by_strategy.get(strategy, []), "max_matching")
        points = {n: summary for n in sizes if (summary := comparable(parts.get(n, [])))}
        ranks = np.array([sizes.index(n) for n in points])
        steps = ranks / (len(sizes) - 1) if len(sizes) > 1 else ranks + 0.5
        if in_rows(styles):
            places = number + _SPREAD * (2 * steps - 1)
        else:
            # A small sideways shift keeps equal results from hiding each other.
            left, right = panel.get_xlim()
            shift = (right / left) ** (0.014 * (number - (len(styles) - 1) / 2))
            places = np.maximum(1, list(points)) * shift
        diameters = _SMALLEST_DOT + (_LARGEST_DOT - _SMALLEST_DOT) * steps
        yield Series(look, places, diameters, list(points.values()))


def _key(styles: Styles) -> list[Line2D]:
    if in_rows(styles):
        ends = ("smallest n", _SMALLEST_DOT), ("largest n", _LARGEST_DOT)
        return [Line2D([], [], label=label, markersize=size, **_DOT) for label, size in ends]
    return [key_entry(name, look) for name, look in styles.items()]


def key_entry(name: str, look: dict[str, Any]) -> Line2D:
    # matplotlib leaves a label that starts with an underscore out of a legend.
    return Line2D([], [], label=(" " if name.startswith("_") else "") + short(name), **look)
