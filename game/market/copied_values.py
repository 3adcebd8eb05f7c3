"""Valuations in which each copy has its item's values. As in `copies`, the rows come on demand."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from game.compiled.arrays import NOBODY
from game.market.assignment import Assignment, Rows, best_assignment
from game.market.copies import CopiedGraph
from game.market.transport import best_transport
from game.market.valuations import Valuations, assignment_of

# Up to this many values of copies, the Hungarian method is quicker than loading a flow solver.
_FEW_VALUES = 3000


class ValueStock(NamedTuple):
    """A market's items by kind, where those of one kind have the same values.

    `rows` has each buyer's values by kind, and `members` each kind's items.
    """

    rows: Rows
    kind_of: list[int]
    members: list[list[int]]


class CopiedValuations(Valuations):
    """The market in which item k of `kinds` has `counts[k]` copies, which is at least one."""

    kinds: Valuations
    graph: CopiedGraph

    def __init__(self, kinds: Valuations, counts: Sequence[int], removed: Sequence[str]) -> None:
        graph = CopiedGraph(kinds.graph, counts, removed)
        self.__dict__.update(kinds=kinds, graph=graph, unit=kinds.unit)

    @cached_property
    def rows(self) -> Rows:
        stock = value_stock(self)
        return tuple(
            {item: row[stock.kind_of[item]] for item in wanted}
            for row, wanted in zip(stock.rows, self.graph.wants.lists(), strict=True)
        )

    @cached_property
    def _best(self) -> Assignment:
        stock = value_stock(self)
        by_kind = None
        if self.graph.edge_count > _FEW_VALUES:
            by_kind = best_transport(stock.rows, self.graph.stock.copies)
        if by_kind is None:
            return best_assignment(self.rows, len(self.items))
        shelves = [iter(items) for items in stock.members]
        lots = [NOBODY if kind == NOBODY else next(shelves[kind]) for kind in by_kind.lots]
        return Assignment(lots, by_kind.welfare, [by_kind.prices[k] for k in stock.kind_of])

    def _sizes(self) -> str:
        return (
            f"{len(self.buyers):,} buyers, {len(self.kinds.items):,} items with "
            f"{len(self.items):,} copies, {self.kinds.graph.edge_count:,} values"
        )


def copied_values(valuations: Valuations, counts: Sequence[int]) -> CopiedValuations:
    """An item with no copy is removed."""
    removed = [item for item, n in zip(valuations.items, counts, strict=True) if not n]
    if removed:
        kept = dict.fromkeys(item for item, n in zip(valuations.items, counts, strict=True) if n)
        rows = valuations.to_dict().items()
        values = ((u, v, value) for u, row in rows for v, value in row.items() if v in kept)
        valuations = Valuations(valuations.buyers, kept, values)
    return CopiedValuations(valuations, [number for number in counts if number], removed)


def value_stock(valuations: Valuations) -> ValueStock:
    """The copies that were asked for, or else the items with equal values. It is computed once."""
    if "_stock" not in vars(valuations):
        if isinstance(valuations, CopiedValuations):
            rows, kind_of = valuations.kinds.rows, valuations.graph.stock.kind_of.tolist()
        else:
            kind_of = _equal_columns(valuations)
            rows = [{kind_of[item]: x for item, x in row.items()} for row in valuations.rows]
        members: list[list[int]] = [[] for _ in range(max(kind_of, default=-1) + 1)]
        for item, kind in enumerate(kind_of):
            members[kind].append(item)
        vars(valuations)["_stock"] = ValueStock(rows, kind_of, members)
    stock: ValueStock = vars(valuations)["_stock"]
    return stock


def assignment_by_kind(valuations: Valuations) -> Assignment:
    """`assignment_of`, by kind. Walrasian prices are the same for all items of a kind."""
    stock, (lots, welfare, prices) = value_stock(valuations), assignment_of(valuations)
    kinds = [NOBODY if lot == NOBODY else stock.kind_of[lot] for lot in lots]
    return Assignment(kinds, welfare, [prices[items[0]] for items in stock.members])


def top_values(valuations: Valuations) -> list[Fraction]:
    """The most that anyone would pay for each item."""
    stock = value_stock(valuations)
    tops = [0] * len(stock.members)
    for row in stock.rows:
        for kind, value in row.items():
            tops[kind] = max(tops[kind], value)
    amounts = [top * valuations.unit for top in tops]
    return [amounts[kind] for kind in stock.kind_of]


def _equal_columns(valuations: Valuations) -> list[int]:
    columns: list[list[tuple[int, int]]] = [[] for _ in valuations.items]
    for buyer, row in enumerate(valuations.rows):
        for item, value in row.items():
            columns[item].append((buyer, value))
    numbers: dict[tuple[tuple[int, int], ...], int] = {}
    return [numbers.setdefault(tuple(column), len(numbers)) for column in columns]
