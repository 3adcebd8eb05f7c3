"""The report's figures: a panel for each group, and a caption."""

from collections.abc import Callable, Iterator
from textwrap import fill
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from experiments.report.figures import panels, style
from experiments.report.figures.strategy_styles import Styles, styles
from experiments.report.figures.style import Plot, Size
from experiments.report.selection import Selection
from experiments.report.statistics import Game, played, split

Groups = dict[str, list[Game]]
Painter = Callable[[Axes, list[Game], Styles], list[Line2D]]

# Heights in inches: of a panel of curves, and of a strategy's row with and without its sizes.
CURVES_HEIGHT, ROW_HEIGHT, _THIN_ROW_HEIGHT = 2.3, 0.21, 0.13
_MOST_SIZES_NAMED = 5
_CLAIM_LETTERS_AN_INCH = 11.5
_ROWS = "Each strategy has a row, in which the dots grow with n from the top down. "


def figures(selection: Selection, size: Size) -> Iterator[Plot]:
    """The figures that have something to show. Draw them under `style.SETTINGS`."""
    games = selection.games
    if trends := [claim for claim in selection.claims if claim["series"]]:
        yield _trends(trends, size)
    groups = {name: part for name, part in split(games, "group").items() if played(part)}
    if groups:
        shown = played_styles(selection)
        yield _ratios(groups, shown, size)
        yield _guarantees(groups, shown, size)
        if len(shown) > 1:
            yield _wins(games, shown, size)
        yield _times(groups, shown, size)


def played_styles(selection: Selection) -> Styles:
    present = split(played(selection.games), "strategy")
    return {name: look for name, look in styles(selection).items() if name in present}


def size_note(games: list[Game]) -> str:
    sizes = [f"{size:,}" for size in panels.sizes_of(games)]
    many = len(sizes) > _MOST_SIZES_NAMED
    return f"n = {sizes[0]} to {sizes[-1]}" if many else f"n = {', '.join(sizes)}"


def _by_group(
    painter: Painter, groups: Groups, shown: Styles, height: float, size: Size, **sharing: Any
) -> tuple[Figure, list[Axes]]:
    figure, axes = style.panels(list(groups), height, size, sharey=True, **sharing)
    keys = [
        painter(panel, games, shown) for panel, games in zip(axes, groups.values(), strict=True)
    ]
    style.legend(figure, max(keys, key=len))
    return figure, axes


def _against_size(
    painter: Painter, quantity: str, groups: Groups, shown: Styles, size: Size
) -> tuple[Figure, list[Axes]]:
    if not panels.in_rows(shown):
        figure, axes = _by_group(painter, groups, shown, CURVES_HEIGHT, size)
        figure.supxlabel(panels.SIZE)
        figure.supylabel(quantity)
        return figure, axes
    figure, axes = _by_group(
        painter, groups, shown, 0.4 + ROW_HEIGHT * len(shown), size, sharex=True
    )
    figure.supxlabel(quantity)
    for panel, games in zip(axes, groups.values(), strict=True):
        panel.set_title(f"{panel.get_title()}\n{size_note(games)}")
        panel.tick_params(labelbottom=True)
    return figure, axes


def _ratios(groups: Groups, shown: Styles, size: Size) -> Plot:
    figure, _ = _against_size(panels.ratios, panels.RATIO, groups, shown, size)
    form = _ROWS if panels.in_rows(shown) else "Points are shifted sideways to stay visible. "
    caption = (
        f"Mean worst-case ratio. {form}A thin line is a 95% confidence interval over the graphs of "
        "a size, or over the repeats if there is one graph. Where some games were not solved "
        "exactly, a thick bar spans the means of their lower and upper bounds. A strategy appears "
        "at the sizes where it applies to every graph."
    )
    return Plot("ratio", "Worst-case ratio against size", caption, figure)


def _guarantees(groups: Groups, shown: Styles, size: Size) -> Plot:
    height = 0.5 + _THIN_ROW_HEIGHT * len(shown)
    figure, _ = _by_group(panels.guarantees, groups, shown, height, size)
    figure.supxlabel(f"{panels.RATIO}, mean over the graphs")
    caption = (
        "What each strategy proves before the adversary moves, beside what its order is worth. "
        "A row is empty if the strategy does not apply to every graph of the panel."
    )
    return Plot("guarantee", "Guarantee beside exact value", caption, figure)


def _wins(games: list[Game], shown: Styles, size: Size) -> Plot:
    width = size.width if size.height else min(size.width, 2.8 + 0.5 * len(shown))
    figure = Figure(figsize=(width, size.height or 0.75 * width), layout="constrained")
    panels.wins(figure.subplots(), games, shown)
    caption = (
        "The graphs on which one strategy's mean value beats the other's, of those that both "
        "solved. A graph is open where their bounds overlap; the rest are ties."
    )
    return Plot("wins", "Wins and losses on the same graphs", caption, figure)


def _times(groups: Groups, shown: Styles, size: Size) -> Plot:
    figure, axes = _against_size(panels.times, panels.SECONDS, groups, shown, size)
    panels.whole_decades(axes[0], shown)
    caption = (
        f"Wall-clock time to choose π and find the worst σ. {_ROWS * panels.in_rows(shown)}At a "
        "hollow marker some games stopped with bounds, so solving them exactly takes longer."
    )
    return Plot("time", "Solve times", caption, figure)


def _trends(claims: list[dict[str, Any]], size: Size) -> Plot:
    figure, axes = style.panels([claim["source"] for claim in claims], 2.4, size)
    columns = len({panel.get_position().x0 for panel in axes})
    letters = int(_CLAIM_LETTERS_AN_INCH * size.width / columns)
    for panel, claim in zip(axes, claims, strict=True):
        series = claim["series"]
        stated = fill(claim["claim"].replace(" + ", "\N{NBSP}+\N{NBSP}"), letters)
        panel.set_title(f"{panel.get_title()}\n{stated}", fontsize="medium")
        style.size_axis(panel, series["x"])
        panel.axhline(series["limit"], **style.LANDMARK_LINE)
        colour, marker = ("#0072B2", "o") if claim["verdict"] == "holds" else ("#D55E00", "s")
        panel.plot(series["x"], series["y"], color=colour, marker=marker)
        panel.set(xlabel=series["x_label"], ylabel=series["y_label"])
    caption = "Asymptotic claims over finite sizes. The dashed line is the claimed limit."
    return Plot("trends", "Trends", caption, figure)
