"""Telling a table's layout: choices, lists, lines, forms, polls and exports."""

import csv
import io
import json
import os
import random
import re
from pathlib import Path

import openpyxl
import pytest
from locations import ROOT
from seeding import seeds
from sheets import MARKET, WANTS, advice, as_csv, read

from game import Graph, InputError
from game.formats import read_graph

FIRSTS = {"ann": ["tea"], "bob": ["tea"], "cy": ["jam"]}
RANKED = [
    "Name,First choice,Second choice\nann,tea,jam\nbob,tea,ham\ncy,jam,",
    "Name,Pref 2,Pref 1\nann,jam,tea\nbob,ham,tea\ncy,N/A,jam",
    "1st choice,2nd choice,Name\ntea,jam,ann\ntea,ham,bob\njam,-,cy",
    "Name;Erstwunsch;Zweitwunsch\nann;tea;jam\nbob;tea;ham\ncy;jam",
    "Name,Project 1,Project 2\nann,tea,jam\nbob,tea,ham\ncy,jam,",
    "Name,1,2\nann,tea,jam\nbob,tea,ham\ncy,jam,",
    '"choice1" "choice2"\n"ann" "tea" "jam"\n"bob" "tea" "ham"\n"cy" "jam" NA',
    "student,projects\nann,tea,jam\nbob,tea,ham\ncy,jam",
    "ann,tea,jam\nbob,tea,ham\ncy,jam",
    "ann tea jam\nbob tea ham\ncy jam",
    *(f'student,projects\nann,"tea{s}jam"\nbob,"tea{s}ham"\ncy,jam' for s in ",;|\n />+"),
    "student,projects\nann,tea;jam;\nbob,tea;ham;\ncy,jam;",
    "projects,student\ntea;jam,ann\ntea;ham,bob\njam,cy",
    "Date,Name,Projects\n3/1,ann,tea and jam\n3/1,bob,tea and ham\n3/2,cy,jam",
    "Team,Preferences,\nann,tea,jam\nbob,tea,ham\ncy,jam,",
    "First,Last,Choice 1,Choice 2\nann,A,tea,jam\nbob,B,tea,ham\ncy,C,jam,",
    "ann = tea, jam\nbob = tea, ham\ncy = jam",
    "ann,tea|jam\nbob,tea|ham\ncy,jam",
    "student,project\nann,\"['tea', 'jam']\"\nbob,\"['tea', 'ham']\"\ncy,['jam']",
    "student,project\nann,\"('tea', 'jam')\"\nbob,\"('tea', 'ham')\"\ncy,\"('jam',)\"",
    "student,project\nann,['tea' 'jam']\nbob,['tea' 'ham']\ncy,['jam']",
    'student;project\nann;c("tea", "jam")\nbob;c("tea", "ham")\ncy;c("jam")',
    "ann ['tea', 'jam']\nbob ['tea', 'ham']\ncy ['jam']",
    "ann: tea, jam\nbob: tea, ham\ncy: jam",
    "Wishes\n\nann: tea jam\n# late\nbob: tea ham\ncy: jam",
    "student: projects\nann -> tea; jam\nbob -> tea; ham\ncy -> jam",
    'sep=,\nWishes,\n2024,\n"ann: tea","jam"\n,\n"bob: tea","ham"\n"cy: jam",\n',
    "```csv\nName,Pref 1,Pref 2\nann,tea,jam\nbob,tea,ham\ncy,jam,\n```",
    "ann:tea,jam\nbob:tea,ham\ncy:jam",
    "student,rank,project\nann,1,tea\nann,2,jam\nbob,1,tea\nbob,2,ham\ncy,1,jam",
    ",tea,jam,ham\nann,1,2,\nbob,1,,2\ncy,,1,",
    "Name,tea,jam,ham\nann,1st choice,2nd choice,\nbob,1st choice,,2nd choice\ncy,,1st choice,",
]
UNRANKED = [
    ",tea,jam,ham\nann,OK,OK,\nbob,OK,,OK\ncy,,OK,",
    "Name,tea,jam,ham\nann,Free,Free,Busy\nbob,Free,Busy,Free\ncy,Busy,Free,Busy",
    "tea,jam,ham,Name\nx,x,,ann\nx,,x,bob\n,x,,cy",
    "name,mail,tea,jam,ham\nann,a@b,1,1,0\nbob,c@d,1,0,1\ncy,e@f,0,1,0",
    'Poll "Lunch",,,\nhttps://x.test,,,\n,May,,\n,tea,jam,ham\nann,OK,OK,\nbob,OK,,OK\ncy,,OK,\n'
    "Count,2:0:1,2:0:1,1:0:2",
    ",score,score,score\nproject,tea,jam,ham\npupil,,,\nann,3,1,\nbob,2,,5\ncy,,4,",
    "Wishes,,,\nYear,2024,,\n,score,,\nproject,tea,jam,ham\npupil,,,\nann,3,1,\nbob,2,,5\ncy,,4,",
    ",sum,,\n,score,,\nproject,tea,jam,ham\nstudent,,,\nann,3,1,\nbob,2,,5\ncy,,4,",
    "Unnamed: 0,p,q\n0,ann,tea\n1,ann,jam\n2,bob,tea\n3,bob,ham\n4,cy,jam",
    ",Unnamed: 0,p,q\n0,0,ann,tea\n1,1,ann,jam\n2,2,bob,tea\n3,3,bob,ham\n4,4,cy,jam",
    "Date,Name,tea,jam,ham\n3/1,ann,x,x,\n3/1,bob,x,,x\n3/2,cy,,x,",
    "X,student,project\n1,ann,tea\n2,ann,jam\n3,bob,tea\n4,bob,ham\n5,cy,jam",
    "Unnamed: 0,tea,jam,ham\nann,1,1,0\nbob,1,0,1\ncy,0,1,0",
    "ann::tea::5\nann::jam::3\nbob::tea::1\nbob::ham::2\ncy::jam::4",
    '{"p": ["ann", "ann", "bob", "bob", "cy"], "q": ["tea", "jam", "tea", "ham", "jam"]}',
    '{"name": ["ann", "bob", "cy"], "tea": [1, 1, 0], "jam": [1, 0, 1], "ham": [0, 1, 0]}',
    json.dumps(
        {
            k: dict(enumerate(c))
            for k, c in zip("pq", zip(*MARKET.edges(), strict=True), strict=True)
        }
    ),
    json.dumps([{"student": u, "project": v} for u, v in MARKET.edges()]),
    "\n".join(json.dumps({"student": u, "project": v}) for u, v in MARKET.edges()),
    json.dumps({"columns": ["student", "project"], "data": MARKET.edges()}),
    json.dumps([{"student": u, "projects": items} for u, items in WANTS.items()]),
    json.dumps(MARKET.edges()),
]
# A form's own columns, by heading: the cell of row k.
ASIDES = {
    "Timestamp": lambda k: f"3/1/2024 9:{k:02}:00",
    "Email Address": lambda k: f"p{k}@x.test",
    "Any comments?": lambda k: ["", "thanks, and sorry", "late"][k % 3],
    "Quota": lambda k: str(1 + k % 3),
    "Rank": lambda k: str(k + 1),
}


