"""Nothing passes the checker for a proof that no π does better, unless it is one."""

import copy
import json
import random
import shutil
import subprocess
import sys
from collections import Counter
from functools import cache
from itertools import permutations

import pytest
from locations import FIXTURES
from oracles import best_value, random_graph, value
from proofs import no_limit, proof_of
from seeding import seeds
from structured import varied

from game import Graph, checker
from solvers.max_player.optimal.tree_search import driver

FIXTURE = FIXTURES / "certificate-v2.json"


@cache
def best_of(wants, items):
    return best_value(Graph.from_dict(dict(enumerate(wants)), range(items)))


def true_best(document):
    graph = document["graph"]
    return best_of(tuple(map(tuple, graph["wants"])), len(graph["items"]))


@pytest.fixture(scope="module")
def originals():
    """Two-sided certificates of up to six items, with every rule."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(driver, "_SHALLOW", 0)
        graphs = [varied(seed, 6) for seed in range(60)] + [random_graph(s, 6) for s in range(30)]
        # Four buyers and an item for each pair of them, or five and an item for each of six pairs.
        for pairs in ("ab ac ad bc bd cd", "ab bc ca ad de ea", "ax bx cx ay by cy"):
            edges = [(buyer, pair) for pair in pairs.split() for buyer in pair]
            graphs += [Graph(sorted(set(pairs) - {" "}), pairs.split(), edges)] * 5
        documents = [json.loads(proof_of(graph).text) for graph in graphs]
    return [document for document in documents if document["version"] == 2]


def test_the_samples_are_exact_and_use_every_rule(originals):
    for document in originals:
        proved = checker.check(document)
        assert proved.lower == proved.best_possible == true_best(document)
    pieces = [piece for document in originals for piece in document["ceiling"]]
    assert {step[0] for piece in pieces for step in piece["steps"]} == {"dead", "last", "image"}


def test_version_2_verifies_with_the_checker_alone(tmp_path):
    proved = checker.check(checker.load(FIXTURE.read_bytes()))
    assert (proved.lower, proved.upper, proved.best_possible) == (7, 7, 7)
    shutil.copy(checker.__file__, tmp_path)
    command = [sys.executable, "-I", "-S", "-X", "utf8", "checker.py", FIXTURE]
    alone = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=60)
    assert alone.returncode == 0 and "ρ[G] is exactly 7/10" in alone.stdout


def test_version_1_has_no_ceiling():
    document = json.loads(FIXTURE.read_text(encoding="utf-8")) | {"version": 1}
    with pytest.raises(checker.Refused, match="unknown key 'ceiling'"):
        checker.check(document)


def boast(document):
    """Claim one less for every π, and leave the claim about this π out of it."""
    claim = document["claim"]
    claim.update(lower=0, upper=claim["max_matching"], best_possible=claim["best_possible"] - 1)
    for key in ("sigma", "search", "path_cover"):
        document.pop(key, None)
    return document


def test_stronger_claims_are_refused(originals):
    for original in originals:
        with pytest.raises(checker.Refused, match="best_possible"):
            checker.check(boast(copy.deepcopy(original)))
        for index, piece in enumerate(original["ceiling"]):
            for forged in ([piece | {"dead": piece["dead"] + 1}], [piece, piece]):
                document = boast(copy.deepcopy(original))
                document["ceiling"][index : index + 1] = forged
                with pytest.raises(checker.Refused, match="ceiling"):
                    checker.check(document)


def mutate(document, rng):
    """Change an edge, π or the pieces, most often so that the file stays well formed."""
    n, piece, kind = len(document["pi"]), rng.choice(document["ceiling"]), rng.randrange(7)
    if kind < 2:
        row, item = rng.choice(document["graph"]["wants"]), rng.randrange(n)
        row.remove(item) if item in row else row.append(item)
    elif kind == 2:
        row = rng.choice([document["pi"], piece["items"]])
        one, other = rng.randrange(len(row)), rng.randrange(len(row))
        row[one], row[other] = row[other], row[one]
    elif kind == 3 or not piece["steps"]:
        piece["dead"] += 1
    elif kind == 4:
        del piece["steps"][rng.randrange(len(piece["steps"])) :]
    elif row := rng.choice(rng.choice(piece["steps"])[1:]):
        at = rng.randrange(len(row))
        row[at : at + 1] = rng.choice([[], [rng.randrange(n)], [row[at], rng.randrange(n)]])


@pytest.mark.slow
def test_random_damage_never_proves_a_false_bound(originals):
    rng, outcomes = random.Random(2), Counter()
    for _ in range(5000):
        document = boast(copy.deepcopy(rng.choice(originals)))
        for _ in range(rng.randint(1, 2)):
            mutate(document, rng)
        document["claim"]["best_possible"] = len(document["pi"]) - sum(
            piece["dead"] for piece in document["ceiling"]
        )
        try:
            proved = checker.check(document)
        except checker.Refused:
            outcomes["refused"] += 1
        else:
            outcomes["accepted"] += 1
            assert proved.best_possible >= true_best(document)
    assert min(outcomes["accepted"], outcomes["refused"]) > 100


def forge_step(piece, rng):
    """A random step that has a fair chance of being accepted."""
    n, count = len(piece.wanted_by), len(piece.lemmas)
    rule = rng.choice(["dead", "dead", "last", "image"]) if count else "dead"
    items = rng.sample(range(n), n if rule == "image" else rng.randint(0, 3))
    if rule == "dead":
        buyers = dict.fromkeys(buyer for item in items for buyer in piece.wanted_by[item])
        anything = rng.random() < 0.1
        given = [rng.choice(sorted(range(n) if anything else piece.wants[u])) for u in buyers]
        return [rule, items, given]
    if rule == "image":
        return [rule, items, [rng.randrange(count)]]
    # Mostly cases whose facts are about their own item, so that something is discharged.
    about = [[i for i in range(count) if v in dict(piece.lemmas[i]).values()] for v in items]
    cases = [rng.choice(lemmas or range(count)) for lemmas in about]
    return [rule, items, [case for case in cases if rng.random() < 0.8]]


@pytest.mark.slow
def test_every_lemma_of_a_forged_proof_is_true_of_every_order():
    rng, accepted = random.Random(3), Counter()
    for seed in seeds(90):
        graph = varied(seed, 5 + seed % 2)
        wanted_by, n = [tuple(row) for row in graph.wanted_by.lists()], len(graph.items)
        piece = checker._Piece(wanted_by, rng.randint(1, n - best_value(graph) + 1), no_limit())
        twins = [(a, b) for b in range(n) for a in range(b) if wanted_by[a] == wanted_by[b]]
        escapes = [
            pi
            for pi in permutations(range(n))
            if all(pi.index(a) < pi.index(b) for a, b in twins)
            and n - value(graph, [graph.items[item] for item in pi]) < piece.goal
        ]
        for _ in range(800):
            step = forge_step(piece, rng)
            try:
                piece.add(step, "forged")
            except checker.Refused:
                continue
            accepted[step[0]] += bool(escapes)
            for pi in escapes:
                assert not all(pi.index(a) < pi.index(b) for a, b in piece.lemmas[-1]), step
    assert min(accepted[rule] for rule in ("dead", "last", "image")) > 50


@pytest.mark.parametrize(
    ("step", "complaint"),
    [
        (["dead", [0], [2]], "one item to each buyer"),
        (["dead", [0], [2, 2]], "repeats"),
        (["dead", [0], [4, 2]], "does not want"),
        (["dead", [0], [1, 4]], "gives away a dead item"),
        (["dead", [1], [2, 4]], "too few dead"),
        (["last", [], []], "no items"),
        (["last", [0, 1, 2], [0]], "must have 2 entries"),
        (["last", [0], [1]], "not before it"),
        (["image", [0, 1, 2, 3], [0]], "each item an image"),
        (["image", [0, 1, 2, 4, 3], [0]], "no symmetry"),
        (["image", [1, 0, 2, 3, 4], [0]], "twins in their order"),
        (["guess", [0], [0]], "its rule must be"),
    ],
)
def test_each_condition_of_a_step_is_needed(step, complaint):
    piece = checker._Piece([(0, 1), (0, 1), (0, 2), (0, 2), (1, 2)], 2, no_limit())
    piece.add(["dead", [0], [2, 4]], "step")
    piece.add(["image", [2, 3, 0, 1, 4], [0]], "step")
    assert set(piece.lemmas.pop()) == {(0, 2), (4, 2)}
    with pytest.raises(checker.Refused, match=complaint):
        piece.add(step, "step")


@pytest.mark.parametrize("spoil", [float, bool, str, lambda number: -1 - number, lambda _: [0]])
def test_every_number_must_be_a_natural_number(spoil):
    document = json.loads(FIXTURE.read_text(encoding="utf-8"))
    (piece,) = document["ceiling"]
    rows = [piece["items"], *(row for step in piece["steps"] for row in step[1:])]
    places = [(piece, "dead"), (document["claim"], "best_possible"), *((row, 0) for row in rows)]
    for node, key in places:
        number, node[key] = node[key], spoil(node[key])
        with pytest.raises(checker.Refused):
            checker.check(document)
        node[key] = number
