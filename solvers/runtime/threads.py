"""Runs one turn of a search on several threads. None outlives the turn, as searches can be many."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Result = TypeVar("Result")


def on_threads(work: Callable[[int], Result], count: int) -> list[Result]:
    """`work(0)` to `work(count - 1)` side by side, the first on the caller's thread."""
    if count == 1:
        return [work(0)]
    with ThreadPoolExecutor(count - 1) as pool:
        helpers = [pool.submit(work, thread) for thread in range(1, count)]
        return [work(0), *(helper.result() for helper in helpers)]
