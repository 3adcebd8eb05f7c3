"""Proves a lower bound for any π, component by component.

The min player's branch and bound goes first, and keeps its steps. It runs without enumeration,
which leaves no proof. If it does not finish soon, `counts` tries the methods for dense graphs.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from solvers.certificates import counts, time_estimates
from solvers.min_player.branch_and_cut.schedule import branch_and_cut
from solvers.min_player.branch_and_cut.tree import Step, Tree
from solvers.min_player.decomposition import Decomposition
from solvers.min_player.instance import Component, most_dead
from solvers.min_player.portfolio import WIDE_GAP
from solvers.runtime.budget import Budget

# The search stops at this many multipliers: about 80 MB of JSON, and 1 GB to check.
MOST_MULTIPLIERS = 25_000_000
# A tree's proof can be read by older checkers, so it has a head start: up to about 2 MB, a few
# seconds' visits of an edge, and this part of the time.
_HEAD_START_MULTIPLIERS, _HEAD_START_VISITS, _HEAD_START_SHARE = 600_000, 300_000_000, 0.2
# Before counts are confirmed, a tree may try to finish in about half of the time that this would
# take. In visits of an edge, for each unit of the checker's work.
_VISITS_PER_WORK = 4
# It may do so only while there would still be time for counts that take this many times as long
# as planned.
_SLACK = 2
# Counts are confirmed now and checked again in the file, each in at most this part of the time.
_CONFIRMING_SHARE = 0.45


def search_evidence(whole: Decomposition, goal: int) -> dict[str, Any]:
    """Search until `whole.lower` reaches `goal`, and return the evidence for where it stands."""
    prover = _Prover(whole)
    whole.solve(prover.turns, goal)
    reduction = whole.reduction
    components = [
        {"items": reduction.items[reduction.span(index)], **prover.evidence(component)}
        for index, component in whole.components.items()
        if component.bound < most_dead(component.instance)
    ]
    runs = {} if whole.merged is None else {"runs": whole.merged.copies}
    return runs | {
        "safe": [[item, buyers] for item, buyers in enumerate(reduction.crowded.lists()) if buyers],
        "kept": reduction.kept,
        "parts": components,
    }


class _Prover:
    """Keeps the components' proofs, which share the limits on time, size and the checker's work."""

    def __init__(self, whole: Decomposition) -> None:
        self._whole, self._budget = whole, whole.budget
        self._trees: dict[Component, list[Tree]] = {}
        self._counts: dict[Component, counts.Proof] = {}
        self._multipliers = self._work = 0
        self._confirming_seconds = 0.0

    def turns(self, component: Component) -> Iterator[None]:
        """The tree's head start, then the counts if they do better, then the rest of the tree."""
        tree, head_start = self._tree_turns(component), self._budget.share(_HEAD_START_SHARE)

        def is_starting() -> bool:
            small = self._size(component) < _HEAD_START_MULTIPLIERS
            return small and component.work < _HEAD_START_VISITS and not head_start.expired()

        def may_be_cheaper(plan: counts.Plan) -> bool:
            close = plan.bound < component.bound <= plan.bound + WIDE_GAP
            in_time = self._for_counts().remaining() > _SLACK * plan.seconds
            return close and in_time and component.work < _VISITS_PER_WORK * plan.work

        yield next(tree, None)
        yield from _while(tree, is_starting)
        yield  # A component that its tree has just closed gets no further turn.
        rivals = sum(not other.closed for other in self._whole.components.values())
        fair = self._for_counts().share(1 / rivals)
        if plan := counts.plan(component, counts.MOST_WORK - self._work, fair):
            yield from _while(tree, partial(may_be_cheaper, plan))
            if plan.bound < component.bound:
                self._confirm(component, plan)
        yield
        yield from _while(tree, lambda: self._tree_bound(component) <= component.bound + WIDE_GAP)
        if self._uses_counts(component):
            self._forget_trees(component)

    def evidence(self, component: Component) -> dict[str, Any]:
        if self._uses_counts(component):
            return {
                "most_dead": self._counts[component].bound,
                "counts": self._counts[component].steps,
            }
        return _proof(self._trees[component])

    def _tree_turns(self, component: Component) -> Iterator[None]:
        """Ends when the proofs so far are as large as the limits allow."""
        own, trees = 0, self._trees.setdefault(component, [])
        for _ in branch_and_cut(Tree(component, self._budget, trees), self._budget):
            before, own = own, self._size(component)
            self._multipliers += own - before
            late = self._seconds_to_finish() > self._budget.remaining()
            if (late or self._multipliers > MOST_MULTIPLIERS) and own:
                return
            yield

    def _confirm(self, component: Component, plan: counts.Plan) -> None:
        most_work = counts.MOST_WORK - self._work
        proof = counts.confirm(
            component.instance, plan, most_work, self._for_counts(), self._whole.report
        )
        if proof.bound < component.bound:
            self._counts[component] = proof
            self._work += proof.work
            self._confirming_seconds += proof.seconds
            component.tighten(proof.bound)
            if component.closed:
                self._forget_trees(component)

    def _forget_trees(self, component: Component) -> None:
        self._multipliers -= self._size(component)
        self._trees[component].clear()

    def _uses_counts(self, component: Component) -> bool:
        return component in self._counts and self._counts[component].bound == component.bound

    def _tree_bound(self, component: Component) -> int:
        return min(tree.bound for tree in self._trees[component])

    def _size(self, component: Component) -> int:
        return sum(tree.nodes * len(tree.root.dual) for tree in self._trees.get(component, ()))

    def _seconds_to_finish(self) -> float:
        return time_estimates.SECONDS_PER_MULTIPLIER * self._multipliers + self._confirming_seconds

    def _for_counts(self) -> Budget:
        return self._budget.less(self._seconds_to_finish()).share(_CONFIRMING_SHARE)


