"""`maxmin welfare`, as a user meets it."""

from fractions import Fraction
from pathlib import Path

import pytest
import welfare_oracles as plain
from markets import THIRTEEN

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
    rows = [f"{u},{v},{x}" for u, row in enumerate(THIRTEEN, 1) for v, x in enumerate(row, 1)]
    Path("values.csv").write_text("\n".join(["buyer,item,value", *rows]), encoding="utf-8")
    Path("mine.py").write_text(PLUGIN, encoding="utf-8")


@pytest.mark.parametrize("rule", ["half", "walrasian", "search", "optimal", "flat:price=2.5"])
def test_json_is_exact_and_its_prices_can_be_given_back(maxmin, rule):
    arguments = "welfare", "values.csv", "--json"
    answer = maxmin(*arguments, "--prices", rule, "--out", "p.csv", "--plugin", "mine.py").json()
    least = plain.least_welfare(THIRTEEN, [Fraction(price) for price in answer["prices"].values()])
    assert answer["lower"] == answer["upper"] == str(least) == str(plain.replay(THIRTEEN, answer))
    assert (answer["max_welfare"], answer["optimal"]) == ("19", True)
    again = maxmin(*arguments, "--prices-file", "p.csv").json()
    assert (again["rule"], again["prices"]) == ("custom", answer["prices"])


def test_the_default_is_a_few_lines(maxmin):
    lines = maxmin("welfare", "values.csv").out.splitlines()
    assert len(lines) == 6 and "13 of 19 (68.4%)" in lines[2] and "none guarantee more" in lines[3]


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
    assert len(maxmin(*arguments, "half,optimal").out.splitlines()) == 6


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


def test_list_has_the_rules(maxmin):
    names = [
        row["name"] for row in maxmin("list", "--json", "--plugin", "mine.py").json()["prices"]
    ]
    assert {"half", "walrasian", "search", "optimal", "flat"} < set(names)