def random_sheet(rng):
    """A market, and the rows of a form that holds it in one of the layouts."""
    names = rng.sample(
        ["ann", "bob", "cy", "Dee Ray", "Zoë", "Max", "eve", "Li, Wu"], rng.randint(4, 8)
    )
    items = rng.choice([["tea", "jam", "ham", "rye bread"], ["11", "12", "23", "40"]])
    wants = {name: rng.sample(items, rng.randint(1, 3)) for name in names}
    wants[names[0]], wants[names[1]], wants[names[2]] = items[:3], items[:0:-1], items[2:3]
    layout = rng.choice(["choices", "lists", "grid", "edges"])
    if layout == "choices":
        style = rng.choice(["Choice {}", "Pref{}", "Your wishes [Priority {}]"])
        rows = [[name, *[*wanted, "", ""][:3]] for name, wanted in wants.items()]
        header = [style.format(k) for k in (1, 2, 3)]
    elif layout == "lists":
        join = rng.choice([", ".join, ";".join, "|".join, str])
        header, rows = ["Projects"], [[name, join(wanted)] for name, wanted in wants.items()]
    elif layout == "grid":
        yes, no = rng.choice([("OK", ""), ("Free", "Busy"), ("Yes", "No"), ("1", "0")])
        header = items
        rows = [[name, *(yes if v in wants[name] else no for v in items)] for name in names]
    else:
        header, rows = ["Project"], [[name, item] for name in names for item in wants[name]]
    rows = [["Name", *header], *rows]
    for heading in rng.sample(list(ASIDES), rng.randint(0, 4)):
        place = rng.randint(heading == "Email Address" and rows[0].index("Name") + 1, len(rows[0]))
        column = rows[0].index("Name")
        for row in rows:
            row.insert(
                place, heading if row is rows[0] else ASIDES[heading](names.index(row[column]))
            )
    return Graph.from_dict(wants), layout, rows


