"""Output is what its name says."""

import bz2
import json
import lzma

import openpyxl
import pytest
from sample_files import QUIRKY

from game import InputError
from game.formats import read_graph, read_order, write_graph, write_order


def test_output_is_what_its_name_says(tmp_path):
    checks = {
        "xlsx": lambda path: openpyxl.load_workbook(path).active.max_row,
        "tsv": lambda path: "," not in path.read_text(encoding="utf-8"),
        "csv.bz2": lambda path: bz2.decompress(path.read_bytes()),
        "json.xz": lambda path: json.loads(lzma.decompress(path.read_bytes())),
        "json": lambda path: json.loads(path.read_text(encoding="utf-8")),
    }
    for ending, check in checks.items():
        write_graph(QUIRKY, path := tmp_path / f"out.{ending}")
        assert check(path) and read_graph(path) == QUIRKY
        write_order(QUIRKY.items, path)
        assert check(path) and read_order(path, QUIRKY.items) == list(QUIRKY.items)
    for name, kind in (("g.xlsx", "mtx"), ("g.ods", "csv"), ("g.csv.zip", "csv")):
        with pytest.raises(InputError, match="cannot write"):
            write_graph(QUIRKY, tmp_path / name, kind)
    with pytest.raises(InputError, match="cannot write"):
        write_order(QUIRKY.items, tmp_path / "g.ods")
    assert not list(tmp_path.glob("g.*"))


def test_prices_as_a_workbook(maxmin, tmp_path):
    write_graph(QUIRKY, graph := tmp_path / "g.json")
    assert maxmin("prices", graph, "--pi", "given", "--out", tmp_path / "p.xlsx").status == 0
    sheet = openpyxl.load_workbook(tmp_path / "p.xlsx", data_only=True).active
    assert list(sheet.values) == [("item", "price"), ("tea", 0.25), ("=1+1", 0.5), ("007", 0.75)]
    refusal = maxmin("prices", graph, "--out", tmp_path / "p.xls")
    assert refusal.status == 2 and ".xlsx" in refusal.err and not (tmp_path / "p.xls").exists()
