"""Capacities as twin items."""

import random

import pytest

from experiments.configs.plan import read_config
from game import Graph, InputError, generate
from game.formats import read_graph, write_graph
from game.inputs.copies import with_copies

MARKET = Graph.from_dict({"ann": ["tea", "jam"], "bob": ["tea"], "cy": ["tea"]})
SEATED = with_copies(MARKET, {"tea": 3})


def test_copies_are_twins_in_their_items_place():
    rng = random.Random(1)
    labels = ["a", "a (1)", "a (2)", "a [1]", "a [[2]]", "b", "1", ""]
    for _ in range(300):
        items = rng.sample(labels, rng.randrange(len(labels)))
        edges = [(u, v) for u in "xyz" for v in items if rng.random() < 0.5]
        counts = {item: rng.choice([0, 1, 1, 2, 3]) for item in items}
        graph = with_copies(Graph("xyz", items, edges), counts)
        origins = [item for item in items for _ in range(counts[item])]
        for copy, item in zip(graph.items, origins, strict=True):
            assert copy == item if counts[item] == 1 else copy.startswith(f"{item} ")
            assert {u for u, v in graph.edges() if v == copy} == {u for u, v in edges if v == item}


def test_one_number():
    assert with_copies(MARKET, 1) == MARKET
    assert with_copies(MARKET, "2").items == ("tea (1)", "tea (2)", "jam (1)", "jam (2)")
    assert (MARKET.max_matching, SEATED.max_matching) == (2, 3)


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
    assert with_copies(MARKET, path, notify=len) == SEATED


def test_numbered_items_and_notes(tmp_path):
    (path := tmp_path / "seats.csv").write_text("capacity,item\n2,1\n1,2")
    notes = []
    graph = with_copies(Graph.from_dict({"a": [1, 2, 3]}), str(path), notify=notes.append)
    assert graph.items == ("1 (1)", "1 (2)", "2", "3")
    assert "left one copy of '3'" in notes[0]
    path.write_text("n,course\n2,1\n3,2\n1,3")
    graph = with_copies(Graph.from_dict({"a": [1, 2, 3]}), path, notify=len)
    assert [item[0] for item in graph.items] == [*"112223"]


@pytest.mark.parametrize(
    ("copies", "cause"),
    [
        *((bad, "whole number") for bad in (0, -1, 2.5, True, "1.5", "", None, {"tea": -1})),
        ({"tae": 2}, "'tae', which the graph does not have"),
        (10**30, "past the limit"),
        ({"tea": 9_000_000, "jam": 9_000_000}, "past the limit"),
        ("lost.csv", "no such file"),
    ],
)
def test_bad_numbers(copies, cause):
    with pytest.raises(InputError, match=cause):
        with_copies(MARKET, copies)


def test_edges_are_counted_before_they_are_built():
    with pytest.raises(InputError, match="edges is past the limit"):
        with_copies(generate("regular:n=100,d=50"), 50_000)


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
    (path := tmp_path / "seats.csv").write_text(text)
    with pytest.raises(InputError, match=f"seats.csv.*{cause}"):
        with_copies(MARKET, path)


def test_as_an_option_of_files(maxmin, tmp_path):
    write_graph(MARKET, path := tmp_path / "market.csv")
    (tmp_path / "seats.csv").write_text("tea,3\njam,1")
    assert read_graph(path, swap=True, copies={"ann": 2}).items[:2] == ("ann (1)", "ann (2)")
    for copies, items in ((2, 4), (3, 6), (tmp_path / "seats.csv", 4)):
        assert maxmin("order", path, "--copies", copies, "--json").json()["items"] == items

    def task(keys):
        config = f'strategies = ["given"]\ngraphs = [{{ {keys} }}]'
        (tmp_path / "c.toml").write_text(config)
        return read_config(tmp_path / "c.toml").entries[0].task.id

    write_graph(SEATED, tmp_path / "seated.csv")
    write_graph(with_copies(MARKET, 2), tmp_path / "doubled.csv")
    for copies, same in (('"seats.csv"', "seated"), ("{ tea = 3 }", "seated"), (2, "doubled")):
        assert task(f'files = "market.csv", copies = {copies}') == task(f'files = "{same}.csv"')
