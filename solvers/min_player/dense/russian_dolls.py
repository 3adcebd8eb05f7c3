"""Russian doll search, for dense graphs: solved prefixes of π bound the search of longer ones.

*Doll* k asks how early a dead set of k items can end, and `backward_search` tries one last item
after another. Each refusal postpones the k-th item of every dead set, which shortens the walks of
the larger dolls. All dolls take turns, so the bound falls even if the small ones never finish.

The idea is from Verfaillie, Lemaître and Schiex, "Russian Doll Search for Solving Constraint
Optimization Problems", AAAI 1996.
"""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from solvers.min_player.dense.backward_search import Sets, Walk, advance
from solvers.min_player.dense.prefix_bounds import Earliest
from solvers.min_player.instance import Component
from solvers.runtime.budget import Budget
from solvers.runtime.threads import on_threads

# Walks grow with the side and the square of their size, and each thread has
# its own. No further doll starts while they hold more than so many bytes.
MOST_A_SIDE, _LARGEST_DOLL, _MOST_BYTES = 1024, 64, 200_000_000
# Dolls far above the best dead set only thin out the turns of the others.
_DOLLS_PER_DEAD_ITEM = 2
# A doll's turn doubles with each round, in steps. Short ones let an easy graph finish at once, and
# long ones make starting threads cheap.
_SHORTEST_TURN, _SHORTEST_THREADED_TURN, _LONGEST_TURN = 20_000, 300_000, 4_000_000
# The doll that would close the component gets so many times the steps of the others.
_CLOSING_FACTOR = 5
# What Python spends on a turn, in steps.
_TURN_OVERHEAD = 10_000


def dolls(component: Component, earliest: Earliest, budget: Budget) -> Iterator[int]:
    """Search until the component is closed or no doll is left. Yields the steps of each turn."""
    sets, threads = Sets.of(component.instance), range(budget.threads)
    walks: dict[int, list[Walk]] = {}
    finished: set[int] = set()
    allowance = _SHORTEST_TURN

    def open_sizes() -> Iterator[int]:
        for size in range(1, _LARGEST_DOLL + 1):
            if size > min(component.bound, _DOLLS_PER_DEAD_ITEM * (component.size + 1)):
                walks.pop(size, None)
            elif size in walks or (size not in finished and _bytes(walks) <= _MOST_BYTES):
                yield size

    def take_turn(own: list[Walk], steps: int) -> list[bool]:
        def walk_on(thread: int) -> bool:
            if budget.expired():
                return False
            return advance(sets, own[thread], earliest.item, steps, thread, len(threads))

        if steps < _SHORTEST_THREADED_TURN:
            return [walk_on(thread) for thread in threads]
        return on_threads(walk_on, len(threads))

    while any(open_sizes()):
        for size in open_sizes():
            own = walks[size] = walks.get(size) or [Walk.start(sets, size) for _ in threads]
            before = sum(walk.work for walk in own)
            steps = allowance * (_CLOSING_FACTOR if size == component.size + 1 else 1)
            successful = list(compress(own, take_turn(own, steps)))
            earliest.postpone(size, min(walk.last for walk in own))
            component.tighten(earliest.bound)
            for walk in successful:
                component.offer(np.isin(np.arange(len(component.dead)), walk.dead))
            # Until then, another thread may still find a set that ends earlier.
            if any(walk.last == earliest.item[size] for walk in successful):
                finished.add(size)
                del walks[size]
            yield _TURN_OVERHEAD + sum(walk.work for walk in own) - before
        allowance = min(2 * allowance, _LONGEST_TURN)


def _bytes(walks: dict[int, list[Walk]]) -> int:
    return sum(len(own) * (own[0].holds.nbytes + own[0].barred.nbytes) for own in walks.values())
