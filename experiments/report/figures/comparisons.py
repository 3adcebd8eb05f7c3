"""One panel of the figures that set strategies or settings against each other."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.lines import Line2D

from experiments.report.differences import Difference
from experiments.report.figures import panels, style
from experiments.report.figures.strategy_styles import Styles
from experiments.report.statistics import Game, Record, head_to_head, played
from experiments.report.sweeps import Sweep
from game.display.matplotlib_setup import PLAIN_TEXT
from game.wording import short

MARGIN = "(wins − losses) / graphs"
_INK: dict[str, Any] = {"color": "0.3"}
_HOLLOW: dict[str, Any] = {"markerfacecolor": "white"}
_DOT: dict[str, Any] = {"marker": "o", "markersize": 4.5, "linestyle": ""}
_LEVEL: dict[str, Any] = {"linestyle": (0, (5, 2)), "linewidth": 1.0}
# No two ratios differ by more.
_WIDEST = 0.5
# Positive values that span this factor get a logarithmic axis.
_LOG_SPAN = 16
# As parts of the axis: the least distance of two ticks, and that between two curves' points.
_TICK_GAP, _SHIFT = 0.1, 0.012


def difference_label(baseline: str) -> str:
    return f"mean ratio minus that of {short(baseline)}, on the same graphs"


def differences(panel: Axes, found: Mapping[str, Difference], styles: Styles) -> list[Line2D]:
    """`found` is by strategy, and each of `styles` has a row."""
    most = max((difference.compared for difference in found.values()), default=0)
    for row, (strategy, look) in enumerate(styles.items()):
        if (difference := found.get(strategy)) is None:
            continue
        colour, (low, high) = look["color"], map(float, difference.mean)
        if difference.interval:
            left, right = np.clip(np.array(difference.interval, float), -_WIDEST, _WIDEST)
            panel.hlines(row, left, right, color=colour, linewidth=1)
        ends = [low] if low == high else [low, high]
        if low != high:
            panel.plot(ends, [row, row], color=colour, **panels.BOUNDS)
        face = _HOLLOW if difference.verdict == "not shown" else {}
        panel.plot(ends, [row] * len(ends), color=colour, zorder=3, **_DOT, **face)
        if difference.compared < most:
            note, place = f"{difference.compared:,} of {most:,}", panel.get_yaxis_transform()
            panel.text(1.01, row, note, transform=place, va="center", fontsize=6, **_INK)
    style.strategy_rows(panel, list(styles))
    panel.axvline(0, color="0.2", linewidth=0.6, zorder=1)
    panel.margins(x=0.08)
    panel.xaxis.set_major_locator(ticker.MaxNLocator(4, steps=[1, 2, 4, 5, 10]))
    panel.grid(axis="x", **style.GRID)
    any_open = any(difference.unsettled for difference in found.values())
    return [
        Line2D([], [], label="significant after correction", **_INK, **_DOT),
        Line2D([], [], label="not significant", **_INK, **_DOT, **_HOLLOW),
        Line2D([], [], label="95% interval", **_INK),
        *[Line2D([], [], label="bounds on the mean", **_INK, **panels.BOUNDS)] * any_open,
    ]


def wins_title(styles: Styles) -> str:
    counts = "wins" if panels.in_rows(styles) else "wins–losses"
    return f"{counts} of the row against the column"


def wins(panel: Axes, games: list[Game], styles: Styles) -> QuadMesh:
    """Returns the mesh, for a colour bar."""
    names = list(styles)
    margins = np.full((len(names), len(names)), np.nan)
    for (one, other), record in head_to_head(played(games)).items():
        if total := sum(record):
            row, column = names.index(one), names.index(other)
            margins[row, column] = margin = (record.wins - record.losses) / total
            text = str(record.wins) if panels.in_rows(styles) else _score(record)
            colour = "white" if abs(margin) > 0.6 else "black"
            panel.text(column, row, text, ha="center", va="center", color=colour, fontsize=6)
    places, labels = range(len(names)), [short(name) for name in names]
    mesh = panel.pcolormesh(places, places, margins, cmap="RdBu", vmin=-1, vmax=1, edgecolor="w")
    panel.set_xticks(places, labels, rotation=40, ha="right", rotation_mode="anchor", **PLAIN_TEXT)
    panel.set_yticks(places, labels, **PLAIN_TEXT)
    panel.set_ylim(len(names) - 0.5, -0.5)
    panel.tick_params(length=0)
    panel.spines[:].set_visible(False)
    return mesh


def _score(record: Record) -> str:
    undecided = f"\n{record.undecided} open" if record.undecided else ""
    return f"{record.wins}–{record.losses}{undecided}"


def sweep(panel: Axes, swept: Sweep, styles: Styles) -> list[Line2D]:
    values = sorted({value for curve in swept.curves for value in curve.points})
    to_axis, from_axis = _value_axis(panel, values)
    width = to_axis(values[-1]) - to_axis(values[0])
    key, any_open = [], False
    for number, curve in enumerate(swept.curves):
        summaries = {x: s for x, games in curve.points.items() if (s := panels.comparable(games))}
        if not summaries:
            continue
        look = styles.get(curve.strategy, _INK)
        shift = _SHIFT * width * (number - (len(swept.curves) - 1) / 2)
        places = from_axis(to_axis(np.array(list(summaries))) + shift)
        panels.ratio_curve(panel, panels.Series(look, places, None, list(summaries.values())))
        key.append(panels.key_entry(curve.label, look))
        any_open |= any(s.mean.lower != s.mean.upper for s in summaries.values())
    if level := panels.comparable(swept.level):
        baseline = swept.level[0]["strategy"]
        look = {"color": styles[baseline]["color"], **_LEVEL}
        for end in set(level.mean):
            panel.axhline(float(end), **look)
        if level.band:
            low, high = map(float, level.band)
            panel.axhspan(low, high, color=look["color"], alpha=0.1, linewidth=0)
        key.append(panels.key_entry(baseline, look))
    panel.yaxis.set_major_locator(ticker.MaxNLocator(6, steps=[1, 2, 5, 10]))
    panel.grid(axis="y", **style.GRID)
    return key + [Line2D([], [], label="bounds only", **_INK, **panels.BOUNDS)] * any_open


def _value_axis(panel: Axes, values: list[float]) -> tuple[Any, Any]:
    """Put ticks at the values, as far as they fit. Returns the axis's scale and its inverse."""
    to_axis, from_axis = np.positive, np.positive
    if values[0] > 0 and values[-1] >= _LOG_SPAN * values[0]:
        to_axis, from_axis = np.log, np.exp  # type: ignore[assignment]
        panel.set_xscale("log")
    gap, ticks = _TICK_GAP * (to_axis(values[-1]) - to_axis(values[0])), values[:1]
    for value in values:
        if to_axis(value) - to_axis(ticks[-1]) >= gap:
            ticks.append(value)
    panel.set_xticks(ticks, [f"{value:g}" for value in ticks])
    panel.xaxis.set_minor_locator(ticker.NullLocator())
    return to_axis, from_axis
