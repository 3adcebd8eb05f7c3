"""The GRAPH argument, and the options for reading it."""

import functools
import sys
from collections.abc import Callable
from typing import Any

import click

from experiments.cli.options import Command, stacked
from experiments.cli.output import notice, say
from experiments.cli.paths import reads
from experiments.cli.plugins import plugin_option
from game.errors import InputError
from game.families.registry import FAMILIES, build
from game.files.options import READING_OPTIONS, ReadingOption
from game.graph import Graph
from game.inputs.graph_like import names_file
from game.market.by_item import whole_items
from game.wording import listing, short


def reading_options(format_flag: str = "--format") -> Callable[[Command], Command]:
    """The flags that `take_reading` collects."""
    flags = {name: f"--{name}" for name in READING_OPTIONS} | {"format": format_flag}
    return stacked(
        click.option(
            "--swap", "read_swap", is_flag=True, help="Exchange the buyers and the items."
        ),
        *(_reading_option(name, flags[name], option) for name, option in READING_OPTIONS.items()),
    )


def _reading_option(name: str, flag: str, option: ReadingOption) -> Callable[[Any], Any]:
    if option.kind is bool:
        return click.option(f"{flag}/--no-{name}", f"read_{name}", default=None, help=option.help)
    kind = click.IntRange(min=1) if option.kind is int else option.kind
    return click.option(flag, f"read_{name}", metavar=option.metavar, type=kind, help=option.help)


def take_reading(options: dict[str, Any]) -> dict[str, Any]:
    """Remove `reading_options` from a command's settings, as keywords of `load_graph`."""
    return {name: options.pop(f"read_{name}") for name in ("swap", *READING_OPTIONS)}


def load_graph(
    source: str,
    seed: int = 0,
    *,
    swap: bool = False,
    notify: Callable[[str], None] = notice,
    **reading: Any,
) -> Graph:
    """The graph that a GRAPH argument names: `-`, a file, or else a family."""
    copies = reading.pop("copies", None)
    if _is_file(source):
        from game.formats import read_graph

        reads(source, "the graph")
        file = sys.stdin.buffer if source == "-" else source
        graph = read_graph(file, notify=notify, **reading)
    else:
        name, arguments = FAMILIES.parse(source, seed=seed)
        # An order file or a table of copies may need the encoding.
        _refuse(reading | {"encoding": None}, f"is for files, and {name} is a family")
        graph = build(name, arguments)
    graph = graph.swapped() if swap else graph
    if copies is None:
        return graph
    from game.files.per_item.copies import is_path
    from game.inputs.copies import with_copies

    if is_path(copies):
        reads(copies, "--copies")
    return with_copies(graph, copies, encoding=reading.get("encoding"), notify=notify)


def show_sample(source: str, graph: Graph) -> None:
    """Of a file, say what one buyer wants, so that a misread is plain at a glance."""
    graph = whole_items(graph)
    if _is_file(source) and graph.edge_count:
        buyer = int(graph.wants.sources()[0])
        items = [repr(short(graph.items[item], 40)) for item in graph.wants.of(buyer).tolist()]
        name = "standard input" if source == "-" else source
        wish = f"{short(graph.buyers[buyer], 40)!r} wants {listing(items, 6)}"
        say(f"As read from {name}, buyer {wish}.")


def graph_argument(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add GRAPH and the options for reading it. The command receives `graph`, a `Graph`."""
    return click.argument("source", metavar="GRAPH")(with_graph(command))


def graph_option(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add --graph and the options for reading it. The command receives a `Graph` or None."""
    option = click.option("--graph", "source", metavar="GRAPH", help="A file, - or a family.")
    return option(with_graph(command))


def with_graph(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options for reading, and turn the command's parameter `source` into `graph`."""

    @functools.wraps(command)
    def run(source: str | None, **options: Any) -> Any:
        reading = take_reading(options)
        if source is None:
            _refuse(reading | {"swap": reading["swap"] or None}, "needs --graph")
            return command(graph=None, **options)
        graph = load_graph(source, options.get("seed", 0), **reading)
        status = command(graph=graph, **options)
        if not options.get("as_json") and not options.get("as_csv"):
            show_sample(source, graph)
        return status

    return plugin_option(reading_options()(run))


def _is_file(source: str) -> bool:
    return source == "-" or names_file(source)


def _refuse(reading: dict[str, Any], reason: str) -> None:
    for name, value in reading.items():
        if value is not None:
            raise InputError(f"--{name} {reason}; leave it out")
