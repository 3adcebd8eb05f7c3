"""Branch and bound on which items are dead, with bounds from `relaxation`.

It takes the nodes with the highest bound first, and can keep its steps as a proof. Where it may, it
hands a tree that grows large to `goal_search`. `branching` chooses the item to split on, and
`schedule` says when to cut.
"""

import heapq
import itertools
import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import DTypeLike

from game.compiled.arrays import NOBODY, Ints
from solvers.min_player.branch_and_cut.branching import (
    Branching,
    PseudoCosts,
    best_item,
    decide,
    fix_by_losses,
    learn,
    likely_value,
)
from solvers.min_player.branch_and_cut.cuts import Separator
from solvers.min_player.branch_and_cut.goal_search import GoalSearch
from solvers.min_player.branch_and_cut.lane_search import LaneSearch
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
from solvers.min_player.branch_and_cut.rounding import Rounding
from solvers.min_player.instance import Component, has_copies, most_dead
from solvers.runtime.budget import Budget
from solvers.runtime.methods import AdversaryMethod
from solvers.runtime.threads import on_threads

# The most edge visits in one compiled call: about a fifth of a second.
_WORK_PER_CALL = 20_000_000
# Past this many bytes of waiting nodes, the search goes depth first, which adds few.
_MOST_WAITING = 160_000_000
# Iterations between restarts. Short periods let a node stop early, and long ones converge further.
_CHILD_PERIOD, _LONG_PERIOD, _SHORTEST_PERIOD = 30, 100, 5
# The most periods for a node, and for `recentre`.
_NODE_PERIODS, _RECENTRE_PERIODS = 20, 3

# After so many nodes, which teach the pseudo-costs, the search moves into the lanes of vectors.
# That takes up to about so many variables, beyond which a call would outlast a turn.
_NODES_BEFORE_LANES, _MOST_VARIABLES_FOR_LANES = 100, 10_000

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
        self._lock = threading.Lock()
        self.rounding = Rounding(component, budget)
        self._costs = PseudoCosts.unknown(len(component.dead))
        self._goals: GoalSearch | None = None
        small = len(self.root.primal) <= _MOST_VARIABLES_FOR_LANES
        self._suits_lanes = small and provers is None and not has_copies(component.instance)

    @property
    def in_lanes(self) -> bool:
        ready = self._suits_lanes and self.nodes >= _NODES_BEFORE_LANES
        return ready and self.budget.allows(AdversaryMethod.LANES)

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
        self.root.primal[:] = self.rounding.solution()
        for _ in range(_RECENTRE_PERIODS):
            self._relax(self.root, _LONG_PERIOD, 1)

    def renew_cuts(self, add: bool = True) -> None:
        """Drop idle cuts at the root and `add` violated ones. This comes before any `search`."""
        self.separator = self.separator or Separator(self.component.instance)
        self.cuts, self.root = self.separator.renew(self.root, self.budget, add)
        self._in_force = self.separator.in_force

    def search(self, work: int, threads: int = 1) -> None:
        """Branch for about `work` steps on each thread."""
        if self.in_lanes:
            self._search_by_goals(work, threads)
            return
        if not self.nodes and not self._waiting:
            self.proof.children = [Step()]
            first = self.proof.children[0] if self.provers else None
            self._wait(_Node(self.root.copy(), self.root_bound, first))
        until = self.component.work + work * threads
        on_threads(lambda _: self._search_until(until), threads)
        self._conclude(max(self._highest(), self.component.size))

    def _search_by_goals(self, work: int, threads: int) -> None:
        component = self.component
        if self._goals is None:
            self._waiting, self._stack = [], []
            effort = Effort(0.0, _CHILD_PERIOD, _NODE_PERIODS, self._balance)
            lanes = partial(LaneSearch, component.instance, self.cuts, self.scale, self._costs)
            self._goals = GoalSearch(
                component, self.budget, self.root, effort, self.rounding, lanes
            )
        bound, ended = self._goals.search(work, threads)
        self.nodes += ended
        if bound is not None:
            self._conclude(bound)

    def _conclude(self, bound: float) -> None:
        self.bound = min(self.bound, math.floor(bound))
        self.component.tighten(self.bound)

    def _search_until(self, until: int) -> None:
        node = None
        while (
            self.component.work < until and not self.component.closed and not self.budget.expired()
        ):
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

    def _pop(self) -> _Node:
        return self._stack.pop() if self._stack else heapq.heappop(self._waiting)[2]

    def _whole_bound(self) -> int:
        return math.floor(max(0.0, self._highest()))

    def _highest(self) -> float:
        first = -self._waiting[0][0] if self._waiting else -math.inf
        return max([first, *(node.bound for node in self._stack)])

    def _wait(self, node: _Node) -> None:
        node.point = _in_precision(node.point, np.float32)  # Enough for a start.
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

    def _evaluate(self, node: _Node) -> Relaxed:
        """Relax a node, and learn what the branching that led to it gained."""
        found = self._relax(
            node.point, _CHILD_PERIOD if node.origin else _LONG_PERIOD, _NODE_PERIODS
        )
        estimate = likely_value(found.bound, found.estimate, self.component.size + 1)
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
        point = node.point = _in_precision(node.point, np.float64)
        step = node.step
        found = self._evaluate(node)
        self.nodes += 1
        node.bound = min(found.bound, node.bound)
        if step is not None:
            step.bound, step.cuts = found.bound, self._in_force
            step.multipliers = self._multipliers(point)
        if found.bound >= self.component.size + 1 and (not node.origin or self.rounding.is_due()):
            self.rounding.improve(point.primal, exact=not (point.status == OPEN).any())
        gap = found.bound - self.component.size - 1
        if gap < 0:
            return []
        before = point.status.copy()
        fix_by_losses(point.status, found.losses, gap)
        item = best_item(self._costs, point)
        if item == NOBODY:
            children = [_Node(point, node.bound, step and Step())]
        else:
            children = self._split(node, item, found.estimate)
        if step is not None:
            fixed = np.flatnonzero(before != point.status)
            step.dead = fixed[point.status[fixed] == DEAD].tolist()
            step.alive = fixed[point.status[fixed] == ALIVE].tolist()
            step.branch = None if item == NOBODY else item
            step.children = [child.step for child in children if child.step]
        rounds_to_dead = item != NOBODY and round(point.primal[item]) == 1
        return children[::-1] if rounds_to_dead else children


def _in_precision(point: Point, kind: DTypeLike) -> Point:
    primal, dual = point.primal.astype(kind, copy=False), point.dual.astype(kind, copy=False)
    return Point(point.status, primal, dual)


def _clamped(value: float, limits: tuple[float, float]) -> float:
    return min(limits[1], max(limits[0], value))
