"""Runs one measurement at a time, each in a new process, so that its peak memory is its own."""

import multiprocessing
import os
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import psutil

from game.compiled.jit import clock

Row = dict[str, Any]


def isolated(function: Callable[..., Row], *arguments: Any) -> Row:
    """The function's row, with the peak memory of its process in `peak_mb`."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, function, *arguments).result()


def timed(call: Callable[[], Any]) -> tuple[Any, float]:
    """The call's result, and its wall-clock seconds."""
    began = clock()
    result = call()
    return result, clock() - began


def _with_peak(function: Callable[..., Row], *arguments: Any) -> Row:
    os.dup2(2, 1)  # HiGHS can print even when silenced, which would spoil --json.
    return function(*arguments) | {"peak_mb": _peak_bytes() // 10**6}


def _peak_bytes() -> int:
    if sys.platform == "win32":
        return int(psutil.Process().memory_info().peak_wset)
    if sys.platform == "linux":  # Its ru_maxrss starts from the parent's.
        with open("/proc/self/status") as status:  # noqa: PTH123
            return next(1024 * int(line.split()[1]) for line in status if "VmHWM" in line)
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
