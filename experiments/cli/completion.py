"""What a shell offers on Tab. Plugins are not run for it, so it knows the built-in names only."""

from collections.abc import Iterable
from pathlib import Path

import click
from click.shell_completion import CompletionItem

from game.families.registry import FAMILIES


def strategies(_ctx: click.Context, _option: click.Parameter, typed: str) -> list[CompletionItem]:
    from solvers.max_player.strategies import STRATEGIES

    return _starting_with(typed, STRATEGIES)


def rules(_ctx: click.Context, _option: click.Parameter, typed: str) -> list[CompletionItem]:
    from solvers.weighted.max_player.rules import RULES

    return _starting_with(typed, RULES)


def files(_ctx: click.Context, _option: click.Parameter, typed: str) -> list[CompletionItem]:
    return [CompletionItem(typed, type="file")]


def graphs(ctx: click.Context, option: click.Parameter, typed: str) -> list[CompletionItem]:
    """The families and the files that fit. Asked for files, a shell would drop the families."""
    families = _starting_with(typed, FAMILIES)
    if not families:
        return files(ctx, option, typed)
    return families + _starting_with(typed, sorted(path.name for path in Path().iterdir()))


def _starting_with(typed: str, names: Iterable[str]) -> list[CompletionItem]:
    return [CompletionItem(name) for name in names if name.startswith(typed)]
