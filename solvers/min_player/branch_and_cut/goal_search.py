"""Lowers the bound of a large tree by one item at a time.

The *goal* is a size of dead set. The search goes depth first from the root, and refutes every node
whose bound is under the goal. Then it starts again with the next lower goal. So few nodes wait, a
high goal fixes many items, and each start branches by what the searches before it have learned.
"""

import threading
from collections.abc import Callable

import numpy as np

from solvers.min_player.branch_and_cut.lane_search import BATCH, LaneSearch, Nodes, as_nodes
from solvers.min_player.branch_and_cut.relaxation import Effort, Point
from solvers.min_player.branch_and_cut.rounding import Rounding
from solvers.min_player.instance import Component
from solvers.runtime.budget import Budget
from solvers.runtime.threads import on_threads

# The edge visits of one compiled call: a few milliseconds. Threads share nodes between calls.
_WORK_PER_CALL = 3_000_000


class GoalSearch:
    """`new_lanes` makes a thread's room, and `effort` is that for a node, whatever its target."""

    def __init__(
        self,
        component: Component,
        budget: Budget,
        root: Point,
        effort: Effort,
        rounding: Rounding,
        new_lanes: Callable[[], LaneSearch],
    ) -> None:
        self._component, self._budget, self._root = component, budget, as_nodes(root)
        self._effort, self._rounding, self._new_lanes = effort, rounding, new_lanes
        self._lanes: list[LaneSearch] = []
        self._pile = _Pile(self._root.shape[1])
        self._goal = self._busy = self._ended = 0
        self._changed = threading.Condition()

    def search(self, work: int, threads: int) -> tuple[int | None, int]:
        """Work for about so many steps on each thread.

        Returns a bound if that has refuted the goal, and the number of nodes that it ended.
        """
        component, self._ended = self._component, 0
        if not self._pile.height or self._goal > component.bound:
            self._goal, self._pile.height = component.bound, 0
            self._pile.put(self._root)
        self._lanes += [self._new_lanes() for _ in range(len(self._lanes), threads)]
        until = component.work + work * threads
        on_threads(lambda thread: self._search_until(until, self._lanes[thread], threads), threads)
        # The test of a leaf is cut short when the time ends.
        if self._pile.height or self._budget.expired():
            return None, self._ended
        return max(self._goal - 1, component.size), self._ended

    def _search_until(self, until: int, lanes: LaneSearch, threads: int) -> None:
        component, pile = self._component, self._pile
        while component.work < until and not component.closed and not self._budget.expired():
            with self._changed:
                self._changed.wait_for(lambda: pile.height or not self._busy)
                if not pile.height:
                    return
                nodes = pile.take(min(BATCH, -(-pile.height // (threads - self._busy))))
                self._busy += 1
            try:
                effort = self._effort._replace(target=float(max(self._goal, component.size + 1)))
                # The last calls are shorter, so that the threads end together.
                allowance = min(_WORK_PER_CALL, (until - component.work) // threads)
                left, leaf, ended, work = lanes.run(nodes, effort, allowance)
                with self._changed:
                    pile.put(left)
                    self._ended += ended
                    component.work += work
            finally:
                with self._changed:
                    self._busy -= 1
                    self._changed.notify_all()
            if leaf is not None:
                self._rounding.test(leaf)
            for shares in lanes.shares(left)[::-1]:
                if not self._rounding.is_due():
                    break
                self._rounding.improve(shares)


class _Pile:
    """A stack of nodes that grows as it needs to."""

    def __init__(self, width: int) -> None:
        self._rows = np.empty((BATCH, width), np.float32)
        self.height = 0

    def put(self, nodes: Nodes) -> None:
        end = self.height + len(nodes)
        if end > len(self._rows):
            old, self._rows = self._rows, np.empty((2 * end, nodes.shape[1]), np.float32)
            self._rows[: self.height] = old[: self.height]
        self._rows[self.height : end], self.height = nodes, end

    def take(self, count: int) -> Nodes:
        self.height -= count
        return self._rows[self.height : self.height + count].copy()
