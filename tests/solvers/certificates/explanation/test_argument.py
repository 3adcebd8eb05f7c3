"""What an explanation says is true of the game, in the user's labels."""

import json
import re

import pytest
from locations import FIXTURES, ROOT
from oracles import play, random_graph, shuffled
from proofs import counted_document, dead_labels, graph_of, proof_of
from seeding import seeds
from structured import varied

from game import Graph, checker, generate
from solvers import certify, solve
from solvers.certificates.explanation.argument import argument, explain
from solvers.max_player.optimal.tree_search import driver

TEA = {"ann": ["tea", "jam"], "bob": ["tea", "nut"], "cy": ["tea", "fig"], "dee": ["tea"]}


def test_a_market_is_explained_in_its_labels():
    text = explain(certify(solve(TEA, ["tea", "jam", "nut", "fig"])))
    assert re.search(r"Item (jam|nut|fig) stays unsold. In its place, buyer \w+ takes tea\.", text)
    assert re.search(r"Item tea is sure to sell: buyer \w+ wants it, and nothing before it", text)
    assert "At most 1 of them can stay unsold, by weak duality (1 step)" in text


def test_claims_about_one_order_hold_in_every_play():
    checked = 0
    for seed in seeds(60):
        graph = generate("regular:n=11,d=4", seed=seed) if seed % 2 else random_graph(seed, 8)
        pi = shuffled(graph.items, seed)
        document = counted_document(solve(graph, pi))
        text, sets = "\n".join(argument(document, checker.check(document))), dead_labels(graph, pi)
        bought = dict(play(graph, pi, document["sigma"]))
        for buyer, item in re.findall(r"buyer (\w+) takes (\w+)", text):
            assert bought[buyer] == item
        for item in re.findall(r"Item (\w+) is sure to sell", text):
            assert not any(item in dead for dead in sets)
        for end, most in re.findall(r"Before (\w+), at most (\d+)", text):
            (part,) = document["search"]["parts"]
            before = {pi[item] for item in part["items"] if item < pi.index(end)}
            assert max(len(before & dead) for dead in sets) <= int(most)
            checked += 1
    assert checked > 5


@pytest.mark.slow
def test_claims_about_every_order_hold(monkeypatch):
    monkeypatch.setattr(driver, "_SHALLOW", 0)
    shown = summed_up = 0
    named = map(generate, ["fano", "plane:q=3", "cycle:n=3", "regular:n=10,d=3"])
    for graph in (*named, *(varied(seed, 6) for seed in seeds(60))):
        text, edges = explain(proof_of(graph)), set(graph.edges())
        for listed, how in re.findall(r"then (.*) can be left unsold: (buyer [^…]*?) \(or", text):
            dead, gifts = set(listed.split(", ")), re.findall(r"buyer (\S+) takes ([^\s,]+)", how)
            given = [item for _, item in gifts]
            assert sorted(b for b, _ in gifts) == sorted({b for b, item in edges if item in dead})
            assert edges >= set(gifts) and len(set(given) - dead) == len(given)
            shown += 1
        for listed, last in re.findall(r"items: (.*)\.\n +Whichever (\d*)", text):
            for seed in range(10 * ("…" not in listed)):
                pi = shuffled(graph.items, seed)
                tail = [item for item in pi if item in listed.split(", ")][-int(last or 1) :]
                assert any(set(tail) <= dead for dead in dead_labels(graph, pi))
                summed_up += 1
    assert shown > 30 and summed_up > 20


def test_a_case_split_names_its_items_and_counts_its_steps():
    certificate = certify(solve("regular:n=40,d=6", "given"))
    document = json.loads(certificate.text)
    (part,) = document["search"]["parts"]
    first = next(n for n, step in enumerate(part["steps"]) if "branch" in step)
    label = document["pi"][part["items"][part["steps"][first]["branch"]]]
    halves = re.findall(
        r"\n {6}If (\w+) (?:stays unsold|sells): closed in (\d+)", explain(certificate)
    )
    assert [item for item, _ in halves] == [label, label]
    assert first + 1 + sum(int(steps) for _, steps in halves) == len(part["steps"])


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("v1-path-cover", "on which each spoils the next"),
        ("v1-search", "by weak duality"),
        ("v2", "If it is a2, then ask which of a1, b1"),
        ("v3-runs", "If 5 (1) to 5 (4) stays unsold"),
        ("v3-counts", "by the spectral bound"),
    ],
)
def test_each_kind_of_evidence_has_its_words(name, phrase, maxmin):
    path = FIXTURES / f"certificate-{name}.json"
    lines = maxmin("verify", path, "--explain").out.splitlines()
    assert lines == ["Valid.", *explain(path).splitlines()] and phrase in explain(path)
    assert maxmin("verify", path, "--explain", "--json").json()["explanation"] == lines[1:]


@pytest.mark.slow
def test_a_large_proof_gets_a_short_explanation():
    published = [
        p for p in ROOT.glob("results/**/*.json") if checker.FORMAT in p.read_text("utf-8")
    ]
    largest = max(published, key=lambda path: path.stat().st_size)
    for certificate in largest, certify(solve("planted:n=5000,d=2", "given")):
        assert len(explain(certificate).splitlines()) < 150


def test_a_refused_proof_is_not_explained(maxmin, tmp_path):
    document = json.loads((FIXTURES / "certificate-v2.json").read_text("utf-8"))
    document["claim"]["lower"] += 1
    (path := tmp_path / "c.json").write_text(json.dumps(document), encoding="utf-8")
    run = maxmin("verify", path, "--explain")
    assert (run.status, run.out.count("\n")) == (1, 1)
    with pytest.raises(checker.Refused):
        explain(path)


def test_labels_cannot_drive_the_terminal():
    graph = Graph.from_dict({"a\x1b[2J": ["x\ny", "z"]})
    certificate = certify(solve(graph, "given"))
    assert graph_of(json.loads(certificate.text)).items == graph.items
    assert r"buyer a\x1b[2J takes x\ny." in explain(certificate)
