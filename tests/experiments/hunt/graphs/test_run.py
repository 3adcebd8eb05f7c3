"""The hunt for hard graphs, through `maxmin hunt`."""

import sqlite3
from contextlib import closing
from fractions import Fraction
from itertools import permutations
from pathlib import Path
from statistics import mean

import networkx as nx
import pytest
from locations import FIXTURES
from oracles import value
from structured import line_of
from user_files import MINE

from experiments.hunt.graphs.task import hunt_graphs
from experiments.running.store import read_rows
from game import generate
from game.formats import read_graph
from solvers import order


def table(folder):
    return (folder / "table.md").read_text(encoding="utf-8")


@pytest.mark.slow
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


@pytest.mark.slow
def test_a_longer_hunt_never_loses_a_find(maxmin, tmp_path):
    arguments = "hunt", 12, "--pi", "peel", "--jobs", 1, "--out", tmp_path, "--json", "--graphs"
    finds = [maxmin(*arguments, count).json() for count in (301, 302, 303)]
    ranks = [(find["value"], find["edges"]) for find in finds]
    assert ranks == sorted(ranks, reverse=True)
    maxmin(*arguments, 1)
    assert read_graph(finds[-1]["file"]).edge_count == finds[-1]["edges"]


@pytest.mark.slow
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


def test_a_claim_below_two_thirds_is_checked_by_the_full_search(maxmin, tmp_path, monkeypatch):
    false = {"best": [4, 21, line_of(generate("fano"))], "graphs": 1, "cpu_seconds": 0.0}
    monkeypatch.setattr("experiments.hunt.graphs.run.results_of", lambda *_: [false])
    find = maxmin("hunt", 7, "--out", tmp_path, "--json").json()
    assert (find["value"], find["best_possible"]) == (5, 5) and "certificate" in table(tmp_path)


@pytest.mark.slow
def test_an_unsettled_find_is_only_a_lower_bound(maxmin, tmp_path):
    arguments = "hunt 33 --symmetric --graphs 20 --confirm-limit 1e-9 --jobs 1 --out"
    run = maxmin(*arguments.split(), tmp_path)
    assert "at least" in run.out and "NOT settled" in run.out and "| at least " in table(tmp_path)
    assert "--symmetric" in maxmin("hunt", 33, "--out", tmp_path).err


@pytest.mark.slow
def test_random_stands_for_the_mean_over_all_orders(maxmin, tmp_path):
    find = maxmin(
        *["hunt", "5", "--pi", "random", "--graphs", "200", "--jobs", "1", "--json", "--out"],
        tmp_path,
    ).json()
    graph = read_graph(find["file"])
    true = mean(Fraction(value(graph, pi)) for pi in permutations(graph.items))
    assert Fraction(find["mean"]) == true < 4 and find["value"] == pytest.approx(float(true))
    assert f"| random, mean | any | 5 | {true / 5} = " in table(tmp_path)


@pytest.mark.slow
def test_a_large_finds_mean_has_an_interval(maxmin, tmp_path):
    arguments = "hunt 16 --pi random --hamiltonian --graphs 5 --jobs 1 --json --out"
    find = maxmin(*arguments.split(), tmp_path).json()
    low, high = find["mean_interval"]
    assert find["mean"] is None and low < find["value"] < high < low + 0.1


def test_a_released_folder_resumes_without_its_false_row(maxmin, tmp_path):
    with closing(sqlite3.connect(tmp_path / "results.sqlite")) as store:
        store.executescript((FIXTURES / "hunt-v1.sql").read_text("utf-8"))
    stored = read_rows(tmp_path)
    arguments = "hunt", 4, "--graphs", 50, "--jobs", 1, "--out", tmp_path, "--json"
    assert maxmin(*arguments).json()["value"] == 3 and read_rows(tmp_path) == stored
    assert "| optimal |" in table(tmp_path) and "| random" not in table(tmp_path)
    assert maxmin(*arguments, "--pi", "random").json()["value"] > 2
    assert table(tmp_path).count("| random") == 1 and len(read_rows(tmp_path)) == len(stored) + 1
    # A walk from the same seed still meets the same graphs.
    (old,) = (row for row in stored if row.content["pi"] == "optimal")
    assert hunt_graphs(**old.content)["best"] == tuple(old.result["best"])


@pytest.mark.slow
@pytest.mark.usefixtures("study")
def test_a_hunt_attacks_a_plugin_and_forgets_what_an_earlier_version_lost(maxmin):
    def hunt():
        arguments = "hunt 4 --pi rare_first --graphs 60 --jobs 1 --json --plugin study/mine.py"
        return maxmin(*arguments.split()).json()

    Path("study/mine.py").write_text(MINE.replace("= False", "= True"), encoding="utf-8")
    assert (hunt()["value"], "2/4" in Path("hunt/table.md").read_text(encoding="utf-8")) == (
        2,
        True,
    )
    Path("study/mine.py").write_text(
        "from solvers import order, strategy\n"
        "@strategy\ndef rare_first(graph):\n    return order(graph, 'peel').pi",
        encoding="utf-8",
    )
    assert hunt()["value"] > 2 and "2/4" not in Path("hunt/table.md").read_text(encoding="utf-8")
