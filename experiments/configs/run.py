"""Runs the tasks of a config into a folder."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from experiments.configs.plan import read_config
from experiments.running.runner import Tally, run_tasks
from experiments.running.store import FILE, Folder, open_store
from game.errors import InputError


def run_config(
    config: str | os.PathLike[str],
    out: Folder | None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    dry_run: bool = False,
    plugins: Iterable[str | os.PathLike[str]] = (),
    progress: Callable[[Tally], None] | None = None,
) -> Tally:
    """Run the tasks of a config, a TOML file or a shipped name, that the folder `out` lacks.

    Work goes to `jobs` local processes, or to the Dask `scheduler`. `dry_run` only counts the
    tasks, and needs no folder. `plugins` adds files to the config's own; even a dry run executes
    them all. Raises `InputError` for a faulty config, before any work.

    >>> _ = Path("three.toml").write_text('strategies = ["paper", "peel"]\\ngraphs = ["fano"]')
    >>> run_config("three.toml", "three", jobs=1)
    Tally(tasks=2, stored=0, ran=2, failed=0)
    >>> run_config("three.toml", "three")
    Tally(tasks=2, stored=2, ran=0, failed=0)
    """
    if out is None and not dry_run:
        raise InputError("a run needs a folder for its results; give one with --out")
    plan = read_config(config, plugins)
    tasks = [entry.task for entry in plan.entries]
    if out is None or dry_run:
        ids = {task.id for task in tasks}
        if out is None or not Path(out, FILE).exists():
            return Tally(len(ids), 0)
        with open_store(out) as store:
            return Tally(len(ids), len(store.finished(ids)))
    entries = [{"id": entry.task.id, **entry.labels} for entry in plan.entries]
    with open_store(out, write=True) as store:
        store.set_note("config", {"name": plan.name, "text": plan.text, "entries": entries})
        return run_tasks(
            tasks, store, jobs=jobs, threads=plan.threads, scheduler=scheduler, progress=progress
        )
