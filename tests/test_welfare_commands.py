"""`maxmin welfare`, the weighted hunt and the benchmark, as a user meets them."""

import csv
import sqlite3
import subprocess
import sys
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest
import welfare_oracles as plain

from experiments.benchmark import welfare as suite
from experiments.benchmark.suites import disagreements
from experiments.hunt.markets.task import hunt_markets, ratio_up_to
from experiments.running.store import read_rows
from experiments.running.validation import is_valid
from game import InputError, generate
from solvers import compare_prices, welfare

ROOT = Path(__file__).parent.parent
VALUES = [[8, 0, 7], [7, 5, 0], [2, 5, 6]]
PLUGIN = """
from solvers import pricing_rule

@pricing_rule
def flat(valuations, *, price: float = 1, extra: int = 0):
    return dict.fromkeys(valuations.items, price + extra)

@pricing_rule
def broken(valuations):
    return 1 / 0
"""


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [f"{u},{v},{x}" for u, row in enumerate(VALUES, 1) for v, x in enumerate(row, 1)]
    Path("values.csv").write_text("\n".join(["buyer,item,value", *rows]))
    Path("mine.py").write_text(PLUGIN)


def matrix_in(path):
    _, *rows = csv.reader(Path(path).read_text().splitlines())
    return [[int(cell) for cell in row[1:]] for row in rows]


@pytest.mark.parametrize("rule", ["half", "walrasian", "search", "optimal", "flat:price=2.5"])
def test_json_is_exact_and_its_prices_can_be_given_back(maxmin, rule):
    arguments = "welfare", "values.csv", "--json"
    answer = maxmin(*arguments, "--prices", rule, "--out", "p.csv", "--plugin", "mine.py").json()
    least = plain.least_welfare(VALUES, [Fraction(price) for price in answer["prices"].values()])
    assert answer["lower"] == answer["upper"] == str(least) == str(plain.replay(VALUES, answer))
    assert (answer["max_welfare"], answer["optimal"]) == ("19", True)
    again = maxmin(*arguments, "--prices-file", "p.csv").json()
    assert (again["rule"], again["prices"]) == ("custom", answer["prices"])


def test_the_default_is_a_few_lines(maxmin):
    lines = maxmin("welfare", "values.csv").out.splitlines()
    assert len(lines) == 5 and "13 of 19 (68.4%)" in lines[2] and "none guarantee more" in lines[3]


def test_an_unfinished_search_says_so(maxmin):
    arguments = "welfare", "values.csv", "--prices", "optimal", "--time-limit", 0
    assert "not ruled out" in maxmin(*arguments).out
    run = maxmin(*arguments, "--json")
    assert run.json()["best_possible"] == "19" and "unfinished" in run.err


def test_several_rules_make_one_table(maxmin):
    arguments = "welfare", "values.csv", "--plugin", "mine.py", "--prices"
    rules = maxmin(*arguments, "half,flat:price=1,extra=2", "--prices", "optimal", "--json").json()
    assert [row["rule"] for row in rules["rules"]] == ["half", "flat:price=1,extra=2", "optimal"]
    assert rules["rules"][1]["prices"]["1"] == "3"
    assert len(maxmin(*arguments, "half,optimal").out.splitlines()) == 5


def test_copies_and_families(maxmin):
    assert maxmin("welfare", "values.csv", "--copies", 2, "--json").json()["max_welfare"] == "21"
    assert maxmin("welfare", "fano", "--copies", 2, "--json").json()["items"] == 14
    assert maxmin("welfare", "fano", "--json").json()["lower"] == "5"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("values.csv --prices hlaf", "did you mean 'half'"),
        ("values.csv --prices values.csv", "give --prices-file"),
        ("values.csv --prices walrasian:pi=pel", "did you mean 'peel'"),
        ("values.csv --prices half --prices-file p.csv", "exclude each other"),
        ("values.csv --prices half,optimal --out p.csv", "one rule"),
        ("values.csv --out values.csv", "would overwrite the values"),
        ("values.csv --prices-file mine.py --out mine.py", "would overwrite --prices-file"),
        ("values.csv --copies mine.py --out mine.py", "would overwrite --copies"),
        ("values.csv --prices-file absent.csv", "absent.csv"),
        ("values.csv --prices broken --plugin mine.py", "line 10"),
        ("fano --decimal comma", "is for files"),
        ("plane:q=3 --solver exhaustive", "use the solver auto"),
        ("- --prices-file -", "standard input"),
    ],
)
def test_bad_arguments(maxmin, arguments, cause):
    run = maxmin("welfare", *arguments.split())
    assert (run.status, run.out) == (2, "") and cause in run.err


