"""A part with one value and no ties is the 0-1 game, whose solver is much quicker."""

import numpy as np

from game.compiled.arrays import frozen
from game.graph import Graph
from solvers.min_player.adversary import worst_case
from solvers.runtime.budget import Budget
from solvers.weighted.min_player.component import Part, sales_along


def applies(part: Part) -> bool:
    menus = part.menus.values()
    strict = all(not menu.optional and all(len(tier) == 1 for tier in menu.tiers) for menu in menus)
    return strict and len(_values(part)) == 1


def solve(part: Part, pi: list[int], budget: Budget) -> None:
    """`pi` has the part's items, cheapest first."""
    graph = Graph(part.menus, pi, ((b, item) for b, m in part.menus.items() for item in m.items()))
    attack = worst_case(graph, frozen(np.arange(len(pi))), budget.silent())
    buyers = list(part.menus)
    part.offer(sales_along(part.menus, part.rows, (buyers[b] for b in attack.sigma.tolist())))
    part.lower = attack.lower * _values(part).pop()


def _values(part: Part) -> set[int]:
    return {part.rows[buyer][item] for buyer, menu in part.menus.items() for item in menu.items()}
