"""What the commands that run many tasks share: where to run them, and a progress bar."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

import click

from experiments.cli.notices import compiling_seconds
from experiments.cli.options import stacked
from experiments.cli.output import notice, progress_line

if TYPE_CHECKING:
    from experiments.running.runner import Tally

runner_options = stacked(
    click.option(
        "--jobs",
        type=click.IntRange(min=1),
        metavar="N",
        help="Local worker processes.  [default: enough for all cores]",
    ),
    click.option(
        "--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler, as tcp://HOST:8786."
    ),
)


@contextmanager
def task_bar(resumable: bool = True) -> "Iterator[Callable[[Tally], None]]":
    """A `progress` callback for `run_tasks`. It draws a bar if standard error is a terminal."""
    stack, bar, compiling = ExitStack(), None, 0.0

    def show(tally: "Tally") -> None:
        nonlocal bar, compiling
        if bar is None:
            line = progress_line(total=tally.tasks, initial=tally.stored, unit="task", smoothing=0)
            bar = stack.enter_context(line)
        if tally.failed:
            bar.set_postfix(failed=tally.failed, refresh=False)
        with bar.get_lock():
            before, compiling = compiling, compiling_seconds()
            if compiling > before:  # It says nothing about the time for the tasks that are left.
                bar.start_t += compiling - before
            bar.update(tally.stored + tally.ran + tally.failed - bar.n)

    try:
        with stack:
            yield show
    except KeyboardInterrupt:
        if resumable:
            notice("interrupted; finished tasks are stored, and the same command resumes")
        raise
