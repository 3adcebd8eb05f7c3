"""Checks a strategy's arguments ahead of its games, and reads the files that they name."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from game import formats
from game.families.registry import generate
from game.graph import Graph
from game.orders import to_labels, to_order
from solvers.max_player.choice import ItemOrder, NotApplicable
from solvers.max_player.strategies import STRATEGIES, choose
from solvers.runtime.budget import Budget


def item_orders(name: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments that list the items or name a file that does, and so fit one graph only."""
    known = STRATEGIES.parameters(name)
    return {
        key: value
        for key, value in arguments.items()
        if known[key].annotation == ItemOrder and value is not None
    }


def check_ranges(name: str, arguments: Mapping[str, Any]) -> None:
    """Only a built-in strategy knows the range of its parameters, so try it on a tiny graph."""
    orders = item_orders(name, arguments)
    general = {key: value for key, value in arguments.items() if key not in orders}
    if general:
        with suppress(NotApplicable):
            choose(generate("figure1"), name, Budget.start(time_limit=0), general)


def self_contained(
    name: str, arguments: Mapping[str, Any], graph: Graph, folder: Path
) -> dict[str, Any]:
    """The arguments, with each order of items checked and its file, found from `folder`, read."""
    orders = {}
    for key, value in item_orders(name, arguments).items():
        labels = (
            formats.read_order(folder / value, graph.items) if isinstance(value, str) else value
        )
        indices = to_order(labels, graph.items, f"the {key}", "item")
        orders[key] = list(to_labels(indices, graph.items))
    if orders:
        choose(graph, name, Budget.start(time_limit=0), {**arguments, **orders})
    return {**arguments, **orders}