def _while(turns: Iterator[None], condition: Callable[[], bool]) -> Iterator[None]:
    """Pass the turns on while the condition holds. The rest can be taken up later."""
    while condition() and next(turns, True) is None:
        yield


def _proof(trees: list[Tree]) -> dict[str, Any]:
    tree = min(trees, key=lambda tree: tree.bound)
    steps = list(_needed_steps(tree))
    cuts, place = _needed_cuts(tree, {cut for step, _ in steps for cut in step.cuts})
    items, rows = len(tree.component.dead), len(tree.root.primal)
    written = []
    for step, sequel in steps:
        if step.multipliers is None:
            raise RuntimeError("the search left a case without a bound")
        tolls = np.zeros(len(cuts), int)
        tolls[[place[cut] for cut in step.cuts]] = step.multipliers[rows:]
        prices, weights = step.multipliers[:items], step.multipliers[items:rows]
        written.append({"prices": prices, "weights": weights, "tolls": tolls, **sequel})
    return {"most_dead": tree.bound, "scale": tree.scale, "cuts": cuts, "steps": written}


def _needed_steps(tree: Tree) -> Iterator[tuple[Step, dict[str, Any]]]:
    """The steps depth first, each with what follows from it. A low enough bound ends a branch."""
    waiting = [tree.proof]
    while waiting:
        step = waiting.pop()
        if step.bound < tree.bound + 1:
            yield step, {}
            continue
        waiting += reversed(step.children)
        sequel = {"dead": step.dead, "alive": step.alive, "branch": step.branch}
        if sequel := {key: value for key, value in sequel.items() if value not in ([], None)}:
            yield step, sequel


def _needed_cuts(tree: Tree, used: set[int]) -> tuple[list[dict[str, Any]], dict[int, int]]:
    """The recipes of the used cuts and of those that they rest on, and each one's place."""
    if tree.separator is None:
        return [], {}
    recipes, first = tree.separator.recipes, tree.separator.first_cut
    for cut in reversed(recipes):
        if cut in used:
            used.update(row for row in recipes[cut][0] if row >= first)
    place = {cut: index for index, cut in enumerate(sorted(used))}
    return [
        {"rows": [row if row < first else first + place[row] for row in rows], "raised": raised}
        for rows, raised in map(recipes.__getitem__, place)
    ], place
