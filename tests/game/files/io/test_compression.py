"""Packed files."""

from sample_files import EDGES, QUIRKY, zipped
from sheets import read

from game.formats import write_graph


def test_a_zip_of_one_file(tmp_path):
    write_graph(QUIRKY, tmp_path / "g.xlsx")
    assert read(zipped({"g.xlsx": (tmp_path / "g.xlsx").read_bytes()})) == QUIRKY
    litter = {"d/": "", "__MACOSX/d/._g.csv": "x", "d/.DS_Store": "x"}
    assert read(zipped(litter | {"d/g.csv": EDGES})) == read(EDGES)


def test_a_file_under_a_dot_is_not_hidden():
    files = {"./m.csv": "buyer,item\nann,tea", "./.DS_Store": "", "__MACOSX/._m.csv": ""}
    assert read(zipped(files)).edges() == [("ann", "tea")]
