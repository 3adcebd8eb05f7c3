"""One panel of a run's figures, on the caller's own axes."""

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from experiments.report.figures import comparisons, panels
from experiments.report.figures.grids import (
    CURVES_HEIGHT,
    ROW_HEIGHT,
    against_baseline,
    counted_title,
    played_styles,
    rival_styles,
    size_note,
)
from experiments.report.figures.strategy_styles import Styles
from experiments.report.results import Results, read_results
from experiments.report.selection import Pick, select
from experiments.report.statistics import Game, played, split
from experiments.report.sweeps import sweeps
from experiments.running.store import Folder
from game.display.matplotlib_setup import PLAIN_TEXT, new_axes
from game.errors import InputError, unknown_name

_KINDS = {
    "ratio": (panels.ratios, panels.RATIO),
    "guarantee": (panels.guarantees, panels.RATIO),
    "time": (panels.times, panels.SECONDS),
}
_SWEEP = "sweep-"
_WIDTH = 5.5


def plot_run(
    run: Results | Folder,
    kind: str = "ratio",
    *,
    strategies: Pick = None,
    group: str | None = None,
    baseline: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw one figure of a run's report with matplotlib, in your own style.

    Parameters:
        run: A run's folder, or its `Results`.
        kind: The figure: "ratio", "differences", "guarantee", "time", "wins", or "sweep-" and the
            name of a swept parameter.
        strategies: The strategies to show, in order. A dict also renames them.
        group: The group of graphs to show. If the run has several, only "wins" can do without it,
            and pools them. For a sweep it is the title of a panel in the report.
        baseline: The strategy that the others are set against. By default it is the first.
        ax: The axes to draw on. By default a new figure is made.

    Returns:
        The axes.

    Raises:
        InputError: A name is unknown, a group must be named, or no game has a result.

    >>> from pathlib import Path
    >>> from matplotlib.figure import Figure
    >>> from experiments import run_config
    >>> _ = Path("plot.toml").write_text('strategies = ["paper", "peel"]\\ngraphs = ["fano"]')
    >>> _ = run_config("plot.toml", "plot", jobs=1)
    >>> axes = plot_run("plot", strategies={"peel": "Peeling"}, ax=Figure().subplots())
    >>> [text.get_text() for text in axes.get_legend().get_texts()]
    ['Peeling']
    """
    results = run if isinstance(run, Results) else read_results(run)
    is_sweep = isinstance(kind, str) and kind.startswith(_SWEEP)
    selection = select(results, strategies, None if is_sweep else group, baseline)
    swept = {f"{_SWEEP}{parameter}": found for parameter, found in sweeps(selection).items()}
    if kind not in (kinds := [*_KINDS, "differences", "wins", *swept]):
        raise unknown_name("kind of plot", kind, kinds)
    games, styles = selection.games, played_styles(selection)
    groups = (
        [sweep.title for sweep in swept[kind]] if is_sweep else [*split(played(games), "group")]
    )
    if not groups:
        raise InputError("none of these games has a result to plot")
    if is_sweep and group is not None and group not in groups:
        raise unknown_name("panel", group, groups)
    if len(groups) > 1 and kind != "wins" and not (is_sweep and group):
        raise InputError(f"the run has several groups; give one of {groups} as group")
    if kind == "differences" and not against_baseline(selection, groups[0]):
        raise InputError(f"no strategy shares a graph with the baseline {selection.baseline!r}")

    axes = ax or new_axes((_WIDTH, 1.5 + max(CURVES_HEIGHT, ROW_HEIGHT * len(styles))))
    if kind == "wins":
        mesh = comparisons.wins(axes, games, styles)
        axes.figure.colorbar(mesh, ax=axes, label=comparisons.MARGIN, shrink=0.7, ticks=[-1, 0, 1])
        where = groups[0] if len(groups) == 1 else "all groups pooled"
        axes.set_title(f"{where}\n{comparisons.wins_title(styles)}", **PLAIN_TEXT)
        return axes
    if is_sweep:
        sweep = swept[kind][groups.index(group) if group else 0]
        title, key = sweep.title, comparisons.sweep(axes, sweep, styles)
        axes.set(xlabel=kind.removeprefix(_SWEEP), ylabel=panels.RATIO)
    elif kind == "differences":
        found = against_baseline(selection, groups[0])
        title = counted_title(groups[0], found)
        key = comparisons.differences(axes, found, rival_styles(selection))
        axes.set_xlabel(comparisons.difference_label(selection.baseline), **PLAIN_TEXT)
    else:
        title = f"{groups[0]}, {size_note(games)}" if panels.in_rows(styles) else groups[0]
        key = _by_size(axes, kind, games, styles)
    axes.set_title(title, **PLAIN_TEXT)
    for text in axes.legend(handles=key, fontsize="small").get_texts():
        text.set(**PLAIN_TEXT)
    return axes


def _by_size(axes: Axes, kind: str, games: list[Game], styles: Styles) -> list[Line2D]:
    painter, quantity = _KINDS[kind]
    key = painter(axes, games, styles)
    if kind == "time":
        panels.whole_decades(axes, styles)
    if panels.in_rows(styles) or kind == "guarantee":
        axes.set_xlabel(quantity)
    else:
        axes.set(xlabel=panels.SIZE, ylabel=quantity)
    return key
