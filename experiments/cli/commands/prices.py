"""`maxmin prices`."""

from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from experiments.cli import options
from experiments.cli.inputs import graph_argument
from experiments.cli.orders import load_pi
from experiments.cli.output import notice, say, say_json, say_table
from game.files.io.saving import check_table_name, save_table
from game.files.io.text import csv_text
from game.graph import Graph, share
from game.market.by_item import own_labels
from game.play.posted_prices import price_list, prices_by_item


@click.command("prices")
@graph_argument
@options.pi_options
@click.option("--csv", "as_csv", is_flag=True, help="Write CSV to standard output.")
@click.option("--out", type=options.OutputFile(), help="Write a .csv, .tsv or .xlsx file too.")
@options.solver_option
@options.budget_options
@options.json_option
def command(
    graph: Graph,
    pi: str | None,
    pi_file: str | None,
    as_csv: bool,
    out: Path | None,
    as_json: bool,
    **settings: Any,
) -> int:
    """Turn π into prices, and state their guaranteed welfare."""
    from solvers import solve

    options.one_of(csv=as_csv or None, json=as_json or None)
    if out is not None:
        check_table_name(out)
    solution, status = options.run_live(solve, graph, load_pi(graph, pi, pi_file), **settings)
    if (by_item := prices_by_item(graph, solution.pi)) is None:
        prices = shown = price_list(solution.pi)
    else:
        own = own_labels(graph)
        prices, shown = {copy: by_item[own[copy]] for copy in solution.pi}, by_item
    rows: list[tuple[str, str | Decimal]] = [("item", "price"), *prices.items()]
    if out is not None:
        save_table(out, rows)
    welfare = f"Whatever the arrival order, the welfare is at least {share(solution.lower, graph)}."
    if as_json:
        listed = {item: float(price) for item, price in prices.items()}
        say_json(solution.to_dict() | {"prices": listed, "welfare": solution.lower})
    elif as_csv:
        click.echo(csv_text(rows), nl=False)
        notice(welfare)
    else:
        say_table(["item", "price"], shown.items())
        say(welfare)
        if by_item is None:
            say(
                "This π gives an item's copies several prices. With --pi demand, each item has one."
            )
    return status