@pytest.mark.parametrize("text", RANKED + UNRANKED)
def test_layouts_are_told_by_their_cells(text):
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert read(text.replace("\n", "\r\n").encode(encoding)) == MARKET


@pytest.mark.parametrize("text", RANKED)
def test_top_keeps_the_best(text):
    assert read(text, top=1) == Graph.from_dict(FIRSTS, MARKET.items)


def test_forms_with_their_own_columns_anywhere():
    for seed in seeds(400):
        rng = random.Random(seed)
        graph, layout, rows = random_sheet(rng)
        text, options = as_csv(rows, rng.choice(",;\t")), {}
        if layout == "grid" and {"Quota", "Rank"} & {*rows[0]}:
            with pytest.raises(InputError, match="may describe the buyers") as refusal:
                read(text)
            options = next(advice(str(refusal.value)))
        found = read(text, **options)
        assert (found.buyers, set(found.edges())) == (graph.buyers, set(graph.edges())), text


def test_workbooks_have_the_same_layouts():
    for seed in seeds(12):
        book, out = openpyxl.Workbook(), io.BytesIO()
        graph, layout, rows = random_sheet(random.Random(seed))
        if layout != "grid":
            for row in rows:
                book.active.append([int(cell) if cell.isdigit() else cell for cell in row])
            book.save(out)
            assert set(read(out.getvalue()).edges()) == set(graph.edges())


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ('student,tutor\nann,"Lee, Al"\nbob,"Ray, Jo"', ("Lee, Al", "Ray, Jo")),
        ('a,"Lyon, France"\na,"Nice, France"\nb,"Nice, France"', ("Lyon, France", "Nice, France")),
        ("student,topic\nann,Game Theory\nbob,Theory Seminar", ("Game Theory", "Theory Seminar")),
        ("name,dates\nann,3/1/2024\nbob,1/3/2024", ("3/1/2024", "1/3/2024")),
        ("ann tea {'weight': 2}\nbob jam {'weight': 3}", ("tea", "jam")),
        ("id,movie,Id\n1,Up,71\n1,Heat,72", ("Up", "Heat")),
        ("9:30,tea\n10:30,jam", ("tea", "jam")),
        ("user:1 item:2\nuser:2 item:1", ("item:2", "item:1")),
        ("std::sort,tea\nstd::find,jam", ("tea", "jam")),
        ("user,movie,genres\n1,Up,a|b\n1,Heat,b|c\n2,Up,a|b", ("Up", "Heat")),
        ("name,Option 1,Option 2\nann,1,0\nbob,1,1", ("Option 1", "Option 2")),
        ("name,Email,Notes,Rank\nann,x,,x\nbob,,x,", ("Email", "Notes", "Rank")),
        ("email,state\na@x.test,OK\nb@x.test,TX", ("OK", "TX")),
        ('n,projects\nann,"Art (Mon, Wed), Music"\nbob,Music', ("Art (Mon, Wed)", "Music")),
        ('n,projects\nann,"Art, Design;Music;"\nbob,Music;', ("Art, Design", "Music")),
        ('{"ann": ["tea", "jam"], "bob": ["ham", "rye"]}', ("tea", "jam", "ham", "rye")),
    ],
)
def test_labels_that_only_look_like_another_layout(text, items):
    assert read(text).items == items


def test_who_the_buyers_are():
    head = "ID,Start time,Completion time,Email,Name,Your name,Rank the projects\n"
    times = "7/2/20 11:00:2{0},7/2/20 11:01:2{0}"
    rows = [f"{k + 1},{times.format(k)},anonymous,,{{}},tea;jam;\n" for k in range(2)]
    assert read((head + "".join(rows)).format("ann", "bob")).buyers == ("ann", "bob")
    assert read((head + "".join(rows)).format("", "")).buyers == ("1", "2")
    halves = "First name,Last name,Choice 1,Choice 2\nann,lee,tea,jam\nann,ray,jam,ham"
    assert read(halves).buyers == ("ann lee", "ann ray")
    namesakes = "Name,Email,Choice 1,Choice 2\nann,a@x,tea,jam\nann,b@x,jam,ham"
    assert read(namesakes).buyers == ("a@x", "b@x")


