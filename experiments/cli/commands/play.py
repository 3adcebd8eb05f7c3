"""`maxmin play`."""

from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import Any

import click

from experiments.cli import completion, options
from experiments.cli.inputs import graph_argument
from experiments.cli.orders import load_order, load_pi, typed_order
from experiments.cli.output import notice, say, say_json, say_table
from game.display.picture import check_drawable, write_picture
from game.errors import unknown_name
from game.graph import Graph, counts, share
from game.market.by_item import own_labels, sales_by_item, whole_items
from game.market.copies import CopiedGraph
from game.orders import to_order
from game.play.greedy import greedy
from game.wording import listing

_SIGMAS = ("given", "random", "worst")


@click.command("play")
@graph_argument
@options.pi_options_with("given")
@click.option(
    "--sigma",
    metavar="NAME|LIST",
    help="given, random or worst, or the buyers, as in 1,3,2.  [default: given]",
)
@click.option(
    "--sigma-file",
    metavar="FILE",
    shell_complete=completion.files,
    help="σ in a file: a buyer a line, earliest first.",
)
@options.draw_option
@options.budget_options
@options.json_option
def command(
    graph: Graph,
    pi: str | None,
    pi_file: str | None,
    sigma: str | None,
    sigma_file: str | None,
    draw: Path | None,
    as_json: bool,
    **settings: Any,
) -> int:
    """Show one greedy run, step by step.

    Figure 1 of the paper: maxmin play figure1 --pi 3,2,1 --sigma 1,3,2
    """
    from solvers import order, solve

    if draw is not None:
        check_drawable(graph, draw)
    ranking = load_pi(graph, pi, pi_file, default="given")
    arrivals = _arrivals(graph, sigma, sigma_file, settings["seed"])
    result: Any
    result, status = options.run_live(
        solve if arrivals is None else order, graph, ranking, **settings
    )
    if arrivals is None:
        arrivals = result.sigma
        if not result.optimal:
            notice(f"this σ is the worst found in time; none sells under {result.lower:,}")
    if draw is not None:
        write_picture(graph, draw, result.pi, arrivals)
    _show(graph, result.pi, arrivals, as_json)
    return status


def _arrivals(graph: Graph, sigma: str | None, file: str | None, seed: int) -> Sequence[str] | None:
    """None for the worst σ, which depends on π."""
    options.one_of(sigma=sigma, sigma_file=file)
    if file is not None:
        return load_order(file, graph.buyers, "--sigma-file")
    text = sigma or "given"
    match text.strip().lower():
        case "given":
            return graph.buyers
        case "random":
            return Random(seed).sample(graph.buyers, len(graph.buyers))
        case "worst":
            return None
    if (buyers := typed_order(text, graph.buyers)) is None:
        raise unknown_name("σ", text, _SIGMAS)
    to_order(buyers, graph.buyers, "σ", "buyer")  # Refuse a wrong label before the work.
    return buyers


def _show(graph: Graph, pi: Sequence[str], sigma: Sequence[str], as_json: bool) -> None:
    matching = greedy(graph, pi, sigma)
    sold = set(matching.values())
    unsold = [item for item in pi if item not in sold]
    if as_json:
        outcome = {"matching": matching, "sold": len(sold), "unsold": unsold}
        if isinstance(graph, CopiedGraph):
            outcome["by_item"] = sales_by_item(graph, sold)
        say_json(counts(graph) | {"pi": pi, "sigma": sigma} | outcome)
        return
    own, wants = own_labels(graph), whole_items(graph).to_dict()
    rank = {own[item]: place for place, item in reversed(list(enumerate(pi)))}
    steps = (
        (
            step,
            buyer,
            listing(sorted(wants[buyer], key=rank.__getitem__), 8),
            matching.get(buyer, "–"),
        )
        for step, buyer in enumerate(sigma, 1)
    )
    say_table(["step", "buyer", "wants, by π", "takes"], steps)
    say(f"Sold {share(len(sold), graph)}. Unsold: {listing(unsold)}.")
