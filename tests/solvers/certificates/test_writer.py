"""Certificates prove true values, and claim less where a limit stops them."""

import json

import pytest
from oracles import random_graph, shuffled, value
from proofs import document_of, parts
from seeding import seeds

from game import checker, generate
from game.formats import read_graph
from solvers import Ranking, certify, order, solve
from solvers.certificates import counts, search


def test_a_grid_is_proved_with_cuts():
    solution = solve(generate("grid:side=20"), "random")
    document = document_of(solution)
    assert any(part["cuts"] for part in parts(document))
    assert checker.check(document).lower == solution.value


def test_exact_values_are_proved():
    for seed in seeds(150):
        graph = random_graph(seed, 12, perfect=seed % 2)
        pi = shuffled(graph.items, seed)
        proved = checker.check(document_of(solve(graph, pi)))
        assert proved.lower == proved.upper == value(graph, pi)


@pytest.mark.parametrize("strategy", ["paper", "paper-1", "paper-2", "paper-3", "paper-4"])
def test_the_checker_derives_the_papers_guarantee(strategy):
    for seed in seeds(200):
        ranking = order(random_graph(seed, 14, perfect=seed % 3), strategy)
        document = document_of(ranking, time_limit=0)
        assert "search" not in document
        assert checker.check(document).lower >= ranking.guarantee


def test_a_false_guarantee_is_not_certified():
    graph = generate("cycle:n=6")
    boast = Ranking(graph, "custom", graph.items[::2] + graph.items[1::2], 6, "", {}, 0)
    assert certify(boast).lower == value(graph, boast.pi) < 6


@pytest.mark.parametrize("time_limit", [0, 0.01, 0.05])
def test_a_time_limit_weakens_the_claim(time_limit):
    solution = solve(generate("regular:n=100,d=5"), "given")
    certificate = certify(solution, time_limit=time_limit)
    assert certificate.lower <= solution.value == certificate.upper
    assert certificate.lower < certificate.upper or time_limit


def test_the_size_limit_weakens_the_claim(monkeypatch):
    monkeypatch.setattr(search, "MOST_MULTIPLIERS", 1)
    monkeypatch.setattr(counts, "MOST_WORK", 0)
    solution = solve(generate("regular:n=60,d=8"), "given")
    assert solution.guarantee < certify(solution).lower < solution.value


def test_two_threads_prove_too():
    solution = solve(generate("regular:n=56,d=7"), "given")
    assert certify(solution, threads=2).lower == solution.value


@pytest.mark.filterwarnings("ignore")
def test_reference_values_are_proved(reference):
    for path, expected in reference("real"):
        if expected["lower"] == expected["upper"]:
            certificate = certify(solve(read_graph(path), "given"))
            assert certificate.lower == certificate.upper == expected["lower"], path


def test_a_certificate_claims_no_bound_that_only_the_solver_has():
    solution = solve("regular:n=100,d=20", "given")
    certificate = certify(solution, time_limit=0.2)
    assert certificate.lower < solution.lower == solution.upper == certificate.upper
    assert json.loads(certificate.text)["claim"]["lower"] == certificate.lower
