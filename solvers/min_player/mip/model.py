"""The dead-set model, written once for CP-SAT and the ILP solvers.

    maximise Σ d_v    d_v: item v is dead    x_uv: buyer u is given item v
    Σ_v x_uv ≤ c_u                           for each buyer, of capacity c_u
    d_v + Σ_u x_uv ≤ 1                       for each item
    c_u · d_v ≤ Σ_{w before v} x_uw          for each edge (u, v)

Only d must be integral: for a fixed d the rest is a bipartite matching.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solvers.min_player.instance import Component, Instance

# Longer sums get a variable of their own, which keeps the model linear in the number of edges.
_LONGEST_SUM = 32


class Row(NamedTuple):
    """lower ≤ Σ coefficient · variable ≤ upper, with None for no lower bound.

    `number` is the row's name in a certificate: items first, then edges, then buyers.
    """

    number: int
    variables: list[int]
    coefficients: list[int]
    lower: int | None
    upper: int


class Model:
    """The variables are d by item, x by edge, then sums. `rows` completes their `upper` bounds."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.items = len(instance.killable)
        useful = np.ones(len(instance.wants.to), dtype=int)
        # Taking its last item protects nothing.
        useful[instance.wants.start[1:][instance.wants.degrees() > 0] - 1] = 0
        self.upper: list[int] = instance.killable.astype(int).tolist() + useful.tolist()

    def rows(self) -> Iterator[Row]:
        uses_of = [[item] if self.upper[item] else [] for item in range(self.items)]
        capacities = self.instance.capacity.tolist()
        given, first_buyer_row = self.items, len(self.upper)
        for buyer, wanted in enumerate(self.instance.wants.lists()):
            capacity = capacities[buyer]
            earlier: list[int] = []
            for item in wanted:
                if self.upper[item]:
                    yield Row(given, [item, *earlier], [capacity] + [-1] * len(earlier), None, 0)
                if self.upper[given]:
                    if len(earlier) == _LONGEST_SUM:
                        total = len(self.upper)
                        self.upper.append(capacity)
                        yield Row(-1, [total, *earlier], [1] + [-1] * len(earlier), 0, 0)
                        earlier = [total]
                    earlier = [*earlier, given]
                    uses_of[item].append(given)
                given += 1
            if len(earlier) > 1:
                yield Row(first_buyer_row + buyer, earlier, [1] * len(earlier), None, capacity)
        for item, variables in enumerate(uses_of):
            if len(variables) > 1:
                yield Row(item, variables, [1] * len(variables), None, 1)


def record(component: Component, values: Sequence[float] | None, bound: float) -> None:
    """Record a solver's answer, rounded. The slack keeps a bound of 6.9999999 from being 6."""
    if values is not None:
        component.offer(np.array(values[: len(component.dead)]) > 0.5)
    component.tighten(int(min(bound + 1e-4, component.bound)))
