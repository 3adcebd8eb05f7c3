"""The options that spell a sheet out."""

import pytest
from sheets import notice, read, refusal, values

from game import Graph, read_graph, write_graph

WANTS = {"ann": ["tea", "jam"], "bob": ["jam"]}
BIDS = "bidder,item,bid\nann,vase,20\nbob,vase,25\nann,vase,30\nann,vase,24"
DAYS = "student,day,choice 1,choice 2\nann,mon,tea,jam\nann,tue,ham,"


@pytest.mark.parametrize(
    ("head", "count"),
    [
        ("Wishes,,\nname,tea,jam", 2),
        ("code,A,B\nlabel,tea,jam", 2),
        ("Wishes\n,Drinks,\n,tea,jam", 3),
        ('Q1,Q2,Q3\nwho,tea,jam\n"{""ImportId"":1}",a,b', 3),
    ],
)
def test_header_rows(head, count):
    assert read(f"{head}\nann,x,x\nbob,,x", header_rows=count).to_dict() == WANTS


def test_header_rows_switch_the_guessing_off():
    text = "name,tea,jam\nname,foo,bar\nann,x,x"
    assert read(text, format="choices").buyers == ("ann",)
    assert read(text, format="choices", header_rows=1).buyers == ("name", "ann")
    assert "leaves none" in str(refusal(read, text, header_rows=3))
    assert "disagree" in str(refusal(read, text, header_rows=1, header=False))


@pytest.mark.parametrize(
    ("rule", "value"), [("first", 20), ("last", 24), ("max", 30), ("min", 20), ("sum", 74)]
)
def test_duplicates_of_a_pair(rule, value):
    assert values(BIDS, duplicates=rule) == {"ann": {"vase": value}, "bob": {"vase": 25}}


def test_duplicates_are_offered_and_checked():
    assert refusal(values, BIDS).offers == [{"duplicates": "max"}, {"duplicates": "last"}]
    assert "did you mean 'max'" in str(refusal(values, BIDS, duplicates="maxi"))
    assert "is for values" in str(refusal(read, BIDS, duplicates="max"))
    assert values("% bip\n1 1 3\n1 1 4", duplicates="sum") == {"1": {"1": 7}}


def test_duplicates_of_a_buyers_row():
    assert read(DAYS, duplicates="first").to_dict() == {"ann": ["tea", "jam"]}
    assert read(DAYS, duplicates="last").to_dict() == {"ann": ["ham"]}


def test_each_row_as_a_buyer():
    by_row = {"1": ["tea", "jam"], "2": ["ham"]}
    assert read(DAYS, buyers="rows").to_dict() == by_row
    assert read(DAYS, buyers="rows", columns="3-4").to_dict() == by_row
    assert read("ann: tea, jam\nann: ham", format="lines", buyers="rows").to_dict() == by_row
    assert values(BIDS, buyers="rows")["3"] == {"vase": 30}
    assert values("tea,jam\n1,2\n2,3\n3,5", buyers="rows", columns="1,2")["3"] == {
        "tea": 3,
        "jam": 5,
    }


def test_joined_columns():
    assert read(DAYS, columns="student+day,3,4").buyers == ("ann mon", "ann tue")
    assert read("a Desk 1 {}\nb Big Desk 2 {}", columns="1,2+3+4").items == ("Desk 1", "Big Desk 2")


def test_missing():
    text = "name,choice 1,choice 2\nann,NA,skip\nbob,tea,none"
    assert read(text).items == ("skip", "tea")
    assert read(text, missing="skip,None").items == ("NA", "tea")
    assert read("ann: NA\nbob: tea, jam", missing="").items == ("NA", "tea", "jam")
    assert values("name,tea,jam\nann,99,2\nbob,1,3", missing=["99"])["ann"] == {"jam": 2}


def test_values_names_a_column():
    text = "who,what,low,high\nann,tea,1,5\nbob,tea,2,7"
    assert values(text, values="high") == {"ann": {"tea": 5}, "bob": {"tea": 7}}
    assert values(text, values="none") == {"ann": {"tea": 1}, "bob": {"tea": 1}}


def test_a_picked_total_stays():
    text = "name,tea,jam,Total\nann,5,0,5\nbob,4,3,7"
    assert values(text, columns="1-4")["ann"] == {"tea": 5, "Total": 5}
    assert "kept 'Total'" in notice(text, columns="1-4")


def test_any_answer():
    text = "name,tea,jam\nann,keen,mildly\nbob,no,madly"
    assert read(text, format="matrix", wanted="any").to_dict() == WANTS


def test_python_lists_under_our_own_header(tmp_path):
    assert read("buyer,item\nann,\"['tea', 'jam']\"\nbob,['jam']").to_dict() == WANTS
    assert "--format lists splits it" in notice('buyer,item\nann,"[1, 2]"\nbob,3')
    graph = Graph.from_dict({"ann": ["['tea', 'jam']"]})
    write_graph(graph, tmp_path / "g.csv")
    assert read_graph(tmp_path / "g.csv", notify=len) == graph
