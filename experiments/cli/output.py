"""What the commands print. Labels come from files, so all text passes through `printable`."""

import json
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import TYPE_CHECKING, Any

from game.wording import printable

if TYPE_CHECKING:
    from collections.abc import Callable

    from solvers.runtime.budget import Progress

# The seconds between two looks at the clock of a progress line.
_TICK_SECONDS = 0.5


def say(text: str = "") -> None:
    print(printable(text))


def notice(text: str) -> None:
    tqdm = getattr(sys.modules.get("tqdm"), "tqdm", None)  # Its lines must make way.
    with suppress(OSError), tqdm.external_write_mode(sys.stderr) if tqdm else nullcontext():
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
def progress_line(**settings: Any) -> Iterator[Any]:
    """A tqdm line on a terminal. Its clock runs even while the work reports nothing."""
    from tqdm import tqdm

    done = threading.Event()

    def tick() -> None:
        while not done.wait(_TICK_SECONDS):
            with line.get_lock():
                line.update(0)

    with tqdm(miniters=0, disable=None, **settings) as line:
        ticker = threading.Thread(target=tick, daemon=True)
        ticker.start()
        try:
            yield line
        finally:
            done.set()
            ticker.join()


def live_bounds() -> "AbstractContextManager[Callable[[Progress], None] | None]":
    """A progress callback that keeps the bounds on one line of a terminal; None elsewhere."""
    return _live(lambda now: f"{now.stage}: between {now.lower:,} and {now.upper:,}")


def live_count(
    stage: str, units: str
) -> "AbstractContextManager[Callable[[int, int], None] | None]":
    """The same for a callback that is given (done, most)."""
    return _live(lambda done, most: f"{stage}: {done:,} of at most {most:,} {units}")


@contextmanager
def _live(describe: "Callable[..., str]") -> "Iterator[Callable[..., None] | None]":
    if not sys.stderr.isatty():
        yield None
        return
    with progress_line(bar_format="{elapsed}  {desc}", delay=_TICK_SECONDS, leave=False) as line:

        def show(*progress: object) -> None:
            line.set_description_str(describe(*progress), refresh=False)
            line.update(0)

        yield show
