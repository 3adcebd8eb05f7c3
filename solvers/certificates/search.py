"""Proves a lower bound for any π, by keeping the steps of the min player's branch and bound.

The search runs without enumeration, which leaves no proof.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from solvers.certificates import time_estimates
from solvers.min_player.branch_and_cut.schedule import branch_and_cut
from solvers.min_player.branch_and_cut.tree import Step, Tree
from solvers.min_player.decomposition import Decomposition
from solvers.min_player.instance import Component, most_dead

# The search stops at this many multipliers: about 80 MB of JSON, and 1 GB to check.
MOST_MULTIPLIERS = 25_000_000


def search_evidence(whole: Decomposition, goal: int) -> dict[str, Any]:
    """Search until `whole.lower` reaches `goal`, and return the evidence for where it stands."""
    trees: dict[Component, list[Tree]] = {}
    stored = 0

    def prove(component: Component) -> Iterator[None]:
        nonlocal stored
        own = 0
        for _ in branch_and_cut(
            Tree(component, whole.budget, trees.setdefault(component, [])), whole.budget
        ):
            before, own = own, sum(tree.nodes * len(tree.root.dual) for tree in trees[component])
            stored += own - before
            late = time_estimates.SECONDS_PER_MULTIPLIER * stored > whole.budget.remaining()
            if (late or stored > MOST_MULTIPLIERS) and own:
                return
            yield

    whole.solve(prove, goal)
    reduction = whole.reduction
    components = [
        {"items": reduction.items[reduction.span(index)], **_proof(trees[component])}
        for index, component in whole.components.items()
        if component.bound < most_dead(component.instance)
    ]
    runs = {} if whole.merged is None else {"runs": whole.merged.copies}
    return runs | {
        "safe": [[item, buyers] for item, buyers in enumerate(reduction.crowded.lists()) if buyers],
        "kept": reduction.kept,
        "parts": components,
    }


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
