"""`maxmin explore`."""

import math
import os
import threading
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING

import click

from experiments.cli import completion
from experiments.cli.inputs import with_graph
from experiments.cli.output import notice
from game.errors import InputError
from game.families.registry import FAMILIES
from game.graph import Graph

if TYPE_CHECKING:
    from experiments.explore.graphs import Opening
    from experiments.explore.request import Setup
    from experiments.explore.server import Server

# Most first moves change its value, whereas on Figure 1 every π has the same.
FIRST_GRAPH = "tight-regular:d=3"
# The same on every machine, so that one person's link opens on another's server.
USUAL_PORT = 8743


@click.command("explore")
@click.argument("source", metavar="[GRAPH]", default=FIRST_GRAPH, shell_complete=completion.graphs)
@with_graph
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help=f"The port on 127.0.0.1; 0 picks a free one.  [default: {USUAL_PORT}, if it is free]",
)
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@click.option(
    "--time-limit",
    type=float,
    default=10.0,
    metavar="SECONDS",
    help="The most time for one answer, which then has bounds.  [default: 10]",
)
def command(graph: Graph, port: int | None, no_browser: bool, time_limit: float) -> None:
    """Play the game in the browser.

    GRAPH is a file, a certificate or a family, of up to 48 a side. Ctrl-C ends the server.
    """
    from experiments.explore.request import Setup
    from experiments.explore.warm_up import warm_up
    from solvers.max_player.strategies import STRATEGIES

    if not 0 < time_limit < math.inf:
        raise InputError(f"--time-limit must be a positive number of seconds, not {time_limit:g}")
    plugins = (registry.plugin(own) for registry in (FAMILIES, STRATEGIES) for own in registry)
    setup = Setup(_opening(graph), time_limit, tuple(filter(None, plugins)))
    with _listening(setup, port) as server:
        print(server.address, flush=True)
        notice("the page is at the address above; Ctrl-C ends it")
        threading.Thread(target=warm_up, daemon=True).start()
        if not no_browser:  # In a thread, since opening may last as long as the browser does.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()


def _opening(graph: Graph) -> "Opening":
    from experiments.explore.graphs import Opening, fitting, with_certified_orders

    given = click.get_current_context().params
    path = Path(given["source"])
    opening = Opening(path.name, fitting(graph))
    # A pipe cannot be read again, and these two options make a graph that the orders are not of.
    is_file = given["source"] != "-" and os.path.isfile(path)  # noqa: PTH113
    if not is_file or given["read_swap"] or given["read_copies"] is not None:
        return opening
    return with_certified_orders(opening, path.read_bytes())


def _listening(setup: "Setup", port: int | None) -> "Server":
    from experiments.explore.server import Server

    try:
        return Server(setup, USUAL_PORT if port is None else port)
    except OSError as error:
        if port is not None:
            raise InputError(f"port {port}: {error.strerror}; --port 0 picks a free one") from None
    notice(f"port {USUAL_PORT} is taken, so links made here will name another")
    return _listening(setup, 0)
