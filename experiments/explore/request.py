"""What the page sends, checked before the library sees it.

The library takes text for a path wherever it can, so a graph and an order come as lists only.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from experiments.explore.graphs import Opening, fitting
from game.errors import InputError
from game.extension.plugins import Plugin
from game.extension.registry import Registry
from game.graph import Graph
from solvers.runtime.budget import Budget

Value = TypeVar("Value")

MOST_BYTES = 4_000_000


@dataclass(frozen=True)
class Setup:
    """What the command line chose: the first game, the seconds for a request, and the plugins."""

    opening: Opening
    time_limit: float
    plugins: tuple[Plugin, ...]


@dataclass(frozen=True)
class Request:
    """A question's JSON `fields`. Its `budget` ends early if the page no longer waits."""

    fields: Mapping[str, Any]
    budget: Budget
    setup: Setup

    @property
    def abandoned(self) -> bool:
        return bool(self.budget.interrupts)

    def field(self, name: str, kind: type[Value]) -> Value:
        if not isinstance(value := self.fields.get(name), kind):
            raise InputError(f"the request needs {name!r}, of type {kind.__name__}")
        return value

    def labels(self, name: str) -> list[str]:
        if not _is_labels(labels := self.field(name, list)):
            raise InputError(f"{name!r} must list labels, as text")
        return labels

    @cached_property
    def graph(self) -> Graph:
        buyers, items, edges = (
            self.labels("buyers"),
            self.labels("items"),
            self.field("edges", list),
        )
        if not all(_is_labels(edge) and len(edge) == 2 for edge in edges):
            raise InputError("'edges' must list pairs of a buyer and an item")
        return fitting(Graph(buyers, items, edges))

    @property
    def seed(self) -> int:
        return Budget.start(seed=self.field("seed", int)).seed

    def spec(self, registry: Registry[Any]) -> str:
        """A family or a strategy, with no text among its arguments, since that may be a path."""
        spec = self.field("spec", str)
        name, arguments = registry.parse(spec)
        for key, value in arguments.items():
            if not isinstance(value, int | float):
                raise InputError(
                    f"{name}: the page takes only numbers, true and false; "
                    f"set {key} on the command line"
                )
        return spec


def _is_labels(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(label, str) for label in value)
