"""A weighted market (Section 10 of the paper): what each buyer would pay for each item."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from game.errors import InputError
from game.graph import Graph
from game.market.amounts import amount_text, exact
from game.market.assignment import Assignment, Rows, best_assignment
from game.wording import listing, short, table_html

# Any floats together need fewer units. Fractions with many denominators could need far more.
_MOST_UNITS = 10**700


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Valuations:
    """A market with values: buyers, items, and what each buyer would pay for each item.

    Parameters:
        buyers: The buyers' labels.
        items: The items' labels.
        values: (buyer, item, value) triples. A pair that is left out is worth 0. A value is a
            number of 0 or more, or its text. A float counts as the decimal that it prints as.

    Attributes:
        graph: The graph with an edge for each value above 0.
        unit: The largest amount of which every value is a whole multiple.
        rows: For each buyer, a dict from an item's index to its value in units.

    Raises:
        InputError: A value is bad, a pair has two values, or the values add up to over 10^700
            units.

    >>> offers = [("ann", "tea", 0.1), ("bob", "jam", "0,20 €"), ("bob", "tea", 0.3)]
    >>> valuations = Valuations(["ann", "bob"], ["tea", "jam"], offers)
    >>> valuations
    <Valuations: 2 buyers, 2 items, 3 values>
    >>> valuations.max_welfare, valuations.to_dict()["bob"]
    (Fraction(3, 10), {'tea': Fraction(3, 10), 'jam': Fraction(1, 5)})
    """

    graph: Graph
    unit: Fraction
    rows: Rows

    def __init__(
        self,
        buyers: Iterable[object],
        items: Iterable[object],
        values: Iterable[tuple[Any, Any, Any]],
    ) -> None:
        amounts = _by_pair(values)
        listed = Graph(buyers, items, amounts)
        positive = {pair: amount for pair, amount in amounts.items() if amount}
        unit = _common_unit(positive)
        graph = Graph(listed.buyers, listed.items, positive)
        rows = tuple(
            {item: positive[buyer, graph.items[item]] // unit for item in wanted}
            for buyer, wanted in zip(graph.buyers, graph.wants.lists(), strict=True)
        )
        self.__dict__.update(graph=graph, unit=unit, rows=rows)

    @property
    def buyers(self) -> tuple[str, ...]:
        """The buyers' labels."""
        return self.graph.buyers

    @property
    def items(self) -> tuple[str, ...]:
        """The items' labels."""
        return self.graph.items

    @cached_property
    def _best(self) -> Assignment:
        return best_assignment(self.rows, len(self.items))

    @property
    def max_welfare(self) -> Fraction:
        """The value of a best matching."""
        return self._best.welfare * self.unit

    def best_matching(self) -> dict[str, str]:
        """Buyer → item, in one matching of the most value."""
        pairs = zip(self.buyers, self._best.lots, strict=True)
        return {buyer: self.items[lot] for buyer, lot in pairs if lot >= 0}

    def to_dict(self) -> dict[str, dict[str, Fraction]]:
        """Buyer → item → value, for the values above 0."""
        return {
            buyer: {self.items[item]: value * self.unit for item, value in row.items()}
            for buyer, row in zip(self.buyers, self.rows, strict=True)
        }

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Valuations):
            return False
        return (self.graph, self.unit, self.rows) == (other.graph, other.unit, other.rows)

    def __hash__(self) -> int:
        return hash((self.graph, self.unit))

    def _sizes(self) -> str:
        edges = self.graph.edge_count
        return f"{len(self.buyers):,} buyers, {len(self.items):,} items, {edges:,} values"

    def __repr__(self) -> str:
        return f"<Valuations: {self._sizes()}>"

    def _repr_html_(self) -> str:
        fields = [("market", describe_market(self))]
        return table_html(
            [*fields, ("buyers", listing(self.buyers)), ("items", listing(self.items))]
        )


def assignment_of(valuations: Valuations) -> Assignment:
    """A best matching by index, with Walrasian prices in units. It is computed once."""
    return valuations._best


def describe_market(valuations: Valuations) -> str:
    best = amount_text(valuations.max_welfare)
    return f"{valuations._sizes()}; the best matching is worth {best}"


def _by_pair(values: Iterable[tuple[Any, Any, Any]]) -> dict[tuple[str, str], Fraction]:
    amounts: dict[tuple[str, str], Fraction] = {}
    for buyer, item, value in values:
        what = f"the value of {str(item)!r} to {str(buyer)!r}"
        amount = exact(value, what)
        if (earlier := amounts.setdefault((str(buyer), str(item)), amount)) != amount:
            both = f"{amount_text(earlier)} and {amount_text(amount)}"
            raise InputError(f"{what} is given as both {both}; keep one")
    return amounts


def _common_unit(amounts: dict[tuple[str, str], Fraction]) -> Fraction:
    """The largest amount of which all are whole multiples."""
    numerator, denominator, total = 0, 1, Fraction(0)
    for amount in amounts.values():
        numerator = math.gcd(numerator, amount.numerator)
        denominator = math.lcm(denominator, amount.denominator)
        total += amount
        if total * denominator > _MOST_UNITS * numerator:
            finest = max(amounts, key=lambda pair: (amounts[pair].denominator, amounts[pair]))
            raise InputError(
                "the values are too fine: they add up to over 10^700 times their common unit; "
                "round them to fewer digits, starting with "
                f"{short(amount_text(amounts[finest]))} for {finest[1]!r} to {finest[0]!r}"
            )
    return Fraction(numerator or 1, denominator)
