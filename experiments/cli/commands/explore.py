"""`maxmin explore`."""

import math
import threading
import webbrowser
from pathlib import PurePath

import click

from experiments.cli.inputs import with_graph
from experiments.cli.output import notice
from game.errors import InputError
from game.families.registry import FAMILIES
from game.graph import Graph


@click.command("explore")
@click.argument("source", metavar="[GRAPH]", default="figure1")
@with_graph
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="N",
    help="The port on 127.0.0.1; 0 picks a free one.  [default: 0]",
)
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@click.option(
    "--time-limit",
    type=float,
    default=10.0,
    metavar="SECONDS",
    help="The most time for one answer, which then has bounds.  [default: 10]",
)
def command(graph: Graph, port: int, no_browser: bool, time_limit: float) -> None:
    """Play the game in the browser.

    GRAPH is a file or a family of up to 48 a side, by default figure1. Ctrl-C ends the server.
    """
    from experiments.explore.graphs import fitting
    from experiments.explore.request import Setup
    from experiments.explore.server import Server
    from experiments.explore.warm_up import warm_up
    from solvers.max_player.strategies import STRATEGIES

    if not 0 < time_limit < math.inf:
        raise InputError(f"--time-limit must be a positive number of seconds, not {time_limit:g}")
    name = PurePath(click.get_current_context().params["source"]).name
    plugins = (registry.plugin(own) for registry in (FAMILIES, STRATEGIES) for own in registry)
    setup = Setup(fitting(graph), name, time_limit, tuple(filter(None, plugins)))
    try:
        server = Server(setup, port)
    except OSError as error:
        raise InputError(f"port {port}: {error.strerror}; --port 0 picks a free one") from None
    with server:
        print(server.address, flush=True)
        notice("the page is at the address above; Ctrl-C ends it")
        threading.Thread(target=warm_up, daemon=True).start()
        if not no_browser:  # In a thread, since opening may last as long as the browser does.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()
