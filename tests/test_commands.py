"""The command line's contract."""

import csv
import os
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from oracles import play, value

from experiments.benchmark import suites
from experiments.configs.plan import read_config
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
    sigma.write_text("\n".join(solved["sigma"]))
    played = maxmin("play", "figure3", "--pi-file", pi, "--sigma-file", sigma, "--json").json()
    assert played["matching"] == play(generate("figure3"), solved["pi"], solved["sigma"])
    assert (played["sold"], played["unsold"]) == (solved["upper"], solved["unsold"])


def test_compare_takes_names_either_way(maxmin):
    for names in (["peel", "perfect", "fano"], ["peel", "--pi", "perfect", "fano"]):
        rows = maxmin("compare", "--json", "--pi", *names).json()["strategies"]
        assert [(row["strategy"], row["lower"]) for row in rows] == [("peel", 5), ("perfect", None)]
    assert "does not apply" in maxmin("compare", "fano").out


def test_labels_stay_text(maxmin, tmp_path):
    market, picture = tmp_path / "market.json", tmp_path / "game.svg"
    market.write_text('{"$x^$": ["=1+1", "<b>"], "\\u001b[2J": ["<b>"]}')
    assert "\x1b" not in maxmin("solve", market, "--draw", picture).out + maxmin("play", market).out
    assert {"$x^$", "<b>", "=1+1"} <= set(ElementTree.parse(picture).getroot().itertext())
    rows = list(csv.reader(maxmin("prices", market, "--pi", "given", "--csv").out.splitlines()))
    assert rows == [["item", "price"], ["'=1+1", "0.33"], ["<b>", "0.66"]]


def test_prices_and_safe(maxmin):
    prices = maxmin("prices", "cycle:n=3", "--pi", "given", "--json").json()
    assert (prices["prices"], prices["welfare"]) == ({"1": 0.25, "2": 0.5, "3": 0.75}, 2)
    assert maxmin("safe", "cycle:n=3", 2, "--pi", "given", "--json").json()["safe"]
    sigma = maxmin("safe", "cycle:n=3", 3, "--pi", "given", "--json").json()["sigma"]
    assert "3" not in play(generate("cycle:n=3"), "123", sigma).values()


def test_list_reads_the_registries(maxmin):
    names = {
        kind: [row["name"] for row in rows]
        for kind, rows in maxmin("list", "--json").json().items()
    }
    assert (
        "fano" in names["families"] and "peel" in names["strategies"] and "mtx" in names["formats"]
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("solv fano", "did you mean 'solve'"),
        ("solve fano --pi papre", "did you mean 'paper'"),
        ("solve fano --solver gurobi", "cpsat"),
        ("solve fano --time-limit -1", "--time-limit"),
        ("solve fano --pi given --pi-file x", "exclude each other"),
        ("solve fano --pi topological", "not unique"),
        ("solve fano --draw game.gif", ".svg, .png or .pdf"),
        ("solve cycle:n=500 --draw game.svg", "at most"),
        ("solve fano --certificate nowhere/c.json", "does not exist"),
        ("solve missing.mtx", "missing.mtx"),
        ("compare fano --pi peel papre", "did you mean 'paper'"),
        ("compare fano cycle", "extra argument"),
        ("solve figure1 --pi 3,2,9", "unknown item '9'"),
        ("play figure1 --sigma wrost", "did you mean 'worst'"),
        ("hunt 5 --graphs 100000000000000", "over 1,000,000 tasks"),
        ("safe fano 9", "unknown item"),
        ("benchmark --suite x", "unknown suite"),
    ],
)
def test_bad_input_gets_one_line(arguments, cause, maxmin):
    run = maxmin(*arguments.split())
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err


def test_help_loads_no_solver():
    script = (
        "import sys; from experiments.cli.main import main; main(['--help']);"
        "sys.exit(bool({'solvers', 'numba', 'ortools', 'scipy', 'matplotlib'} & set(sys.modules)))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.returncode == 0 and "verify" in run.stdout


def test_a_closed_pipe_is_neither_an_answer_nor_a_false_claim():
    reader, writer = os.pipe()
    os.close(reader)
    script = "from experiments.cli.main import main; raise SystemExit(main(['generate', 'fano']))"
    run = subprocess.run([sys.executable, "-c", script], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, b"")


def test_the_benchmark_compares_answers(maxmin, tmp_path, monkeypatch):
    monkeypatch.setattr(suites.adversary, "isolated", lambda function, *rest: function(*rest))
    rows = maxmin("benchmark", "plane:q=2", "--out", tmp_path, "--json").json()["rows"]
    assert [(row["lower"], row["upper"]) for row in rows] == 4 * [(5, 5)]
    assert (tmp_path / "adversary.png").read_bytes().startswith(b"\x89PNG")
    monkeypatch.setattr(suites.adversary, "bounds", lambda *_: (6, 6))
    assert maxmin("benchmark", "plane:q=2").status == 1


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


def test_a_game_is_drawn_as_pdf(maxmin, tmp_path):
    assert maxmin("play", "figure1", "--draw", tmp_path / "game.pdf").status == 0
    assert (tmp_path / "game.pdf").read_bytes().startswith(b"%PDF")


def test_an_answer_about_a_file_shows_what_one_buyer_wants(maxmin, tmp_path):
    (form := tmp_path / "form.csv").write_text(
        "Name,1st choice,2nd choice\nann,tea,jam\nbob,jam,\n"
    )
    for command in ("solve", "order", "compare", "optimal", "play", "prices"):
        assert maxmin(command, form).out.endswith("buyer 'ann' wants 'tea', 'jam'.\n")
    assert "wants" not in maxmin("solve", "fano").out + maxmin("prices", form, "--csv").out


def test_copies_apply_to_families_in_commands_and_configs(maxmin, tmp_path):
    (seats := tmp_path / "seats.csv").write_text("item,seats\n1,3\n2,1\n3,1\n")
    assert maxmin("solve", "figure1", "--copies", 2, "--json").json()["lower"] == 3
    assert "overwrite" in maxmin("order", "figure1", "--copies", seats, "--out", seats).err
    (config := tmp_path / "c.toml").write_text(
        'strategies = "given"\ngraphs = ["figure1", {family = "figure1", copies = "seats.csv"}, '
        '{family = "degree-trap", copies = 2}]'
    )
    assert [len(e.task.cargo["graph"].items) for e in read_config(config).entries] == [3, 5, 6]


def test_an_order_may_be_in_the_graphs_encoding_or_in_utf_8(maxmin, tmp_path):
    (graph := tmp_path / "g.csv").write_text("buyer,item\na,чай\na,мёд\n", encoding="cp1251")
    for encoding in ("cp1251", "utf-8"):
        (pi := tmp_path / "pi.txt").write_text("мёд\nчай\n", encoding=encoding)
        run = maxmin("solve", graph, "--pi-file", pi, "--encoding", "cp1251", "--json")
        assert run.json()["pi"] == ["мёд", "чай"]


def test_converting_advises_options_that_it_has(maxmin, tmp_path):
    (table := tmp_path / "t.csv").write_text("0,1\n1,0\n1,1\n")
    offers = re.findall(r"--read-as \w+", maxmin("generate", table).err)
    outputs = {maxmin("generate", table, *offer.split(), "--format", "csv").out for offer in offers}
    assert len(outputs) == 2 and all(output.startswith("buyer,item") for output in outputs)
