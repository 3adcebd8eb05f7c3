"""Runs a native solver so that the budget and Ctrl-C can still stop it."""

import atexit
import math
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import TypeVar

from game.compiled.jit import clock
from solvers.runtime.budget import Budget

Result = TypeVar("Result")

_TICK_SECONDS = 0.05
# A solver that is told to stop gets so many seconds for it, or this part of its time so far.
_GRACE_SECONDS, _GRACE_SHARE = 1.5, 0.05
# How long the end of a program waits for a solver that does not heed `stop`.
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

    Meanwhile call `tick` now and then, and `stop` once the budget has ended. A solver that does not
    heed it is left behind, and the result is None. SCIP does not within an LP, and CP-SAT can
    deadlock (or-tools #5119).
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

    began, giving_up = clock(), math.inf
    try:
        threading.Thread(target=work, daemon=True).start()
        while not wait([future], timeout=_TICK_SECONDS).done:
            tick()
            if budget.expired():
                stop()
                now = clock()
                worked = 0 if budget.interrupts else now - began
                giving_up = min(giving_up, now + max(_GRACE_SECONDS, _GRACE_SHARE * worked))
            if clock() > giving_up:
                return None
    except BaseException:
        stop()
        raise
    return future.result()


def leave_if_stuck(status: int) -> None:
    """End the process at once if a solver was left behind, for a program whose work is done."""
    if _at_work:
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, AttributeError):
                stream.flush()
        os._exit(status)


@atexit.register
def _stop_all() -> None:
    """A solver that returns into an interpreter that is shutting down aborts the process."""
    deadline = clock() + _PARTING_SECONDS
    while _at_work and clock() < deadline:
        with suppress(KeyboardInterrupt, SystemExit):  # From one more Ctrl-C.
            for ended, stop in list(_at_work.items()):
                stop()
                ended.wait(_TICK_SECONDS)
