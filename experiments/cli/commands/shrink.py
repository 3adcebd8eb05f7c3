"""`maxmin shrink`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from experiments.cli import completion, options
from experiments.cli.inputs import graph_argument
from experiments.cli.orders import load_pi
from experiments.cli.output import say_fields, say_json
from game.display.picture import check_drawable, write_picture
from game.errors import InputError
from game.files.io.saving import ending
from game.files.writers import WRITERS
from game.formats import write_graph
from game.graph import Graph
from game.wording import listing

if TYPE_CHECKING:
    from solvers import Shrunk

_ENDINGS = (*WRITERS, "tsv", "xlsx")
_MOST_BUYERS_LISTED = 12


@click.command("shrink")
@graph_argument
@click.option(
    "--pi",
    metavar="NAME|LIST",
    shell_complete=completion.strategies,
    help="The strategy that does badly.  [default: paper]",
)
@click.option(
    "--pi-file",
    metavar="FILE",
    shell_complete=completion.files,
    help="Its order in a file, in place of --pi.",
)
@click.option(
    "--against",
    metavar="NAME|LIST",
    shell_complete=completion.strategies,
    help="Keep --pi's distance behind this strategy.",
)
@options.solver_option
@click.option("--out", type=options.OutputFile(), help="Write the smaller graph, as generate does.")
@options.draw_option
@options.budget_options
@options.json_option
def command(
    graph: Graph,
    pi: str | None,
    pi_file: str | None,
    against: str | None,
    out: Path | None,
    draw: Path | None,
    as_json: bool,
    **settings: Any,
) -> int:
    """Shrink a graph on which a strategy does badly.

    Vertices and edges are deleted while the strategy's ratio is no better than on GRAPH, or with
    --against while it trails the other by no less. Only exact values count.
    """
    from solvers import shrink
    from solvers.shrinking.results import shrunk_fields

    if draw is not None:
        check_drawable(Graph([], [], []), draw)  # The name only, since the size is not known yet.
    if out is not None and ending(out) not in _ENDINGS:
        raise InputError(f"cannot write a graph to {out}; end the name in .{', .'.join(_ENDINGS)}")
    strategy = load_pi(graph, pi, pi_file)
    rival = None if against is None else load_pi(graph, against, None)
    small, status = options.run_live(shrink, graph, strategy, against=rival, **settings)
    if as_json:
        say_json(small.to_dict())
    else:
        say_fields(shrunk_fields(small) + _game_fields(small))
    if out is not None:
        write_graph(small.graph, out)
    if draw is not None:
        write_picture(small.graph, draw, small.solution.pi, small.solution.sigma, _title(small))
    return status


def _game_fields(small: "Shrunk") -> list[tuple[str, str]]:
    """Enough to check a small counterexample by hand."""
    fields = []
    if len(small.graph.buyers) <= _MOST_BUYERS_LISTED:
        for place, (buyer, items) in enumerate(small.graph.to_dict().items()):
            fields.append(("" if place else "wants", f"{buyer}: {listing(items)}"))
    fields += [("π", listing(small.solution.pi)), ("worst σ", listing(small.solution.sigma))]
    return fields + ([("other π", listing(small.against.pi))] if small.against else [])


def _title(small: "Shrunk") -> str:
    title = f"{small.solution.strategy} sells {small.solution.upper} of {small.graph.max_matching}"
    rival = small.against
    return title if rival is None else f"{title}; {rival.strategy} sells {rival.upper}"