def test_a_function_gives_prices_and_is_checked():
    def seeded(valuations, seed):
        return (seed for _ in valuations.items)

    assert set(welfare(VALUES, seeded, seed=4).prices.values()) == {4}
    assert welfare(VALUES, lambda _: [float("inf"), 1, 1]).prices["1"] > 8
    for answer, cause in ([1, 1], "one for each"), (None, "NoneType"), (iter(int, 1), "one for"):
        with pytest.raises(InputError, match=cause):
            welfare(VALUES, lambda _, answer=answer: answer)


def test_list_has_the_rules(maxmin):
    names = [
        row["name"] for row in maxmin("list", "--json", "--plugin", "mine.py").json()["prices"]
    ]
    assert {"half", "walrasian", "search", "optimal", "flat"} < set(names)


def test_notebook_views_escape_labels():
    result = welfare({"<b>": {"tea": 1}})
    for view in result, result.valuations:
        assert "&lt;b&gt;" in view._repr_html_() and "<b>" not in view._repr_html_()
    assert compare_prices(VALUES)._repr_html_().count("<tr>") == 3


def test_a_tiny_market_loads_no_solver():
    script = (
        "import sys; from experiments.cli.main import main; main(['welfare', 'values.csv']); "
        "print({'ortools', 'numba', 'scipy'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(ROOT)!r}); {script}"]
    run = subprocess.run(command, capture_output=True, timeout=300, check=True)
    assert run.stdout.rstrip().endswith(b"set()")


def test_the_hunts_ratio_is_exact_or_withheld():
    for seed in range(150):
        values = plain.random_values(seed, 4, 2, 4)
        most = plain.best_matchings(values)[0]
        ratio = Fraction(plain.best_guarantee(values), most) if most else 1
        assert ratio_up_to(values, 1.0) == ratio
        assert not most or ratio_up_to(values, 0.8) == (ratio if ratio <= 0.8 else None)


def test_a_hunt_finds_two_thirds_and_keeps_its_hardest(maxmin):
    hunt = "hunt", 3, "--weighted", "--items", 2, "--jobs", 1, "--json", "--graphs"
    find = maxmin(*hunt, 4000).json()
    assert find["ratio"] == "2/3" and matrix_in(find["file"]) == find["values"]
    assert maxmin("welfare", find["file"], "--prices", "optimal", "--json").json()["ratio"] == "2/3"
    assert maxmin(*hunt, 1).json()["ratio"] == "1" and matrix_in(find["file"]) == find["values"]
    assert Path("hunt/weighted.md").read_text().count("| 3 | 2 | 2/3") == 1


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
        store.executescript((ROOT / "tests/fixtures/hunt-weighted-v1.sql").read_text("utf-8"))
    (row,) = stored = read_rows(".")
    run = maxmin("hunt", 3, "--weighted", "--items", 2, "--graphs", 2000, "--out", ".", "--json")
    assert run.json()["values"] == row.result["best"]["values"] and read_rows(".") == stored
    assert hunt_markets(**row.content)["best"] == row.result["best"]
    assert is_valid(row.kind, row.result)
    for damage in {"ratio": "1/0"}, {"ratio": "1/3"}, {"values": [[1], [1, 2]]}, {"values": 7}:
        assert not is_valid(row.kind, row.result | {"best": row.result["best"] | damage})


def test_the_published_finds_have_their_ratios():
    folder = ROOT / "results/weighted"
    table, files = (folder / "weighted.md").read_text(), sorted(folder.glob("*.csv"))
    assert len(files) == table.count(".csv") > 0
    for file in files:
        (line,) = (line for line in table.splitlines() if f"({file.name})" in line)
        best = welfare(matrix_in(file), "optimal")
        assert f"| {best.ratio} = " in line and best.best_possible == best.value


def test_the_benchmark_compares_like_with_like(monkeypatch):
    monkeypatch.setattr(suite, "isolated", lambda function, *arguments: function(*arguments))
    rows = list(suite.side_by_side({"fano": generate("fano")}, 60, 1))
    assert len(rows) == 8 and not disagreements(rows) and not any(r["timed_out"] for r in rows)
    assert all("closes 1 of 1" in line for line in suite.summary(rows))
    market = suite.seeded_market(0)
    assert market == suite.seeded_market(0) and market.graph.edge_count == 500
