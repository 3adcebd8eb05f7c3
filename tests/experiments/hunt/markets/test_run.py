"""The hunt for hard markets."""

import sqlite3
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest
import welfare_oracles as plain
from locations import FIXTURES
from markets import matrix_in
from seeding import seeds

from experiments.hunt.markets.task import hunt_markets, ratio_up_to
from experiments.running.store import read_rows
from experiments.running.validation import is_valid

pytestmark = pytest.mark.usefixtures("in_tmp_path")


def test_the_hunts_ratio_is_exact_or_withheld():
    for seed in seeds(150):
        values = plain.random_values(seed, 4, 2, 4)
        most = plain.best_matchings(values)[0]
        ratio = Fraction(plain.best_guarantee(values), most) if most else 1
        assert ratio_up_to(values, 1.0) == ratio
        assert not most or ratio_up_to(values, 0.8) == (ratio if ratio <= 0.8 else None)


@pytest.mark.slow
def test_a_hunt_finds_two_thirds_and_keeps_its_hardest(maxmin):
    hunt = "hunt", 3, "--weighted", "--items", 2, "--jobs", 1, "--json", "--graphs"
    find = maxmin(*hunt, 4000).json()
    assert find["ratio"] == "2/3" and matrix_in(find["file"]) == find["values"]
    assert maxmin("welfare", find["file"], "--prices", "optimal", "--json").json()["ratio"] == "2/3"
    assert maxmin(*hunt, 1).json()["ratio"] == "1" and matrix_in(find["file"]) == find["values"]
    assert Path("hunt/weighted.md").read_text(encoding="utf-8").count("| 3 | 2 | 2/3") == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("3 --items 2", "needs --weighted"),
        ("3 --weighted --pi peel", "--pi is not for"),
        ("3 --weighted --regular 2", "--regular is not for"),
        ("30 --weighted", "about 10"),
        ("3 --weighted --items 0", "from 1"),
        ("3 --weighted --time-limit inf", "finite"),
    ],
)
def test_a_bad_hunt(maxmin, arguments, cause):
    run = maxmin("hunt", *arguments.split())
    assert run.status == 2 and cause in run.err


def test_a_stored_hunt_resumes(maxmin):
    with closing(sqlite3.connect("results.sqlite")) as store:
        store.executescript((FIXTURES / "hunt-weighted-v1.sql").read_text("utf-8"))
    (row,) = stored = read_rows(".")
    run = maxmin("hunt", 3, "--weighted", "--items", 2, "--graphs", 2000, "--out", ".", "--json")
    assert run.json()["values"] == row.result["best"]["values"] and read_rows(".") == stored
    assert hunt_markets(**row.content)["best"] == row.result["best"]
    assert is_valid(row.kind, row.result)
    for damage in {"ratio": "1/0"}, {"ratio": "1/3"}, {"values": [[1], [1, 2]]}, {"values": 7}:
        assert not is_valid(row.kind, row.result | {"best": row.result["best"] | damage})
