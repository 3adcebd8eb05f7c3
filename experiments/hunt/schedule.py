"""Cuts a hunt's effort into tasks, whatever it hunts for."""

import math

from experiments.running.tasks import check_count
from game.errors import InputError

# Far more than any run may hold, and small enough to divide as a float.
_ENDLESS = 1e30


def check_time_limit(time_limit: float) -> None:
    if not 0 < time_limit < math.inf:
        raise InputError("a hunt needs a time limit above 0 and finite; run it again to go on")


def task_efforts(
    time_limit: float, tries: int | None, *, seconds_each: float, tries_each: int
) -> list[tuple[float | None, float | None]]:
    """Each task's seconds and tries, one of them None. `tries`, if given, replaces the limit."""
    total, size = (time_limit, seconds_each) if tries is None else (tries, tries_each)
    count = math.ceil(min(total, _ENDLESS) / size)
    check_count(count, "hunt in several runs, each with its own seed")
    efforts = (min(size, total - number * size) for number in range(count))
    return [(float(effort), None) if tries is None else (None, effort) for effort in efforts]
