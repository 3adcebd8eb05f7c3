"""No damage makes the checker accept a false claim about one π."""

import ast
import copy
import json
import random
import shutil
import subprocess
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest
from locations import FIXTURES
from oracles import random_graph, shuffled, value
from proofs import document_of, parts
from seeding import seeds

from game import Graph, checker, generate
from solvers import order, solve


def assert_true(document):
    """The claim holds for the document's own graph and π, by enumeration."""
    stated, claim = document["graph"], document["claim"]
    wants = ([stated["items"][item] for item in row] for row in stated["wants"])
    graph = Graph.from_dict(dict(zip(stated["buyers"], wants, strict=True)), stated["items"])
    assert claim["lower"] <= value(graph, document["pi"]) <= claim["upper"]
    assert claim["max_matching"] == len(nx.max_weight_matching(graph.to_networkx()))


@pytest.fixture(scope="module")
def originals():
    """Small certificates with every kind of evidence."""
    found = []
    for seed in seeds(12):
        graph = generate("regular", n=11 + seed % 2, d=3 + seed % 2, seed=seed)
        found.append(document_of(solve(graph, "random", seed=seed)))
        found.append(document_of(solve(random_graph(seed, 8, perfect=seed % 2), "given")))
        for number in (1, 2, 3, 4):
            ranking = order(generate("planted:n=7,d=1", seed=seed), f"paper-{number}")
            found.append(document_of(ranking))
    found.append(document_of(solve(generate("regular:n=26,d=7"), "given")))
    found += [
        json.loads(path.read_text(encoding="utf-8"))
        for path in FIXTURES.glob("certificate-v1-*.json")
    ]
    return found


def places(node):
    """Every (container, key) under a JSON value."""
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from places(node[key])


def test_the_samples_hold_every_kind_of_evidence(originals):
    keys = Counter(key for document in originals for _, key in places(document))
    assert all(keys[key] for key in ["m21", "cover21", "branch", "dead", "alive", "raised"])
    assert {d["path_cover"]["order"] for d in originals if "path_cover" in d} == {1, 2, 3, 4}


def test_stronger_claims_are_refused(originals):
    for original in originals:
        for key, change in ("lower", 1), ("upper", -1), ("max_matching", 1), ("max_matching", -1):
            document = copy.deepcopy(original)
            document["claim"][key] += change
            with pytest.raises(checker.Refused, match="claim"):
                checker.check(document)


def test_a_dropped_step_of_a_branch_is_refused(originals):
    dropped = 0
    for original in originals:
        for index, part in enumerate(parts(original)):
            for number, step in enumerate(part["steps"]):
                if "dead" in step or "alive" in step:
                    continue
                document = copy.deepcopy(original)
                del parts(document)[index]["steps"][number]
                with pytest.raises(checker.Refused, match="search: part"):
                    checker.check(document)
                dropped += 1
    assert dropped > 20


@pytest.mark.parametrize("spoil", [float, bool, str, lambda number: -1 - number, lambda _: None])
def test_every_integer_must_be_a_natural_number(spoil, originals):
    rng = random.Random(0)
    for document in copy.deepcopy(originals):
        numbers = [(node, key) for node, key in places(document) if type(node[key]) is int]
        for node, key in rng.sample(numbers, min(25, len(numbers))):
            number, node[key] = node[key], spoil(node[key])
            with pytest.raises((checker.Refused, checker.NotACertificate)):
                checker.check(document)
            node[key] = number


def test_absurd_or_unused_evidence_is_refused(originals):
    document = copy.deepcopy(next(original for original in originals if parts(original)))
    parts(document)[0]["most_dead"] = 10**4300 - 1
    with pytest.raises(checker.Refused, match="most_dead"):
        checker.check(document)
    for original in (original for original in originals if "path_cover" in original):
        for key in {"m21", "cover21"} - set(original["path_cover"]):
            document = original | {"path_cover": original["path_cover"] | {key: []}}
            with pytest.raises(checker.Refused, match="unknown key"):
                checker.check(document)


def test_a_float_in_the_text_is_refused():
    text = (FIXTURES / "certificate-v1-search.json").read_text(encoding="utf-8")
    for number in ("12.0", "1e99999999999999999999", "NaN"):
        with pytest.raises(checker.Refused, match="no integer"):
            checker.check(checker.load(text.replace('"lower":12', f'"lower":{number}')))


def test_lack_of_memory_is_no_verdict(maxmin, monkeypatch):
    monkeypatch.setattr(checker, "check", lambda *_, **__: bytes(2**62))
    path = FIXTURES / "certificate-v1-search.json"
    assert maxmin("verify", path).status == checker.main([str(path)]) == 2


def test_a_repeated_vertex_is_refused(originals):
    document = next(d for d in originals if "sigma" in d and len(d["graph"]["wants"][0]) > 1)
    for pick in (
        lambda d: d["pi"],
        lambda d: d["sigma"],
        lambda d: d["graph"]["items"],
        lambda d: d["graph"]["wants"][0],
        lambda d: d["matching"],
        lambda d: d["cover"]["buyers"],
    ):
        damaged = copy.deepcopy(document)
        pick(damaged)[0] = pick(damaged)[1]
        with pytest.raises(checker.Refused, match="repeats"):
            checker.check(damaged)


