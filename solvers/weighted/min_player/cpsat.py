"""The least welfare on CP-SAT.

A matching is the outcome of some order exactly when no buyer prefers an unsold item, or nothing,
to its lot, and envy has no cycle.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from game.compiled.jit import clock
from solvers.runtime.background import supervised
from solvers.runtime.budget import Budget
from solvers.runtime.cpsat import new_solver
from solvers.weighted.min_player.acyclic import forbid_cycles
from solvers.weighted.min_player.component import Component
from solvers.weighted.min_player.menus import Menu, Menus
from solvers.weighted.min_player.outcomes import Sales, welfare_of

# By (buyer, item): whether the buyer takes the item.
Takes = dict[tuple[int, int], Any]

# A model with more pairs of one buyer's choices would fill the memory, and is not built.
_MOST_PAIRS = 20_000_000
# CP-SAT's deterministic seconds for each 1,000 choices, while envy may still go round in cycles.
_RELAXED_EFFORT = 1.0


def solve(component: Component, budget: Budget, report: Callable[[], None]) -> None:
    """Improve the component's bounds. `report` is called now and then.

    With cycles allowed, the LP gives a fair bound at once. Without them it hardly gets better,
    and unsatisfiable cores close the gap.
    """
    if sum(len(list(menu.items())) ** 2 for menu in component.menus.values()) > _MOST_PAIRS:
        return
    began = clock()
    program = cp_model.CpModel()
    takes = _matchings(program, component, budget)
    program.minimize(_welfare(program, takes, component))
    # CP-SAT is slow to stop on a model that was slow to build.
    budget = budget.less((clock() - began) / 2)
    if budget.expired():
        return
    _start_from(program, takes, component)
    minimise_welfare(_relaxed_solver(budget, len(takes)), program, takes, component, budget, report)
    if component.finished or budget.expired():
        return
    began = clock()
    forbid_cycles(program, _envy(component.menus, takes), budget)
    budget = budget.less((clock() - began) / 2)
    if not budget.expired():
        _start_from(program, takes, component)
        minimise_welfare(_core_solver(budget), program, takes, component, budget, report)


def _relaxed_solver(budget: Budget, choices: int) -> Any:
    solver = new_solver(budget)
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.max_deterministic_time = _RELAXED_EFFORT * choices / 1000
    # On a large component, these would use up the time before the first LP.
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.add_lp_constraints_lazily = False
    return solver


def _core_solver(budget: Budget) -> Any:
    solver = new_solver(budget)
    if budget.threads == 1:
        solver.parameters.linearization_level = 0
        solver.parameters.optimize_with_core = True
    else:
        solver.parameters.subsolvers.extend(["core", "max_lp", "quick_restart_no_lp"])
        solver.parameters.num_full_subsolvers = min(3, budget.threads)
    return solver


def _matchings(program: Any, component: Component, budget: Budget) -> Takes:
    """Allow those in which nobody prefers what is unsold. It is unfinished if the budget ends."""
    takes: Takes = {}
    uses_of = defaultdict(list)
    unsold: dict[int, Any] = defaultdict(lambda: program.new_bool_var(""))
    for buyer, menu in component.menus.items():
        if budget.expired():
            return {}
        for item in menu.items():
            takes[buyer, item] = program.new_bool_var("")
            uses_of[item].append(takes[buyer, item])
        _leave_nothing_better(program, menu, {j: takes[buyer, j] for j in menu.items()}, unsold)
    for item, sales in uses_of.items():
        program.add_exactly_one([unsold[item], *sales])
    return takes


def _envy(menus: Menus, takes: Takes) -> dict[tuple[int, int], list[Any]]:
    """By pair of items, the sales of the second to a buyer who prefers the first."""
    envy = defaultdict(list)
    for (buyer, item), variable in takes.items():
        for better in menus[buyer].above(item):
            envy[better, item].append(variable)
    return envy


def _welfare(program: Any, takes: Takes, component: Component) -> Any:
    """In terms of "this item goes for at least that value", which gives small cores."""
    offers = defaultdict(list)
    for (buyer, item), variable in takes.items():
        offers[item].append((component.rows[buyer].get(item, 0), variable))
    reached, steps = [], []
    for sales in offers.values():
        for below, value in pairwise(sorted({0, *(value for value, _ in sales)})):
            reached.append(program.new_bool_var(""))
            steps.append(value - below)
            program.add_exactly_one([~reached[-1], *(sale for v, sale in sales if v >= value)])
    return cp_model.LinearExpr.weighted_sum(reached, steps)


def _start_from(program: Any, takes: Takes, component: Component) -> None:
    """The known outcome stays feasible, so no bound ever rests on a claim of infeasibility."""
    program.proto.objective.domain.clear()
    program.proto.objective.domain.extend([0, component.upper])
    program.clear_hints()
    known = set(component.sales)
    for pair, variable in takes.items():
        program.add_hint(variable, pair in known)


def _leave_nothing_better(
    program: Any, menu: Menu, takes: dict[int, Any], unsold: dict[int, Any]
) -> None:
    """The buyer takes at most one item, and one as good as any that stays unsold."""
    program.add_at_most_one(takes.values())
    as_good: list[int] = []
    for tier in menu.tiers:
        as_good += tier
        for item in tier:
            program.add_bool_or([~unsold[item], *(takes[j] for j in as_good if j != item)])


def minimise_welfare(
    solver: Any,
    program: Any,
    takes: Takes,
    component: Component,
    budget: Budget,
    report: Callable[[], None],
) -> None:
    """Solve a program whose objective is the welfare, and record what it finds in the component."""
    solver.parameters.absolute_gap_limit = 0

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            lots = dict(pair for pair, variable in takes.items() if self.value(variable))
            with suppress(CycleError):  # Then no order gives this matching.
                component.offer(_in_order(component.menus, lots))
            on_bound(self.best_objective_bound)

    def on_bound(bound: float) -> None:
        if math.isfinite(bound):
            component.lower = max(component.lower, math.floor(bound))
        if component.finished:
            solver.stop_search()

    solver.best_bound_callback = on_bound
    status = supervised(
        lambda: solver.solve(program, Listener()), solver.stop_search, budget, report
    )
    if status == cp_model.OPTIMAL:
        sales = [pair for pair, variable in takes.items() if solver.value(variable)]
        component.lower = max(component.lower, welfare_of(component.rows, sales))
    elif status == cp_model.FEASIBLE:
        on_bound(solver.best_objective_bound)
    elif status not in (cp_model.UNKNOWN, None):  # Then `best_objective_bound` is no bound.
        raise RuntimeError(f"CP-SAT calls a feasible model {solver.status_name(status)}")


def _in_order(menus: Menus, lots: dict[int, int]) -> Sales:
    """The sales, each after those of the items that its buyer prefers."""
    earlier = {lot: list(menus[buyer].above(lot)) for buyer, lot in lots.items()}
    owner = {lot: buyer for buyer, lot in lots.items()}
    return [(owner[item], item) for item in TopologicalSorter(earlier).static_order()]
