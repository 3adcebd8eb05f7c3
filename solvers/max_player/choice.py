"""What a strategy returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any

from game.compiled.arrays import Ints
from game.errors import InputError

# Annotates a strategy's parameter that lists the items, or names an order file that does.
ItemOrder = Annotated[Any, "item order"]


class NotApplicable(InputError):
    """The strategy has no order for this graph. The message says why.

    >>> from solvers import order
    >>> try:
    ...     order({"ann": ["tea"]}, "hamiltonian")
    ... except NotApplicable as reason:
    ...     print(reason)
    a Hamiltonian cycle needs a perfect matching of two or more pairs
    """


class OutOfTime(NotApplicable):
    """The time limit came before the strategy found an order or showed that it has none.

    >>> from solvers import order
    >>> try:
    ...     order("regular:n=30", "hamiltonian", time_limit=0)
    ... except OutOfTime as reason:
    ...     print(reason)
    time ran out before a Hamiltonian cycle was found or ruled out
    """


@dataclass(frozen=True)
class Choice:
    """An order of item indices, the matches that it provably gets, and the reason (`basis`).

    `details` shows the strategy's working, in labels and values that JSON can hold.
    """

    pi: Ints
    guarantee: int = 0
    basis: str = ""
    details: Mapping[str, Any] = field(default_factory=dict)
