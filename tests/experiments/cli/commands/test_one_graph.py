"""The commands that answer a question about one graph."""

import pytest
from oracles import play, value

from game import generate

COUNTS = {"buyers": 3, "items": 3, "edges": 6, "max_matching": 3}


@pytest.mark.parametrize("command", ["solve", "optimal"])
def test_json_answers(command, maxmin):
    answer = maxmin(command, "cycle:n=3", "--json").json()
    assert answer.items() >= (COUNTS | {"lower": 2, "upper": 2, "optimal": True}).items()
    assert len(play(generate("cycle:n=3"), answer["pi"], answer["sigma"])) == 2
    assert answer["seconds"] > 0


def test_a_time_limit_is_an_answer(maxmin):
    run = maxmin("solve", "regular:n=200,d=5", "--time-limit", 0)
    assert run.status == 0 and "not settled" in run.out and "optimal" not in run.out


def test_order_shows_its_working_and_feeds_play(maxmin, tmp_path):
    pi, sigma = tmp_path / "pi.txt", tmp_path / "sigma.txt"
    shown = maxmin("order", "figure3", "--details", "--out", pi).out
    assert all(word in shown for word in ("epsilon3", "M21", "paper-4", "classes V1", "paths"))
    solved = maxmin("solve", "figure3", "--pi-file", pi, "--json").json()
    sigma.write_text("\n".join(solved["sigma"]), encoding="utf-8")
    played = maxmin("play", "figure3", "--pi-file", pi, "--sigma-file", sigma, "--json").json()
    assert played["matching"] == play(generate("figure3"), solved["pi"], solved["sigma"])
    assert (played["sold"], played["unsold"]) == (solved["upper"], solved["unsold"])


def test_compare_takes_names_either_way(maxmin):
    for names in (["peel", "perfect", "fano"], ["peel", "--pi", "perfect", "fano"]):
        rows = maxmin("compare", "--json", "--pi", *names).json()["strategies"]
        assert [(row["strategy"], row["lower"]) for row in rows] == [("peel", 5), ("perfect", None)]
    assert "does not apply" in maxmin("compare", "fano", "--pi", "topological").out


def test_prices_and_safe(maxmin):
    prices = maxmin("prices", "cycle:n=3", "--pi", "given", "--json").json()
    assert (prices["prices"], prices["welfare"]) == ({"1": 0.25, "2": 0.5, "3": 0.75}, 2)
    assert maxmin("safe", "cycle:n=3", 2, "--pi", "given", "--json").json()["safe"]
    sigma = maxmin("safe", "cycle:n=3", 3, "--pi", "given", "--json").json()["sigma"]
    assert "3" not in play(generate("cycle:n=3"), "123", sigma).values()


def test_figure_1_is_replayed_in_one_line(maxmin):
    shown = maxmin("play", "figure1", "--pi", "3,2,1", "--sigma", "1, 3, 2", "--json").json()
    assert shown["matching"] == {"1": "2", "3": "3"}
    worst = maxmin("play", "degree-trap", "--pi", "degree", "--sigma", "worst", "--json").json()
    assert worst["sold"] == value(generate("degree-trap"), worst["pi"]) == 6
    rows = maxmin("compare", "--json", "--pi", "1,2,3", "3,2,1", "triangular:n=3", "--ceiling")
    assert [(row["strategy"], row["shortfall"]) for row in rows.json()["strategies"]] == [
        ("1,2,3", [0, 0]),
        ("3,2,1", [1, 1]),
        ("optimal", [0, 0]),
    ]


def test_a_better_strategy_is_named_only_if_it_guarantees_more(maxmin):
    assert "--pi peel guarantees 10 of 10" in maxmin("solve", "degree-trap", "--pi", "degree").out
    answer = maxmin("solve", "figure1", "--pi", "3,2,1").out
    assert "no σ sells fewer" in answer and "better" not in answer and "optimal" not in answer
