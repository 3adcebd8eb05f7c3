"""`--plugin`, for every command that takes a strategy or a family."""

from collections.abc import Sequence
from typing import Any

import click

from experiments.cli import completion
from experiments.cli.paths import reads
from game.extension.plugins import Plugin, loaded

PLUGIN_HELP = "A Python file with your own strategies and families; it is run. Repeatable."


def use_plugins(ctx: click.Context, paths: Sequence[str]) -> None:
    """Load the files, once, for as long as the command lasts."""
    if __name__ not in ctx.meta and not ctx.resilient_parsing:  # A Tab must run no code.
        ctx.meta[__name__] = paths
        for path in paths:
            reads(path, "--plugin")
        # On the root, which is closed even if the command's own arguments are refused.
        ctx.find_root().with_resource(loaded(map(Plugin.read, paths)))


def _callback(ctx: click.Context, _parameter: Any, paths: Sequence[str]) -> None:
    use_plugins(ctx, paths)


plugin_option = click.option(
    "--plugin",
    multiple=True,
    metavar="FILE",
    shell_complete=completion.files,
    expose_value=False,
    callback=_callback,
    help=PLUGIN_HELP,
)
