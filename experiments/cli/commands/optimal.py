"""`maxmin optimal`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from experiments.cli import options
from experiments.cli.certificates import answer, certificate_option
from experiments.cli.inputs import graph_argument
from experiments.cli.output import say_fields, say_json
from game.display.picture import check_drawable, write_picture
from game.graph import Graph, describe, share
from game.market.by_item import pi_text

if TYPE_CHECKING:
    from solvers import Optimum


@click.command("optimal")
@graph_argument
@options.together_option
@certificate_option
@options.draw_option
@options.budget_options
@options.json_option
def command(graph: Graph, draw: Path | None, as_json: bool, **settings: Any) -> int:
    """Find the best π of all, and so ρ[G].

    A certificate proves both sides: what this π guarantees, and that no π does better.
    """
    from solvers import optimal

    if draw is not None:
        check_drawable(graph, draw)
    best, status, json, proved = answer(optimal, graph, **settings)
    if as_json:
        say_json(json)
    else:
        say_fields(_fields(best) + proved)
    if draw is not None:
        write_picture(graph, draw, best.pi, best.sigma)
    return status


def _fields(best: "Optimum") -> list[tuple[str, str]]:
    graph = best.graph
    verdict = f"{best.ratio}" if best.optimal else "not settled"
    what = "ranking" if best.together else "π"
    return [
        ("graph", describe(graph)),
        (f"best {what}{'' if best.optimal else ' found'}", pi_text(graph, best.pi, most=40)),
        ("lower bound", f"it guarantees {share(best.lower, graph)}"),
        ("upper bound", f"no {what} guarantees more than {best.upper:,}"),
        ("ratio" if best.together else "ρ[G]", f"{verdict}, in {best.seconds:.2f} s"),
    ]
