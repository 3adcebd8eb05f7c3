"""An item with several copies, such as the seats of a course, becomes that many twin items."""

import re
from collections.abc import Sequence
from itertools import chain, count

import numpy as np

from game.graph import Graph
from game.limits import check_size
from game.market.valuations import Valuations


def original_of(label: str) -> str:
    """The item's label, if this one has the form of a copy's, and else the same."""
    return re.sub(r" (\([0-9]+\)|\[+[0-9]+\]+)$", "", label)


def copied_values(valuations: Valuations, counts: list[int]) -> Valuations:
    graph = copied_graph(valuations.graph, counts)
    originals = [item for item, number in enumerate(counts) for _ in range(number)]
    values = (
        (buyer, graph.items[copy], row[originals[copy]] * valuations.unit)
        for buyer, row, wanted in zip(
            graph.buyers, valuations.rows, graph.wants.lists(), strict=True
        )
        for copy in wanted
    )
    return Valuations(graph.buyers, graph.items, values)


def copied_graph(graph: Graph, counts: list[int]) -> Graph:
    degrees = graph.wanted_by.degrees().tolist()
    edges = sum(number * degree for number, degree in zip(counts, degrees, strict=True))
    check_size(len(graph.buyers) + sum(counts), edges)
    numbers = np.array(counts, dtype=np.int64)
    first_copy = np.cumsum(numbers) - numbers
    repeats = numbers[graph.wants.to]
    # Each edge becomes a run of edges, to its item's copies in turn.
    run_start = np.cumsum(repeats) - repeats
    columns = np.arange(edges) + np.repeat(first_copy[graph.wants.to] - run_start, repeats)
    rows = np.repeat(graph.wants.sources(), repeats)
    return Graph.from_indices(graph.buyers, _labels(graph.items, counts), rows, columns)


def _labels(items: Sequence[str], counts: Sequence[int]) -> list[str]:
    """With round brackets, unless a copy would then have a single item's label."""
    for left, right in chain(["()"], (("[" * depth, "]" * depth) for depth in count(1))):
        labels = [
            item if number == 1 else f"{item} {left}{copy}{right}"
            for item, number in zip(items, counts, strict=True)
            for copy in range(1, number + 1)
        ]
        if len(set(labels)) == len(labels):
            break
    return labels
