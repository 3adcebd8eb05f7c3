"""`maxmin report`."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from experiments.cli import completion, options
from experiments.cli.output import notice, say, say_json, say_table
from game.errors import InputError


@click.command("report")
@click.argument("folder", metavar="DIR", shell_complete=completion.files)
@click.option(
    "--out",
    type=click.Path(file_okay=False),
    metavar="FOLDER",
    help="Where to write.  [default: DIR/report]",
)
@click.option("--brief", is_flag=True, help="Write only Markdown and CSV tables and PNG figures.")
@click.option(
    "--strategy",
    "strategies",
    multiple=True,
    metavar="NAME[=LABEL]",
    help="Show this strategy, perhaps under another label. Repeat it, in the order wanted.",
)
@click.option(
    "--group",
    "groups",
    multiple=True,
    metavar="NAME[=LABEL]",
    help="The same for groups of graphs.",
)
@click.option(
    "--baseline",
    metavar="NAME",
    help="The strategy that the others are set against.  [default: the first]",
)
@click.option(
    "--size", metavar="WIDTH[xHEIGHT]", help="Of each figure, in inches.  [default: 7 wide]"
)
@options.json_option
def command(
    folder: str,
    out: str | None,
    brief: bool,
    strategies: tuple[str, ...],
    groups: tuple[str, ...],
    baseline: str | None,
    size: str | None,
    as_json: bool,
) -> int:
    """Make tables, figures and a web page from a run.

    DIR is the --out folder of maxmin run, which may still be going. No plugin is run. The exit
    status is 1 if a task failed or a claim is false, and 2 if a stored row is damaged.
    """
    from experiments import read_results, write_report
    from experiments.report.selection import select
    from experiments.report.tables import overview, tables

    results = read_results(folder)
    known = {game["strategy"] for game in results.games} | results.aliases.keys()
    picks: dict[str, Any] = {
        "strategies": _labels(strategies, known),
        "baseline": baseline,
        "groups": _labels(groups, {game["group"] for game in results.games}),
    }
    files = write_report(folder, out, brief=brief, size=_inches(size), **picks)
    selection = select(results, **picks)
    if as_json:
        records = {table.name: table.records() for table in tables(selection)}
        say_json({"tables": records, "files": [str(path) for path in files]})
    else:
        for table in overview(selection):
            say_table(table.header, table.texts())
            say()
        say(replace(results, games=selection.games).outline())
        say(f"wrote {len(files):,} files to {out or Path(folder, 'report')}")
        for path in files:
            if path.name == "worst.md":
                say(f"{path} has a command that replays each worst game")
        if not brief:
            say(f"open {files[0].with_name('index.html')}")
    for warning in results.warnings():
        notice(warning)
    return 1 if not results.sound else 2 if results.damaged else 0


def _labels(words: tuple[str, ...], names: set[str]) -> dict[str, str] | None:
    """A name may hold `=` itself, as `regular:d=3` does, so the longest one that fits is taken."""
    labels = {}
    for word in words:
        fitting = (name for name in names if f"{word}=".lower().startswith(f"{name}=".lower()))
        name = max(fitting, key=lambda name: (len(name), word.startswith(name)), default=word)
        labels[name] = word[len(name) + 1 :] or name
    return labels or None


def _inches(size: str | None) -> list[float] | None:
    try:
        return None if size is None else [float(side) for side in re.split("[xX×]", size)]
    except ValueError:
        raise InputError(f"--size takes inches, as in 3.4 or 7x4, not {size!r}") from None
