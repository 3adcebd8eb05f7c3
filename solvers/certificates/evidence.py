"""The evidence that needs no search: the maximum matching, and the paper's path cover.

Evidence numbers the items by their place in π, given here as `place`.
"""

from typing import Any

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, Ints
from game.graph import Graph
from solvers.max_player.paper import analyse


def matching_evidence(graph: Graph, place: Ints) -> dict[str, Any]:
    buyers = np.flatnonzero(graph.partners != NOBODY)
    rows, columns = _vertex_cover(graph.wants, graph.partners)
    return {
        "matching": np.column_stack((buyers, place[graph.partners[buyers]])).tolist(),
        "cover": {"buyers": rows, "items": place[columns].tolist()},
    }


def path_cover_evidence(graph: Graph, pi: Ints, place: Ints) -> tuple[int, dict[str, Any]] | None:
    """The guarantee and its evidence, if π is one of the paper's four orders."""
    analysis = analyse(graph)
    numbers = [number for number in analysis.bounds() if np.array_equal(analysis.order(number), pi)]
    if not numbers:
        return None
    number = max(numbers, key=analysis.bounds().__getitem__)
    evidence = {"order": number, "paths": [place[path].tolist() for path in analysis.paths]}
    if number == 1:  # Lemma 2.5 needs M₂₁ to be small, and Lemma 2.6 needs it to be large.
        tails, heads = _vertex_cover(analysis.arcs21, analysis.m21)
        evidence["cover21"] = {"tails": place[tails].tolist(), "heads": place[heads].tolist()}
    elif number == 2:
        matched = np.flatnonzero(analysis.m21 != NOBODY)
        evidence["m21"] = place[np.column_stack((matched, analysis.m21[matched]))].tolist()
    return -(-analysis.bounds()[number] // 1), evidence


def _vertex_cover(rows: Adjacency, mate: Ints) -> tuple[list[int], list[int]]:
    """König's cover: the rows that no alternating path from a free row reaches, and the columns
    that one does.
    """
    neighbours = rows.lists()
    owner = {column: row for row, column in enumerate(mate.tolist())}
    reached = np.flatnonzero(mate == NOBODY).tolist()
    columns: set[int] = set()
    for row in reached:
        for column in neighbours[row]:
            if column not in columns:
                columns.add(column)
                reached.append(owner[column])
    return sorted(set(range(len(mate))).difference(reached)), sorted(columns)
