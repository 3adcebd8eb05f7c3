"""`maxmin solve`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from experiments.cli import options
from experiments.cli.certificates import answer, certificate_option
from experiments.cli.inputs import graph_argument
from experiments.cli.orders import load_pi
from experiments.cli.output import say_fields, say_json
from game.compiled.jit import clock
from game.display.picture import check_drawable, write_picture
from game.graph import Graph, share

if TYPE_CHECKING:
    from solvers import Solution

# Advice must not hold up the answer.
_ADVICE_SECONDS, _MOST_EDGES_FOR_ADVICE = 0.5, 200_000


@click.command("solve")
@graph_argument
@options.pi_options
@options.solver_option
@certificate_option
@options.draw_option
@options.budget_options
@options.json_option
def command(
    graph: Graph,
    pi: str | None,
    pi_file: str | None,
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
    deadline = clock() + settings["time_limit"]
    solution, status, json, proved = answer(solve, graph, load_pi(graph, pi, pi_file), **settings)
    if as_json:
        say_json(json)
    else:
        advice = [] if status else _advice(solution, deadline - clock())
        say_fields(solution_fields(solution) + proved + advice)
    if draw is not None:
        write_picture(graph, draw, solution.pi, solution.sigma)
    return status


def _advice(solution: "Solution", seconds: float) -> list[tuple[str, str]]:
    """A cheap strategy that is sure to sell more than this π can be, if there is one."""
    from solvers import order

    graph = solution.graph
    if solution.upper == graph.max_matching or graph.edge_count > _MOST_EDGES_FOR_ADVICE:
        return []
    limit = max(0.0, min(seconds, _ADVICE_SECONDS))
    rivals = [order(graph, name, time_limit=limit) for name in ("peel", "paper")]
    best = max(rivals, key=lambda ranking: ranking.guarantee)
    if best.guarantee <= solution.upper:
        return []
    return [("better π", f"--pi {best.strategy} guarantees {share(best.guarantee, graph)}")]
