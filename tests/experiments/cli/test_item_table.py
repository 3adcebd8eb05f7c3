"""The commands speak of courses, and take their names."""

import csv
import json

import pytest

from game import greedy, read_graph

WISHES = "student,course\nann,Art\nann,Latin\nbob,Art\nbob,Latin\ncy,Art\ndi,Art\ndi,Music\n"
MARKET = "wishes.csv", "--copies", "seats.csv"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wishes.csv").write_text(WISHES, encoding="utf-8")
    (tmp_path / "seats.csv").write_text("course,seats\nArt,2\nLatin,2\nMusic,1\n", encoding="utf-8")


def test_json_keeps_the_copies_and_adds_the_courses(maxmin):
    answer = maxmin("solve", *MARKET, "--pi", "Art,Music,Latin", "--json").json()
    assert answer["pi"] == ["Art (1)", "Art (2)", "Music", "Latin (1)", "Latin (2)"]
    assert answer["ranking"] == ["Art", "Music", "Latin"]
    assert (answer["upper"], answer["unserved"]) == (3, ["cy"])
    graph = read_graph("wishes.csv", copies="seats.csv", header=True)
    sold = greedy(graph, answer["ranking"], answer["sigma"]).values()
    assert answer["by_item"] == {
        course: {"copies": seats, "sold": sum(label.startswith(course) for label in sold)}
        for course, seats in (("Art", 2), ("Latin", 2), ("Music", 1))
    }
    assert "by_item" not in maxmin("solve", "wishes.csv", "--json").json()


@pytest.mark.parametrize("command", ["optimal", "play", "prices", "welfare"])
def test_other_commands_count_by_item_too(command, maxmin):
    by_item = maxmin(command, *MARKET, "--json").json()["by_item"]
    assert [row["copies"] for row in by_item.values()] == [2, 2, 1]


def test_the_text_names_no_copy(maxmin):
    for command in ("solve", "order", "optimal", "prices", "welfare"):
        options = () if command == "welfare" else ("--together",)
        run = maxmin(command, *MARKET, *options)
        assert run.status == 0 and "Art" in run.out and "Art (1)" not in run.out, command


def test_the_table_is_written_and_read_back_as_an_order(maxmin, tmp_path):
    maxmin("solve", *MARKET, "--pi", "Art,Music,Latin", "--out", "table.csv")
    header, first, *_ = csv.reader((tmp_path / "table.csv").read_text("utf-8-sig").splitlines())
    assert header[:6] == ["rank", "item", "copies", "sold", "unsold", "price"]
    assert first == ["1", "Art", "2", "2", "0", "0.25", "cy"]
    again = maxmin("order", *MARKET, "--pi-file", "table.csv", "--json").json()
    assert again["ranking"] == ["Art", "Music", "Latin"]


@pytest.mark.parametrize("spell", ["\n".join, json.dumps])
def test_an_order_file_may_mix_courses_and_copies(spell, maxmin, tmp_path):
    (tmp_path / "pi.txt").write_text(
        spell(["Art (2)", "Latin", "Music", "Art (1)"]), encoding="utf-8"
    )
    answer = maxmin("order", *MARKET, "--pi-file", "pi.txt", "--json").json()
    assert answer["pi"] == ["Art (2)", "Latin (1)", "Latin (2)", "Music", "Art (1)"]
    assert answer["ranking"] is None


def test_a_ranking_has_one_price_a_course(maxmin):
    prices = maxmin("prices", *MARKET, "--pi", "demand", "--json").json()["prices"]
    assert prices["Art (1)"] == prices["Art (2)"] > prices["Latin (1)"] == prices["Latin (2)"]


def test_the_hint_names_the_best_cheap_strategy(maxmin, monkeypatch):
    monkeypatch.setattr("experiments.cli.commands.solve._ADVICE_SECONDS", 600)
    market = "seats:n=60,courses=8,seed=3", "--time-limit", "inf"
    rivals = ("demand", "peel", "paper", "degree")
    values = {pi: maxmin("solve", *market, "--pi", pi, "--json").json()["lower"] for pi in rivals}
    best = max(values, key=values.get)
    assert (
        f"--pi {best} guarantees {values[best]} " in maxmin("solve", *market, "--pi", "given").out
    )


def test_compare_searches_and_leaves_out_what_does_not_apply(maxmin):
    rows = maxmin("compare", "figure1", "--copies", 2, "--json").json()["strategies"]
    assert {"search", "demand"} <= {row["strategy"] for row in rows}
    rows = maxmin("compare", "figure1", "--json").json()["strategies"]
    expected = ["paper", "given", "random", "degree", "peel", "search"]
    assert [row["strategy"] for row in rows] == expected
    assert "does not apply" in maxmin("compare", "figure1", "--pi", "perfect").out


def test_a_cancelled_course_may_stay_in_a_ranking_and_in_a_price_list(maxmin, tmp_path):
    (tmp_path / "seats.csv").write_text("course,seats\nArt,2\nLatin,0\nMusic,1\n", encoding="utf-8")
    (tmp_path / "pi.txt").write_text("Latin\nMusic\nArt\n", encoding="utf-8")
    (tmp_path / "prices.csv").write_text(
        "item,price\nLatin,0.1\nMusic,0.2\nArt,0.3\n", encoding="utf-8"
    )
    for pi in ("--pi", "Music,Latin,Art"), ("--pi", "Music,Art"), ("--pi-file", "pi.txt"):
        assert maxmin("solve", *MARKET, *pi, "--json").json()["ranking"] == ["Music", "Art"]
    answer = maxmin("welfare", *MARKET, "--prices-file", "prices.csv", "--json").json()
    assert list(answer["by_item"]) == ["Art", "Music"]


def test_a_bad_ranking_is_told_by_courses(maxmin):
    assert "missing item 'Art' and 1 more" in maxmin("solve", *MARKET, "--pi", "Music").err
    assert "such as 'Art'" in maxmin("solve", *MARKET, "--pi", "Music,Greek").err


def test_the_table_of_a_parted_order_is_not_taken_for_that_order(maxmin):
    parted = "--pi", "Art (1),Latin,Art (2),Music"
    assert maxmin("solve", *MARKET, *parted, "--out", "table.csv").status == 0
    run = maxmin("solve", *MARKET, "--pi-file", "table.csv")
    assert run.status == 2 and "is not that order" in run.err
    assert "--pi demand" in maxmin("prices", *MARKET, *parted).out
    assert "--pi demand" not in maxmin("prices", *MARKET, "--pi", "degree").out
