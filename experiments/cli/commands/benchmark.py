"""`maxmin benchmark`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from experiments.cli import completion, options
from experiments.cli.inputs import load_graph
from experiments.cli.output import notice, progress_line, say, say_json, say_table
from experiments.cli.paths import writes
from experiments.cli.plugins import plugin_option
from game.compiled.jit import stay_plain_for
from game.errors import InputError, unknown_name
from game.files.io.atomic_write import write_whole
from game.graph import Graph


@click.command("benchmark")
@click.argument("sources", metavar="[GRAPH | FOLDER]...", shell_complete=completion.files, nargs=-1)
@click.option(
    "--suite",
    default="adversary",
    metavar="NAME",
    help="adversary (the default), hard, dense, seats, small, certificates, optimal, ceiling, "
    "two-sided, search, adversary-methods, optimal-methods, search-methods, order, reading, "
    "start-up, page or welfare.",
)
@click.option(
    "--time-limit",
    type=click.FloatRange(min=0, min_open=True),
    default=10.0,
    metavar="SECONDS",
    help="For each measurement.  [default: 10]",
)
@click.option(
    "--threads",
    type=click.IntRange(min=1),
    default=1,
    metavar="N",
    help="For our own methods; baselines get one.  [default: 1]",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    shell_complete=completion.files,
    help="Also write SUITE.csv there, and for the adversary a plot.",
)
@plugin_option
@options.json_option
def command(
    sources: tuple[str, ...],
    suite: str,
    time_limit: float,
    threads: int,
    out: Path | None,
    as_json: bool,
) -> int:
    """Measure speed and memory against baselines.

    With no GRAPH, the suite's own families are used. The status is 1 if two methods disagree.
    """
    from experiments.benchmark import suites
    from game.files.io.text import csv_text

    if suite not in suites.SUITES:
        raise unknown_name("suite", suite, suites.SUITES)
    stay_plain_for(0)  # It measures the solvers as a long program has them.
    measure, families, summary = suites.SUITES[suite]
    graphs = dict(pair for source in sources or families for pair in _graphs(source))
    if sources and not graphs:
        raise InputError(f"{', '.join(sources)} holds no graph file")
    if out is not None:
        for name in (f"{suite}.csv", f"{suite}.png"):
            writes(out / name, "--out")
        out.mkdir(parents=True, exist_ok=True)
    rows: list[dict[str, Any]] = []
    with progress_line(unit=" runs", leave=False) as line:
        for row in measure(graphs, time_limit, threads):
            rows.append(row)
            line.update()
            if out is not None:
                text = csv_text([list(row), *map(_cells, rows)])
                write_whole(out / f"{suite}.csv", text.encode())
    if out is not None and suite == "adversary":
        write_whole(out / "adversary.png", suites.solved_against_time(rows, time_limit))
    wrong = suites.disagreements(rows)
    if as_json:
        say_json({"rows": rows, "disagreements": wrong})
    else:
        say_table(list(rows[0]), map(_cells, rows))
        for sentence in summary(rows):
            say(sentence)
    if wrong:
        notice(f"error: the methods disagree on {', '.join(wrong)}")
    return 1 if wrong else 0


def _graphs(source: str) -> Iterator[tuple[str, Graph]]:
    if not Path(source).is_dir():
        yield Path(source).name, _load(source)
        return
    for path in sorted(Path(source).iterdir()):
        try:
            if path.is_file():
                yield path.name, _load(str(path))
        except InputError as error:
            notice(f"skipped {error}")


def _load(source: str) -> Graph:
    try:
        return load_graph(source)
    except InputError as error:
        if "--" in str(error):
            error.args = (f"{error} (benchmark takes no such option; 'maxmin generate' converts)",)
        raise


def _cells(row: dict[str, Any]) -> list[object]:
    return [float(f"{cell:.3g}") if isinstance(cell, float) else cell for cell in row.values()]
