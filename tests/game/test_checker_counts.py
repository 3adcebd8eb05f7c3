"""The rules for dense parts accept only what is true of every dead set."""

import copy
import json
import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from adversary_cases import FAMILIES, games, instances
from locations import FIXTURES
from oracles import shuffled, value, with_twins
from proofs import counted_document, dead_labels, graph_of, no_limit, parts
from seeding import seeds

from game import checker, generate
from solvers import solve
from solvers.certificates import counts
from solvers.min_player.dense import spectral_bound
from solvers.min_player.dense.prefix_bounds import Earliest
from solvers.runtime.budget import Budget

FIXTURE = FIXTURES / "certificate-v3-counts.json"


def dense_part(instance):
    groups = dict(zip(map(tuple, instance.wants.lists()), instance.capacity.tolist(), strict=True))
    return checker.DensePart(groups, instance.killable.astype(int).tolist(), no_limit())


def accepts(part, step):
    try:
        part.add(step, "step")
    except checker.Refused:
        return False
    return True


def assert_allows(part, sets):
    for dead in sets:
        assert len(dead) <= len(part.earliest)
        assert all(first <= item for first, item in zip(part.earliest, dead, strict=False))


def unreduced(count):
    """Whole graphs as parts, with twins on both sides and some safe items, and the dead sets."""
    for seed, (graph, pi) in enumerate(games(count, 10)):
        rng = random.Random(seed)
        rows = [sorted(pi.index(v) for u, v in graph.edges() if u == b) for b in graph.buyers]
        status = [checker.ALIVE if rng.random() < 0.1 else checker.OPEN for _ in pi]
        sets = [sorted(map(pi.index, dead)) for dead in dead_labels(graph, pi)]
        part = checker.DensePart(Counter(map(tuple, filter(None, rows))), status, no_limit())
        yield part, [dead for dead in sets if all(status[item] for item in dead)]


@pytest.mark.slow
def test_a_dolls_step_passes_exactly_when_it_is_true():
    rng, verdicts = random.Random(0), Counter()
    reduced = ((dense_part(instance), sets) for instance, sets in instances(60))
    for part, sets in (*reduced, *unreduced(200)):
        for _ in range(30):
            size = rng.randint(1, max(1, min(len(part.earliest), 1 + max(map(len, sets)))))
            if size <= len(part.earliest):
                end = rng.randint(part.earliest[size - 1] + 1, len(part.buyers))
                true = not any(len(dead) == size and dead[-1] < end for dead in sets)
                assert accepts(part, {"rule": "dolls", "size": size, "end": end}) == true
                assert_allows(part, sets)
                verdicts[true] += 1
    assert min(verdicts[True], verdicts[False]) > 400


def spectral_steps(instance):
    earliest = Earliest(instance.killable)
    for style in spectral_bound._STYLES:
        for end in range(1, len(instance.killable) + 1):
            spectral_bound._bound(
                spectral_bound._Prefix.of(instance, earliest, end), style, Budget()
            )
    return [counts._step(finding) for finding in earliest.findings]


