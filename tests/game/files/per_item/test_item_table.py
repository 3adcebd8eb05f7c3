"""Tables of how many copies each item has."""

import io
from pathlib import Path

import pytest
from sample_files import SEATED, TEA_SHOP

from game import Graph, InputError, with_copies
from game.files.per_item.copies import copy_counts
from game.files.per_item.prices import read_prices
from game.formats import read_order


@pytest.mark.parametrize(
    "text",
    [
        "tea,3\njam,1",
        "Seats this term\ncourse;seats\njam;1\ntea;3,0\nTotal;4",
        "seats,room,course\n3,101,tea\n1,102,jam",
        ",course,n\n0,tea,3.0\n1,jam,1.0",
        "tea: 3\njam: 1",
        "tea,jam\n3,1",
        '{"tea": 3, "jam": 1}',
        "tea 3",
        "item,min seats,max seats\ntea,1,3\njam,0,1",
        "rum 5\ntea 3\njam 1",
    ],
)
def test_tables(text, tmp_path):
    (path := tmp_path / "seats.csv").write_text(text, encoding="utf-16")
    assert with_copies(TEA_SHOP, path, notify=len) == SEATED


def test_numbered_items_and_notes(tmp_path):
    (path := tmp_path / "seats.csv").write_text("capacity,item\n2,1\n1,2", encoding="utf-8")
    notes = []
    graph = with_copies(Graph.from_dict({"a": [1, 2, 3]}), str(path), notify=notes.append)
    assert graph.items == ("1 (1)", "1 (2)", "2", "3")
    assert "left one copy of '3'" in notes[0]
    path.write_text("n,course\n2,1\n3,2\n1,3", encoding="utf-8")
    graph = with_copies(Graph.from_dict({"a": [1, 2, 3]}), path, notify=len)
    assert [item[0] for item in graph.items] == [*"112223"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("item,seats\ntea,many\njam,1", "line 2: .* not 'many'"),
        ("tea,3\njam,1\ntea,2", "line 3: 'tea' is listed twice"),
        ("item,owner,floor\ntea,li,4\njam,wu,2", "several columns"),
        ("item,owner,owner quota,n\ntea,li,4,3\njam,li,4,1", "several columns"),
        ("item,a,b\ntea,1,2\njam,3,4", "several columns"),
        ("tae,3\njam,1", "'tae', which the graph does not have"),
        ("", "expected an item"),
    ],
)
def test_bad_tables(text, cause, tmp_path):
    (path := tmp_path / "seats.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=f"seats.csv.*{cause}"):
        with_copies(TEA_SHOP, path)


@pytest.mark.parametrize(
    "text",
    [
        "tea: 1\njam: 2",
        "item,{0}\ntea,1\nitem,{0}\njam,2",
        "tea,jam\n1,2",
        '{{"tea": 1, "jam": 2}}',
        "Our list\n,item,{0}\n0,tea,1\n1,jam,2",
        "{0};item\n1;tea\n2;jam\n",
    ],
)
@pytest.mark.usefixtures("in_tmp_path")
def test_prices_and_copies_are_read_alike(text):
    items = ["tea", "jam"]
    prices = read_prices(io.BytesIO(text.format("price").encode()), items, notify=len)
    Path("copies.txt").write_text(text.format("copies"), encoding="utf-8")
    assert [*prices.values()] == copy_counts(items, "copies.txt", None, len) == [1, 2]


@pytest.mark.usefixtures("in_tmp_path")
def test_copies_with_no_header_beside_a_supervisor():
    Path("copies.txt").write_text("p1 2 l1\np2 1 l1\np3 3 l2", encoding="utf-8")
    assert copy_counts(["p1", "p2", "p3"], "copies.txt", None, len) == [2, 1, 3]


@pytest.mark.parametrize("text", ["tea: 1\njam: 2", "tea,jam\n1,2", '{"tea": 1, "jam": 2}'])
def test_an_order_may_be_such_a_table_too(text):
    assert read_order(io.BytesIO(text.encode()), ["jam", "tea"], notify=len) == ["tea", "jam"]


def test_an_accent_may_be_spelled_either_way(tmp_path):
    (path := tmp_path / "seats.csv").write_text("course,seats\nCafe\u0301,2\n", encoding="utf-8")
    assert with_copies({"ann": ["Café"]}, path).items == ("Café (1)", "Café (2)")


def test_ranks_may_have_exponents():
    table = io.BytesIO(b"item,rank\ntea,1E+01\njam,2E+00\n")
    assert read_order(table, ["tea", "jam"], notify=len) == ["jam", "tea"]
