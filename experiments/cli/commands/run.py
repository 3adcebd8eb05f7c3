"""`maxmin run`."""

import sys
import warnings
from dataclasses import asdict
from pathlib import Path

import click

from experiments.cli import completion, options
from experiments.cli.output import notice, say, say_json, say_table
from experiments.cli.plugins import PLUGIN_HELP
from experiments.cli.running import runner_options, task_bar
from game.wording import command_line


@click.command("run")
@click.argument("config", shell_complete=completion.files)
@click.option(
    "--out",
    type=click.Path(file_okay=False),
    metavar="DIR",
    shell_complete=completion.files,
    help="Folder for the results.  [default: runs/NAME, after the config]",
)
@runner_options
@click.option("--dry-run", is_flag=True, help="Check the config and count its tasks.")
@click.option("--show", is_flag=True, help="Print the config, to copy a shipped one.")
@click.option(
    "--plugin",
    "plugins",
    multiple=True,
    metavar="FILE",
    shell_complete=completion.files,
    help=PLUGIN_HELP,
)
@options.json_option
def command(
    config: str,
    out: str | None,
    jobs: int | None,
    scheduler: str | None,
    dry_run: bool,
    show: bool,
    plugins: tuple[str, ...],
    as_json: bool,
) -> int:
    """Run an experiment config, or resume it.

    CONFIG is a TOML file, or a shipped config: quick, strategies or paper. To write your own,
    start with: maxmin run quick --show > mine.toml

    A config with plugins runs their code, even under --dry-run.

    The exit status is 1 if a task failed or a claim is false.
    """
    from experiments import read_results, run_config
    from experiments.configs.shipped import find_config

    options.one_of(jobs=jobs, scheduler=scheduler)
    if show:
        options.one_of(show=True, out=out, dry_run=dry_run or None, json=as_json or None)
        sys.stdout.buffer.write(find_config(config).read_bytes())
        return 0
    out = str(Path("runs", find_config(config).stem)) if out is None else out
    with task_bar() as progress, warnings.catch_warnings():
        # What a reader dropped or guessed.
        warnings.showwarning = lambda message, *_, **__: notice(str(message))
        tally = run_config(
            config,
            out,
            jobs=jobs,
            scheduler=scheduler,
            dry_run=dry_run,
            plugins=plugins,
            progress=progress,
        )
    counted = f"tasks: {tally.tasks:,}, of which {tally.stored:,} already stored"
    if dry_run:
        if as_json:
            say_json(asdict(tally))
        else:
            say(f"{counted}, {tally.tasks - tally.stored:,} to run")
        return 0
    results = read_results(out)
    if as_json:
        say_json(asdict(tally) | {"claims": results.claims})
    else:
        if results.claims:
            columns = ("source", "computed", "evidence", "verdict")
            say_table(columns, ([claim[key] for key in columns] for claim in results.claims))
            say()
        say(f"{counted}, {tally.ran:,} run, {tally.failed:,} failed")
        say(results.outline())
        say(f"next: {command_line(['maxmin', 'report', out])}")
    for warning in results.warnings():
        notice(warning)
    return 0 if results.sound else 1
