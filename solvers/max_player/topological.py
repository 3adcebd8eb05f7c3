"""The order for a graph with a unique perfect matching (Proposition 2.2)."""

from graphlib import CycleError, TopologicalSorter

import numpy as np

from game.compiled.arrays import NOBODY, frozen
from game.graph import Graph
from solvers.max_player.choice import Choice, NotApplicable
from solvers.max_player.path_cover import spoiling_graph
from solvers.runtime.budget import Budget


def topological(graph: Graph, budget: Budget) -> Choice:
    """Rank each item before its spoilers. Sells all if the matching is unique (Proposition 2.2)."""
    arcs = spoiling_graph(graph).lists()
    matched = np.sort(graph.partners[graph.partners != NOBODY]).tolist()
    try:
        pi = list(TopologicalSorter({item: arcs[item] for item in matched}).static_order())
    except CycleError as error:
        item, length = graph.items[error.args[1][0]], len(error.args[1]) - 1
        raise NotApplicable(
            f"the maximum matching is not unique: item {item!r} and {length - 1} more "
            "can pass their buyers round a cycle"
        ) from None
    rest = np.setdiff1d(np.arange(len(graph.items)), matched)
    return Choice(frozen(np.r_[pi, rest]), len(pi), "Proposition 2.2")
