"""Proves a bound on a dense component by the checker's rules for the dolls and the spectral bound.

The compiled methods find in a moment what the checker takes seconds to repeat. So `plan` runs them
only as far as the checker can follow, and `confirm` keeps the steps that it does follow.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from game import checker
from game.compiled.arrays import FloatBuffer
from game.compiled.jit import clock
from solvers.certificates import time_estimates
from solvers.min_player.dense.prefix_bounds import Earliest, Finding
from solvers.min_player.dense.russian_dolls import dolls
from solvers.min_player.dense.spectral_bound import spectral
from solvers.min_player.instance import Component, Instance, has_copies
from solvers.min_player.portfolio import suits_dolls, suits_spectral
from solvers.runtime.budget import Budget

# All counts of a certificate together stay within this, so that it needs no option to be checked.
MOST_WORK = checker.WORK_LIMIT
# About the checker's work for a step of the compiled dolls.
_WORK_PER_DOLL_STEP = 1.5
# The grid of a spectral step's numbers. A coarser one loses some steps to rounding.
_SCALE = 2**30


class Plan(NamedTuple):
    """Findings that leave at most `bound` dead items, for about so much of the checker's `work`."""

    bound: int
    work: int
    findings: list[Finding]

    @property
    def seconds(self) -> float:
        return time_estimates.SECONDS_PER_WORK * self.work


class Proof(NamedTuple):
    """Steps that the checker accepts, and what they cost it."""

    bound: int
    steps: list[dict[str, Any]]
    work: int
    seconds: float


def plan(component: Component, most_work: int, budget: Budget) -> Plan | None:
    """The lowest bound that fits the work and the time, by the cheapest way, if it is news."""
    if has_copies(component.instance) or budget.expired():
        return None
    most_work = int(min(most_work, budget.remaining() / time_estimates.SECONDS_PER_WORK))
    budget = replace(budget, threads=1)  # Threads would repeat work, and spoil its count.
    plans = []
    if suits_dolls(component):
        plans.append(_Trial(component, most_work, budget).run_dolls(most_work))
    if suits_spectral(component) and all(one.bound > component.size for one in plans):
        plans.append(alone := _Trial(component, most_work, budget).run_spectral())
        if suits_dolls(component) and alone.findings:
            both = _Trial(component, most_work, budget)
            both.run_dolls((most_work - alone.work) // 2)
            plans.append(both.run_spectral())
    news = [one for one in plans if one.bound < component.bound]
    return min(news, key=lambda one: (one.bound, one.work), default=None)


class _Trial:
    """Runs the methods on a copy of the component, since their bounds are not yet confirmed."""

    def __init__(self, component: Component, most_work: int, budget: Budget) -> None:
        self._component, self._most_work, self._budget = component, most_work, budget
        self._copy = Component(component.instance, component.dead)
        self._earliest = Earliest(component.instance.killable)
        self._dolls_work = 0
        self.best = Plan(self._earliest.bound, 0, [])

    def run_dolls(self, most_work: int) -> Plan:
        for steps in dolls(self._copy, self._earliest, self._budget):
            self._dolls_work += int(_WORK_PER_DOLL_STEP * steps)
            self._component.offer(self._copy.dead)
            self._take_stock()
            if self._dolls_work > most_work or self._copy.closed or self._budget.expired():
                break
        return self.best

    def run_spectral(self) -> Plan:
        instance = self._copy.instance
        if _spectral_work(instance, len(instance.killable)) <= self._most_work:
            for _ in spectral(self._copy, self._earliest, self._budget):
                self._take_stock()
        return self.best

    def _take_stock(self) -> None:
        if (bound := self._earliest.bound) < self.best.bound:
            # A finding bears only on its own size and on larger ones.
            needed = [one for one in self._earliest.findings if one.size <= bound + 1]
            ends = [one.end for one in needed if one.tangent is not None]
            work = self._dolls_work + sum(_spectral_work(self._copy.instance, end) for end in ends)
            if work <= self._most_work:
                self.best = Plan(bound, work, needed)


def _spectral_work(instance: Instance, end: int) -> int:
    """About what the checker counts for a spectral step on the items before `end`."""
    counted = instance.killable & (np.arange(len(instance.killable)) < end)
    items, degrees = int(counted.sum()), instance.wants.where(counted[instance.wants.to]).degrees()
    return items**3 // 6 + 15 * items**2 + 2 * int((degrees.astype(np.int64) ** 2).sum())


def confirm(
    instance: Instance, plan: Plan, most_work: int, budget: Budget, report: Callable[[], None]
) -> Proof:
    """Give the plan's steps to the checker, until the work or the time runs out."""

    def watch(_done: int, _limit: int) -> None:
        report()
        if budget.expired():
            raise checker.NotChecked

    began, work = clock(), checker.Work(most_work, watch)
    groups = dict(zip(map(tuple, instance.wants.lists()), instance.capacity.tolist(), strict=True))
    status = np.where(instance.killable, checker.OPEN, checker.ALIVE).tolist()
    proof, steps = Proof(int(instance.killable.sum()), [], 0, 0), []
    with suppress(checker.NotChecked):
        part = checker.DensePart(groups, status, work)
        for finding in plan.findings:
            try:
                part.add(step := _step(finding), "a planned step")
            except checker.Refused:
                if finding.tangent is None:  # Only a tangent can fail by rounding.
                    raise
                break
            steps.append(step)
            if len(part.earliest) < proof.bound:
                proof = Proof(len(part.earliest), steps.copy(), work.done, clock() - began)
    return proof


def _step(finding: Finding) -> dict[str, Any]:
    def on_grid(numbers: FloatBuffer) -> list[int]:
        return [round(_SCALE * number) for number in numbers.tolist()]

    size, end, tangent = finding
    if tangent is None:
        return {"rule": "dolls", "size": size, "end": end}
    return {
        "rule": "spectral",
        "size": size,
        "end": end,
        "scale": _SCALE,
        "groups": on_grid(tangent.by_buyer),
        "items": on_grid(tangent.by_item),
        "diagonal": on_grid(tangent.diagonal),
        "rho": round(_SCALE * tangent.rho),
        "point": on_grid(tangent.point),
    }
