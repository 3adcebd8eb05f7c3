"""Certificates that no π does better prove true bounds."""

import json
from dataclasses import replace

import pytest
from oracles import random_graph, value
from proofs import proof_of
from seeding import seeds
from structured import varied

from game import Graph, generate
from game.formats import read_graph
from solvers import certify, optimal, order, solve


@pytest.mark.slow
def test_larger_graphs_are_proved_from_both_sides():
    for seed in seeds(150):
        graph = varied(seed, 15) if seed % 5 else random_graph(seed, 14)
        proof = proof_of(graph)
        assert proof.lower == proof.best_possible == value(graph, proof.result.pi)
        assert json.loads(proof.text)["version"] == 1 + (proof.lower < graph.max_matching)


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        *((generate("plane", q=q), best) for q, best in ((2, 5), (3, 10), (4, 17))),
        *((generate("blocks", d=d), 3 * d - -(-d // 3)) for d in range(1, 7)),
        *((generate("subsets", c=c), c * (3 * c + 1) // 2) for c in (1, 2, 3, 4)),
        (generate("blocks:d=3,t=4"), 32),
        (generate("cycle:n=2000"), 1999),
    ],
)
def test_known_values_are_proved(graph, expected):
    proof = proof_of(graph)
    assert proof.lower == proof.best_possible == expected


def test_reference_values_are_proved(reference):
    for path, expected in reference("optimal"):
        proof = proof_of(read_graph(path))
        assert expected["lower"] <= proof.lower == proof.best_possible <= expected["upper"]


def test_a_surplus_of_items_adds_to_a_core():
    wants = {"a": [1, 2], "b": [2, 3], "c": [3, 1], "d": [4, 5, 6]}
    proof = proof_of(Graph.from_dict(wants, range(8)))
    assert proof.best_possible == 3
    assert sorted(bool(piece["steps"]) for piece in json.loads(proof.text)["ceiling"])[0] is False


@pytest.mark.parametrize("play", [solve, order])
def test_the_strategy_is_certified_from_both_sides_too(play):
    assert certify(play(generate("plane:q=3"), "optimal")).best_possible == 10
    assert certify(play(generate("plane:q=3"), "search")).best_possible == 13


def test_a_false_result_is_not_certified():
    best = optimal(generate("plane:q=3"))
    boast = {"pieces": [{"items": list(best.graph.items), "dead": 6}]}
    assert certify(replace(best, lower=7, upper=7, details=boast)).best_possible == 10
