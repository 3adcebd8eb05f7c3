"""Runs a native solver so that the budget and Ctrl-C can still stop it."""

import atexit
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import TypeVar

from game.compiled.jit import clock
from solvers.runtime.budget import Budget

Result = TypeVar("Result")

_TICK_SECONDS = 0.05
_MOST_IGNORED_STOPS = 30
# How long the end of the program waits for a solver that does not heed `stop`.
_PARTING_SECONDS = 20

# Each solver at work, with its `stop`, by the event that marks its end.
_at_work: dict[threading.Event, Callable[[], object]] = {}


def supervised(
    call: Callable[[], Result],
    stop: Callable[[], object],
    budget: Budget,
    tick: Callable[[], object] = lambda: None,
) -> Result | None:
    """Run `call` in a thread, since Python handles signals only between its own instructions.

    Meanwhile call `tick` now and then, and `stop` once the budget has ended. A solver that is slow
    to heed Ctrl-C, as SCIP is within an LP, is left to end by itself, and the result is None.
    """
    future: Future[Result] = Future()
    ended = threading.Event()

    def work() -> None:
        _at_work[ended] = stop
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)
        finally:
            del _at_work[ended]
            ended.set()

    ignored = 0
    try:
        threading.Thread(target=work, daemon=True).start()
        while not wait([future], timeout=_TICK_SECONDS).done:
            tick()
            if budget.expired():
                stop()
            ignored += bool(budget.interrupts)
            if ignored > _MOST_IGNORED_STOPS:
                return None
    except BaseException:
        stop()
        raise
    return future.result()


@atexit.register
def _stop_all() -> None:
    """A solver that returns into an interpreter that is shutting down aborts the process."""
    deadline = clock() + _PARTING_SECONDS
    while _at_work and clock() < deadline:
        with suppress(KeyboardInterrupt, SystemExit):  # From one more Ctrl-C.
            for ended, stop in list(_at_work.items()):
                stop()
                ended.wait(_TICK_SECONDS)
