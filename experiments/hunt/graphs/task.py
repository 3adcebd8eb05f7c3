"""One task of a hunt: walks from one seed, for some seconds or some graphs."""

import time
from collections.abc import Iterator
from random import Random
from typing import Any

import numpy as np

from experiments.hunt.graphs import scores, symmetries
from experiments.hunt.graphs.walk import Score, Scored, walk
from experiments.small_graphs import graph6
from experiments.small_graphs.classes import GraphClass
from game.compiled.arrays import LongBuffer
from solvers.runtime.budget import Budget

# With no clock to end it, a task gives up after this many graphs in a row that did not count.
_MOST_MISSES = 20_000
# Random orders that each graph of a walk meets, and that a task's best graph meets afterwards.
_WALK_ORDERS, _FRESH_ORDERS = 60, 1000

Tried = Iterator[tuple[Scored, LongBuffer] | None]


def hunt_graphs(
    n: int,
    within: dict[str, Any],
    pi: str,
    seed: int,
    number: int,
    seconds: float | None,
    graphs: int | None,
    symmetric: bool = False,
) -> dict[str, Any]:
    """The effort, and as `best` the sparsest graph of the lowest value: (value, edges, graph6).

    `open` is the like among the graphs that were not settled, by the best order found.
    """
    began = time.thread_time()
    # Strategies get the default seed, so that `maxmin solve` repeats a find.
    budget = Budget.start(seconds)
    rng = Random(f"{seed} {number}")  # So that a longer task starts as a shorter one did.
    if pi == "optimal":
        score = (scores.good_order_score if symmetric else scores.best_order_score)(n, rng)
    elif pi == "random":
        score = scores.mean_score(n, _WALK_ORDERS, rng, budget)
    else:
        score = scores.strategy_score(pi, budget)
    lowest: dict[str, Any] = {"best": None, "open": None}
    evaluated = misses = 0
    for tried in (_group_walks if symmetric else _walks)(n, GraphClass(**within), score, rng):
        misses += 1
        if tried:
            (value, _, settled), wanted_by = tried
            evaluated, misses = evaluated + 1, 0
            key = "best" if settled else "open"
            if not lowest[key] or value <= lowest[key][0]:
                edges = int(np.bitwise_count(wanted_by).sum())
                if not lowest[key] or (value, edges) < lowest[key][:2]:
                    lowest[key] = value, edges, graph6.encode(wanted_by[None])[0]
        if evaluated == graphs or budget.expired() or misses == _MOST_MISSES:
            break
    if pi == "random" and lowest["best"]:
        # The walk has fitted its graph to the sample, whose mean is therefore too low.
        _, edges, line = lowest["best"]
        afresh = scores.mean_score(n, _FRESH_ORDERS, rng, Budget.start(seconds))
        if scored := afresh(graph6.decode(f"{line}\n".encode(), n)[0]):
            lowest["best"] = scored.value, edges, line
    return lowest | {"graphs": evaluated, "cpu_seconds": time.thread_time() - began}


def _walks(n: int, within: GraphClass, score: Score, rng: Random) -> Tried:
    while True:
        yield from walk(symmetries.one_permutation(n, rng), within, score, rng)


def _group_walks(n: int, within: GraphClass, score: Score, rng: Random) -> Tried:
    """A large group leaves few graphs, to which a walk keeps coming back. Each counts once."""
    known: dict[bytes, Scored | None] = {}

    def remembered(wanted_by: LongBuffer) -> Scored | None:
        if (key := wanted_by.tobytes()) not in known:
            known[key] = score(wanted_by)
        return known[key]

    while True:
        count = len(known)
        for tried in walk(symmetries.group_with_twins(n, rng), within, remembered, rng):
            yield tried if len(known) > count else None
            count = len(known)
