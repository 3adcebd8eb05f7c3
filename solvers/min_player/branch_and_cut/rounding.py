"""Turns points of the relaxation into dead sets, for the threads of one tree."""

import threading

from game.compiled.arrays import Flags, FloatBuffer
from solvers.min_player.heuristics.local_search import new_search
from solvers.min_player.instance import Component
from solvers.runtime.budget import Budget
from solvers.runtime.methods import AdversaryMethod

# The swaps after rounding a node, in steps for each variable, and the part of the work that all
# swaps may take. More finds the last dead item sooner, and proves it later.
_NODE_SWAPS, _SWAP_SHARE = 60, 1 / 12


class Rounding:
    """One search rounds the relaxation, and the other walks on from the best set."""

    def __init__(self, component: Component, budget: Budget) -> None:
        self._component, self._budget = component, budget
        self._variables = len(component.dead) + len(component.instance.wants.to)
        self._rounder = new_search(component.instance, budget.seed + 1)
        self._walker = new_search(component.instance, budget.seed + 2)
        self._lock = threading.Lock()

    def solution(self) -> FloatBuffer:
        """The best set, as the primal variables of the relaxation."""
        return self._walker.solution()

    def is_due(self) -> bool:
        behind = self._rounder.work + self._walker.work < _SWAP_SHARE * self._component.work
        free = behind and not self._lock.locked()
        return free and self._budget.allows(AdversaryMethod.NODE_ROUNDING)

    def improve(self, shares: FloatBuffer, swaps: int = _NODE_SWAPS, exact: bool = False) -> None:
        """Round the items' shares to a dead set, and swap from the better of it and the best."""
        component, budget, work = self._component, self._budget, swaps * self._variables // 2
        with self._lock:
            self._rounder.grow(budget, shares, exact)
            self._rounder.swap(budget, work, component.bound)
            if self._rounder.size >= self._walker.size:
                self._rounder, self._walker = self._walker, self._rounder
            self._walker.swap(budget, work, component.bound)
            component.offer(self._walker.dead, self._walker.size)

    def test(self, items: Flags) -> None:
        """If these items are a dead set, offer it or a larger one, unless the time ends."""
        self.improve(items.astype(float), swaps=0, exact=True)
