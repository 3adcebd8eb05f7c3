"""The paper's claims hold, and their verdicts can fail."""

import tomllib
from fractions import Fraction
from itertools import combinations, product
from math import comb, log2

import pytest

from experiments import read_results
from experiments.claims import measure
from experiments.claims.findings import tends_to
from experiments.claims.registry import CLAIMS, check_claim, claim_task
from experiments.claims.theorem_6_2 import PRINTED, REPAIRED, Parameters, narrow_subsets
from experiments.configs.shipped import find_config
from experiments.running import runner, tasks
from game import generate

SMALL = {"graphs": 15, "orders": 6, "levels": 4}
# Its last two points differ by just 0.002.
ORDERS = {"theorem-9.1": 40}
ERRATA = {"Lemma 6.8", "Theorem 6.2, exponents"}
MEASURED = [
    "figure-1", "degree-trap", "theorem-1.1", "theorem-2.1", "proposition-2.2", "proposition-3.1",
    "remark-3.2", "theorem-6.1", "theorem-6.2", "section-6.2", "theorem-9.2",
]  # fmt: skip


def findings(name):
    small = SMALL | ({"orders": ORDERS[name]} if name in ORDERS else {})
    sizes = {key: small[key] for key in CLAIMS.parameters(name)}
    return check_claim(name, sizes, 0)["findings"]


@pytest.fixture
def in_process(monkeypatch):
    monkeypatch.setattr(runner, "run_locally", lambda todo, _: ([tasks.execute(t)] for t in todo))


@pytest.mark.slow
@pytest.mark.parametrize("name", CLAIMS)
def test_claims_hold_but_for_the_errata(name):
    found = findings(name)
    assert found
    for finding in found:
        assert finding["holds"] != finding["erratum"] == (finding["source"] in ERRATA)


def test_the_config_has_every_claim():
    assert tomllib.loads(find_config("paper").read_text("utf-8"))["claims"] == list(CLAIMS)


@pytest.mark.parametrize("name", MEASURED)
def test_a_wrong_value_fails_the_claim(name, monkeypatch):
    monkeypatch.setattr(measure, "_settled", lambda lower, upper: upper // 2)
    assert not all(finding["holds"] or finding["erratum"] for finding in findings(name))


def test_narrow_subsets_are_counted_as_the_cycle_has_them():
    buyers = generate("cycle:n=20").wanted_by.lists()
    sizes = [len({u for v in part for u in buyers[v]}) for part in combinations(range(10), 5)]
    for most in range(6, 12):
        assert narrow_subsets(10, 5, most) == sum(size < most for size in sizes)


@pytest.mark.parametrize("at", [PRINTED, REPAIRED])
def test_the_repaired_exponent_is_that_of_consecutive_items(at):
    n = 10_000
    run, drawn, most = (round(n * part) for part in (at.rest, at.alpha, at.beta))
    counted = (log2(comb(run, drawn)) - log2(narrow_subsets(run, drawn, most))) / n
    assert counted == pytest.approx(at.few_neighbours(), abs=log2(n) / n)


def test_no_parameters_on_a_grid_reach_0_50065():
    grid = [(a / 1000, b / 1000) for a, b in product(range(1, 499), repeat=2) if a < b]
    assert any(Parameters(0.0006, *point).suffice() for point in grid)
    assert not any(Parameters(0.00065, *point).suffice() for point in grid)


def test_an_erratum_is_shown_and_fails_no_run(maxmin, tmp_path, in_process):
    (tmp_path / "one.toml").write_text('claims = ["theorem-6.2:orders=1"]', encoding="utf-8")
    run = maxmin("run", tmp_path / "one.toml", "--out", tmp_path / "out")
    assert run.status == 0 and "2 confirmed, 2 with a known erratum" in run.out
    rows = read_results(tmp_path / "out").claims
    assert {row["source"] for row in rows if row["verdict"] == "erratum"} == ERRATA


def test_just_the_corrected_claims_have_new_ids():
    assert claim_task("theorem-9.2", {}).id.startswith("22694bbeebf1980e")
    assert "revision" in claim_task("theorem-6.2", {"orders": 100}).content


def test_a_trend_must_approach_its_limit():
    def holds(*values):
        return tends_to("", "", Fraction(0), dict(enumerate(values))).holds

    assert holds(8, 4, 2) and not holds(8, 7, 6) and not holds(8, 1, 2)


def test_a_false_claim_sets_the_exit_status(maxmin, tmp_path, monkeypatch, in_process):
    monkeypatch.setattr(measure, "_settled", lambda lower, upper: upper - 1)
    (tmp_path / "one.toml").write_text('claims = ["theorem-9.2"]', encoding="utf-8")
    run = maxmin("run", tmp_path / "one.toml", "--out", tmp_path / "out")
    assert run.status == 1 and "FAILS" in run.out
