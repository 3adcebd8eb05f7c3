"""Branch and bound on which items are dead, with bounds from `relaxation`.

`branching` chooses the item to split on, and `schedule` says when to cut.
"""

import heapq
import itertools
import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from game.compiled.arrays import LANES, Ints
from solvers.min_player.branch_and_cut.branching import (
    Branching,
    PseudoCosts,
    decide,
    fix_by_losses,
    learn,
)
from solvers.min_player.branch_and_cut.cuts import Separator
from solvers.min_player.branch_and_cut.lane_search import BATCH, Case, LaneSearch
from solvers.min_player.branch_and_cut.relaxation import (
    ALIVE,
    DEAD,
    NO_CUTS,
    OPEN,
    Effort,
    Point,
    Relaxed,
    relax,
    scale_of,
)
from solvers.min_player.heuristics.local_search import new_search
from solvers.min_player.instance import Component, has_copies, most_dead
from solvers.runtime.budget import Budget
from solvers.runtime.threads import on_threads

# The most edge visits in one compiled call: about a fifth of a second.
_WORK_PER_CALL = 20_000_000
# Past this many bytes of waiting nodes, the search goes depth first, which adds few.
_MOST_WAITING = 400_000_000
# Iterations between restarts. Short periods let a node stop early, and long ones converge further.
_CHILD_PERIOD, _LONG_PERIOD, _SHORTEST_PERIOD = 30, 100, 5
# The most periods for a node, for a trial of a branching, and for `recentre`.
_NODE_PERIODS, _TRIAL_PERIODS, _RECENTRE_PERIODS = 20, 2, 3
# The most items that a node tries out. A trial costs about half a node, and a useless branching
# doubles the tree. The first nodes try none, since they often suffice.
_MOST_TRIALS, _NODES_BEFORE_TRIALS = 8, 8
# The swaps after rounding a node, in steps for each variable, and the part of the work that all
# swaps may take. More finds the last dead item sooner, and proves it later.
_NODE_SWAPS, _SWAP_SHARE = 60, 1 / 6

# After so many nodes, which teach the pseudo-costs, the search moves into the lanes of vectors.
# That takes up to about so many variables, beyond which a call would outlast a turn.
_NODES_BEFORE_LANES, _MOST_VARIABLES_FOR_LANES = 300, 10_000
_FEWEST_FOR_LANES = LANES // 2  # Waiting nodes, for each thread.
# The edge visits of one call: a few hundredths of a second.
_LANE_WORK = 8_000_000

# The balance is the ratio of dual to primal steps. It follows how far each side moved in a period:
_FIRST_BALANCE, _BALANCE_RANGE = 0.5, (0.3, 100.0)
# by a limited factor, so that it does not swing, and with a lean to the primal side.
_BALANCE_CHANGE, _BALANCE_LEAN = (0.5, 4.0), 0.8


@dataclass(slots=True)
class Step:
    """What happened at a node, kept when a proof is wanted.

    The integer `multipliers` gave `bound` and forced the items in `dead` and `alive`. Then the
    search split on item `branch`, dead first, or went on with a single child, or stopped.
    """

    bound: float = math.inf
    multipliers: Ints | None = None
    cuts: Sequence[int] = ()  # The numbers of the cuts to which the last multipliers belong.
    dead: list[int] = field(default_factory=list)
    alive: list[int] = field(default_factory=list)
    branch: int | None = None
    children: list["Step"] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class _Node:
    point: Point
    bound: float
    step: Step | None
    origin: Branching | None = None


