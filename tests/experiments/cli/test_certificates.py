"""`--certificate`, and `maxmin verify`."""

import json

from oracles import play

from game import checker, generate
from solvers.certificates import ceiling, counts, search


def test_solve_then_verify(maxmin, tmp_path):
    path = tmp_path / "c.json"
    solved = maxmin("solve", "plane:q=3", "--certificate", path, "--json").json()
    assert solved["certificate"]["lower"] == solved["lower"] == 10
    verdict = maxmin("verify", path, "--graph", "plane:q=3", "--json")
    bounds = {"lower": 10, "upper": 10, "best_possible": 13, "max_matching": 13}
    assert verdict.json() == {"valid": True, **bounds}
    assert json.loads(path.read_text(encoding="utf-8"))["version"] == 1
    assert "exactly 10, a ratio of 10/13" in maxmin("verify", path).out

    other = maxmin("verify", path, "--graph", "regular:n=13,d=4")
    assert other.status == 1 and "edge" in other.out
    path.write_text(
        path.read_text(encoding="utf-8").replace('"lower":10', '"lower":11'), encoding="utf-8"
    )
    refusal = maxmin("verify", path, "--json")
    assert (refusal.status, refusal.json()["valid"]) == (1, False)
    assert checker.main([str(path)]) == 1


def test_the_output_tells_the_proved_bound_from_the_solvers(maxmin, tmp_path, monkeypatch):
    monkeypatch.setattr(search, "MOST_MULTIPLIERS", 1)
    monkeypatch.setattr(counts, "MOST_WORK", 0)
    run = maxmin("solve", "regular:n=60,d=8", "--certificate", tmp_path / "c.json")
    assert "not settled" not in run.out and "rests on the solver alone" in run.out


def test_solve_reports_what_the_proof_added(maxmin, tmp_path):
    arguments = "solve", "regular:n=40,d=4", "--pi", "given", "--solver", "heuristic", "--json"
    assert not maxmin(*arguments).json()["optimal"]
    answer = maxmin(*arguments, "--certificate", tmp_path / "c.json").json()
    sold = play(generate("regular:n=40,d=4"), answer["pi"], answer["sigma"])
    assert answer["lower"] == answer["upper"] == len(sold) == 40 - len(answer["unsold"])


def test_order_writes_a_certificate(maxmin, tmp_path):
    path = tmp_path / "c.json"
    ranking = maxmin("order", "planted:n=3000", "--certificate", path, "--json").json()
    assert maxmin("verify", path, "--json").json()["lower"] == ranking["guarantee"]


def test_a_limit_weakens_the_claim_and_the_output_says_so(maxmin, tmp_path, monkeypatch):
    monkeypatch.setattr(ceiling, "MOST_NUMBERS", 8000)
    run = maxmin("optimal", "regular:n=16,d=3", "--certificate", tmp_path / "c.json")
    assert "no π does better than 14; the bound 13 rests on the solver alone" in run.out
    assert "ρ[G] is from 13/16 to 7/8" in maxmin("verify", tmp_path / "c.json").out


def test_optimal_then_verify(maxmin, tmp_path):
    path = tmp_path / "c.json"
    run = maxmin("optimal", "fano", "--certificate", path)
    assert "and that no π does better" in run.out and "rests on" not in run.out
    assert "ρ[G] is exactly 5/7" in maxmin("verify", path).out
    assert maxmin("verify", path, "--graph", "fano", "--json").json()["best_possible"] == 5
    answer = maxmin("optimal", "fano", "--certificate", path, "--json").json()
    assert answer["certificate"]["best_possible"] == 5
