"""Damage to a run's folder is noticed and named."""

import random
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from experiments import Tally, read_results, run_config
from experiments.running.validation import is_valid


@pytest.fixture(autouse=True)
def _config(in_tmp_path):
    Path("c.toml").write_text(
        'strategies = ["paper", "optimal"]\ngraphs = ["fano"]', encoding="utf-8"
    )


def stored(column, change=None):
    with closing(sqlite3.connect("out/results.sqlite")) as database, database:
        where = """WHERE id = (SELECT id FROM results WHERE rowid = 1)"""
        if change is not None:
            database.execute(f"UPDATE results SET {column} = CAST(? AS TEXT) {where}", (change,))
        return database.execute(f"SELECT CAST({column} AS BLOB) FROM results {where}").fetchone()[0]


@pytest.mark.slow
def test_a_damaged_row_is_named_and_redone_and_the_others_stay(maxmin):
    run_config("c.toml", "out", jobs=1)
    stored("result", b"\xff" + stored("result")[1:])
    report = maxmin("report", "out", "--brief")
    assert report.status == 2 and "row of paper on fano" in report.err and "1 exact" in report.out
    again = maxmin("run", "c.toml", "--out", "out", "--jobs", 1, "--json")
    assert (again.status, again.json()["ran"]) == (0, 1) and "is damaged" in again.err
    assert run_config("c.toml", "out") == Tally(2, 2)


def test_any_change_to_a_result_is_noticed():
    run_config("c.toml", "out", jobs=1)
    stored("result", stored("result").replace(b'"guarantee": 5', b'"guarantee": 4'))
    assert len(read_results("out").damaged) == 1


@pytest.mark.slow
@pytest.mark.parametrize("column", ["result", "content", "versions", "kind"])
def test_without_digests_no_damaged_byte_gives_a_traceback_or_another_value(column):
    run_config("c.toml", "out", jobs=1)
    with closing(sqlite3.connect("out/results.sqlite")) as database:
        database.execute("DROP TABLE digests")
    whole, rng = stored(column), random.Random(0)
    for place in range(0, len(whole), 1 if column == "result" else 3):
        byte = rng.choice(b"0123456789" if whole[place : place + 1].isdigit() else b'\x00\xffx",4')
        stored(column, whole[:place] + bytes([byte]) + whole[place + 1 :])
        results = read_results("out")
        first, second = ((game["lower"], game["upper"]) for game in results.games)
        assert (first, second) == ((None, None) if results.damaged else (5, 5), (5, 5))


def test_a_junk_lock_is_named(maxmin):
    run_config("c.toml", "out", jobs=1)
    Path("out/run.lock").write_text("junk " * 100, encoding="utf-8")
    error = maxmin("run", "c.toml", "--out", "out").err
    assert "run.lock" in error and "delete it" in error and "results.sqlite" not in error


@pytest.mark.parametrize("kind", ["hunt/1", "hunt-symmetric/1", "hunt-mean/1"])
def test_a_damaged_task_is_noticed(kind):
    intact = {"best": [2, 6, "EEh_"], "open": None, "graphs": 1, "cpu_seconds": 0.1}
    assert is_valid(kind, intact)
    for best in ([2, 6], [2, 6, 7], ["2", 6, "EEh_"]):
        assert not is_valid(kind, intact | {"best": best})
