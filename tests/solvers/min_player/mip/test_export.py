"""Model files are read and solved by HiGHS, which did not write them."""

import json
import re

import pytest
from adversary_cases import games
from oracles import value
from proofs import dead_labels
from scipy.optimize._highspy import _core as highs

from game import Graph, InputError, generate
from solvers.min_player.mip import model
from solvers.min_player.mip.export import write_model

pytestmark = pytest.mark.parametrize("ending", ["mps", "lp"])


def solved(path):
    """The maximum, and the labels of the dead items as the file's comments give them."""
    solver = highs._Highs()
    solver.setOptionValue("output_flag", False)
    assert solver.readModel(str(path)) == highs.HighsStatus.kOk
    solver.run()
    labels = {}
    for number, text in re.findall(r'^[*\\] item (\d+) (".*)$', path.read_text("ascii"), re.M):
        labels[f"dead_{number}"] = labels.get(f"dead_{number}", "") + json.loads(text)
    values = zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True)
    dead = {labels[name] for name, x in values if name in labels and x > 0.5}
    return round(solver.getObjectiveValue()), dead


@pytest.mark.parametrize("longest_sum", [2, model._LONGEST_SUM])
def test_the_maximum_is_the_largest_dead_set(ending, longest_sum, tmp_path, monkeypatch):
    monkeypatch.setattr(model, "_LONGEST_SUM", longest_sum)
    for graph, pi in games(40, 8):
        write_model(graph, pi, path := tmp_path / f"m.{ending}")
        most, dead = solved(path)
        assert most == len(dead) == len(pi) - value(graph, pi)
        assert any(dead <= own for own in dead_labels(graph, pi))


def test_any_label_stays_a_comment(ending, tmp_path):
    odd = ["a\nEnd", "ENDATA\r", "*\\ x: >= 1", "茶\u2028", '"', "😀" * 400, "e1" * 900]
    graph = Graph.from_dict({label: ["first", label] for label in odd[:1]}, ["first", *odd])
    write_model(graph, graph.items, path := tmp_path / f"m.{ending}")
    assert solved(path) == (len(odd), set(odd))
    assert max(map(len, path.read_text("ascii").splitlines())) <= 255


def test_the_command_confirms_a_value(ending, maxmin, tmp_path):
    path = tmp_path / f"m.{ending.upper()}"
    for family in "plane:q=3", "seats:n=12,courses=4,d=2":
        answer = maxmin("model", family, "--pi", "degree", "--out", path, "--json").json()
        found = maxmin("solve", family, "--pi", "degree", "--json").json()
        most, _ = solved(path.rename(tmp_path / f"lower.{ending}"))
        assert answer["pi"] == found["pi"] and len(answer["pi"]) - most == found["upper"]


def test_another_ending_is_refused(ending, maxmin, tmp_path):
    path = tmp_path / f"m.{ending}x"
    run = maxmin("model", "fano", "--out", path)
    assert run.status == 2 and ".mps or .lp" in run.err and not path.exists()
    with pytest.raises(InputError, match="π"):
        write_model(generate("fano"), [1, 2], tmp_path / f"m.{ending}")
