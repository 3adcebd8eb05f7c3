"""Runs of a user's own strategies and families."""

import functools
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from locations import FIXTURES
from oracles import shuffled, value
from user_files import MINE

from experiments import Tally, read_results, run_config
from game import InputError, generate
from solvers import order

pytestmark = pytest.mark.usefixtures("study")


@pytest.mark.slow
def test_an_edit_reruns_just_the_plugins_games_and_the_report_runs_no_plugin(maxmin):
    assert run_config("study/mine.toml", "out", jobs=1) == Tally(9, 0, 9)
    games = read_results("out").games
    assert [game["lower"] for game in games[1:3]] == [
        value(generate("degree-trap"), game["pi"]) for game in games[1:3]
    ]
    assert games[1]["pi"] != games[2]["pi"]
    Path("study/mine.py").write_text(MINE + "# An edit.\n", encoding="utf-8")
    assert run_config("study/mine.toml", "out", jobs=1) == Tally(9, 3, 6)
    assert [game["seed"] for game in read_results("out").games] == [g["seed"] for g in games]
    Path("study/mine.py").write_text("open('ran', 'w')", encoding="utf-8")
    report = maxmin("report", "out", "--brief")
    assert report.status == 0 and "rare_first:reverse=True" in report.out
    assert not Path("ran").exists()


def test_an_error_fails_its_task_alone(maxmin):
    Path("f.toml").write_text(
        'strategies = ["fragile"]\ngraphs = ["cycle:n=4", "fano"]', encoding="utf-8"
    )
    run = maxmin("run", "f.toml", "--out", "out", "--jobs", 1, "--plugin", "study/faulty.py")
    assert run.status == 1 and "return 1 / (len(graph.items) - 4)" in run.err
    assert [game["status"] for game in read_results("out").games] == ["failed", "exact"]


def test_a_version_1_store_resumes_with_nothing_rerun():
    with closing(sqlite3.connect("results.sqlite")) as database:
        database.executescript((FIXTURES / "store-v1.sql").read_text("utf-8"))
    Path("old.toml").write_text(
        'plugins = ["study/mine.py"]\nstrategies = ["paper", "peel", "topological"]\n'
        'graphs = ["fano"]\nclaims = ["theorem-9.2"]',
        encoding="utf-8",
    )
    assert run_config("old.toml", ".") == Tally(4, 4)


def test_a_bound_seed_stays_and_a_family_must_repeat_itself():
    def by_seed(graph, seed):
        return dict.fromkeys(shuffled(graph.items, seed)).keys()

    ranking = order("fano", functools.partial(by_seed, seed=42))
    assert list(ranking.pi) == shuffled(ranking.graph.items, 42)
    Path("r.py").write_text(
        "import random, game\n@game.family\ndef wild():\n    return {1: [random.random()]}",
        encoding="utf-8",
    )
    Path("r.toml").write_text('strategies = "paper"\ngraphs = "wild"', encoding="utf-8")
    with pytest.raises(InputError, match="two different graphs"):
        run_config("r.toml", None, dry_run=True, plugins="r.py")
