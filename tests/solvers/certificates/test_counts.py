"""Dense graphs are certified at the solver's value, in little room."""

import json

import pytest
from proofs import counted_document, document_of, parts

from game import Graph, checker, generate
from solvers import certify, solve
from solvers.certificates import counts, search


def rules(document):
    return {step["rule"] for part in parts(document) for step in part.get("counts", ())}


@pytest.mark.slow
def test_the_dolls_close_a_plane():
    certificate = certify(solve("plane:q=7", "given"))
    document = json.loads(certificate.text)
    assert certificate.lower == certificate.upper == 46 and len(certificate.text) < 10_000
    assert (document["version"], rules(document)) == (3, {"dolls"})


@pytest.mark.slow
def test_the_spectral_bound_is_certified_where_nothing_closes():
    certificate = certify(solve("regular:n=300,d=30", "given", solver="heuristic"))
    assert certificate.lower >= 231 and len(certificate.text) < 200_000
    assert "spectral" in rules(json.loads(certificate.text))


def test_a_small_proof_keeps_the_old_version():
    assert document_of(solve("plane:q=5", "given"))["version"] == 1


@pytest.mark.slow
def test_each_part_gets_its_own_kind_of_evidence():
    sides = {"dense": generate("plane:q=7"), "sparse": generate("regular:n=60,d=3")}
    wants = {}
    for side, graph in sides.items():
        for buyer, item in graph.edges():
            wants.setdefault(f"{side} {buyer}", []).append(f"{side} {item}")
    items = [f"{side} {item}" for side, graph in sides.items() for item in graph.items]
    solution = solve(Graph.from_dict(wants, items), "given")
    document = document_of(solution)
    assert {"counts" in part for part in parts(document)} == {False, True}
    assert checker.check(document).lower == solution.value


@pytest.mark.slow
@pytest.mark.parametrize("planned", [counts._WORK_PER_DOLL_STEP, 0], ids=["planned", "overrun"])
def test_counts_stay_within_the_checkers_work(planned, monkeypatch):
    monkeypatch.setattr(counts, "MOST_WORK", 3_000_000)
    monkeypatch.setattr(counts, "_WORK_PER_DOLL_STEP", planned)
    monkeypatch.setattr(search, "MOST_MULTIPLIERS", 1)
    solution = solve("regular:n=100,d=20", "given")
    document = counted_document(solution)
    assert rules(document)
    assert solution.guarantee < checker.check(document, work_limit=3_100_000).lower < solution.value


def test_a_tangent_that_is_lost_to_rounding_weakens_the_claim(monkeypatch):
    monkeypatch.setattr(counts, "_SCALE", 1)
    monkeypatch.setattr(counts, "suits_dolls", lambda _: False)
    monkeypatch.setattr(search, "MOST_MULTIPLIERS", 1)
    solution = solve("plane:q=7", "given")
    document = counted_document(solution)
    assert not rules(document) and checker.check(document).lower < solution.value
