"""Certificates whose search treats runs of copies as single items."""

import copy
import json
import random

import pytest
from locations import FIXTURES
from oracles import value
from proofs import document_of, parts
from seat_markets import interleaved, seat_market
from seeding import seeds

from game import Graph, checker, generate
from solvers import certify, solve
from solvers.min_player import instance


@pytest.fixture
def documents(monkeypatch):
    monkeypatch.setattr(instance, "_LEAST_MERGING", 1)
    monkeypatch.setattr("solvers.certificates.writer._MOST_EDGES_WITHOUT_RUNS", 0)
    found = []
    for seed in seeds(120):
        graph = seat_market(seed, buyers=12, courses=6, most_seats=3)
        document = document_of(solve(graph, interleaved(graph, seed)))
        assert checker.check(document).lower == true_value(document)
        assert (document["version"] == 3) == ("runs" in document.get("search", {}))
        found += [document] * (document["version"] == 3 and bool(parts(document)))
    assert len(found) > 40
    return found


def true_value(document):
    buyers, items, wants = document["graph"].values()
    edges = [(buyer, items[item]) for buyer, row in zip(buyers, wants, strict=True) for item in row]
    return value(Graph(buyers, items, edges), document["pi"])


def boasting(document, rng):
    """With a claim that is one too high, and with no σ to contradict it."""
    forged = copy.deepcopy(document)
    del forged["sigma"]
    forged["claim"]["lower"] += 1
    forged["claim"]["upper"] = forged["claim"]["max_matching"]
    rng.choice(parts(forged))["most_dead"] -= 1
    return forged


@pytest.mark.slow
def test_no_multipliers_prove_a_false_value(documents):
    rng = random.Random(0)
    for document in documents:
        for _ in range(60):
            forged = boasting(document, rng)
            for part in parts(forged):
                for step in part["steps"]:
                    numbers = step[rng.choice(["prices", "weights"])]
                    for place in rng.sample(range(len(numbers)), rng.randint(0, len(numbers))):
                        numbers[place] = rng.choice(
                            [0, part["scale"], rng.randrange(part["scale"])]
                        )
            with pytest.raises(checker.Refused):
                checker.check(forged)


def test_runs_must_be_twins_and_need_their_version(documents):
    for document in documents:
        for change, complaint in (
            ({"runs": [len(document["pi"])]}, "no twins"),
            ({"runs": [0, *document["search"]["runs"]]}, "must be positive"),
            ({"runs": [*document["search"]["runs"], 1]}, "add up"),
            ({"safe": [[0, []]]}, "no item may be called safe"),
        ):
            n = len(document["pi"])
            all_twins = {len(row) for row in document["graph"]["wants"]} <= {0, n}
            if not (all_twins and complaint == "no twins"):
                with pytest.raises(checker.Refused, match=complaint):
                    checker.check(document | {"search": document["search"] | change})
        with pytest.raises(checker.Refused, match="unknown key 'runs'"):
            checker.check(document | {"version": 1})


@pytest.mark.parametrize("pi", ["degree", "paper"])
def test_a_market_is_proved_by_branching(pi):
    solution = solve(generate("seats:n=150,courses=18,d=4"), pi)
    document = json.loads(certify(solution).text)
    assert any("branch" in step for part in parts(document) for step in part["steps"])
    assert document["version"] == 3 and checker.check(document).lower == solution.value


def test_the_fixture_of_version_3():
    proved = checker.check(checker.load((FIXTURES / "certificate-v3-runs.json").read_bytes()))
    document = json.loads((FIXTURES / "certificate-v3-runs.json").read_text("utf-8"))
    assert document["version"] == 3 and proved.lower == proved.upper == true_value(document)
