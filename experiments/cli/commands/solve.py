"""`maxmin solve`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from experiments.cli import options
from experiments.cli.certificates import answer, certificate_option
from experiments.cli.inputs import graph_argument
from experiments.cli.item_table import save_items, say_items
from experiments.cli.orders import load_pi
from experiments.cli.output import say_fields, say_json
from game.compiled.jit import clock
from game.display.picture import check_drawable, write_picture
from game.files.io.saving import check_table_name
from game.graph import Graph, share
from game.market.copies import CopiedGraph, stock_of

if TYPE_CHECKING:
    from solvers import Solution

# Advice must not hold up the answer. It gets so many seconds, and at most this part of the limit.
_ADVICE_SECONDS, _ADVICE_SHARE = 1.0, 0.05
_MOST_EDGES_FOR_ADVICE = 200_000
# Where items have copies, `demand` is nearly always the best, so it gets most of that time.
_DEMAND_SHARE = 0.75


@click.command("solve")
@graph_argument
@options.pi_options
@options.solver_option
@certificate_option
@click.option(
    "--out", type=options.OutputFile(), help="Write a table by item: .csv, .tsv or .xlsx."
)
@options.draw_option
@options.budget_options
@options.json_option
def command(
    graph: Graph,
    pi: str | None,
    pi_file: str | None,
    out: Path | None,
    draw: Path | None,
    as_json: bool,
    **settings: Any,
) -> int:
    """Pick π and find the worst σ.

    GRAPH is a file, - for standard input, or a family such as fano or regular:n=300,d=3,seed=1.
    """
    from solvers import solve
    from solvers.results import solution_fields

    if draw is not None:
        check_drawable(graph, draw)
    if out is not None:
        check_table_name(out)
    for_advice = 0 if as_json else min(_ADVICE_SECONDS, _ADVICE_SHARE * settings["time_limit"])
    deadline = clock() + settings["time_limit"]
    settings["time_limit"] -= for_advice
    solution, status, json, proved = answer(solve, graph, load_pi(graph, pi, pi_file), **settings)
    if as_json:
        say_json(json)
    else:
        advice = [] if status else _advice(solution, deadline - clock(), settings)
        say_fields(solution_fields(solution) + proved + advice)
        if isinstance(graph, CopiedGraph):
            say_items(solution)
    if out is not None:
        save_items(solution, out)
    if draw is not None:
        write_picture(graph, draw, solution.pi, solution.sigma)
    return status


def _advice(
    solution: "Solution", seconds: float, settings: dict[str, Any]
) -> list[tuple[str, str]]:
    """The best cheap strategy, if it is sure to sell more than this π can be."""
    from solvers import solve

    graph, stock = solution.graph, stock_of(solution.graph)
    if solution.upper == graph.max_matching:
        return []
    names = ["peel", "paper"] if graph.edge_count <= _MOST_EDGES_FOR_ADVICE else []
    if stock.kinds.edge_count <= _MOST_EDGES_FOR_ADVICE:
        names = ["demand", *names, "degree"] if stock.has_copies else [*names, "degree"]
    deadline = clock() + min(seconds, _ADVICE_SECONDS)
    shared = {key: settings[key] for key in ("seed", "together")}
    rivals = []
    for done, name in enumerate(names):
        part = _DEMAND_SHARE if name == "demand" else 1 / (len(names) - done)
        limit = part * max(0.0, deadline - clock())
        rivals.append(solve(graph, name, time_limit=limit, **shared))
    best = max(rivals, key=lambda rival: rival.lower, default=None)
    if best is None or best.lower <= solution.upper:
        return []
    return [("better π", f"--pi {best.strategy} guarantees {share(best.lower, graph)}")]
