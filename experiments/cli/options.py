"""Options that several commands share, and running a solver under them."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from experiments.cli import completion
from experiments.cli.output import live_bounds, notice
from experiments.cli.paths import OutputFile as OutputFile
from game.errors import InputError
from game.limits import usable_cores

Command = TypeVar("Command", bound=Callable[..., Any])
Result = TypeVar("Result")

INTERRUPTED = 130


def stacked(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """One decorator that adds all of `options`, in this order."""

    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


json_option = click.option(
    "--json", "as_json", is_flag=True, help="Write one JSON object to standard output."
)
draw_option = click.option(
    "--draw", type=OutputFile(), metavar="FILE", help="Draw the game to an .svg, .png or .pdf file."
)
seed_option = click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="Seed of all random choices, also of a family that names none.  [default: 0]",
)
budget_options = stacked(
    click.option(
        "--time-limit",
        type=click.FloatRange(min=0),
        default=60.0,
        metavar="SECONDS",
        help="Stop with bounds after this long; 'inf' for never.  [default: 60]",
    ),
    seed_option,
    click.option(
        "--threads",
        type=click.IntRange(min=1),
        default=usable_cores,
        metavar="N",
        help="Threads to use; 1 makes a run repeatable.  [default: all cores]",
    ),
)


together_option = click.option(
    "--together", is_flag=True, help="Keep each item's copies side by side in π."
)


def pi_options_with(default: str) -> Callable[[Command], Command]:
    text = f"A strategy from 'maxmin list', or the items, as in 3,2,1.  [default: {default}]"
    return stacked(
        click.option("--pi", metavar="NAME|LIST", help=text, shell_complete=completion.strategies),
        click.option(
            "--pi-file",
            metavar="FILE",
            shell_complete=completion.files,
            help="π in a file: an item a line, highest first.",
        ),
        together_option,
    )


pi_options = pi_options_with("paper")
solver_option = click.option(
    "--solver",
    type=click.Choice(["auto", "cpsat", "ilp", "exhaustive", "heuristic"], case_sensitive=False),
    default="auto",
    help="How to find the worst σ.  [default: auto]",
)


def one_of(**given: object) -> None:
    """Refuse options that exclude each other."""
    used = [f"--{name.replace('_', '-')}" for name, value in given.items() if value is not None]
    if len(used) > 1:
        raise InputError(f"{' and '.join(used)} exclude each other; give one")


def run_live(
    function: Callable[..., Result], *arguments: Any, **settings: Any
) -> tuple[Result, int]:
    """Call a library function with live bounds. Returns its result and the exit status.

    After Ctrl-C the result is the best so far.
    """
    from solvers.runtime.budget import Interrupted

    try:
        with live_bounds() as progress:
            return function(*arguments, progress=progress, **settings), 0
    except Interrupted as interruption:
        notice("interrupted; this is the best so far")
        return interruption.result, INTERRUPTED
