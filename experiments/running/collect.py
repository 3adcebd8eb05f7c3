"""All the results of some tasks, or an error: a census with a part missing is no census."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from experiments.running.runner import Tally, run_tasks
from experiments.running.store import Store
from experiments.running.tasks import Task
from game.errors import InputError


def results_of(
    tasks: Sequence[Task],
    store: Store,
    jobs: int | None,
    scheduler: str | None,
    progress: Callable[[Tally], None] | None,
) -> Iterator[dict[str, Any]]:
    """Run the tasks, all of one kind, that `store` lacks. Yield every result, in no set order."""
    tally = run_tasks(tasks, store, jobs=jobs, scheduler=scheduler, progress=progress)
    wanted = {task.id for task in tasks}
    for row in store.rows(tasks[0].kind):
        if row.id not in wanted:
            continue
        if row.result is None:
            cause, *notes = str(row.error).split("\n")
            error = InputError(
                f"{tally.failed:,} of {tally.tasks:,} tasks failed, so there is no result until "
                f"you run it again: {cause}"
            )
            for note in notes:
                error.add_note(note)
            raise error
        yield row.result
