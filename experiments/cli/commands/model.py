"""`maxmin model`."""

from pathlib import Path
from typing import Any

import click

from experiments.cli import options
from experiments.cli.inputs import graph_argument
from experiments.cli.orders import load_pi
from experiments.cli.output import live_count, say_fields, say_json
from game.graph import Graph


@click.command("model")
@graph_argument
@options.pi_options
@click.option("--out", type=options.OutputFile(), required=True, help="The file: .mps or .lp.")
@options.budget_options
@options.json_option
def command(
    graph: Graph, pi: str | None, pi_file: str | None, out: Path, as_json: bool, **settings: Any
) -> int:
    """Write the adversary's problem for your own solver.

    The model's maximum is the most items that can stay unsold under π. The time limit is for
    choosing π.
    """
    from solvers import order
    from solvers.min_player.mip.export import check_model_name, write_model
    from solvers.results import ranking_fields

    check_model_name(out)
    ranking, status = options.run_live(order, graph, load_pi(graph, pi, pi_file), **settings)
    with live_count("writing the model", "rows") as progress:
        write_model(graph, ranking.pi, out, progress=progress)
    if as_json:
        say_json(ranking.to_dict() | {"out": str(out)})
    else:
        meaning = f"{out}; the value of π is {len(graph.items):,} less its maximum"
        say_fields([*ranking_fields(ranking), ("model", meaning)])
    return status
