"""Certificates whose search treats runs of copies as single items."""

import copy
import json
import random
from collections import Counter
from contextlib import suppress
from itertools import groupby

import pytest
from locations import FIXTURES
from oracles import value
from proofs import document_of, graph_of, no_limit, parts
from seat_markets import interleaved, seat_market
from seeding import seeds

from game import checker, generate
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
    return value(graph_of(document), document["pi"])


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


@pytest.mark.slow
def test_the_bound_of_any_multipliers_holds_for_every_play():
    """With lists cut short at random, and with forcing and branching that no solver chose."""
    rng, accepted = random.Random(1), 0
    for seed in seeds(60):
        graph = seat_market(seed, buyers=6, courses=4, most_seats=3)
        pi = interleaved(graph, seed)
        place = {item: number for number, item in enumerate(pi)}
        wanted_by = [{buyer for buyer, item in graph.edges() if item == own} for own in pi]
        runs = [len(list(run)) for _, run in groupby(wanted_by)]
        rows = [sorted(place[v] for u, v in graph.edges() if u == buyer) for buyer in graph.buyers]
        merged, _ = checker._merge_runs(runs, rows, len(pi))
        most = len(pi) - value(graph, pi)
        for _ in range(150):
            kept = [tuple(row[: rng.choice([1, 2, 9, 9, 9, 9])]) for row in merged]
            part = checker._Part(
                Counter(filter(None, kept)), [checker.OPEN] * len(runs), runs, no_limit()
            )
            claim = most - rng.randint(0, 1)
            if claim >= 0 and closes(part, part.root.copy(), claim, rng):
                assert claim == most
                accepted += 1
    assert accepted > 200


def closes(part, status, most, rng):
    """Does a random case split with random multipliers pass the checker's tests?"""
    still_open = [item for item, state in enumerate(status) if state == checker.OPEN]
    for _ in range(4):
        step = {
            "prices": [rng.choice([0, 0, 1, 2]) for _ in status],
            "weights": [rng.choice([0, 0, 1, 2]) * size for size in part.size],
            "tolls": [],
            rng.choice(["dead", "alive"]): rng.sample(still_open, min(1, len(still_open))),
        }
        with suppress(checker.Refused):
            if part._close_or_force(step, status, 2 * (most + 1), 2, "forged"):
                return True
        still_open = [item for item in still_open if status[item] == checker.OPEN]
    if not still_open:
        return False
    item = rng.choice(still_open)
    cases = (part._decide(status, item, state) for state in (checker.DEAD, checker.ALIVE))
    return all(closes(part, case, most, rng) for case in cases)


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
