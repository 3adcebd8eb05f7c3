"""CP-SAT, set up to keep to a budget."""

from typing import Any

from ortools.sat.python import cp_model

from solvers.runtime.budget import Budget


def new_solver(budget: Budget) -> Any:
    """A solver that keeps to the budget. Run it with `supervised`."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = budget.threads
    solver.parameters.random_seed = budget.seed % 2**31
    solver.parameters.max_time_in_seconds = budget.remaining()
    # Its own handler makes Ctrl-C look like a time limit, and the next one kill Python.
    solver.parameters.catch_sigint_signal = False
    # Inclusion presolve has been reported to give a false OPTIMAL (or-tools #5293).
    solver.parameters.presolve_inclusion_work_limit = 0
    return solver
