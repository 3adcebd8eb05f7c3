"""A whole census: from genbg in parts on the runner, or from a graph6 stream."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from tempfile import TemporaryDirectory
from typing import IO

import numpy as np

from experiments.census import genbg
from experiments.census.count import Count, count_batches, count_part
from experiments.census.effort import check_effort
from experiments.census.publish import Census, publish
from experiments.running.collect import results_of
from experiments.running.runner import Tally
from experiments.running.store import Folder, open_store
from experiments.running.tasks import Task, check_count
from experiments.small_graphs import graph6
from experiments.small_graphs.classes import ANY, GraphClass
from game.compiled.arrays import LongBuffer
from game.errors import InputError
from game.limits import usable_cores

# The number is the version of what a part stores.
KIND = "census/1"
_EXTENSIONS_AT_ONCE = 4096


def census(
    n: int,
    within: GraphClass = ANY,
    *,
    stream: IO[bytes] | None = None,
    extend: bool = False,
    out: Folder | None = None,
    parts: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Tally], None] | None = None,
) -> Census:
    """Find the best π of every small graph in a class, and count the graphs by its value.

    The graphs come from nauty's genbg, one for each isomorphism class, unless a stream is given.
    Only those with a perfect matching are solved.

    Parameters:
        n: The number of buyers, and of items.
        within: The `GraphClass` to keep. By default it is all graphs.
        stream: Graphs in graph6 to count in place of genbg's. They are read in this process.
        extend: Whether the stream's graphs have n − 1 a side. Each is then given one more matched
            pair, in every way.
        out: A folder that keeps finished tasks for the next call. It also gets the hardest graphs,
            a picture and a table.
        parts: Into how many tasks to split genbg's list.
        jobs: How many local worker processes to use.
        scheduler: The address of a Dask scheduler, to use in place of local processes.
        progress: A function that is called with the `Tally` so far.

    Returns:
        A `Census`.

    Raises:
        InputError: The input is bad, genbg is missing, or a part of its list did not finish.

    >>> from io import BytesIO
    >>> census(3, stream=BytesIO(b"EEh_\\nEFz_\\n")).values
    {2: 1, 3: 1}
    """
    within.check(n)
    if stream is not None and (parts, jobs, scheduler) != (None, None, None):
        raise InputError("an input is read in one process; drop parts, jobs and scheduler")
    if extend and (stream is None or n == 1):
        raise InputError("extend needs an input of graphs with N − 1 a side")
    if parts is not None and parts < 1:
        raise InputError(f"parts must be at least 1, not {parts}")
    if stream is None and n > genbg.MOST_A_SIDE:
        raise InputError(f"genbg stops at {genbg.MOST_A_SIDE} a side; give larger graphs as input")
    if stream is None and scheduler is None:
        genbg.find()
    parts = parts or _default_parts(n, within)
    check_count(parts, "ask for fewer parts")
    if stream is None:
        check_effort(n, within, None if scheduler else min(parts, jobs or parts, usable_cores()))
    with TemporaryDirectory() as scratch, open_store(out or scratch, write=True) as store:
        if stream is not None:
            source = "extensions" if extend else "input"
            batches = graph6.batches(stream, n - extend)
            count = count_batches(_extensions(batches) if extend else batches, within)
            if not count.read:
                raise InputError("the input holds no graph; check the file or what writes it")
        elif parts == 1 and out is None and scheduler is None:
            # Starting a worker would take longer than the count.
            source, count = "genbg", count_batches(genbg.batches(n, within, 0, 1), within)
        else:
            source, count = "genbg", Count()
            shared = {"n": n, "within": asdict(within), "parts": parts}
            tasks = [Task(KIND, count_part, shared | {"part": part}) for part in range(parts)]
            for part in results_of(tasks, store, jobs, scheduler, progress):
                count.add_part(part)
        values = dict(sorted(count.values.items()))
        hardest = tuple(line for _, _, line in count.hardest)
        result = Census(n, within, source, count.graphs, values, hardest, count.cpu_seconds)
        if out:
            publish(result, store, out)
    return result


def _default_parts(n: int, within: GraphClass) -> int:
    """Each part repeats the top of genbg's tree. For regular graphs that is a sixth of the work."""
    if within.regular:
        return 1 if n <= 9 else 2
    return 1 if n <= 6 else 16 if n == 7 else 4096


def _extensions(batches: Iterable[LongBuffer]) -> Iterator[LongBuffer]:
    """Each graph with a new buyer who wants a new item, and every choice of their other edges."""
    for batch in batches:
        old = batch.shape[1]
        for wanted_by in batch:
            for start in range(0, 4**old, _EXTENSIONS_AT_ONCE):
                choice = np.arange(start, min(start + _EXTENSIONS_AT_ONCE, 4**old))[:, None]
                wanted = choice >> np.arange(old) & 1
                yield np.hstack([wanted_by | wanted << old, choice >> old | 1 << old])
