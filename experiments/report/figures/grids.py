"""The report's figures: a panel for each group, and a caption."""

from collections.abc import Callable, Iterator
from textwrap import fill
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from experiments.report.differences import Difference
from experiments.report.figures import comparisons, panels, style
from experiments.report.figures.strategy_styles import Styles, styles
from experiments.report.figures.style import Plot, Size
from experiments.report.selection import Selection
from experiments.report.statistics import Game, played, split
from experiments.report.sweeps import Sweep, sweeps
from game.wording import counted

Groups = dict[str, list[Game]]
Painter = Callable[[Axes, list[Game], Styles], list[Line2D]]

# Heights in inches: of a panel of curves, and of a strategy's row with and without its sizes.
CURVES_HEIGHT, ROW_HEIGHT, _THIN_ROW_HEIGHT = 2.3, 0.21, 0.13
_DIFFERENCE_HEIGHT = 0.17
# In inches: a square of the wins, with and without the losses, and the room for their names.
_CELL, _SMALL_CELL, _WINS_MARGIN = 0.42, 0.19, 2.3
_MOST_SIZES_NAMED = 5
_CLAIM_LETTERS_AN_INCH = 11.5
_ROWS = "Each strategy has a row, in which the dots grow with n from the top down. "


def figures(selection: Selection, size: Size) -> Iterator[Plot]:
    """The figures that have something to show. Draw them under `style.SETTINGS`."""
    games = selection.games
    if trends := [claim for claim in selection.run.claims if claim["series"]]:
        yield _trends(trends, size)
    groups = {name: part for name, part in split(games, "group").items() if played(part)}
    if groups:
        shown = played_styles(selection)
        yield _ratios(groups, shown, size)
        yield from _differences(selection, size)
        for parameter, found in sweeps(selection).items():
            yield _sweep(parameter, found, shown, size)
        yield _guarantees(groups, shown, size)
        if len(shown) > 1:
            yield _wins(groups, shown, size)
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


def against_baseline(selection: Selection, group: str) -> dict[str, Difference]:
    return {
        name: difference
        for name in selection.strategies
        if (difference := selection.difference(group, name, selection.baseline))
    }


def rival_styles(selection: Selection) -> Styles:
    looks = played_styles(selection)
    return {name: look for name, look in looks.items() if name != selection.baseline}


def counted_title(group: str, found: dict[str, Difference]) -> str:
    return f"{group}\n{counted(max(own.compared for own in found.values()), 'graph')}"


def _differences(selection: Selection, size: Size) -> Iterator[Plot]:
    groups = {name: own for name in selection.groups if (own := against_baseline(selection, name))}
    if not groups:
        return
    rivals = rival_styles(selection)
    figure, axes = style.panels(
        list(groups), 0.55 + _DIFFERENCE_HEIGHT * len(rivals), size, sharey=True
    )
    keys = []
    for panel, found in zip(axes, groups.values(), strict=True):
        keys.append(comparisons.differences(panel, found, rivals))
        panel.set_title(counted_title(panel.get_title(), found))
    style.legend(figure, max(keys, key=len))
    figure.supxlabel(comparisons.difference_label(selection.baseline))
    caption = (
        f"Each strategy's ratio minus that of {selection.baseline}, on the same graphs: to the "
        "right of 0 it is better. A line is the 95% interval for that pair alone, cut off at ±1/2. "
        "There is none where all differences are equal. A dot is filled if the paired test is "
        "significant at 5% after Holm's correction for all comparisons of the run. Each panel has "
        "its own scale."
    )
    yield Plot("differences", "Differences from the baseline", caption, figure)


def _sweep(parameter: str, found: list[Sweep], shown: Styles, size: Size) -> Plot:
    figure, axes = style.panels([sweep.title for sweep in found], CURVES_HEIGHT, size)
    key = {
        (entry.get_label(), entry.get_linestyle()): entry
        for panel, sweep in zip(axes, found, strict=True)
        for entry in comparisons.sweep(panel, sweep, shown)
    }
    if key:
        style.legend(figure, list(key.values()))
    figure.supxlabel(parameter)
    figure.supylabel(panels.RATIO)
    caption = (
        "Mean worst-case ratio over the graphs of a panel, with 95% confidence intervals. Points "
        "are shifted sideways to stay visible. Strategies meet the same graphs, so their intervals "
        "can overlap even where their paired difference is clear. Each panel has its own scale."
    )
    if any(sweep.level for sweep in found):
        caption += " The baseline's mean, or its bounds, are dashed, and its interval is shaded."
    return Plot(f"sweep-{parameter}", f"Ratio against {parameter}", caption, figure)


def _wins(groups: Groups, shown: Styles, size: Size) -> Plot:
    cell = _SMALL_CELL if panels.in_rows(shown) else _CELL
    side = cell * len(shown)
    if size.height is None:
        size = Size(min(size.width, _WINS_MARGIN + len(groups) * max(side, _WINS_MARGIN)))
    figure, axes = style.panels(list(groups), 0.3 + side, size, side, sharex=True, sharey=True)
    for panel, games in zip(axes, groups.values(), strict=True):
        mesh = comparisons.wins(panel, games, shown)
    figure.suptitle(comparisons.wins_title(shown), fontsize="medium")
    figure.colorbar(mesh, ax=axes, label=comparisons.MARGIN, ticks=[-1, 0, 1], fraction=0.02)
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
