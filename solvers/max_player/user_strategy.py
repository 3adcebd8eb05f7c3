"""A user's function as a strategy. Its order is checked, and it proves nothing."""

from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import Any

from game.errors import InputError
from game.extension.plugins import OwnFunction
from game.graph import Graph
from game.market.copies import to_pi
from solvers.max_player.choice import Choice
from solvers.runtime.budget import Budget

_UNORDERED = (str, bytes, Mapping, set, frozenset)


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
        with self.running():
            answer = self.function(graph, **arguments)
            if not isinstance(answer, Iterable) or isinstance(answer, _UNORDERED):
                raise InputError(
                    f"strategy {self.name} must return the item labels in order, such as a list, "
                    f"not {type(answer).__name__}"
                )
            # A generator runs only now, and might never end.
            labels = [str(label) for label in islice(answer, len(graph.items) + 1)]
        return Choice(to_pi(graph, labels, f"the order of strategy {self.name}"))
