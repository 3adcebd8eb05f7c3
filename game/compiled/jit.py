"""Hot loops, written once, that run as plain Python on tiny input and compiled otherwise.

A `kernel` is called from Python, and an `inner` function by kernels only. Nothing is compiled, and
numba is not even imported, until a call needs it. `clock` stands still meanwhile, so compiling
never uses up a time limit.

Rules for such code:

- It must be right as plain Python too, where an int32 entry stays an int32. Take bit operations
  from `bits`, and widen with `as_int` before a product that may overflow.
- It may call kernels and `inner` functions of any file. Import them by name, since a call such as
  `module.function()` is not linked.
- It cannot be interrupted, so a kernel that may run long takes a work allowance.
"""

import functools
import threading
import time
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# Each integer type, and each literal, passed to an `inner` function compiles it once more.
as_int = cast(Callable[[Any], int], np.int64)

# Array entries that a kernel of about linear time gets through in milliseconds as plain Python.
LINEAR_AND_TINY = 5000
# Enough for one game. A program that plays more probably plays many, and wants the compiled speed.
_PLAIN_CALLS = 4

_compiling = threading.RLock()
_plain_seconds_left = 0.0
_within_plain_call = ContextVar("within_plain_call", default=False)
# The seconds for which `clock` has stood still, and the time that it shows while it does.
_pause: tuple[float, float | None] = 0.0, None


def clock() -> float:
    """Monotonic seconds, not counting those in which a kernel was compiled or loaded."""
    # On Windows, `time.monotonic` ticks only every 15.6 ms before Python 3.13.
    paused, stopped_at = _pause
    return time.perf_counter() - paused if stopped_at is None else stopped_at


def stay_plain_for(seconds: float) -> None:
    """Let tiny calls take this long as plain Python, for a process that is soon to end."""
    global _plain_seconds_left
    _plain_seconds_left = seconds


class Kernel:
    """Calls `function`, or its compiled form. Both give the same results."""

    compiled_as = "kernel"

    def __init__(self, function: Callable[..., Any], plain_up_to: int) -> None:
        functools.update_wrapper(self, function)
        self.function = function
        self.compiled: Callable[..., Any] | None = None
        self._plain_up_to = plain_up_to
        self._calls = 0

    def __call__(self, *arguments: Any) -> Any:
        if self.compiled is not None:
            return self.compiled(*arguments)
        if _within_plain_call.get():
            return self.function(*arguments)
        self._calls += 1
        rare = self._calls <= _PLAIN_CALLS or _plain_seconds_left > 0
        if rare and _entries(arguments) <= self._plain_up_to:
            return self.plain(*arguments)
        return self.compile()(*arguments)

    def plain(self, *arguments: Any) -> Any:
        global _plain_seconds_left
        began = clock()
        outer = _within_plain_call.set(True)
        try:
            with np.errstate(all="ignore"):  # Compiled integers wrap round in silence too.
                return self.function(*arguments)
        finally:
            _within_plain_call.reset(outer)
            _plain_seconds_left -= clock() - began

    def compile(self) -> Callable[..., Any]:
        global _pause
        with _compiling:
            if self.compiled is None:
                now = clock()
                _pause = _pause[0], now
                try:
                    from game.compiled.compiler import compile_kernel

                    self.compiled = compile_kernel(self.function) or self.plain
                finally:
                    _pause = time.perf_counter() - now, None
            return self.compiled


def kernel(function: Function) -> Function:
    """Compile on the first call, for the annotated types: scalars, `arrays`, named tuples."""
    return cast(Function, Kernel(function, plain_up_to=-1))


def kernel_above(entries: int) -> Callable[[Function], Function]:
    """A `kernel` that is quick enough as plain Python while its arrays hold so many entries."""

    def declare(function: Function) -> Function:
        return cast(Function, Kernel(function, entries))

    return declare


def inner(function: Function) -> Function:
    """Compile as part of the calling kernel. It cannot allocate, which spares reference counts."""
    function.__dict__["compiled_as"] = "inner"
    return function


def instruction(function: Function) -> Function:
    """Compile to the machine instruction that `instructions` lists under the function's name."""
    function.__dict__["compiled_as"] = "instruction"
    return function


@instruction
def prefetch(array: Any, index: int) -> None:
    """Compiled, start to load an entry that is soon needed. Large graphs mostly wait for memory."""


def _entries(argument: Any) -> int:
    if isinstance(argument, tuple):
        return sum(map(_entries, argument))
    return argument.size if isinstance(argument, np.ndarray) else 0
