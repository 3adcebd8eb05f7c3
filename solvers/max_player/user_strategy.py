"""A user's function as a strategy. Its order is checked, and it proves nothing."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import Any

from game.errors import InputError
from game.extension.plugins import OwnFunction
from game.graph import Graph
from game.market.copies import to_pi
from solvers.max_player.choice import Choice
from solvers.runtime.budget import Budget

_UNORDERED = (str, bytes, Mapping, set, frozenset)
_budget: ContextVar[Budget | None] = ContextVar("budget", default=None)


def time_left() -> float:
    """Tell a strategy of your own how many seconds it has left to choose π.

    The time limit cannot stop your function, so one that searches should ask now and then.

    Returns:
        The seconds left of the strategy's share of the time limit, which are 0 after Ctrl-C. They
        are infinite if there is no limit, or if no strategy is running in this thread.

    >>> from solvers import solve
    >>> def careful(graph):
    ...     return graph.items if time_left() > 45 else graph.items[::-1]
    >>> solve("figure1", careful).pi, solve("figure1", careful, time_limit=10).pi
    (('1', '2', '3'), ('3', '2', '1'))
    """
    budget = _budget.get()
    return math.inf if budget is None else budget.remaining()


@contextmanager
def _spending(budget: Budget) -> Iterator[None]:
    outer = _budget.set(budget)
    try:
        yield
    finally:
        _budget.reset(outer)


class OwnStrategy(OwnFunction):
    kind = "strategy"
    leading = 1

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        if "seed" in getattr(function, "keywords", ()):  # Bound by functools.partial.
            del self.parameters["seed"]
        if seed := self.parameters.get("seed"):
            self.parameters["seed"] = seed.replace(annotation=int | None, default=None)

    def __call__(self, graph: Graph, budget: Budget, /, **arguments: Any) -> Choice:
        if "seed" in self.parameters and arguments.get("seed") is None:
            arguments["seed"] = budget.seed
        with self.running(), _spending(budget):
            answer = self.function(graph, **arguments)
            if not isinstance(answer, Iterable) or isinstance(answer, _UNORDERED):
                raise InputError(
                    f"strategy {self.name} must return the item labels in order, such as a list, "
                    f"not {type(answer).__name__}"
                )
            # A generator runs only now, and might never end.
            labels = [str(label) for label in islice(answer, len(graph.items) + 1)]
        return Choice(to_pi(graph, labels, f"the order of strategy {self.name}"))
