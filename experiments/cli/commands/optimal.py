"""`maxmin optimal`."""

from typing import Any

import click

from experiments.cli import options
from experiments.cli.certificates import answer, certificate_option
from experiments.cli.inputs import graph_argument
from experiments.cli.output import say_fields, say_json
from game.graph import Graph, describe, share
from game.wording import listing


@click.command("optimal")
@graph_argument
@certificate_option
@options.budget_options
@options.json_option
def command(graph: Graph, as_json: bool, **settings: Any) -> int:
    """Find the best π of all, and so ρ[G].

    A certificate proves both sides: what this π guarantees, and that no π does better.
    """
    from solvers import optimal

    best, status, json, proved = answer(optimal, graph, **settings)
    if as_json:
        say_json(json)
        return status
    verdict = f"{best.ratio}" if best.optimal else "not settled"
    say_fields(
        [
            ("graph", describe(graph)),
            ("best π" if best.optimal else "best π found", listing(best.pi, most=40)),
            ("lower bound", f"it guarantees {share(best.lower, graph)}"),
            ("upper bound", f"no π guarantees more than {best.upper:,}"),
            ("ρ[G]", f"{verdict}, in {best.seconds:.2f} s"),
            *proved,
        ]
    )
    return status
