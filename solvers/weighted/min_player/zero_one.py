"""A component with one value and no ties is the 0-1 game, whose solver is much quicker."""

import numpy as np

from game.compiled.arrays import frozen
from game.graph import Graph
from solvers.min_player.adversary import worst_case
from solvers.runtime.budget import Budget
from solvers.weighted.min_player.component import Component, sales_along


def applies(component: Component) -> bool:
    menus = component.menus.values()
    strict = all(not menu.optional and all(len(tier) == 1 for tier in menu.tiers) for menu in menus)
    return strict and len(_values(component)) == 1


def solve(component: Component, pi: list[int], budget: Budget) -> None:
    """`pi` has the component's items, cheapest first."""
    graph = Graph(
        component.menus, pi, ((b, item) for b, m in component.menus.items() for item in m.items())
    )
    attack = worst_case(graph, frozen(np.arange(len(pi))), budget.silent())
    buyers = list(component.menus)
    component.offer(
        sales_along(component.menus, component.rows, (buyers[b] for b in attack.sigma.tolist()))
    )
    component.lower = attack.lower * _values(component).pop()


def _values(component: Component) -> set[int]:
    return {
        component.rows[buyer][item]
        for buyer, menu in component.menus.items()
        for item in menu.items()
    }
