"""One panel of a run's figures, on the caller's own axes."""

from matplotlib.axes import Axes

from experiments.report.figures import panels
from experiments.report.figures.grids import CURVES_HEIGHT, ROW_HEIGHT, played_styles, size_note
from experiments.report.results import Results, read_results
from experiments.report.selection import Pick, select
from experiments.report.statistics import played, split
from experiments.running.store import Folder
from game.display.matplotlib_setup import PLAIN_TEXT, new_axes
from game.errors import InputError, unknown_name

_KINDS = {
    "ratio": (panels.ratios, panels.RATIO),
    "guarantee": (panels.guarantees, panels.RATIO),
    "time": (panels.times, panels.SECONDS),
    "wins": (panels.wins, ""),
}
_WIDTH = 5.5


def plot_run(
    run: Results | Folder,
    kind: str = "ratio",
    *,
    strategies: Pick = None,
    group: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw one figure of a run's report with matplotlib, in your own style.

    Parameters:
        run: A run's folder, or its `Results`.
        kind: The figure: "ratio", "guarantee", "time" or "wins".
        strategies: The strategies to show, in order. A dict also renames them.
        group: The group of graphs to show. If the run has several, only "wins" can do without it.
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
    if kind not in _KINDS:
        raise unknown_name("kind of plot", kind, _KINDS)
    selection = select(run if isinstance(run, Results) else read_results(run), strategies, group)
    games, styles = selection.games, played_styles(selection)
    groups = list(split(played(games), "group"))
    if not groups:
        raise InputError("none of these games has a result to plot")
    if len(groups) > 1 and kind != "wins":
        raise InputError(f"the run has several groups; give one of {groups} as group")

    rows = panels.in_rows(styles)
    axes = ax or new_axes((_WIDTH, 1.5 + max(CURVES_HEIGHT, ROW_HEIGHT * len(styles))))
    painter, quantity = _KINDS[kind]
    key = painter(axes, games, styles)
    if kind == "wins":
        return axes
    if kind == "time":
        panels.whole_decades(axes, styles)
    if rows or kind == "guarantee":
        axes.set_xlabel(quantity)
    else:
        axes.set(xlabel=panels.SIZE, ylabel=quantity)
    axes.set_title(f"{groups[0]}, {size_note(games)}" if rows else groups[0], **PLAIN_TEXT)
    for text in axes.legend(handles=key, fontsize="small").get_texts():
        text.set(**PLAIN_TEXT)
    return axes
