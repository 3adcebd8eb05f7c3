"""`maxmin generate`."""

import sys
from pathlib import Path
from typing import Any

import click

from experiments.cli import completion, options
from experiments.cli.inputs import load_graph, reading_options, show_sample, take_reading
from experiments.cli.output import notice, say, say_json
from experiments.cli.plugins import plugin_option
from game.errors import InputError
from game.files.writers import WRITERS, graph_bytes
from game.formats import write_graph

# Here --format is taken by the file that is written.
_READ_AS = "--read-as"


@click.command("generate")
@click.argument("family", shell_complete=completion.graphs)
@click.option("--out", type=options.OutputFile(), help="The file.  [default: standard output]")
@click.option(
    "--format",
    "kind",
    type=click.Choice(list(WRITERS), case_sensitive=False),
    help="The format to write.  [default: as the name ends, or mtx on standard output]",
)
@reading_options(_READ_AS)
@options.seed_option
@plugin_option
@options.json_option
def command(
    family: str, out: Path | None, kind: str | None, seed: int, as_json: bool, **reading: Any
) -> None:
    """Write a family's graph, or convert a graph file.

    FAMILY is a name from 'maxmin list', such as regular:n=300,d=3, or a graph file to convert.
    """
    to_terminal = out is None or str(out) == "-"
    if to_terminal and as_json:
        raise InputError("--json needs --out; --format json writes the graph itself as JSON")
    try:
        graph = load_graph(
            family, seed, notify=lambda text: notice(_reworded(text)), **take_reading(reading)
        )
    except InputError as error:
        error.args = (_reworded(str(error)),)
        raise
    if out is None or to_terminal:
        sys.stdout.buffer.write(graph_bytes(graph, kind or "mtx"))
        show_sample(family, graph, aside=True)
        return
    write_graph(graph, out, kind)
    sizes = {"buyers": len(graph.buyers), "items": len(graph.items), "edges": graph.edge_count}
    if as_json:
        say_json(sizes | {"max_matching": graph.max_matching, "out": str(out)})
    else:
        say(f"Wrote {out}: {', '.join(f'{count:,} {name}' for name, count in sizes.items())}")
    show_sample(family, graph, aside=as_json)


def _reworded(message: str) -> str:
    return message.replace("--format", _READ_AS)
