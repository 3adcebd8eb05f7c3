"""Runs the tasks that a folder does not hold yet, on local processes or on Dask.

A new kind of work needs only a module-level function that takes and returns JSON values::

    def count(n: int, shard: int) -> dict[str, Any]: ...

    tasks = [Task("count", count, {"n": 7, "shard": shard}) for shard in range(64)]
    with open_store(folder, write=True) as store:
        tally = run_tasks(tasks, store, jobs=2)
    results = {row.id: row.result for row in read_rows(folder, "count")}  # None if it failed

Say in `validation` what a result of that kind holds. Commands get `--jobs`, `--scheduler` and a
progress bar from `experiments.cli.running`.
"""

from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, replace

from experiments.running.cluster import run_on_dask
from experiments.running.store import Store
from experiments.running.tasks import Task
from experiments.running.workers import run_locally
from game.errors import InputError
from game.limits import usable_cores


@dataclass(frozen=True)
class Tally:
    """A count of the tasks of a run.

    Attributes:
        tasks: How many there are in all.
        stored: How many already had a result before the run.
        ran: How many this run finished.
        failed: How many failed in this run.

    >>> from experiments import run_config
    >>> run_config("quick", None, dry_run=True)
    Tally(tasks=108, stored=0, ran=0, failed=0)
    """

    tasks: int
    stored: int
    ran: int = 0
    failed: int = 0


def run_tasks(
    tasks: Iterable[Task],
    store: Store,
    *,
    jobs: int | None = None,
    threads: int = 1,
    scheduler: str | None = None,
    progress: Callable[[Tally], None] | None = None,
) -> Tally:
    """Run each task that has no result, in the order given, and store its row as it finishes.

    `jobs` defaults to as many processes as fit the cores when each task uses `threads`. A task that
    raises, or whose worker dies, is stored as failed and tried again by the next call.
    """
    if jobs is not None and scheduler is not None:
        raise InputError("jobs and scheduler exclude each other; give one")
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be at least 1, not {jobs}")
    distinct = {task.id: task for task in tasks}
    finished = store.finished(distinct)
    missing = [task for key, task in distinct.items() if key not in finished]
    tally = Tally(len(distinct), len(distinct) - len(missing))
    if not missing:
        return tally
    if progress:
        progress(tally)
    if scheduler is None:
        batches = run_locally(missing, jobs or max(1, usable_cores() // threads))
    else:
        batches = run_on_dask(missing, scheduler)
    with closing(batches):
        for rows in batches:
            store.add(rows)
            failed = sum(row.result is None for row in rows)
            tally = replace(tally, ran=tally.ran + len(rows) - failed, failed=tally.failed + failed)
            if progress:
                progress(tally)
    return tally
