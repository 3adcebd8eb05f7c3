"""Counts square graphs by the value of their best π, in constant memory."""

import os
import time
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from experiments.census import genbg
from experiments.small_graphs import graph6
from experiments.small_graphs.classes import GraphClass
from game.compiled.arrays import LongBuffer
from solvers.max_player.bitset_search import search

MOST_KEPT = 1000


@dataclass
class Count:
    """Of the graphs `read`, `graphs` are in the class; `values` has those with a perfect matching.

    `hardest` holds the sparsest graphs of the lowest value, as (value, edges, graph6).
    """

    read: int = 0
    graphs: int = 0
    values: Counter[int] = field(default_factory=Counter)
    hardest: list[tuple[int, int, str]] = field(default_factory=list)
    cpu_seconds: float = 0.0

    def add_batch(self, wanted_by: LongBuffer, within: GraphClass) -> None:
        member, matchable = within.test(wanted_by)
        self.read += len(wanted_by)
        self.graphs += int(member.sum())
        wanted_by = wanted_by[matchable]
        if not len(wanted_by):
            return
        values = wanted_by.shape[1] - search(wanted_by)[1]
        self.values += Counter(dict(enumerate(np.bincount(values).tolist())))
        lowest = min(self.values)
        wanted_by = wanted_by[values == lowest]
        edges = np.bitwise_count(wanted_by).sum(axis=1)
        if len(self.hardest) == MOST_KEPT and self.hardest[0][0] == lowest:
            sparse = edges <= self.hardest[-1][1]
            wanted_by, edges = wanted_by[sparse], edges[sparse]
        lines = zip(edges.tolist(), graph6.encode(wanted_by), strict=True)
        self._keep((lowest, size, line) for size, line in lines)

    def add_part(self, part: dict[str, Any]) -> None:
        self.read += part["read"]
        self.graphs += part["graphs"]
        self.values += Counter({int(value): count for value, count in part["values"].items()})
        self.cpu_seconds += part["cpu_seconds"]
        self._keep(map(tuple, part["hardest"]))

    def _keep(self, candidates: Iterable[Any]) -> None:
        ranked = sorted([*self.hardest, *candidates])[:MOST_KEPT]
        self.hardest = [entry for entry in ranked if entry[0] == ranked[0][0]]


def _cpu_seconds() -> float:
    """The time of this thread and of the finished child processes."""
    return time.thread_time() + os.times().children_user + os.times().children_system


def count_batches(batches: Iterable[LongBuffer], within: GraphClass) -> Count:
    count, began = Count(), _cpu_seconds()
    for wanted_by in batches:
        count.add_batch(wanted_by, within)
    count.cpu_seconds = _cpu_seconds() - began
    return count


def count_part(n: int, within: dict[str, Any], part: int, parts: int) -> dict[str, Any]:
    conditions = GraphClass(**within)
    return vars(count_batches(genbg.batches(n, conditions, part, parts), conditions))