class Tree:
    """The search of one component. `settle` works on the root, and `search` branches from there.

    Given a list of `provers`, the tree joins it and keeps its steps in `proof`.
    """

    def __init__(
        self, component: Component, budget: Budget, provers: "list[Tree] | None" = None
    ) -> None:
        self.component, self.budget = component, budget
        self.root, self.cuts = Point.root(component.instance), NO_CUTS
        self.bound = most_dead(component.instance)  # What this tree itself has proved.
        self.root_bound = float(self.bound)
        self.separator: Separator | None = None
        self._in_force: list[int] = []
        self.scale = scale_of(component.instance)
        self.provers, self.proof = provers, Step(self.root_bound)
        if provers is not None:
            provers.append(self)
        self.nodes = 0
        self._balance = _FIRST_BALANCE
        self._longest_period = max(_SHORTEST_PERIOD, _WORK_PER_CALL // len(self.root.dual))
        self._waiting: list[tuple[float, int, _Node]] = []
        self._stack: list[_Node] = []
        self._ticket = itertools.count()
        self._lock, self._rounding = threading.Lock(), threading.Lock()
        # One rounds the relaxation, and the other walks on from the best set. Their seeds differ.
        self._rounder = new_search(component.instance, budget.seed + 1)
        self._walker = new_search(component.instance, budget.seed + 2)
        self._costs = PseudoCosts.unknown(len(component.dead))
        self._lanes: dict[int, LaneSearch] = {}  # By thread.
        small = len(self.root.primal) <= _MOST_VARIABLES_FOR_LANES
        self._suits_lanes = small and provers is None and not has_copies(component.instance)

    def settle(self, period: int) -> float:
        """Iterate at the root. Returns how far its bound may still be from the relaxation's."""
        found = self._relax(self.root, period, 1)
        change = _clamped(_BALANCE_LEAN * found.skew**0.5, _BALANCE_CHANGE)
        self._balance = _clamped(self._balance * change, _BALANCE_RANGE)
        self.root_bound = found.bound
        if self.provers and found.bound < self.proof.bound:
            self.proof = Step(found.bound, self._multipliers(self.root), self._in_force)
        self._conclude(found.bound)
        return abs(found.bound - found.estimate)

    def recentre(self) -> None:
        """Move the root to an optimum of the relaxation that is close to the best dead set.

        The method ends near where it starts. From zero it ends amid all the optima, with many
        fractional items on which branching gains nothing.
        """
        self.root.primal[:] = self._walker.solution()
        for _ in range(_RECENTRE_PERIODS):
            self._relax(self.root, _LONG_PERIOD, 1)

    def renew_cuts(self, add: bool = True) -> None:
        """Drop idle cuts at the root and `add` violated ones. This comes before any `search`."""
        self.separator = self.separator or Separator(self.component.instance)
        self.cuts, self.root = self.separator.renew(self.root, self.budget, add)
        self._in_force = self.separator.in_force

    def improve(self, point: Point, work: int) -> None:
        """Round a point to a dead set, and swap from the better of it and the best before."""
        with self._rounding:
            self._rounder.grow(self.budget, point.primal, exact=not (point.status == OPEN).any())
            self._rounder.swap(self.budget, work // 2, self.component.bound)
            if self._rounder.size >= self._walker.size:
                self._rounder, self._walker = self._walker, self._rounder
            self._walker.swap(self.budget, work // 2, self.component.bound)
            self.component.offer(self._walker.dead, self._walker.size)

    def search(self, work: int, threads: int = 1) -> None:
        """Branch for about `work` steps on each thread."""
        if not self.nodes and not self._waiting:
            self.proof.children = [Step()]
            first = self.proof.children[0] if self.provers else None
            self._wait(_Node(self.root.copy(), self.root_bound, first))
        until = self.component.work + work * threads
        on_threads(lambda thread: self._search_until(until, thread, threads), threads)
        self._conclude(max(self._highest(), self.component.size))

    def _conclude(self, bound: float) -> None:
        self.bound = min(self.bound, math.floor(bound))
        self.component.tighten(self.bound)

    def _search_until(self, until: int, thread: int, threads: int) -> None:
        node = None
        while (
            self.component.work < until and not self.component.closed and not self.budget.expired()
        ):
            if node is None and self._search_in_lanes(thread, threads):
                continue
            with self._lock:
                if node is None:
                    if self._highest() < self.component.size + 1:
                        return
                    node = self._pop()
            children = self._expand(node)
            with self._lock:
                # Dive for as long as the component's whole-number bound depends on this branch.
                highest = self._whole_bound()
                node = children.pop() if children and children[0].bound >= highest else None
                for child in children:
                    self._wait(child)
        if node is not None:
            with self._lock:
                self._wait(node)

    def _search_in_lanes(self, thread: int, threads: int) -> bool:
        """Search below a batch of nodes. False if the next node is better expanded alone."""
        component = self.component
        if not self._suits_lanes or self.nodes < _NODES_BEFORE_LANES:
            return False
        with self._lock:
            floor = 0 if self._stack else self._whole_bound()
            batch = self._take(min(BATCH, (len(self._stack) + len(self._waiting)) // threads))
        if not batch:
            return False
        if thread not in self._lanes:
            self._lanes[thread] = LaneSearch(component.instance, self.cuts, self.scale, self._costs)
        effort = Effort(component.size + 1.0, _CHILD_PERIOD, _NODE_PERIODS, self._balance)
        cases = [Case(node.point, node.bound, node.origin) for node in batch]
        left, ended, work = self._lanes[thread].run(cases, effort, floor, _LANE_WORK)
        for case in reversed(left):
            if self._swaps_are_due():
                self.improve(case.point, _NODE_SWAPS * len(case.point.primal))
        with self._lock:
            self.nodes += ended
            component.work += work
            for point, bound, origin in left:
                self._wait(_Node(point, bound, None, origin))
        return True

    def _take(self, most: int) -> list[_Node]:
        """The next nodes, or none if too few are left. One without an origin goes alone."""
        batch: list[_Node] = []
        while most >= _FEWEST_FOR_LANES and len(batch) < most:
            node = self._stack[-1] if self._stack else self._waiting[0][2]
            if node.origin is None or (not self._stack and node.bound < self.component.size + 1):
                break
            batch.append(self._pop())
        return batch

    def _pop(self) -> _Node:
        return self._stack.pop() if self._stack else heapq.heappop(self._waiting)[2]

    def _whole_bound(self) -> int:
        return math.floor(max(0.0, self._highest()))

    def _highest(self) -> float:
        first = -self._waiting[0][0] if self._waiting else -math.inf
        return max([first, *(node.bound for node in self._stack)])

    def _wait(self, node: _Node) -> None:
        node_bytes = node.point.primal.nbytes + node.point.dual.nbytes
        if self._stack or len(self._waiting) * node_bytes > _MOST_WAITING:
            self._stack.append(node)
        else:
            heapq.heappush(self._waiting, (-node.bound, next(self._ticket), node))

    def _relax(self, point: Point, period: int, periods: int) -> Relaxed:
        period = min(period, self._longest_period)
        effort = Effort(
            target=self.component.size + 1.0,
            period=period,
            periods=min(periods, self._longest_period // period),
            balance=self._balance,
        )
        found = relax(self.component.instance, self.cuts, point, self.scale, effort)
        self.component.work += found.work
        return found

    def _multipliers(self, point: Point) -> Ints:
        return (point.dual * self.scale).astype(np.int64)

    def _evaluate(self, node: _Node, periods: int) -> Relaxed:
        """Relax a node, and learn what the branching that led to it gained."""
        found = self._relax(node.point, _CHILD_PERIOD if node.origin else _LONG_PERIOD, periods)
        # The relaxation's value is somewhere between, unless the method stopped at its target.
        midway = min(found.bound, (found.bound + found.estimate) / 2)
        estimate = found.bound if found.bound < self.component.size + 1 else midway
        if node.origin:
            learn(self._costs, node.origin, estimate, self.component.instance)
        return found._replace(estimate=estimate)

    def _split(self, node: _Node, item: int, estimate: float) -> list[_Node]:
        """The child in which the item is dead, and the one in which it is alive."""
        children = []
        for status in (DEAD, ALIVE):
            point = node.point.copy()
            decide(self.component.instance, point.status, item, status)
            origin = Branching(item, status == DEAD, float(node.point.primal[item]), estimate)
            children.append(_Node(point, node.bound, node.step and Step(), origin))
        return children

    def _expand(self, node: _Node) -> list[_Node]:
        """Bound a node, and return its children with the more promising one last."""
        status, primal, dual = node.point  # The lanes leave it in single precision.
        point = node.point = Point(status, primal.astype(float), dual.astype(float))
        step = node.step
        found = self._evaluate(node, _NODE_PERIODS)
        self.nodes += 1
        node.bound = min(found.bound, node.bound)
        if step is not None:
            step.bound, step.cuts = found.bound, self._in_force
            step.multipliers = self._multipliers(point)
        if found.bound >= self.component.size + 1 and (not node.origin or self._swaps_are_due()):
            self.improve(point, _NODE_SWAPS * len(point.primal))
        gap = found.bound - self.component.size - 1
        if gap < 0:
            return []
        before = point.status.copy()
        fix_by_losses(point.status, found.losses, gap)
        item = self._choose(node, found.estimate)
        if item is None:
            children = [_Node(point, node.bound, step and Step())]
        else:
            children = self._split(node, item, found.estimate)
        if step is not None:
            fixed = np.flatnonzero(before != point.status)
            step.dead = fixed[point.status[fixed] == DEAD].tolist()
            step.alive, step.branch = fixed[point.status[fixed] == ALIVE].tolist(), item
            step.children = [child.step for child in children if child.step]
        rounds_to_dead = item is not None and round(point.primal[item]) == 1
        return children[::-1] if rounds_to_dead else children

    def _swaps_are_due(self) -> bool:
        behind = self._rounder.work + self._walker.work < _SWAP_SHARE * self.component.work
        return behind and not self._rounding.locked()

    def _choose(self, node: _Node, estimate: float) -> int | None:
        """The open item to branch on. One that is still unknown is tried before it is trusted."""
        item = self._costs.most_promising(node.point)
        for _ in range(_MOST_TRIALS if self.nodes > _NODES_BEFORE_TRIALS else 0):
            if item is None or self._costs.knows(item) or self.budget.expired():
                break
            for trial in self._split(node, item, estimate):
                self._evaluate(trial, _TRIAL_PERIODS)
            item = self._costs.most_promising(node.point)
        return item


def _clamped(value: float, limits: tuple[float, float]) -> float:
    return min(limits[1], max(limits[0], value))
