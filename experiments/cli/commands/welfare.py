"""`maxmin welfare`."""

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from experiments.cli import completion, options
from experiments.cli.inputs import (
    input_file,
    load_graph,
    reading_options,
    show_sample,
    take_reading,
)
from experiments.cli.item_table import say_priced_items
from experiments.cli.output import notice, say, say_fields, say_json, say_table
from experiments.cli.paths import reads
from experiments.cli.plugins import plugin_option
from game.errors import InputError
from game.files.io.atomic_write import write_whole
from game.inputs.graph_like import looks_like_file, names_file
from game.market.amounts import DECIMAL_SIGNS, amount_text
from game.market.copied_values import CopiedValuations, top_values
from game.market.valuations import Valuations, describe_market

if TYPE_CHECKING:
    from solvers import Welfare

_SIGN = click.Choice(list(DECIMAL_SIGNS))


@click.command("welfare")
@click.argument("source", metavar="VALUES", shell_complete=completion.graphs)
@click.option(
    "--prices",
    "rules",
    multiple=True,
    shell_complete=completion.rules,
    metavar="NAME",
    help="auction, half, walrasian, search, optimal, or a rule of your own. Several, as in "
    "half,optimal, are compared.  [default: quick]",
)
@click.option(
    "--prices-file",
    metavar="FILE",
    shell_complete=completion.files,
    help="Your own prices: an item and its price a row.",
)
@click.option("--out", type=options.OutputFile(), help="Write the prices to this file, as CSV.")
@click.option(
    "--solver",
    type=click.Choice(["auto", "cpsat", "exhaustive"], case_sensitive=False),
    default="auto",
    help="How to find the worst σ.  [default: auto]",
)
@click.option("--decimal", type=_SIGN, help="The decimal sign in VALUES.  [default: detected]")
@click.option("--prices-decimal", type=_SIGN, help="The same for --prices-file.")
@reading_options()
@plugin_option
@options.budget_options
@options.json_option
def command(
    source: str,
    rules: tuple[str, ...],
    prices_file: str | None,
    prices_decimal: str | None,
    out: Path | None,
    as_json: bool,
    **settings: Any,
) -> int:
    """Price a market with values, and find its worst σ.

    VALUES is a graph file whose weights say what each buyer would pay for each item, or - for
    standard input. In a family, or a file with no weights, each edge is worth 1.
    """
    from game.files.per_item.prices import prices_bytes, read_prices
    from solvers import compare_prices, welfare
    from solvers.weighted.results import welfare_fields

    options.one_of(prices=rules or None, prices_file=prices_file)
    names = [name for text in rules for name in _rule_names(text)]
    if len(names) > 1 and out is not None:
        raise InputError("--out writes one list of prices; give one rule to --prices")
    if prices_decimal is not None and prices_file is None:
        raise InputError("--prices-decimal needs --prices-file")
    if source == prices_file == "-":
        raise InputError("only one file can come from standard input; name the other")
    reading = take_reading(settings)
    valuations = _load(source, settings["seed"], decimal=settings.pop("decimal"), **reading)
    if len(names) > 1:
        results, status = options.run_live(compare_prices, valuations, names, **settings)
        _say_comparison(valuations, results, as_json)
        show_sample(source, valuations, aside=as_json)
        return status

    prices: Any = names[0] if names else "quick"
    if prices_file is not None:
        file = input_file(prices_file, "--prices-file")
        top = max(top_values(valuations), default=Fraction(0))
        prices = read_prices(
            file, valuations.items, prices_decimal, reading["encoding"], notice, top
        )
    result, status = options.run_live(welfare, valuations, prices, **settings)
    if as_json:
        say_json(result.to_dict())
        _warn_if_unfinished(result)
    else:
        say_fields(welfare_fields(result))
        if isinstance(valuations, CopiedValuations):
            say_priced_items(result)
    show_sample(source, valuations, aside=as_json)
    if out is not None:
        write_whole(out, prices_bytes(result.prices))
    return status


def _rule_names(text: str) -> list[str]:
    """The rules in a list such as `half,search:patience=9,optimal`. Each must be known."""
    from solvers.weighted.max_player.rules import RULES

    names: list[str] = []
    for word in text.split(","):
        if names and ":" in names[-1] and not RULES.find(word):
            names[-1] += f",{word}"
        else:
            names.append(word.strip())
    if not RULES.find(text) and looks_like_file(text):
        raise InputError(f"{text!r} is no pricing rule; for prices in a file, give --prices-file")
    for name in names:
        RULES.parse(name)
    return names


def _load(source: str, seed: int, **reading: Any) -> Valuations:
    from game.files.per_item.copies import is_path
    from game.files.values import read_valuations
    from game.inputs.valuations_like import as_valuations

    if source != "-" and not names_file(source):
        return as_valuations(load_graph(source, seed, **reading))
    file = input_file(source, "the values")
    if is_path(reading["copies"]):
        reads(reading["copies"], "--copies")
    return read_valuations(file, notify=notice, **reading)


def _say_comparison(valuations: Valuations, results: "tuple[Welfare, ...]", as_json: bool) -> None:
    from solvers.weighted.results import comparison_table, market_counts

    if as_json:
        say_json(market_counts(valuations) | {"rules": [one.to_dict() for one in results]})
        for result in results:
            _warn_if_unfinished(result)
    else:
        say(describe_market(valuations))
        say_table(*comparison_table(results))


def _warn_if_unfinished(result: "Welfare") -> None:
    """In JSON, `optimal` is about the worst case, and could be taken to speak of the prices."""
    ceiling = result.best_possible
    if result.rule == "optimal" and ceiling is not None and ceiling > result.lower:
        notice(f"the search is unfinished; other prices may guarantee up to {amount_text(ceiling)}")
