"""An independent component of a priced market, with the bounds on its least welfare."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from heapq import heapify, heappop, heappush

from game.market.assignment import Rows, coarseness
from solvers.weighted.min_player.menus import Menu, Menus
from solvers.weighted.min_player.outcomes import Sales, welfare_of


class Component:
    """`sales` are worth `upper`, and no order gives less than `lower`.

    A caller that only asks whether the welfare can be as low as `enough` sets that.
    """

    def __init__(self, menus: Menus, rows: Rows, sales: Sales) -> None:
        self.menus, self.rows, self.sales = menus, rows, sales
        self.lower = self.enough = 0

    @property
    def upper(self) -> int:
        return welfare_of(self.rows, self.sales)

    @property
    def finished(self) -> bool:
        return self.upper <= max(self.lower, self.enough)

    def offer(self, sales: Sales) -> None:
        if welfare_of(self.rows, sales) < self.upper:
            self.sales = sales


@contextmanager
def rounded_down(component: Component) -> Iterator[Component]:
    """The component with values that the compiled solvers can hold. What they find is passed back.

    No outcome is worth more with the rounded values, so a lower bound on those is one on the true.
    """
    step = coarseness(component.rows[buyer] for buyer in component.menus)
    if step == 1:
        yield component
        return
    rows = [{item: value // step for item, value in row.items()} for row in component.rows]
    coarse = Component(component.menus, rows, component.sales)
    coarse.enough = component.enough // step - len(component.menus)
    yield coarse
    component.offer(coarse.sales)
    component.lower = max(component.lower, coarse.lower * step)


def cheap_sales(menus: Menus, rows: Rows) -> Sales:
    """A quick bad order: next is always the buyer whose purchase is worth the least."""
    sold: set[int] = set()
    sales = []
    heap = [(0, buyer) for buyer in menus]
    heapify(heap)
    while heap:
        expected, buyer = heappop(heap)
        if choice := _cheapest(menus[buyer], rows, buyer, sold):
            value, item = choice
            if value > expected:
                heappush(heap, (value, buyer))
            else:
                sold.add(item)
                sales.append((buyer, item))
    return sales


def sales_along(menus: Menus, rows: Rows, sigma: Iterable[int]) -> Sales:
    """The sales in this order, with each tie broken towards the lower value."""
    sold: set[int] = set()
    sales = []
    for buyer in sigma:
        if buyer in menus and (choice := _cheapest(menus[buyer], rows, buyer, sold)):
            sold.add(choice[1])
            sales.append((buyer, choice[1]))
    return sales


def _cheapest(menu: Menu, rows: Rows, buyer: int, sold: set[int]) -> tuple[int, int] | None:
    """The value and the item of the least valuable among the buyer's best choices."""
    for tier in menu.tiers:
        if free := [(rows[buyer][item], item) for item in tier if item not in sold]:
            return min(free)
    return None
