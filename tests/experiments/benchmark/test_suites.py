"""The suites of `maxmin benchmark`."""

from experiments.benchmark import suites
from experiments.benchmark import welfare as suite
from experiments.benchmark.suites import disagreements
from game import generate


def test_the_benchmark_compares_answers(maxmin, tmp_path, monkeypatch):
    monkeypatch.setattr(suites.adversary, "isolated", lambda function, *rest: function(*rest))
    rows = maxmin("benchmark", "plane:q=2", "--out", tmp_path, "--json").json()["rows"]
    assert [(row["lower"], row["upper"]) for row in rows] == 4 * [(5, 5)]
    assert (tmp_path / "adversary.png").read_bytes().startswith(b"\x89PNG")
    monkeypatch.setattr(suites.adversary, "bounds", lambda *_: (6, 6))
    assert maxmin("benchmark", "plane:q=2").status == 1


def test_the_benchmark_compares_like_with_like(monkeypatch):
    monkeypatch.setattr(suite, "isolated", lambda function, *arguments: function(*arguments))
    rows = list(suite.side_by_side({"fano": generate("fano")}, 60, 1))
    assert len(rows) == 8 and not disagreements(rows) and not any(r["timed_out"] for r in rows)
    assert all("closes 1 of 1" in line for line in suite.summary(rows))
    market = suite.seeded_market(0)
    assert market == suite.seeded_market(0) and market.graph.edge_count == 500
