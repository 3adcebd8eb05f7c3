"""`maxmin hunt`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from experiments.cli import completion, options
from experiments.cli.classes import class_options, take_class
from experiments.cli.output import say_fields, say_json
from experiments.cli.plugins import plugin_option
from experiments.cli.running import runner_options, task_bar
from game.errors import InputError


@click.command("hunt")
@click.argument("n", type=int, default=8)
@class_options
@click.option(
    "--pi",
    default="optimal",
    metavar="NAME",
    shell_complete=completion.strategies,
    help="The strategy to defeat; random stands for the mean over all π.  [default: optimal]",
)
@click.option(
    "--symmetric",
    is_flag=True,
    help="Move among graphs with many twins and a large symmetry group, which suits N = 20 to 40.",
)
@click.option(
    "--weighted",
    is_flag=True,
    help="Search markets with values for one on which the best prices do badly. It suits N ≤ 6.",
)
@click.option(
    "--items", type=int, metavar="M", help="With --weighted: N buyers and M items.  [default: N]"
)
@click.option(
    "--time-limit",
    type=float,
    default=60.0,
    metavar="SECONDS",
    help="Search time, added up over the workers.  [default: 60]",
)
@click.option(
    "--confirm-limit",
    type=float,
    metavar="SECONDS",
    help="Time for each of up to three steps that settle and confirm the find.  "
    "[default: the time limit, and at least 10]",
)
@click.option(
    "--graphs",
    type=click.IntRange(min=1),
    metavar="K",
    help="Try K graphs in place of a time limit, which makes the hunt repeatable.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="hunt",
    metavar="DIR",
    shell_complete=completion.files,
    help="Keeps finished work, the finds and their table.  [default: hunt]",
)
@options.seed_option
@runner_options
@plugin_option
@options.json_option
def command(n: int, weighted: bool, items: int | None, as_json: bool, **settings: Any) -> int:
    """Search for a graph with N a side on which π does badly.

    By default N is 8 and π is the best order of all, so the ratio is ρ[G].
    """
    if weighted:
        return _hunt_weighted(n, n if items is None else items, as_json, settings)
    if items is not None:
        raise InputError("--items needs --weighted")
    from experiments.hunt.graphs.run import hunt

    with task_bar() as progress:
        find = hunt(n, take_class(settings), progress=progress, **settings)
    file = str(settings["out"] / f"{find.stem}.mtx")
    if as_json:
        answer = asdict(find) | {"class": find.within, "file": file}
        del answer["within"]
        say_json(answer)
        return 0
    say_fields(
        [
            ("class", f"{find.among}, {n} a side"),
            ("tried", f"{find.graphs:,} graphs in {find.cpu_seconds:,.0f} CPU seconds"),
            ("lowest found", find.outcome()),
            ("graph", f"{find.graph6} (graph6), {find.edges} edges"),
            ("hardest so far", file),
        ]
    )
    return 0


def _hunt_weighted(buyers: int, items: int, as_json: bool, settings: dict[str, Any]) -> int:
    from experiments.hunt.markets.run import hunt_weighted

    shared = {key: settings.pop(key) for key in ("out", "time_limit", "seed", "jobs", "scheduler")}
    markets = settings.pop("graphs")
    for name in settings:
        if click.get_current_context().get_parameter_source(name) != ParameterSource.DEFAULT:
            raise InputError(f"--{name.replace('_', '-')} is not for --weighted; leave it out")
    with task_bar() as progress:
        find = hunt_weighted(buyers, items, markets=markets, progress=progress, **shared)
    file = str(shared["out"] / find.file)
    if as_json:
        say_json(asdict(find) | {"file": file})
        return 0
    say_fields(
        [
            ("class", f"weighted, {buyers} buyers and {items} items"),
            ("tried", f"{find.markets:,} markets in {find.cpu_seconds:,.0f} CPU seconds"),
            ("lowest found", f"{find.ratio_text} under the best prices"),
            ("values by buyer", find.rows_text),
            ("hardest so far", file),
        ]
    )
    return 0
