"""`maxmin shrink`, and the drawing of `maxmin optimal`."""

from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("in_tmp_path")


@pytest.mark.parametrize("file", ["small.csv", "small.mtx", "small.json"])
def test_the_written_graph_replays(maxmin, file):
    words = "regular:n=20", "--pi", "random", "--against", "peel", "--seed", 3
    answer = maxmin("shrink", *words, "--out", file, "--json").json()
    assert answer["minimal"] and answer["edges"] < answer["original"]["edges"]
    for key in ("solution", "against"):
        again = maxmin("solve", file, "--pi", answer[key]["strategy"], "--seed", 3, "--json").json()
        assert (again["pi"], again["ratio"]) == (answer[key]["pi"], answer[key]["ratio"])


@pytest.mark.slow
def test_both_commands_draw(maxmin):
    assert maxmin("shrink", "planted:n=150", "--pi", "given", "--draw", "small.svg").status == 0
    assert "given sells" in Path("small.svg").read_text("utf-8")
    assert maxmin("optimal", "fano", "--draw", "best.svg", "--json").status == 0
    assert "5 of 7 sold" in Path("best.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("shrink fano --out a.pdf", "end the name in"),
        ("shrink fano --draw a.gif", "end the name in"),
        ("optimal fano --draw a.gif", "end the name in"),
        ("shrink fano --against pel", "did you mean 'peel'"),
        ("shrink fano --against peel", "does not trail"),
        ("shrink fano --pi topological", "not unique"),
    ],
)
def test_a_fault_is_named_before_any_answer(maxmin, words, cause):
    result = maxmin(*words.split())
    assert (result.status, result.out) == (2, "") and cause in result.err
