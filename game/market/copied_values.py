"""Valuations in which each copy has its item's values."""

from game.market.copies import copied_graph
from game.market.valuations import Valuations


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
