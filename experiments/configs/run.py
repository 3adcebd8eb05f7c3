"""Runs the tasks of a config into a folder."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from experiments.configs.opening import ConfigLike
from experiments.configs.plan import Config, read_config
from experiments.configs.replay import storable
from experiments.running.runner import Tally, run_tasks
from experiments.running.store import FILE, Folder, open_store
from game.errors import InputError


def run_config(
    config: ConfigLike,
    out: Folder | None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    dry_run: bool = False,
    plugins: Iterable[str | os.PathLike[str]] = (),
    progress: Callable[[Tally], None] | None = None,
) -> Tally:
    """Run the games of a config, and store each result in a folder.

    Only the tasks that the folder lacks are run, so the same call resumes an interrupted run.
    docs/experiments.md describes configs.

    Parameters:
        config: The path of a TOML file, the name of a shipped config, such as "quick", or a dict
            with the file's keys. A dict's paths start at the working folder.
        out: The folder for the results. A dry run needs none.
        jobs: How many local worker processes to use. By default they fill the cores.
        scheduler: The address of a Dask scheduler, to use in place of local processes.
        dry_run: Whether only to check the config and count its tasks.
        plugins: Plugin files to add to the config's own. Even a dry run executes them all.
        progress: A function that is called with the `Tally` so far.

    Returns:
        A `Tally` of the tasks. A task that fails is counted there, and raises no error.

    Raises:
        InputError: The config is faulty. This is found before any work starts.

    >>> from pathlib import Path
    >>> _ = Path("three.toml").write_text('strategies = ["paper", "peel"]\\ngraphs = ["fano"]')
    >>> run_config("three.toml", "three", jobs=1)
    Tally(tasks=2, stored=0, ran=2, failed=0)
    >>> run_config({"strategies": ["paper", "peel"], "graphs": ["fano"]}, "three")
    Tally(tasks=2, stored=2, ran=0, failed=0)
    """
    if out is None and not dry_run:
        raise InputError("a run needs a folder for its results; give one as `out`")
    plan = read_config(config, plugins)
    tasks = [entry.task for entry in plan.entries]
    if out is None or dry_run:
        ids = {task.id for task in tasks}
        if out is None or not Path(out, FILE).exists():
            return Tally(len(ids), 0)
        with open_store(out) as store:
            return Tally(len(ids), len(store.finished(ids)))
    with open_store(out, write=True) as store:
        store.set_note("config", _note(plan, Path(out)))
        return run_tasks(
            tasks, store, jobs=jobs, threads=plan.threads, scheduler=scheduler, progress=progress
        )


def _note(plan: Config, folder: Path) -> dict[str, Any]:
    """What a report needs to know of the config."""
    return {
        "name": plan.name,
        "text": plan.text,
        "entries": [{"id": entry.task.id, **entry.labels} for entry in plan.entries],
        "arguments": {
            kind: {name: storable(words, folder) for name, words in named.items()}
            for kind, named in plan.words.items()
        },
        "aliases": plan.aliases,
    }
