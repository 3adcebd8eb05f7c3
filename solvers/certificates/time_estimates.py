"""The seconds that writing a certificate out and checking it take, which no time limit can cut.

They are reserved beforehand. Higher figures keep the limit on slower machines, and prove less.
"""

from game.graph import Graph

# The part of a time limit that the answer may use when its proof is to follow.
ANSWER_SHARE = 0.5
SECONDS_PER_MULTIPLIER = 0.6e-6
# For a unit of the checker's own count, in the steps of a dense part.
SECONDS_PER_WORK = 0.09e-6
SECONDS_PER_CEILING_NUMBER = 1.3e-6
# For each edge and vertex: the graph, the orders and the matching; a path cover; and a search, with
# its reductions but without its steps.
_BARE, _PATH_COVER, _SEARCH = 2.5e-6, 2e-6, 6e-6
# For each edge and item of a piece of the ceiling, besides its steps.
SECONDS_PER_PIECE_ENTRY = 5e-6


def bare_seconds(graph: Graph) -> float:
    return _BARE * _size(graph)


def path_cover_seconds(graph: Graph) -> float:
    return _PATH_COVER * _size(graph)


def search_seconds(graph: Graph) -> float:
    return _SEARCH * _size(graph)


def _size(graph: Graph) -> int:
    return graph.edge_count + len(graph.buyers) + len(graph.items)
