"""The hunt."""

import sqlite3
from contextlib import closing
from fractions import Fraction
from itertools import permutations
from pathlib import Path
from random import Random
from statistics import mean

import networkx as nx
import numpy as np
import pytest
from oracles import best_value, random_graph, value

from experiments.hunt.graphs import confirm, scores, symmetries
from experiments.hunt.graphs.confirm import Candidate
from experiments.hunt.graphs.task import hunt_graphs
from experiments.running.store import read_rows
from experiments.running.validation import is_valid
from experiments.small_graphs import graph6
from game import Graph, generate
from game.formats import read_graph
from solvers import order
from solvers.max_player.optimal.bitset_search import bitsets


def table(folder):
    return (folder / "table.md").read_text(encoding="utf-8")


def line_of(graph):
    return graph6.encode(bitsets(graph)[None])[0]


@pytest.mark.parametrize("pi", ["optimal", "degree"])
def test_a_find_is_saved_true_and_repeatable(pi, maxmin, tmp_path):
    finds = [
        maxmin("hunt", 6, "--pi", pi, "--graphs", 1500, "--out", tmp_path / name, "--json").json()
        for name in ("one", "two")
    ]
    assert finds[0]["graph6"] == finds[1]["graph6"] and finds[0]["confirmed"]
    graph = read_graph(finds[0]["file"])
    assert finds[0]["value"] == value(graph, order(graph, pi).pi) <= 5
    assert f"{finds[0]['value']}/6" in (tmp_path / "one" / "table.md").read_text(encoding="utf-8")


def test_a_longer_hunt_never_loses_a_find(maxmin, tmp_path):
    arguments = "hunt", 12, "--pi", "peel", "--jobs", 1, "--out", tmp_path, "--json", "--graphs"
    finds = [maxmin(*arguments, count).json() for count in (301, 302, 303)]
    ranks = [(find["value"], find["edges"]) for find in finds]
    assert ranks == sorted(ranks, reverse=True)
    maxmin(*arguments, 1)
    assert read_graph(finds[-1]["file"]).edge_count == finds[-1]["edges"]


def test_a_false_find_is_not_confirmed():
    graph = Graph.from_matrix(1 - np.eye(3))
    for pi in ("optimal", "paper"):
        assert confirm._confirm(graph, pi, 2, 60)
        with pytest.raises(RuntimeError, match="a find of value 1"):
            confirm._confirm(graph, pi, 1, 60)


@pytest.mark.parametrize("n", [31, 32, 40, 62])
def test_graph6_past_one_byte_of_size(n):
    graph = generate("planted", n=n)
    line = line_of(graph)
    read = {(u + 1, v - n + 1) for u, v in nx.from_graph6_bytes(line.encode()).edges}
    assert read == {(int(u), int(v)) for u, v in graph.edges()}
    assert graph6.to_graph(line) == graph


@pytest.mark.parametrize("draw", [symmetries.one_permutation, symmetries.group_with_twins])
def test_orbits_sort_all_edges_into_classes(draw):
    for seed in range(30):
        n = 1 + seed
        orbits = draw(n, Random(seed))
        assert all(orbits[item, buyer, item] >> buyer & 1 for item, buyer in np.ndindex(n, n))
        distinct = np.unique(orbits.reshape(-1, n), axis=0)
        assert (distinct.sum(axis=0) == 2**n - 1).all()


def test_the_good_orders_value_is_never_above_the_best():
    settled = 0
    for seed in range(60):
        graph = random_graph(seed, 5, perfect=True)
        scored = scores.good_order_score(len(graph.items), Random(seed))(bitsets(graph))
        best = best_value(graph)
        assert scored.value == best if scored.settled else scored.value <= best
        settled += scored.settled
    assert settled


def test_a_symmetric_hunt_finds_the_subsets_graph(maxmin, tmp_path):
    arguments = "hunt 10 --symmetric --regular 4 --graphs 300 --jobs 1 --json --out"
    find = maxmin(*arguments.split(), tmp_path).json()
    assert (find["value"], find["best_possible"], find["confirmed"]) == (7, 7, True)
    assert nx.is_isomorphic(
        *(g.to_networkx() for g in (read_graph(find["file"]), generate("subsets")))
    )
    assert "| 4-regular, symmetric | 10 | 7/10" in table(tmp_path)
    proof = tmp_path / "optimal-4-regular-symmetric-10.json"
    assert "exactly 7/10" in maxmin("verify", proof, "--graph", find["file"]).out
    assert {row.kind for row in read_rows(tmp_path)} == {"hunt-symmetric/1"}