def mutate(document, rng):
    """Change the graph, π or the evidence, most often so that the file stays well formed."""
    kind = rng.randrange(5)
    if kind == 0:
        row, item = rng.choice(document["graph"]["wants"]), rng.randrange(len(document["pi"]))
        row.remove(item) if item in row else row.append(item)
        return
    if kind == 1:
        # Evidence names items by place, so moving two items leaves it aimed at the wrong ones.
        pi = document["pi"]
        one, other = rng.randrange(len(pi)), rng.randrange(len(pi))
        pi[one], pi[other] = pi[other], pi[one]
        return
    evidence = document.get("search") or document.get("path_cover") or document
    node, key = rng.choice(list(places(evidence if kind < 4 else document)))
    if type(node[key]) is int and rng.random() < 0.9:
        node[key] = rng.choice([0, node[key] + 1, max(0, node[key] - 1), rng.randrange(12)])
    elif isinstance(node, list) and rng.random() < 0.5:
        node.append(copy.deepcopy(node[key]))
    else:
        del node[key]


@pytest.mark.slow
def test_random_damage_never_proves_a_false_claim(originals):
    rng = random.Random(1)
    samples = [json.dumps(d) for d in originals if d["pi"] and 0 < len(d["graph"]["buyers"]) <= 16]
    outcomes = Counter()
    for _ in range(5000):
        document = json.loads(rng.choice(samples))
        if rng.random() < 0.3:
            document["claim"]["lower"] += 1
            for part in parts(document)[:1]:
                part["most_dead"] -= 1
        if rng.random() < 0.5:  # Without σ, a changed edge is not caught by the replay.
            document.pop("sigma", None)
            document["claim"]["upper"] = document["claim"]["max_matching"]
        mutate(document, rng)
        try:
            checker.check(document)
        except (checker.Refused, checker.NotACertificate):
            outcomes["refused"] += 1
        else:
            outcomes["accepted"] += 1
            assert_true(document)
    assert min(outcomes["accepted"], outcomes["refused"]) > 300


def test_any_path_cover_that_passes_gives_a_true_bound():
    """Covers that are not maximal, in orders of the right shape, meet the checker's own tests."""
    accepted = Counter()
    for seed in seeds(1500):
        rng = random.Random(seed)
        n, number = rng.randint(3, 8), rng.randint(1, 4)
        cuts = sorted({0, n, *rng.sample(range(1, n), rng.randrange(n))})
        paths = [list(range(begin, end)) for begin, end in pairwise(cuts)]
        wants = [{v} | {w for w in range(n) if rng.random() < 0.15} for v in range(n)]
        for path in paths:
            for tail in path[:-1]:
                wants[tail + 1].add(tail)
        singles = [path[0] for path in paths if len(path) == 1]
        long = [path for path in paths if len(path) > 1]
        lead = {
            1: [item for path in long for item in path],
            2: singles,
            3: [path[-1] for path in long] + singles + [path[0] for path in long],
            4: [path[-1] for path in long] + singles + [v for path in long for v in path[1:-1:2]],
        }[number]
        pi = lead + [item for item in shuffled(range(n), seed) if item not in lead]
        rows = [sorted(pi.index(item) for item in row) for row in wants]
        heads = [pi.index(v) for v in singles]
        arcs = [(tail, pi.index(v)) for v in singles for tail in rows[v] if tail not in heads]
        evidence = {"order": number, "paths": [[pi.index(v) for v in path] for path in paths]}
        if number == 1:
            tails = [tail for tail in dict(arcs) if rng.random() < 0.8]
            evidence["cover21"] = {"tails": tails, "heads": []}
        elif number == 2:
            evidence["m21"] = [list(arc) for arc in rng.sample(arcs, min(len(arcs), 2))]
        try:
            partner = {buyer: pi.index(buyer) for buyer in range(n)}
            bound, _ = checker._path_cover_bound(evidence, rows, partner, n)
        except checker.Refused:
            continue
        accepted[number] += 1
        graph = Graph.from_dict(dict(enumerate(rows)), range(n))
        assert bound <= value(graph, graph.items)
    assert min(accepted[number] for number in (1, 2, 3, 4)) > 50


@pytest.mark.parametrize(("name", "lower", "upper"), [("search", 12, 12), ("path-cover", 5, 8)])
def test_version_1_certificates_verify_with_the_checker_alone(name, lower, upper, tmp_path):
    path = FIXTURES / f"certificate-v1-{name}.json"
    proved = checker.check(checker.load(path.read_bytes()))
    assert (proved.lower, proved.upper) == (lower, upper)
    shutil.copy(checker.__file__, tmp_path)
    command = [sys.executable, "-I", "-S", "checker.py", path]
    alone = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (alone.returncode, alone.stdout.split()[0]) == (0, "Valid.")


def test_the_checker_has_no_floats_and_no_foreign_imports():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text(encoding="utf-8"))))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    assert modules <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Div) for node in nodes)
    assert not any(type(getattr(node, "value", None)) is float for node in nodes)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        "[" * 100_000,
        '{"format": "maxmin-certificate", "version": 4}',
        '{"format": "maxmin-certificate", "version": 1, "version": 1}',
        '{"format": "maxmin-certificate", "version": 1, "pi": [',
    ],
    ids=range(6),
)
def test_other_files_are_no_certificates(text, maxmin, tmp_path):
    path = tmp_path / "c.json"
    path.write_text(text, encoding="utf-8")
    run = maxmin("verify", path)
    assert (run.status, run.err.count("\n")) == (2, 1)
    assert checker.main([str(path)]) == 2
