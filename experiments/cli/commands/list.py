"""`maxmin list`."""

from typing import Any

import click

from experiments.cli import options
from experiments.cli.output import say, say_json, say_table
from experiments.cli.plugins import plugin_option
from game.extension.registry import Registry
from game.families.registry import FAMILIES
from game.formats import FORMATS


@click.command("list")
@click.argument(
    "kind", type=click.Choice(["families", "strategies", "formats", "prices"]), required=False
)
@plugin_option
@options.json_option
def command(kind: str | None, as_json: bool) -> None:
    """List the families, strategies, formats and pricing rules."""
    registries: dict[str, Registry[Any]] = {"families": FAMILIES}
    if kind in (None, "strategies"):
        from solvers.max_player.strategies import STRATEGIES

        registries["strategies"] = STRATEGIES
    registries["formats"] = FORMATS
    if kind in (None, "prices"):
        from solvers.weighted.max_player.rules import RULES

        registries["prices"] = RULES
    entries = {
        title: [
            {"name": name, "usage": registry.usage(name), "summary": registry.summary(name)}
            for name in registry
        ]
        for title, registry in registries.items()
        if kind in (None, title)
    }
    if as_json:
        say_json(entries)
        return
    for title, rows in entries.items():
        say_table([title, ""], ([row["usage"], row["summary"]] for row in rows))
        say()
