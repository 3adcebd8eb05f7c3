"""The GRAPH argument, order files, and the options for reading them."""

import io
import re
import shlex

import pytest
from sheets import DOUBTFUL

from game import generate
from game.formats import read_graph


def test_a_graph_comes_from_a_file_a_family_or_standard_input(maxmin, tmp_path, monkeypatch):
    assert maxmin("generate", "fano", "--out", tmp_path / "g.csv").status == 0
    assert read_graph(tmp_path / "g.csv", notify=len) == generate("fano")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"a x\na y\na x\n")))
    result = maxmin("order", "-", "--swap", "--json")
    assert result.json()["pi"] == ["a"]
    assert result.err.splitlines()[1:] == [
        "maxmin: As read from standard input, buyer 'x' wants 'a'."
    ]
    assert "repeated edge" in result.err
    for name, cause in (("lost.mtx", "no such file"), ("fanno", "did you mean 'fano'")):
        result = maxmin("order", name)
        assert result.status == 2
        assert cause in result.err


@pytest.mark.parametrize("text", DOUBTFUL[:8])
def test_advice_works_on_the_command_line(text, maxmin, tmp_path):
    (path := tmp_path / "sheet.csv").write_text(text, encoding="utf-8")
    refusal = maxmin("order", path)
    assert refusal.status == 2
    for flags in re.search(r"give (.*?)\. Th", refusal.err)[1].split(" or "):
        assert maxmin("order", path, "--pi", "given", *shlex.split(flags)).status == 0


def test_an_order_may_be_in_the_graphs_encoding_or_in_utf_8(maxmin, tmp_path):
    (graph := tmp_path / "g.csv").write_text("buyer,item\na,чай\na,мёд\n", encoding="cp1251")
    for encoding in ("cp1251", "utf-8"):
        (pi := tmp_path / "pi.txt").write_text("мёд\nчай\n", encoding=encoding)
        run = maxmin("solve", graph, "--pi-file", pi, "--encoding", "cp1251", "--json")
        assert run.json()["pi"] == ["мёд", "чай"]


def test_converting_advises_options_that_it_has(maxmin, tmp_path):
    (table := tmp_path / "t.csv").write_text("0,1\n1,0\n1,1\n", encoding="utf-8")
    offers = re.findall(r"--read-as \w+", maxmin("generate", table).err)
    outputs = {maxmin("generate", table, *offer.split(), "--format", "csv").out for offer in offers}
    assert len(outputs) == 2 and all(output.startswith("buyer,item") for output in outputs)
