"""`maxmin order`."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import click

from experiments.cli import options
from experiments.cli.certificates import answer, certificate_option
from experiments.cli.inputs import graph_argument
from experiments.cli.orders import load_pi
from experiments.cli.output import say_fields, say_json
from game.graph import Graph
from game.wording import listing


@click.command("order")
@graph_argument
@options.pi_options
@click.option("--details", is_flag=True, help="Show the strategy's working too.")
@click.option("--out", type=options.OutputFile(), help="Write π there, one item a line.")
@certificate_option
@options.budget_options
@options.json_option
def command(
    graph: Graph,
    pi: str | None,
    pi_file: str | None,
    details: bool,
    out: Path | None,
    as_json: bool,
    **settings: Any,
) -> int:
    """Pick π and state its proven guarantee, with no adversary."""
    from solvers import order
    from solvers.results import ranking_fields

    if out is not None:
        from game.files.io.saving import check_table_name

        check_table_name(out, ["json"])
    ranking, status, json, proved = answer(order, graph, load_pi(graph, pi, pi_file), **settings)
    if out is not None:
        from game.formats import write_order

        write_order(ranking.pi, out)
    if as_json:
        say_json(json | ({"details": ranking.details} if details else {}))
        return status
    say_fields(
        [
            *ranking_fields(ranking, most=40),
            *proved,
            *(_working(ranking.details) if details else ()),
        ]
    )
    return status


def _working(details: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """A line for each detail, or for each entry of one that holds lists or tables."""
    for name, value in details.items():
        entries = dict(enumerate(value, 1)) if isinstance(value, list) else value
        tables = isinstance(entries, dict) and any(isinstance(v, dict) for v in entries.values())
        lists = isinstance(value, dict) and any(isinstance(v, list) for v in value.values())
        if tables or lists:
            yield from ((f"{name} {key}", _text(entry)) for key, entry in entries.items())
        else:
            yield name, _text(value)


def _text(value: Any, nested: bool = False) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} = {_text(entry, True)}" for key, entry in value.items())
    if isinstance(value, list | tuple):
        text = listing([_text(entry, True) for entry in value])
        return f"({text})" if nested else text
    return str(value)
