"""Runs tasks on a Dask scheduler. Tasks carry their graphs, so workers need none of our files."""

import logging
import pickle
from collections.abc import Generator, Sequence
from itertools import islice
from typing import Any

from experiments.running.tasks import Row, Task, execute, forward_log
from game.errors import InputError

# Enough to keep a large cluster busy, without holding every graph in the scheduler's memory.
_MOST_IN_FLIGHT = 2000
_TOPIC = "maxmin"


def run_on_dask(tasks: Sequence[Task], address: str) -> Generator[list[Row], None, None]:
    """Yield rows as they finish. Dask moves a lost worker's tasks to the others."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; pip install 'maxmin-greedy-matching[dask]'"
        ) from None
    try:
        client = distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address} ({error}); "
            "give the address that 'dask scheduler' prints, such as tcp://HOST:8786"
        ) from None
    with client:
        client.subscribe_topic(_TOPIC, lambda event: logging.getLogger("maxmin").log(*event[1]))
        waiting = iter(tasks)
        running: dict[Any, Task] = {}
        finishing = distributed.as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for task in islice(waiting, count):
                future = client.submit(_run, pickle.dumps(task), pure=False)
                running[future] = task
                finishing.add(future)

        submit(_MOST_IN_FLIGHT)
        for future in finishing:
            task = running.pop(future)
            try:
                row = future.result()
            except distributed.KilledWorker:
                row = task.failure("every worker that tried the task died")
            except Exception as error:
                if future.status != "error":  # The task did not raise; its result is out of reach.
                    raise InputError(
                        f"lost the Dask scheduler at {address}; run again to resume"
                    ) from None
                row = task.failure(f"{type(error).__name__}: {error}")
            yield [row]
            submit(1)


def _run(pickled: bytes) -> Row:
    from distributed import get_worker

    worker = get_worker()
    forward_log(lambda message: worker.log_event(_TOPIC, message))
    # Unpickling imports the solvers, which would stall Dask's event loops.
    return execute(pickle.loads(pickled))
