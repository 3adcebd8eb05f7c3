"""The model as an integer program, on the SCIP inside ortools.

HiGHS cannot be interrupted. SCIP can, but shows its bound only at the end: with a callback, ortools
9.15 prints errors.
"""

import math
from collections.abc import Callable
from typing import Any

from ortools.linear_solver import linear_solver_pb2, pywraplp

from game.compiled.jit import clock
from solvers.min_player.instance import Component
from solvers.min_player.mip.model import Model, record
from solvers.runtime.background import supervised
from solvers.runtime.budget import Budget


def solve(component: Component, budget: Budget, report: Callable[[], None]) -> None:
    """Improve the component, starting from its dead set. `report` is called now and then."""
    began = clock()
    program = _build(component, budget.share(0.25))
    # SCIP takes a few times as long to load and free the model, and cannot be stopped then.
    budget = budget.less(2 * (clock() - began))
    if program is None:
        return
    solver = pywraplp.Solver.CreateSolver("SCIP")
    if complaint := solver.LoadModelFromProto(program):
        raise RuntimeError(f"SCIP refuses the model: {complaint}")
    dead = [solver.variable(item) for item in range(len(component.dead))]
    solver.SetHint(dead, component.dead.astype(float).tolist())
    solver.SetSolverSpecificParametersAsString(
        f"misc/catchctrlc = FALSE\nrandomization/randomseedshift = {budget.seed % 2**31}"
    )
    solver.SetTimeLimit(1 + int(1000 * min(budget.remaining(), 1e9)))
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    status = supervised(lambda: solver.Solve(parameters), solver.InterruptSolve, budget, report)
    if status in (solver.OPTIMAL, solver.FEASIBLE):
        values = [variable.solution_value() for variable in dead]
        record(component, values, solver.Objective().BestBound())
    elif not budget.expired() and status != solver.NOT_SOLVED:
        raise RuntimeError(f"SCIP failed on a feasible model, with status {status}")


def _build(component: Component, budget: Budget) -> Any:
    """The model as an `MPModelProto`, or None if time runs out first."""
    model = Model(component.instance)
    program = linear_solver_pb2.MPModelProto(maximize=True)
    for row in model.rows():
        if budget.expired():
            return None
        program.constraint.add(
            var_index=row.variables,
            coefficient=row.coefficients,
            lower_bound=-math.inf if row.lower is None else row.lower,
            upper_bound=row.upper,
        )
    for variable, upper in enumerate(model.upper):
        if budget.expired():
            return None
        is_item = variable < model.items
        program.variable.add(
            lower_bound=0, upper_bound=upper, is_integer=is_item, objective_coefficient=is_item
        )
    return program
