"""Stores as each release wrote them open whole, and resume."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from locations import FIXTURES

from experiments import Tally, read_results, run_config
from experiments.report.selection import select

pytestmark = pytest.mark.usefixtures("in_tmp_path")


def version():
    with closing(sqlite3.connect("results.sqlite")) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


@pytest.mark.parametrize(
    ("fixture", "first"),
    [("store-v1-0.1.0.sql", 1), ("store-v1-0.2.0.sql", 1), ("store-v2.sql", 2)],
)
def test_a_store_with_a_sweep_resumes_and_grows(fixture, first):
    with closing(sqlite3.connect("results.sqlite")) as database:
        database.executescript((FIXTURES / fixture).read_text("utf-8"))
    before = read_results(".")
    assert [game["status"] for game in before.games] == 3 * ["exact"] and not before.damaged
    assert all((game["strategy_seconds"] is None) == (first == 1) for game in before.games)

    Path("c.toml").write_text(before.config, encoding="utf-8")
    assert run_config("c.toml", ".") == Tally(3, 3) and version() == first
    after = read_results(".")
    assert [game["id"] for game in after.games] == [game["id"] for game in before.games]
    # A script that picks the strategy by its former name still finds it.
    assert select(after, ["iterative"]).strategies == {"iterative": "iterative:rounds=20"}

    Path("c.toml").write_text(f"repeats = 2\n{before.config}", encoding="utf-8")
    assert run_config("c.toml", ".", jobs=1) == Tally(6, 3, 3) and version() == 2
    assert read_results(".").games[::2] == after.games
