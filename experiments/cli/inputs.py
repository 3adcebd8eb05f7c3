"""The GRAPH argument, and the options for reading it."""

import functools
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from experiments.cli import completion
from experiments.cli.options import Command, stacked
from experiments.cli.output import notice, say
from experiments.cli.paths import reads
from experiments.cli.plugins import plugin_option
from game.errors import InputError
from game.families.registry import FAMILIES, build
from game.files.options import READING_OPTIONS, ReadingOption, flag
from game.graph import Graph
from game.inputs.graph_like import names_file
from game.market.by_item import whole_items
from game.wording import listing, short

if TYPE_CHECKING:
    from game.market.valuations import Valuations

# These say outright who the buyers and the items are, so nothing about them is a guess.
_UNGUESSED = ("mtx", "konect", "preflib", "certificate")
_FORMAT, _CERTIFIED_PI = f"{__name__}.format", f"{__name__}.pi"  # Keys in click's context.


def reading_options(format_flag: str = "--format") -> Callable[[Command], Command]:
    """The flags that `take_reading` collects."""
    flags = {name: flag(name) for name in READING_OPTIONS} | {"format": format_flag}
    return stacked(
        click.option(
            "--swap", "read_swap", is_flag=True, help="Exchange the buyers and the items."
        ),
        *(_reading_option(name, flags[name], option) for name, option in READING_OPTIONS.items()),
    )


def _reading_option(name: str, typed: str, option: ReadingOption) -> Callable[[Any], Any]:
    if option.kind is bool:
        return click.option(f"{typed}/--no-{name}", f"read_{name}", default=None, help=option.help)
    kind = click.IntRange(min=1) if option.kind is int else option.kind
    complete = completion.files if name == "copies" else None
    return click.option(
        typed,
        f"read_{name}",
        metavar=option.metavar,
        type=kind,
        help=option.help,
        shell_complete=complete,
    )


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
        graph = _read(source, notify, keeps_items=not swap and copies is None, **reading)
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


def _read(
    source: str,
    notify: Callable[[str], None],
    keeps_items: bool,
    encoding: str | None = None,
    **reading: Any,
) -> Graph:
    from game.files.dispatch import read_source
    from game.files.graphs import certificate
    from game.files.io.input_file import opened

    found = click.get_current_context().meta
    with opened(input_file(source, "the graph"), encoding, notify) as file:
        graph = read_source(file, **reading)
        found[_FORMAT] = file.format
        if file.format == "certificate" and keeps_items:
            found[_CERTIFIED_PI] = certificate.contents(file).pi
    return graph


def input_file(path: str, role: str) -> str | BinaryIO:
    """The path, or standard input for `-`. No output may then overwrite it."""
    reads(path, role)
    return sys.stdin.buffer if path == "-" else path


def certified_pi() -> list[str] | None:
    """The π that came with this command's GRAPH, if that was a certificate."""
    return click.get_current_context().meta.get(_CERTIFIED_PI)


def show_sample(source: str, market: "Graph | Valuations", aside: bool = False) -> None:
    """Of a file, say what one buyer wants, so that a misread is plain at a glance.

    It is said `aside`, on standard error, where the output is for a program.
    """
    if not _is_file(source) or not (wish := sample(market)):
        return
    text = f"As read from {'standard input' if source == '-' else source}, buyer {wish}."
    if not aside:
        say(text)
    elif click.get_current_context().meta.get(_FORMAT) not in _UNGUESSED:
        notice(text)


def sample(market: "Graph | Valuations") -> str | None:
    """What the first buyer with an edge wants."""
    market = getattr(market, "kinds", market)  # Values as they were read, without copies.
    graph = whole_items(market) if isinstance(market, Graph) else market.graph
    if not graph.edge_count:
        return None
    buyer = int(graph.wants.sources()[0])
    wanted = graph.wants.of(buyer).tolist()
    items = [repr(short(graph.items[item], 40)) for item in wanted]
    if not isinstance(market, Graph):
        from game.market.amounts import amount_text

        values = (amount_text(market.rows[buyer][item] * market.unit) for item in wanted)
        items = [f"{item} for {short(value)}" for item, value in zip(items, values, strict=True)]
    return f"{short(graph.buyers[buyer], 40)!r} wants {listing(items, 6)}"


def graph_argument(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add GRAPH and the options for reading it. The command receives `graph`, a `Graph`."""
    source = click.argument("source", metavar="GRAPH", shell_complete=completion.graphs)
    return source(with_graph(command))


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
        show_sample(source, graph, aside=bool(options.get("as_json") or options.get("as_csv")))
        return status

    return plugin_option(reading_options()(run))


def _is_file(source: str) -> bool:
    return source == "-" or names_file(source)


def _refuse(reading: dict[str, Any], reason: str) -> None:
    for name, value in reading.items():
        if value is not None:
            raise InputError(f"{flag(name)} {reason}; leave it out")
