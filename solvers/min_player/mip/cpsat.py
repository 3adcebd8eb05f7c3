"""The model on CP-SAT."""

from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

from game.compiled.jit import clock
from solvers.min_player.instance import Component
from solvers.min_player.mip.model import Model, record
from solvers.runtime.background import supervised
from solvers.runtime.budget import Budget
from solvers.runtime.cpsat import new_solver


def solve(component: Component, budget: Budget, report: Callable[[], None]) -> None:
    """Improve the component, starting from its dead set. `report` is called now and then."""
    began = clock()
    model = Model(component.instance)
    program = cp_model.CpModel()
    for row in model.rows():
        if budget.expired():
            return
        linear = program.proto.constraints.add().linear
        linear.vars.extend(row.variables)
        linear.coeffs.extend(row.coefficients)
        linear.domain.extend([cp_model.INT_MIN if row.lower is None else row.lower, row.upper])
    variables = []
    for upper in model.upper:
        if budget.expired():
            return
        variables.append(program.new_int_var(0, upper, ""))
    if component.size:
        program.proto.solution_hint.vars.extend(range(model.items))
        program.proto.solution_hint.values.extend(component.dead.astype(int).tolist())
    # CP-SAT is slow to stop on a model that was slow to build.
    budget = budget.less((clock() - began) / 2)
    if not budget.expired():
        maximise_dead(program, variables[: model.items], component, budget, report)


def maximise_dead(
    program: Any, dead: list[Any], component: Component, budget: Budget, report: Callable[[], None]
) -> None:
    """Solve a program for the most `dead` items, and record what it finds in the component."""
    program.maximize(cp_model.LinearExpr.sum(dead))
    solver = new_solver(budget)
    solver.parameters.linearization_level = 2  # The LP bound decides these instances.
    if budget.threads > 1:
        solver.parameters.extra_subsolvers.append("max_lp")

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            record(
                component, [self.value(variable) for variable in dead], self.best_objective_bound
            )
            if component.closed:
                self.stop_search()

    def on_bound(bound: float) -> None:
        record(component, None, bound)
        if component.closed:
            solver.stop_search()

    solver.best_bound_callback = on_bound
    status = supervised(
        lambda: solver.solve(program, Listener()), solver.stop_search, budget, report
    )
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        record(component, None, solver.best_objective_bound)
    elif status not in (cp_model.UNKNOWN, None):  # Then `best_objective_bound` is no bound.
        raise RuntimeError(f"CP-SAT calls a feasible model {solver.status_name(status)}")