@pytest.mark.parametrize(
    ("wanted", "items"),
    [(">=2", "bc"), ("<2", "ad"), ("1-2", "ab"), ("1,3", "ac"), (3, "c"), ([">2", "MAYBE"], "ce")],
)
def test_wanted_picks_words_and_scores(wanted, items):
    grid = ",a,b,c,d,e,f\nann,1,2.0,3,-1,Maybe,"
    pairs = "buyer,item,score\nann,a,1\nann,b,2.0\nann,c,3\nann,d,-1\nann,e,Maybe\nann,f,"
    for text in (grid, pairs):
        assert read(text, wanted=wanted).to_dict() == {"ann": [*items]}


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (",a,b\nann,Yes,No", {"wanted": "Yse"}, "no cell matches 'Yse'"),
        (",a,b,c\nann,5,5,1\nbob,2,2,4", {"top": 1}, "--top needs ranks"),
        ("buyer,item,price\nann,tea,3", {"top": 1}, "--top needs ranks"),
        ("buyer,item\nann,tea", {"top": 1}, "needs a column"),
        (RANKED[0], {"wanted": "tea"}, "cut these choices with --top"),
        (RANKED[0], {"top": 0}, "at least 1"),
        ("Name,tea,jam,ham", {}, "a header and no rows"),
        ("Timestamp,Name,1st choice,2nd choice", {}, "a header and no rows"),
        ("ann: tea, jam\nbob tea, ham\ncy: jam, ham, rye", {}, "line 2: expected 'buyer: item"),
        ("n,p\nann,\"[('tea', 3)]\"", {}, "more than labels"),
    ],
)
def test_what_cannot_be_meant_is_refused(text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


def test_columns_and_separator():
    text = "when,who,a,b,c,d\n1,ann,1,0,1,1\n2,bob,0,1,0,1"
    assert read(text, columns="who,3-5").to_dict() == {"ann": ["a", "c"], "bob": ["b"]}
    assert read(text, format="choices", columns="2,1").edges() == [("ann", "1"), ("bob", "2")]
    assert read("n,p\nann,tea~jam", separator="~", header=True).items == ("tea", "jam")


def test_the_sheets_in_the_manual():
    page = (ROOT / "docs/formats.md").read_text(encoding="utf-8")
    graphs = [read(text).to_dict() for text in re.findall(r"```csv\n(.*?)```", page, re.S)[:4]]
    assert graphs == [{"Ann": ["tea", "jam"], "Bob": ["tea", "ham"]}] * 4


def test_reference_sheets():
    if not os.environ.get("MAXMIN_DATA"):
        pytest.skip("MAXMIN_DATA does not name the reference data")
    folder = Path(os.environ["MAXMIN_DATA"], "sheets")
    for row in csv.DictReader(
        (folder / "expected.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t"
    ):
        lines, path = [], folder / row["file"]
        try:
            graph = read_graph(path, notify=lines.append)
        except InputError as error:
            assert "refusal" in row["outcome"], error
            lines = [str(error)]
        else:
            sizes = [str(n) for n in (len(graph.buyers), len(graph.items), graph.edge_count)]
            if row["outcome"] == "notice":
                assert "--buyers first" in lines[0]
            else:
                assert sizes == [row["buyers"], row["items"], row["edges"]], path
        for options in advice(" ".join(lines)):
            read_graph(path, notify=len, **options)


def test_headers_that_could_mislead():
    assert read("student,room,house\nann,1,0\nbob,0,1").items == ("room", "house")
    assert read("weight,item,buyer\n1.5,tea,ann").edges() == [("ann", "tea")]
    assert read(",tea,jam") == Graph([], ["tea", "jam"], [])
    with pytest.raises(InputError, match="mixes encodings"):
        read("Zoë,tea\n".encode() + "Zoë,jam".encode("cp1252"))


@pytest.mark.parametrize(
    "text",
    [
        "0,1\nZoë,tea\nZoë,007\nNA,tea\ntea,jam",
        ",0,1\n0,Zoë,tea\n1,Zoë,007\n4,NA,tea\n7,tea,jam",
        '"V1" "V2"\n"1" "Zoë" "tea"\n"2" "Zoë" "007"\n"3" "NA" "tea"\n"4" "tea" "jam"',
        ",name,tea,007,jam\n0,Zoë,1,1,0\n1,NA,1,0,0\n2,tea,0,0,1",
        "user_id,user_name,product\nZoë,Z,tea\nZoë,Z,007\nNA,N,tea\ntea,T,jam",
        "|buyer|item|\n|---|:--|\n|Zoë|tea|\n|Zoë|007|\n|NA|tea|\n|tea|jam|",
        "Count,Column Labels,,\nRow Labels,tea,oil,jam\nZoë,1,1,\nNA,1,,\ntea,,,1",
    ],
)
def test_exported_tables(text):
    assert read(text.replace("007", "oil")) == read("Zoë,tea\nZoë,oil\nNA,tea\ntea,jam")