def damaged(step, rng):
    step = copy.deepcopy(step)
    step["size"] -= rng.randint(0, 1)
    for key in rng.sample(
        ["groups", "items", "diagonal", "point", "rho", "scale"], rng.randint(0, 2)
    ):
        percent = rng.choice([0, 50, 90, 99, 101, 110, 200])
        if type(step[key]) is int:
            step[key] = step[key] * percent // 100
        else:
            share = rng.choice([0.2, 1])
            step[key] = [x * percent // 100 if rng.random() < share else x for x in step[key]]
    return step


@pytest.mark.slow
def test_no_spectral_step_overstates_the_buyers_of_a_set():
    rng, bounded = random.Random(1), 0
    for instance, sets in instances(48):
        part = dense_part(instance)
        for step in spectral_steps(instance):
            before = [item for item in part.open if item < step["end"]]
            for forged in (damaged(step, rng) for _ in range(25)):
                trial = copy.deepcopy(part)
                if accepts(trial, forged):
                    assert_allows(trial, sets)
                try:
                    least = part._least_buyers(forged, before, "forged")
                except checker.Refused:
                    continue
                bounded += 1
                for chosen in combinations(before, forged["size"]):
                    if all(map(int.__le__, part.earliest, chosen)):
                        groups = part.groups.items()
                        assert least <= sum(n for row, n in groups if set(row) & set(chosen))
            assert accepts(part, step)
    assert bounded > 1000


def test_a_spectral_step_is_sharp_on_a_complete_graph():
    """Any set has all of the buyers, and loads of 1/size count them almost exactly."""
    scale = 2**30
    for n, buyers in (4, 2), (9, 3), (12, 7):
        for size in range(1, n + 1):
            part = checker.DensePart({tuple(range(n)): buyers}, [checker.OPEN] * n, no_limit())
            step = {"rule": "spectral", "size": size, "end": n, "scale": scale}
            step |= {"groups": [scale // size], "rho": buyers * scale // size**2 + 1}
            step |= {"items": [scale] * n, "diagonal": [1000] * n, "point": [0] * n}
            assert accepts(part, step) == (size > n - buyers)


def test_semidefinite_is_never_said_of_a_matrix_with_a_negative_eigenvalue():
    rng, verdicts = np.random.default_rng(2), Counter()
    for _ in range(1500):
        n, scale = rng.integers(1, 7), 10 ** rng.integers(1, 6)
        # R·Rᵀ is singular, so any negative shift makes it indefinite.
        factor = rng.integers(-scale, scale, (n, n - 1))
        shift = int(rng.choice([-scale, -1, 1, scale, 1000 * n * scale]))
        matrix = (factor @ factor.T + shift * np.eye(n, dtype=int)).tolist()
        verdict = checker._is_semidefinite(matrix, no_limit())
        assert shift > 0 if verdict else shift < 1000 * n * scale
        verdicts[verdict] += 1
    assert min(verdicts.values()) > 200


@pytest.fixture(scope="module")
def originals():
    found = []
    for seed in seeds(90):
        family = FAMILIES[seed % len(FAMILIES)]
        graph = generate(family) if family.startswith("plane") else generate(family, seed=seed)
        graph = with_twins(graph, seed) if seed % 4 == 0 else graph
        document = counted_document(solve(graph, shuffled(graph.items, seed)))
        assert checker.check(document).lower == value(graph, document["pi"])
        found += [document] * any("counts" in part for part in parts(document))
    assert len(found) > 15
    return [*found, json.loads(FIXTURE.read_text("utf-8"))]


def mutate(document, rng):
    """Change the graph, π, the reductions or a step, so that the file stays well formed."""
    search, n, kind = document["search"], len(document["pi"]), rng.randrange(6)
    part = rng.choice([part for part in parts(document) if "counts" in part])
    if kind == 0:
        row, item = rng.choice(document["graph"]["wants"]), rng.randrange(n)
        row.remove(item) if item in row else row.append(item)
    elif kind == 1:
        pi, one, other = document["pi"], rng.randrange(n), rng.randrange(n)
        pi[one], pi[other] = pi[other], pi[one]
    elif kind == 2:
        search["kept"][rng.randrange(len(search["kept"]))] = rng.randrange(5)
    elif kind == 3 and search["safe"]:
        rng.choice(search["safe"])[0] = rng.randrange(n)
    elif kind == 4:
        rng.choice(part["counts"])[rng.choice(["size", "end"])] += rng.choice([-1, 1])
    else:
        part["counts"].append(
            {"rule": "dolls", "size": part["most_dead"], "end": len(part["items"])}
        )
        part["most_dead"] -= 1
        document["claim"]["lower"] += 1


@pytest.mark.slow
def test_random_damage_never_proves_a_false_value(originals):
    rng, outcomes = random.Random(3), Counter()
    for _ in range(1200):
        document = copy.deepcopy(rng.choice(originals))
        del document["sigma"]
        document["claim"]["upper"] = document["claim"]["max_matching"]
        for _ in range(rng.randint(1, 2)):
            mutate(document, rng)
        try:
            lower = checker.check(document).lower
        except checker.Refused:
            outcomes["refused"] += 1
        else:
            outcomes["accepted"] += 1
            assert lower <= value(graph_of(document), document["pi"])
    assert min(outcomes["accepted"], outcomes["refused"]) > 70


def test_the_fixture_has_both_rules_and_needs_its_version():
    document = checker.load(FIXTURE.read_bytes())
    assert {step["rule"] for step in parts(document)[0]["counts"]} == {"dolls", "spectral"}
    assert checker.check(document).lower == value(graph_of(document), document["pi"])
    with pytest.raises(checker.Refused, match="has no 'scale'"):
        checker.check(document | {"version": 1})


@pytest.mark.parametrize(
    ("rule", "change", "complaint"),
    [
        ("dolls", {"rule": "guess"}, "its rule must be"),
        ("dolls", {"size": 0}, "out of range"),
        ("dolls", {"size": 99}, "out of range"),
        ("dolls", {"end": 99}, "out of range"),
        ("dolls", {"end": 0}, "nothing new"),
        ("dolls", {"end": True}, "no integer"),
        ("dolls", {"rho": 1}, "unknown key"),
        ("dolls", {"size": 1, "end": 12}, "a dead set of 1 items ends at"),
        ("spectral", {"scale": 0}, "its scale is 0"),
        ("spectral", {"rho": 2**64}, "too long"),
        ("spectral", {"rho": -1}, "negative"),
        ("spectral", {"rho": 0}, "not shown to be convex"),
        ("spectral", {"point": []}, "point: must have"),
        ("spectral", {"size": 1}, "too few buyers"),
    ],
)
def test_each_condition_of_a_step_is_needed(rule, change, complaint):
    document = checker.load(FIXTURE.read_bytes())
    next(step for step in parts(document)[0]["counts"] if step["rule"] == rule).update(change)
    with pytest.raises(checker.Refused, match=complaint):
        checker.check(document)


def test_counts_must_reach_the_claim_and_take_no_copies():
    document = checker.load(FIXTURE.read_bytes())
    parts(document)[0]["counts"].pop()
    with pytest.raises(checker.Refused, match="its counts allow over"):
        checker.check(document)
    document = checker.load((FIXTURES / "certificate-v3-runs.json").read_bytes())
    parts(document)[0] = {"items": parts(document)[0]["items"], "most_dead": 5, "counts": []}
    with pytest.raises(checker.Refused, match="not for items with copies"):
        checker.check(document)