def test_a_candidate_with_a_poor_order_gives_way():
    easy, hard = line_of(generate("cycle:n=7")), line_of(generate("fano"))
    verdict = confirm.settle_best_order([Candidate(4, 14, easy), Candidate(5, 21, hard)], 60)
    assert verdict.candidate == (5, 21, hard) and verdict.fields["confirmed"]
    with pytest.raises(RuntimeError, match="a find of value 6"):
        confirm.settle_best_order([Candidate(6, 21, hard)], 60)


def test_a_claim_below_two_thirds_is_checked_by_the_full_search(maxmin, tmp_path, monkeypatch):
    false = {"best": [4, 21, line_of(generate("fano"))], "graphs": 1, "cpu_seconds": 0.0}
    monkeypatch.setattr("experiments.hunt.graphs.run.results_of", lambda *_: [false])
    find = maxmin("hunt", 7, "--out", tmp_path, "--json").json()
    assert (find["value"], find["best_possible"]) == (5, 5) and "certificate" in table(tmp_path)


def test_an_unsettled_find_is_only_a_floor(maxmin, tmp_path):
    arguments = "hunt 33 --symmetric --graphs 20 --confirm-limit 1e-9 --jobs 1 --out"
    run = maxmin(*arguments.split(), tmp_path)
    assert "at least" in run.out and "NOT settled" in run.out and "| at least " in table(tmp_path)
    assert "--symmetric" in maxmin("hunt", 33, "--out", tmp_path).err


def test_random_stands_for_the_mean_over_all_orders(maxmin, tmp_path):
    find = maxmin(
        *["hunt", "5", "--pi", "random", "--graphs", "200", "--jobs", "1", "--json", "--out"],
        tmp_path,
    ).json()
    graph = read_graph(find["file"])
    true = mean(Fraction(value(graph, pi)) for pi in permutations(graph.items))
    assert Fraction(find["mean"]) == true < 4 and find["value"] == pytest.approx(float(true))
    assert f"| random, mean | any | 5 | {true / 5} = " in table(tmp_path)


def test_a_large_finds_mean_has_an_interval(maxmin, tmp_path):
    arguments = "hunt 16 --pi random --hamiltonian --graphs 5 --jobs 1 --json --out"
    find = maxmin(*arguments.split(), tmp_path).json()
    low, high = find["mean_interval"]
    assert find["mean"] is None and low < find["value"] < high < low + 0.1


def test_a_released_folder_resumes_without_its_false_row(maxmin, tmp_path):
    with closing(sqlite3.connect(tmp_path / "results.sqlite")) as store:
        store.executescript((Path(__file__).parent / "fixtures/hunt-v1.sql").read_text("utf-8"))
    stored = read_rows(tmp_path)
    arguments = "hunt", 4, "--graphs", 50, "--jobs", 1, "--out", tmp_path, "--json"
    assert maxmin(*arguments).json()["value"] == 3 and read_rows(tmp_path) == stored
    assert "| optimal |" in table(tmp_path) and "| random" not in table(tmp_path)
    assert maxmin(*arguments, "--pi", "random").json()["value"] > 2
    assert table(tmp_path).count("| random") == 1 and len(read_rows(tmp_path)) == len(stored) + 1
    # A walk from the same seed still meets the same graphs.
    (old,) = (row for row in stored if row.content["pi"] == "optimal")
    assert hunt_graphs(**old.content)["best"] == tuple(old.result["best"])


@pytest.mark.parametrize("kind", ["hunt/1", "hunt-symmetric/1", "hunt-mean/1"])
def test_a_damaged_task_is_noticed(kind):
    intact = {"best": [2, 6, "EEh_"], "open": None, "graphs": 1, "cpu_seconds": 0.1}
    assert is_valid(kind, intact)
    for best in ([2, 6], [2, 6, 7], ["2", 6, "EEh_"]):
        assert not is_valid(kind, intact | {"best": best})
