"""What the commands print. Labels come from files, so all text passes through `printable`."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from game.wording import printable

if TYPE_CHECKING:
    from collections.abc import Callable

    from solvers.runtime.budget import Progress


def say(text: str = "") -> None:
    print(printable(text))


def notice(text: str) -> None:
    with suppress(OSError):
        print(f"maxmin: {printable(text)}", file=sys.stderr)


def say_json(answer: dict[str, Any]) -> None:
    print(json.dumps(answer))


def say_fields(fields: Iterable[tuple[str, str]]) -> None:
    """One line for each (name, text), with the texts aligned."""
    rows = list(fields)
    width = max(len(name) for name, _ in rows)
    for name, text in rows:
        say(f"{name:<{width}}  {text}")


def say_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    for column in zip(*cells, strict=True):
        # On a narrow terminal, columns of several words give way first.
        single = all(" " not in cell and len(cell) <= 16 for cell in column)
        table.add_column(Text(column[0]), overflow="fold", no_wrap=single)
    for row in cells[1:]:
        table.add_row(*map(Text, row))
    # A file or a pipe gets each row on one line, whatever the size of the terminal.
    console = Console(width=None if sys.stdout.isatty() else 10_000)
    with console.capture() as captured:  # rich itself would exit with 1 on a closed pipe.
        console.print(table)
    sys.stdout.write(captured.get())


@contextmanager
def live_bounds() -> "Iterator[Callable[[Progress], None] | None]":
    """A progress callback that keeps the bounds on one line of a terminal; None elsewhere."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(bar_format="{elapsed}  {desc}", delay=0.5, leave=False, miniters=0) as line:

        def show(progress: "Progress") -> None:
            text = f"{progress.stage}: between {progress.lower:,} and {progress.upper:,}"
            line.set_description_str(text, refresh=False)
            line.update(0)

        yield show
