"""`maxmin compare`."""

import os
from itertools import pairwise
from typing import Any

import click

from experiments.cli import completion, options
from experiments.cli.inputs import graph_argument
from experiments.cli.orders import load_pi
from experiments.cli.output import say, say_json, say_table
from experiments.cli.plugins import use_plugins
from game.extension.registry import written_arguments
from game.families.registry import FAMILIES
from game.graph import Graph, counts, describe
from game.market.copies import stock_of
from game.wording import short


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Read `--pi a b` as `--pi a --pi b`, while the further words are strategies or lists."""
        words = [part for word in args for part in _split_plugin(word)]
        use_plugins(ctx, [path for flag, path in pairwise(words) if flag == "--plugin"])
        spread: list[str] = []
        for word in words:
            if spread[-2:-1] == ["--pi"] and _is_pi(word):
                spread.append("--pi")
            spread.append(word)
        ctx.allow_extra_args = True
        if (extra := super().parse_args(ctx, spread)) and not ctx.resilient_parsing:
            from solvers.max_player.strategies import STRATEGIES

            # One of the two bare words is the graph, and the other most likely a mistyped name.
            for word in (extra[0], ctx.params["source"]):
                if not FAMILIES.find(word) and not os.path.exists(word):  # noqa: PTH110
                    STRATEGIES.name_in(word)
            ctx.fail(f"Got unexpected extra argument ({extra[0]})")
        return []


def _split_plugin(word: str) -> list[str]:
    return word.split("=", 1) if word.startswith("--plugin=") else [word]


def _is_pi(word: str) -> bool:
    from solvers.max_player.strategies import STRATEGIES

    if (name := STRATEGIES.find(word)) is None:
        is_file = os.path.exists(word)  # noqa: PTH110
        return "," in word.partition(":")[0] and not word.startswith("-") and not is_file
    # A family may have the same name, as `hamiltonian` does. Then the parameters tell.
    keys = {key.lower() for key, _ in written_arguments(word)}
    return not FAMILIES.find(word) or keys <= set(STRATEGIES.parameters(name))


@click.command("compare", cls=_Command)
@graph_argument
@click.option(
    "--pi",
    multiple=True,
    metavar="NAME|LIST...",
    shell_complete=completion.strategies,
    help="Strategies, or orders such as 3,2,1.  [default: search, and the quick ones that apply]",
)
@options.together_option
@click.option("--ceiling", is_flag=True, help="Add optimal, and show each row's distance from it.")
@click.option(
    "--samples", type=click.IntRange(min=1), default=20, help="Orders drawn for random's mean."
)
@click.option("--arrivals", type=click.IntRange(min=1), default=200, help="Random σ for the mean.")
@options.solver_option
@options.budget_options
@options.json_option
def command(
    graph: Graph, pi: tuple[str, ...], ceiling: bool, as_json: bool, **settings: Any
) -> int:
    """Compare strategies on one graph."""
    from solvers.comparison import QUICK_STRATEGIES, compare
    from solvers.standings import remark, standings_table

    with_copies = ["demand"] if stock_of(graph).has_copies else []
    words = list(pi or [*QUICK_STRATEGIES, *with_copies, "search"])
    if ceiling and "optimal" not in map(str.lower, words):
        words.append("optimal")
    entries = [(word, load_pi(graph, word, None)) for word in words]
    named = [entry if isinstance(entry, str) else {short(word): entry} for word, entry in entries]
    rows, status = options.run_live(compare, graph, named, **settings)
    if not pi:
        rows = tuple(row for row in rows if row.samples or row.out_of_time)
    if as_json:
        say_json(counts(graph) | {"strategies": [row.to_dict() for row in rows]})
        return status
    say(describe(graph))
    say_table(*standings_table(rows))
    for row in rows:
        if text := remark(row):
            say(f"{row.strategy}: {text}")
    return status
