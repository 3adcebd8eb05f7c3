"""The entry point: finds the command, and turns errors into one line and an exit status."""

import errno
import io
import os
import pkgutil
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from experiments.cli import commands
from experiments.cli.help import GroupedHelp, write_commands
from experiments.cli.notices import showing_notices
from experiments.cli.output import notice
from experiments.running import compiling
from game.compiled.jit import stay_plain_for
from game.errors import InputError, unknown_name, with_notes

# About what it costs to load compiled code, which a command on a tiny game is better off without.
_PLAIN_SECONDS = 0.5
_CLOSED_PIPE, _OWN_FAULT = 141, 70
# By command: the kernels that it usually needs, and those that it may. Workers share the compiling
# among themselves.
_KERNELS = {
    **dict.fromkeys(
        ("solve", "compare", "shrink", "explore"), (compiling.ADVERSARY, compiling.HARD_GRAPHS)
    ),
    **dict.fromkeys(("welfare", "prices"), (compiling.PRICES, ())),
    "optimal": (compiling.BEST_ORDER, compiling.ADVERSARY),
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            if ctx.resilient_parsing:  # The shell is completing a word.
                return None
            raise unknown_name("command", cmd_name, self.list_commands(ctx))
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        command.context_class = GroupedHelp
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        found = {name: self.get_command(ctx, name) for name in self.list_commands(ctx)}
        write_commands({name: one for name, one in found.items() if one}, formatter)

    def make_context(self, *arguments: Any, **settings: Any) -> click.Context:
        with _closed_pipe_as_status():  # --help and --version write from here.
            return super().make_context(*arguments, **settings)

    def invoke(self, ctx: click.Context) -> object:
        with _closed_pipe_as_status():
            status = super().invoke(ctx)
            sys.stdout.flush()
        return status


@contextmanager
def _closed_pipe_as_status() -> Iterator[None]:
    """click would turn a closed pipe into status 1, which here says that a claim is false."""
    try:
        yield
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        for stream in (sys.stdout, sys.stderr):  # Or Python's last flush would fail in turn.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise click.exceptions.Exit(_CLOSED_PIPE) from None


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports one as EINVAL, as it does a file's bad name."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="maxmin-greedy-matching")
@click.pass_context
def _maxmin(ctx: click.Context) -> None:
    """The max-min greedy matching game.

    A seller ranks the items (π), an adversary orders the buyers (σ), and each buyer takes the best
    free item that they want. Start with: maxmin solve fano
    """
    if kernels := _KERNELS.get(ctx.invoked_subcommand or ""):
        ctx.with_resource(compiling.with_helpers(*kernels))


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. The status is 0 answered, 1 a claim is false, 2 bad input, 130 interrupted."""
    status = _run(arguments)
    # Only the command itself may end the process, and not a program that calls it.
    if arguments is None and "solvers.runtime.background" in sys.modules:
        from solvers.runtime.background import leave_if_stuck

        leave_if_stuck(status)
    return status


def _run(arguments: Sequence[str] | None) -> int:
    if sys.stdout is None:
        return _CLOSED_PIPE
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a pipe or a file in its code page, which lacks most letters.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    stay_plain_for(_PLAIN_SECONDS)
    try:
        with showing_notices():
            return int(_maxmin.main(arguments, "maxmin", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
    except click.UsageError as error:
        path = error.ctx.command_path if error.ctx else "maxmin"
        notice(f"error: {' '.join(error.format_message().split())} See '{path} --help'.")
    except InputError as error:
        cause, *lines = with_notes(error)
        for line in (f"error: {cause}", *lines):
            notice(line)
    except (click.Abort, KeyboardInterrupt) as stop:
        if isinstance(stop.__cause__, EOFError):  # click takes any such error for Ctrl-D.
            return _own_fault(stop.__cause__)
        return 130
    except MemoryError:
        notice("error: out of memory")
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        notice(f"error: {place}{error.strerror or error}")
    except Exception as error:
        return _own_fault(error)
    finally:
        stay_plain_for(0)
    return 2


def _own_fault(error: BaseException) -> int:
    """Python's own status for this would be 1, which says that a claim is false."""
    traceback.print_exception(error)
    notice("this is a fault of maxmin; please report it, with the lines above")
    return _OWN_FAULT
