"""What the figures have in common."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from matplotlib import ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from game.display.matplotlib_setup import PLAIN_TEXT
from game.errors import InputError
from game.wording import short

# The text width of a one-column paper, in inches, so that the type needs no scaling.
WIDTH = 7.0
_NARROWEST_PANEL = 2.2
_SHORTEST_SIDE, _LONGEST_SIDE = 1.5, 40
_TITLE_LETTERS_AN_INCH, _LEGEND_LETTERS_AN_INCH = 13.7, 16.5
SETTINGS: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "figure.labelsize": 8.5,
    "legend.frameon": False,
    "lines.linewidth": 1.0,
    "lines.markersize": 3.5,
    "lines.markeredgewidth": 0.8,
    "savefig.dpi": 200,
}
_LANDMARKS = {"1/2": 1 / 2, "22/43": 22 / 43, "5/9": 5 / 9, "2/3": 2 / 3}
LANDMARK_LINE: dict[str, Any] = {"color": "0.6", "linewidth": 0.5, "linestyle": (0, (4, 3))}
GRID: dict[str, Any] = {"color": "0.9", "linewidth": 0.5}


class Size(NamedTuple):
    """Of a figure, in inches. With no height, each figure takes what it needs."""

    width: float = WIDTH
    height: float | None = None

    @classmethod
    def checked(cls, size: float | Sequence[float] | None) -> "Size":
        sides = [] if size is None else list(size) if isinstance(size, Sequence) else [size]
        if len(sides) > 2 or not all(
            isinstance(side, int | float) and _SHORTEST_SIDE <= side <= _LONGEST_SIDE
            for side in sides
        ):
            raise InputError(
                f"a size is a width, or a width and a height, of {_SHORTEST_SIDE} to "
                f"{_LONGEST_SIDE} inches"
            )
        return cls(*sides)


class Plot(NamedTuple):
    name: str
    title: str
    caption: str
    figure: Figure


def panels(
    titles: Sequence[str], height: float, size: Size, least: float = 0, **sharing: Any
) -> tuple[Figure, list[Axes]]:
    """A figure with a panel of about that height for each title, as many abreast as fit.

    `least` is a width that the panels need.
    """
    fitting = max(1, int(size.width / max(least, _NARROWEST_PANEL)))
    columns = 2 if (len(titles), fitting) == (4, 3) else min(fitting, len(titles))
    rows = math.ceil(len(titles) / columns)
    figure = Figure(figsize=(size.width, size.height or rows * height + 1), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for panel, title in zip(axes, titles, strict=False):
        panel.set_title(short(title, int(_TITLE_LETTERS_AN_INCH * size.width / columns)))
    for place in range(len(titles), len(axes)):
        axes[place].remove()
        axes[place - columns].tick_params(labelbottom=True)
    return figure, axes[: len(titles)]


def size_axis(panel: Axes, sizes: Iterable[int]) -> None:
    """A logarithmic axis with ticks at the sizes themselves, as far as they fit."""
    points = sorted({max(1, size) for size in sizes}) or [1]
    span = max(points[-1] / points[0], 1.5)
    ticks = points[:1]
    for size in points:
        if size / ticks[-1] >= span**0.15:
            ticks.append(size)
    panel.set_xscale("log")
    panel.set_xlim(points[0] / span**0.08, points[-1] * span**0.08)
    panel.set_xticks(ticks, [f"{size:,}" for size in ticks])
    panel.xaxis.set_minor_locator(ticker.NullLocator())


def landmarks(panel: Axes) -> None:
    """The paper's ratios as level lines, named in the right margin."""
    for name, ratio in _LANDMARKS.items():
        panel.axhline(ratio, zorder=0, **LANDMARK_LINE)
        panel.annotate(
            name,
            (1, ratio),
            xycoords=("axes fraction", "data"),
            xytext=(2, {"1/2": -3, "22/43": 1}.get(name, 0)),
            textcoords="offset points",
            va="center",
            fontsize=6,
            color="0.35",
        )


def ratio_axis(panel: Axes) -> None:
    """Ratios from left to right, with the open problem's 2/3 as a line."""
    panel.set_xlim(0.475, 1.025)
    panel.set_xticks([1 / 2, 2 / 3, 0.8, 0.9, 1], ["1/2", "2/3", "0.8", "0.9", "1"])
    panel.axvline(2 / 3, zorder=0, **LANDMARK_LINE)
    panel.grid(axis="x", **GRID)


def strategy_rows(panel: Axes, names: Sequence[str]) -> None:
    """A row for each name from the top down, on stripes that lead the eye across the panels."""
    panel.set_yticks(range(len(names)), [short(name) for name in names], **PLAIN_TEXT)
    panel.set_ylim(len(names) - 0.5, -0.5)
    panel.tick_params(axis="y", length=0)
    for row in range(0, len(names), 2):
        panel.axhspan(row - 0.5, row + 0.5, color="0.96", linewidth=0, zorder=-1)


def legend(figure: Figure, handles: Sequence[Artist]) -> None:
    """One legend above all panels, in rows of equal length."""
    longest = max(len(str(handle.get_label())) for handle in handles)
    fitting = int(_LEGEND_LETTERS_AN_INCH * figure.get_figwidth() / (longest + 6))
    rows = math.ceil(len(handles) / max(1, fitting))
    columns = math.ceil(len(handles) / rows)
    figure.legend(handles=handles, loc="outside upper center", ncols=columns, columnspacing=1.4)
