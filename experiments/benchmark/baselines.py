"""What a careful user would write without this package: no reductions, and no starting point."""

import math
from collections.abc import Callable
from itertools import chain

import numpy as np
from ortools.sat.python import cp_model
from scipy import optimize, sparse

from game.compiled.arrays import frozen
from game.graph import Graph
from solvers.min_player.dead_sets import killing_order
from solvers.min_player.decomposition import checked_attack
from solvers.min_player.instance import Component, plain_instance
from solvers.min_player.mip import cpsat
from solvers.min_player.mip.model import Model, record
from solvers.runtime.budget import Budget


def plain_cpsat(component: Component, budget: Budget) -> None:
    cpsat.solve(component, budget, lambda: None)


def plain_highs(component: Component, budget: Budget) -> None:
    """On scipy's HiGHS, since the one in ortools gives no bound at a time limit."""
    model = Model(component.instance)
    rows = list(model.rows())
    matrix = sparse.csr_array(
        (
            list(chain.from_iterable(row.coefficients for row in rows)),
            list(chain.from_iterable(row.variables for row in rows)),
            np.cumsum([0] + [len(row.variables) for row in rows]),
        ),
        shape=(len(rows), len(model.upper)),
    )
    lowers = [-math.inf if row.lower is None else row.lower for row in rows]
    is_item = (np.arange(len(model.upper)) < model.items).astype(int)
    result = optimize.milp(
        -is_item,
        integrality=is_item,
        bounds=optimize.Bounds(0, model.upper),
        constraints=optimize.LinearConstraint(matrix, lowers, [row.upper for row in rows]),
        options={"time_limit": budget.remaining(), "mip_rel_gap": 0},
    )
    record(
        component, result.x, math.inf if result.mip_dual_bound is None else -result.mip_dual_bound
    )


def position_cpsat(component: Component, budget: Budget) -> None:
    """A position in σ for each buyer, and a matching without a blocking pair."""
    program = cp_model.CpModel()
    rows = component.instance.wants.lists()
    position = [program.new_int_var(0, len(rows) - 1, "") for _ in rows]
    program.add_all_different(position)
    sold_at = [program.new_int_var(0, len(rows), "") for _ in component.dead]
    dead = [program.new_bool_var("") for _ in component.dead]
    outcomes = [[is_dead] for is_dead in dead]
    for arrival, wanted in zip(position, rows, strict=True):
        takes = [program.new_bool_var("") for _ in wanted]
        program.add_at_most_one(takes)
        for place, item in enumerate(wanted):
            outcomes[item].append(takes[place])
            program.add(sold_at[item] == arrival).only_enforce_if(takes[place])
            content = takes[: place + 1]
            program.add_bool_or([~dead[item], *content])
            program.add(sold_at[item] < arrival).only_enforce_if([~taken for taken in content])
    for choices in outcomes:
        program.add_exactly_one(choices)
    cpsat.maximise_dead(program, dead, component, budget, lambda: None)


BASELINES: dict[str, Callable[[Component, Budget], None]] = {
    "plain-cpsat": plain_cpsat,
    "plain-highs": plain_highs,
    "position-cpsat": position_cpsat,
}


def bounds(name: str, graph: Graph, time_limit: float) -> tuple[int, int]:
    """A baseline's lower and replayed upper bound on the value of the `given` π."""
    budget = Budget.start(time_limit)
    pi = frozen(np.arange(len(graph.items)))
    component = Component(plain_instance(graph, pi), np.zeros(len(pi), np.bool_))
    if not component.closed:
        BASELINES[name](component, budget)
    sigma = killing_order(graph, pi, pi[component.dead])
    if sigma is None:
        raise RuntimeError(f"{name} returned a set that is not dead")
    attack = checked_attack(graph, pi, sigma, len(pi) - component.bound)
    return attack.lower, attack.upper
