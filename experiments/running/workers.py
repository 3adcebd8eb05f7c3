"""Runs tasks on local processes. A thread of the parent feeds each one through a pipe.

The standard pools do not fit: one dead worker breaks a whole `ProcessPoolExecutor`, their workers
survive a killed parent, and they import the caller's script again.
"""

import logging
import os
import pickle
import signal
import subprocess
import threading
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO

from experiments.running.compiling import ADVERSARY, SMALL_GAMES
from experiments.running.processes import (
    end_with_parent,
    kill_with_children,
    python_command,
    take_input,
)
from experiments.running.tasks import Row, Task, execute, forward_log
from game.compiled import sharing

_THREAD_POOLS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",  # Apple's Accelerate.
)


def run_locally(tasks: Sequence[Task], jobs: int) -> Generator[list[Row], None, None]:
    """Yield rows as they finish, in batches of those that are ready. Closing ends the workers."""
    waiting = deque(tasks)
    finished: SimpleQueue[Row | Exception] = SimpleQueue()
    workers = [_Worker(waiting, finished) for _ in range(min(jobs, len(tasks)))]
    left = len(tasks)
    try:
        for worker in workers:
            worker.start()
        while left:
            try:
                # The timeout lets Ctrl-C through on Windows.
                batch = [finished.get(timeout=1)]
            except Empty:
                continue
            batch += [finished.get() for _ in range(finished.qsize())]
            yield [row for row in batch if isinstance(row, Row)]
            for error in batch:
                if isinstance(error, Exception):
                    raise error
            left -= len(batch)
    finally:
        waiting.clear()
        for worker in workers:
            worker.stop()


class _Worker(threading.Thread):
    """Keeps one process busy, and replaces it if it dies."""

    def __init__(self, waiting: deque[Task], finished: SimpleQueue[Row | Exception]) -> None:
        super().__init__(daemon=True)
        self._waiting = waiting
        self._finished = finished
        self._process: subprocess.Popen[bytes] | None = None

    def run(self) -> None:
        try:
            while self._waiting:
                self._serve_one_process()
        except Exception as error:
            self._finished.put(error)

    def stop(self) -> None:
        while self.is_alive():
            if self._process:
                kill_with_children(self._process)
            self.join(0.05)

    def _serve_one_process(self) -> None:
        self._process = process = subprocess.Popen(
            python_command(__name__, "serve"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | dict.fromkeys(_THREAD_POOLS, "1"),
            # Ctrl-C must not reach a solver, which would pass off its best so far as a result.
            start_new_session=True,
        )
        assert process.stdin and process.stdout
        try:
            with suppress(IndexError):  # No task is left.
                while True:
                    task = self._waiting.popleft()
                    _send(pickle.dumps(task), process.stdin)
                    self._finished.put(_receive(process.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                process.wait(5)
            self._finished.put(task.failure(_cause_of_death(process.returncode)))
        finally:
            kill_with_children(process)
            process.wait()
            process.stdout.close()
            with suppress(OSError):
                process.stdin.close()


def _cause_of_death(status: int | None) -> str:
    if status is None or status >= 0:
        return f"the worker died with exit status {status}"
    hint = ", perhaps for lack of memory" if status == -signal.SIGKILL else ""
    return f"the worker died of signal {-status}{hint}"


def _send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> Row:
    """The next row. What the worker logs before it, such as that it compiles, is logged here."""
    while not isinstance(reply := pickle.load(pipe), Row):
        logging.getLogger("maxmin").log(*reply)
    return reply


def serve() -> None:
    """A worker's life: run the tasks on standard input, and end the moment that it closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_with_parent()
    requests, replies = os.fdopen(take_input(), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a solver prints must not enter the pipe.
    forward_log(lambda message: _send(message, replies))
    inbox: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                inbox.put(pickle.load(requests))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with sharing.expecting(SMALL_GAMES, ADVERSARY):
        while True:
            _send(execute(pickle.loads(inbox.get())), replies)
