"""`maxmin census`."""

from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

import click

from experiments.cli import completion, options
from experiments.cli.classes import class_options, take_class
from experiments.cli.output import say_fields, say_json
from experiments.cli.paths import reads, writes
from experiments.cli.running import runner_options, task_bar


@click.command("census")
@click.argument("n", type=int)
@class_options
@click.option(
    "--input",
    "stream",
    type=click.File("rb"),
    metavar="FILE",
    shell_complete=completion.files,
    help="Read graph6 from FILE, or - for a pipe, with the buyers as the first N vertices.",
)
@click.option(
    "--extend",
    is_flag=True,
    help="The input has N − 1 a side: add a buyer and its item in every way.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    shell_complete=completion.files,
    help="Keep finished parts here, to resume, with the hardest graphs and a table.",
)
@click.option(
    "--parts",
    type=click.IntRange(min=1),
    metavar="K",
    help="Split genbg's list into K tasks.  [default: by size]",
)
@runner_options
@options.json_option
def command(n: int, stream: IO[bytes] | None, as_json: bool, **settings: Any) -> None:
    """Count all graphs with N a side by their best value.

    Graphs come from nauty's genbg, one of each isomorphism class. N = 7 has 33 million and N = 8
    has 15 billion; regular graphs reach further.
    """
    from tqdm import tqdm

    from experiments.census import census
    from experiments.census.publish import COVERAGE, published_files
    from experiments.small_graphs.publish import fraction

    within = take_class(settings)
    if stream is not None and settings["out"]:
        reads(getattr(stream, "name", "-").replace("<stdin>", "-"), "--input")
        source = "extensions" if settings["extend"] else "input"
        for name in published_files(within, n, source):
            writes(settings["out"] / name, "--out")
    with (
        task_bar(resumable=bool(settings["out"]) and stream is None) as progress,
        ExitStack() as stack,
    ):
        if stream is not None:
            stream = stack.enter_context(tqdm.wrapattr(stream, "read", disable=None, delay=1))
        result = census(n, within, stream=stream, progress=progress, **settings)
    if as_json:
        say_json(result.to_dict())
        return
    fields = [
        ("class", f"{within}, {n} a side"),
        ("graphs", f"{result.graphs:,} ({COVERAGE[result.source]})"),
        ("perfectly matchable", f"{sum(result.values.values()):,}"),
        *((f"  best value {value}", f"{count:,}") for value, count in result.values.items()),
    ]
    if result.values:
        fields.append(("lowest ρ", fraction(min(result.values), n)))
        fields.append(("sparsest such graph", f"{result.hardest[0]} (graph6)"))
    if settings["out"]:
        fields.append(("table", str(settings["out"] / "table.md")))
    say_fields(fields)
