"""Markets with values, and checks of what the weighted game answers."""

import csv
from fractions import Fraction
from pathlib import Path

import networkx as nx
import welfare_oracles as plain

TWO_THIRDS = [[1, 0], [2, 2], [0, 1]]
THIRTEEN = [[8, 0, 7], [7, 5, 0], [2, 5, 6]]
OFFERS = {"ann": {"tea": Fraction("1200.5"), "jam": Fraction("0.1")}, "bob": {"jam": 3}}
TRIPLES = [("ann", "tea", 1200.5), ("ann", "jam", 0.1), ("bob", "jam", 3)]
MATRIX = [[1200.5, 0.1], [0, 3]]


def checked(values, result):
    """The result, once its σ and choices have been replayed to its upper bound."""
    assert plain.replay(values, result.to_dict()) == result.upper >= result.lower
    return result


def exact(values, result):
    least = plain.least_welfare(values, list(result.prices.values()))
    assert checked(values, result).lower == result.upper == least, (values, result.prices)
    return least


def with_ties(count, buyers, items, top=None):
    """Markets with several best matchings, which are the ones in which prices can fall short."""
    markets = (plain.random_values(seed, buyers, items, top) for seed in range(10**6))
    tied = (v for v in markets if len(v[0]) > 1 and len(plain.best_matchings(v)[1]) > 1)
    return [next(tied) for _ in range(count)]


def cells(valuations):
    rows = valuations.to_dict().values()
    return [[row.get(item, 0) for item in valuations.items] for row in rows]


def network():
    graph = nx.Graph()
    graph.add_nodes_from(["tea", "jam"], bipartite=1)
    graph.add_nodes_from(["ann", "bob"], bipartite=0)
    graph.add_weighted_edges_from(TRIPLES)
    return graph


def matrix_in(path):
    _, *rows = csv.reader(Path(path).read_text(encoding="utf-8").splitlines())
    return [[int(cell) for cell in row[1:]] for row in rows]
