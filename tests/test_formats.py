import contextlib
import gzip
import io
import json
import random

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io
from scipy import sparse

from game import Graph, InputError, generate
from game.files.io.text import csv_text
from game.formats import read_graph, read_order, write_graph, write_order

NAMED = Graph.from_dict({"Zoë": ["tea", "007"], "NA": ["tea"], "tea": ["jam"]})
NUMBERED = Graph.from_dict({1: [1, 2], 2: [1], 3: [3]})
MTX = "%%MatrixMarket matrix coordinate pattern general\n"
NODES = [("Zoë", 0), ("NA", 0), ("tea", 0), ("tea", 1), ("007", 1), ("jam", 1)]
LINKS = [(0, 3), (4, 0), (1, 3), (2, 5)]
GML = (
    "".join(f'node [ id {k} label "{n}" bipartite {s} ]\n' for k, (n, s) in enumerate(NODES))
    + "".join(f"edge [ source {u} target {v} ]\n" for u, v in LINKS)
).join(["graph [\n", "]"])
IS_ITEM = '<data key="t">true</data>'
GRAPHML = (
    "".join(
        f'<node id="{k}"><data key="n">{n}</data>{IS_ITEM * s}</node>\n'
        for k, (n, s) in enumerate(NODES)
    )
    + "".join(f'<edge source="{u}" target="{v}"/>\n' for u, v in LINKS)
).join(
    [
        '<graphml><key id="n" attr.name="name"/><key id="t" for="node" attr.name="type">'
        "<default>false</default></key><graph>\n",
        "</graph></graphml>",
    ]
)
CAT = "# NUMBER ALTERNATIVES: 3\n# NUMBER CATEGORIES: 2\n# CATEGORY NAME 2: Maybe\n2: 1,{2,3}\n"
GOOD = [
    (NAMED, "buyer,item\nZoë,tea\nZoë,007\nNA,tea\ntea,jam\n"),
    (NAMED, "Zoë tea\nZoë 007\n\n# late\nNA tea\ntea jam\nZoë tea"),
    (NAMED, "Zoë tea {}\nZoë 007 {'weight': 2}\nNA tea {}\ntea jam {}"),
    (NAMED, "Wishes;;\nBUYER;Item;w\nZoë;tea;1,5\nZoë; 007 ;2\nNA;tea;1\ntea;jam;1\nTotal;;5,5"),
    (NAMED, "Who wants what\nsource target\nZoë tea\nZoë 007\nNA tea\ntea jam"),
    (NAMED, ",item,buyer\n0,tea,Zoë\n1,007,Zoë\n2,tea,NA\n3,jam,tea"),
    (NAMED, "buyer,item,wants\nZoë,tea,yes\nZoë,007,yes\nNA,tea,yes\nNA,jam,no\ntea,jam,yes"),
    (NAMED, '"","tea","007","jam"\n"Zoë",1,3,0\n"NA",1,0,0\n"tea",0,0,1'),
    (NAMED, "Wishes\n\ttea\t007\tjam\nZoë\tx\tYes\t\nNA\tX\t\t\ntea\t\tno\tx\n"),
    (NAMED, "who,tea,007,jam,Total\nZoë,1,1,0,2\nNA,1,0,0,1\ntea,0,0,1,1\nTotal,2,1,1,4"),
    (NAMED, "tea 007 jam\nZoë 1 1 0\nNA 1 0 0\ntea 0 0 1"),
    (NAMED, '{"Zoë": ["tea", "007"], "NA": ["tea"], "tea": ["jam"]}'),
    (NAMED, GML),
    (NAMED, GRAPHML),
    (
        NAMED,
        '*Vertices 6 3\n1 Zoë\n2 NA\n3 tea\n4 tea\n5 "007"\n6 jam\n*MATRIX\n1 1 0\n1 0 0\n0 0 1',
    ),
    (NAMED, "*vertices 6 3\n1 Zoë\n2 NA\n3 tea\n4 tea\n5 007\n6 jam\n*Edgeslist\n1 4 5\n2 4\n6 3"),
    (NUMBERED, MTX + "3 3 4\n1 1\n1 2\n2 1\n3 3\n"),
    (NUMBERED, "3 3 4\n1 1\n1 2\n2 1\n3 3\n"),
    (NUMBERED, "%%matrixmarket MATRIX array real symmetric\n3 3\n1\n1e-400\n0\n0.0\n0\n2D3"),
    (NUMBERED, "1 1\n1 2\n2 1\n3 3\n"),
    (NUMBERED, "1 1 0,5\n1 2 1,5\n2 1 2,0\n3 3 1,0\n"),
    (NUMBERED, "1,1,0\n1,0,0\n0,0,1\n"),
    (NUMBERED, ",1,2,3\n1,1,1,0\n2,1,0,0\n3,0,0,1\n"),
    (NUMBERED, "% bip positive\n% 5 3 3\n1 1 1 9\n1 2 1 9\n2 1 1 9\n3 3 1 9\n1 1 1 9"),
    (NUMBERED, "# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 3\n1: {2, 1}\n1: 1\n1: 3"),
    (NUMBERED, "3\n1,1\n2,2\n3,3\n3,3,3\n1,2,1\n1,1\n1,3"),
    (Graph.from_dict({0: [1, 3], 2: [1, 3]}), "Cl\nCl\n"),
    (Graph.from_dict({0: [1, 3], 2: [1, 3]}), nx.to_sparse6_bytes(nx.cycle_graph(4)).decode()),
]
AWKWARD = ["", " a", "a ", "007", "=1+1", "'=1", "'", '"', "a,b", "a;b", "a\tb", "a\r\nb", "#a"]
AWKWARD += ["%", "Total", "buyer", "item", "Zoë", "<&>", "\0", "\ud800", "1", "0", "x", "-1", "{}"]


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_graph(io.BytesIO(data), **{"notify": len} | options)


@pytest.mark.parametrize(("graph", "text"), GOOD)
def test_formats_are_told_by_content_however_they_are_saved(graph, text):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
        for end in ("\n", "\r\n", "\r"):
            assert read(text.replace("\n", end).encode(encoding)) == graph
    assert read(gzip.compress(text.encode()), swap=True) == graph.swapped()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (MTX + "2 2 2\n1 1\n", "line 3: the file ends after 1 of 2"),
        (MTX + "2 2 1\n1 3\n", "line 3: column 3 is out of range"),
        (MTX + "1000000000000 1 1\n1 1\n", "line 2: .* past the limit"),
        (MTX + "9000000 1 1\n1 1\n", "a file this short"),
        ("# NUMBER ALTERNATIVES: 1\n999999999999: 1", "line 2: .* past the limit"),
        ("*Vertices 3\n*Edges\n1 2\n2 3\n3 1", "line 4: .* odd cycle"),
        ("*Vertices 4\n*Edges\n1 2\n3 4", "ambiguous; give --buyers"),
        ("*Vertices 4 2\n*Edges\n1 2", "line 3: .* joins two buyers"),
        ("1 0\n0 1", "--format edges or --format matrix"),
        ("1 2 3\n2 1 1\n3 3 1", "--format edges or --format matrix"),
        ("ann,tea,jam\nann,jam\ncy,jam,tea", "seems to hold items"),
        ('buyer,item\nann,"tea\nbob,jam\n', "line 2: a quote"),
        (",a,b\nann,1,0\nbob,1", "line 3: this row has 2 cells"),
        (",a,b\n1,1,0\n2,maybe,1\n3,0,1", "line 3: 'maybe'"),
        (",a,b\nann,1,0\nbob,1,maybe", "line 3: 'maybe'"),
        ('{"a": ["x"], "a": ["y"]}', "twice"),
        ('{"a": ' + "[" * 5000, "nesting"),
        ("graph [" + " a [" * 5000, "nesting"),
        ("<graphml>" + "<a>" * 5000, "nesting"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entity"),
        ("% sym unweighted\n1 2", "one-mode"),
        pytest.param(gzip.compress(b"a b\n" * 99)[:-9], "cut short", id="cut"),
        pytest.param(gzip.compress(bytes(1 << 20)) * 40, "unpacks past", id="packed"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_files_get_their_cause(text, cause):
    with pytest.raises(InputError, match=f"^input.*{cause}"):
        read(text)


def test_headers_that_could_mislead():
    assert read("student,room,house\nann,1,0\nbob,0,1").items == ("room", "house")
    assert read("weight,item,buyer\n1.5,tea,ann").edges() == [("ann", "tea")]
    assert read(",tea,jam") == Graph([], ["tea", "jam"], [])
    with pytest.raises(InputError, match="mixes encodings"):
        read("Zoë,tea\n".encode() + "Zoë,jam".encode("cp1252"))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("doctor,house\nann,tea", "as a header"),
        ("ann,tea\nbob,jam", "as an edge"),
        (",p,q,n\n0,ann,tea,0\n1,bob,tea,2", "--columns 2,3,4"),
        ("one,1,0\n1,0,0\n0,0,1", "first column as labels"),
        ('*Vertices 3 1\n*Arcs :1 "likes"\n1 2\n*Arcs :2 "hates"\n1 3', "merged its 2 relations"),
        ("% bip signed\n1 1 -1\n1 2 0.5", "1 edge of weight 0 or less"),
        ("buyer,item\nann,tea;jam\nbob,tea", "'tea;jam' as one item"),
        ('{"ann": ["tea"], "tea": ["ann"]}', "listed backwards"),
        ("buyer,item\nann,tea\nbob,Tea", "look alike"),
        ("buyer,item,weight\nann,tea,0\nbob,tea,2", "kept 1 row of weight 0"),
    ],
)
def test_guesses_are_said_in_one_line(text, note):
    lines = []
    read(text, notify=lines.append)
    assert len(lines) == 1
    assert note in lines[0]


@pytest.mark.parametrize(
    "text",
    [
        "who,tea,007,jam,All\nZoë,1,1,0,2\nNA,1,0,0,1\ntea,0,0,1,1\nAll,2,1,1,4",
        ",tea,007,jam,Total wanted\nZoë,x,x,,2\nNA,x,,,1\ntea,,,x,1\n,2,1,1,4",
        ",Num. of hosts sampled,tea,007,jam\nZoë,40,1,3,0\nNA,9,1,0,0\ntea,12,0,0,1",
        ',tea,007,jam\nNumber of visits",7,8,9\nZoë,1,3,0\nNA,1,0,0\ntea,0,0,1',
    ],
)
def test_margins_are_no_vertices(text):
    assert read(text) == NAMED


def test_margins_are_told_by_their_sums():
    rows = "".join(f"b{k},{k},2,{k + 2}\n" for k in range(1, 6))
    assert read(",tea,jam,yhteensä\n" + rows).items == ("tea", "jam")
    assert len(read(",Up,Heat,Total Recall\nann,1,2,5\nbob,4,0,3").items) == 3


def test_numbers_as_a_header_over_weights():
    assert read("firm,7,8,9\n1,2,0,3\n2,0,4,0\n3,1,0,0", format="matrix").items == ("7", "8", "9")
    with pytest.raises(InputError, match="--header or --no-header"):
        read("firm,2001,2002,2003\nann,3,0,1\nbob,0,2,0")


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


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (",V1,V2\n1,1,5\n2,1,6\n3,2,5\n4,3,7", ("1", "5")),
        ('"p" "q"\n"1" 1 5\n"2" 1 6\n"3" 2 5\n"4" 3 7', ("1", "5")),
        ("p q\n1 1 5\n2 1 6\n3 2 5\n4 3 7", ("1", "5")),
        ("a,x,2\nb,y,3\nc,x,4", ("a", "x")),
        ("1.0 5.0 1.0\n1.0 6.0 2.5\n2.0 5.0 1.0", ("1.0", "5.0")),
    ],
)
def test_edge_lists_are_not_taken_for_full_matrices(text, first):
    with pytest.raises(InputError, match="--format edges"):
        read(text)
    assert read(text, format="edges").edges()[0] == first


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Ann Lee tea\nBob Ray jam", "column 3 may hold items"),
        ("c two edges\np edge 4 2\ne 1 3\ne 2 4", "format is not read"),
        ('{"source": ["ann", "bob"], "target": ["tea"]}', "not buyers"),
        ('{"ann": [1, 0, 1], "bob": [0, 0, 1]}', "rows of 0 and 1"),
        ("%%MatrixMarket coordinate pattern symmetric\n2 2 1\n2 1", "the banner has"),
    ],
)
def test_other_layouts_are_refused_and_not_misread(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_other_layouts_are_told_apart(tmp_path):
    assert read("Version 1\n" + GML) == NAMED
    assert read(":Cda\n;Cd") == read(":Cda")
    (tmp_path / "g.adjlist").write_text("1 4 5\n2 5 6\n3 4 6\n7 5 6")
    with pytest.raises(InputError, match="format is not read"):
        read_graph(tmp_path / "g.adjlist")


def test_preflib_numbered_from_0():
    text = (
        "# NUMBER ALTERNATIVES: 2\n# NUMBER CATEGORIES: 2\n# CATEGORY NAME 0: Bad\n"
        "# CATEGORY NAME 1: Good\n# ALTERNATIVE NAME 0: tea\n# ALTERNATIVE NAME 1: jam\n1: 1, 0"
    )
    for category in ("good", 1):
        assert read(text, categories=[category]).edges() == [("1", "tea")]
    with pytest.raises(InputError, match="--categories from 'Bad', 'Good'"):
        read(text)


def test_pajek_sides_and_relations():
    marked = "*vertices 2\n1 tea 0 0 box bipartite 1\n2 ann 0 0 box bipartite 0\n*edges\n1 2 1.0"
    assert read(marked).edges() == [("ann", "tea")]
    assert read("*Vertices 2\n*Matrix\n0 0\n1 0").edges() == [("2", "1")]
    assert read("*Vertices 3 1\n*Arcs\n1: 1 2\n2: 1 3").edges() == [("1", "2"), ("1", "3")]


@pytest.mark.parametrize("key", ["id", "name"])
@pytest.mark.parametrize("link", [{"source": "ann", "target": "tea"}, {"source": 1, "target": 0}])
def test_links_by_name_or_by_place(key, link):
    nodes = [{key: "tea", "bipartite": 1}, {key: "ann", "bipartite": 0}]
    assert read(json.dumps({"nodes": nodes, "links": [link]})).edges() == [("ann", "tea")]


def test_merged_cells_and_cover_sheets():
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Cover"])
    sheet = book.create_sheet()
    for row in [["buyer", "item"], ["Zoë", "tea"], [None, "007"], ["NA", "tea"], ["tea", "jam"]]:
        sheet.append(row)
    sheet.merge_cells("A2:A3")
    book.save(out)
    assert read(out.getvalue(), index=2) == NAMED
    with pytest.raises(InputError, match="--index picks another"):
        read(out.getvalue())


def test_options():
    assert read("1 0\n0 1", format="matrix").edges() == [("1", "1"), ("2", "2")]
    assert read("1 0\n0 1", format="edges").edges() == [("1", "0"), ("0", "1")]
    assert read("a,b,c\nd,e,f", columns=["C", "a"]).edges() == [("f", "d")]
    assert read("a,b\nc,d", header=True).edges() == [("c", "d")]
    assert read(CAT).to_dict() == {"1": ["1"], "2": ["1"]}
    assert read(CAT, categories=["maybe"]).to_dict()["2"] == ["2", "3"]
    assert read("# NUMBER ALTERNATIVES: 4\n1: 4,{2,3},1", top=2).to_dict()["1"] == ["2", "3", "4"]
    assert read("Cl\nA_", index=2).edges() == [("0", "1")]
    assert read("*Vertices 4\n*Edges\n2 1\n3 4", buyers="first").buyers == ("1", "3")
    assert read("*Vertices 4\n*Edges\n2 1\n3 4", buyers="sources").buyers == ("2", "3")
    assert read(GML, buyers="bipartite=1") == NAMED.swapped()
    assert read("Łoś,tea".encode("cp1250"), encoding="cp1250").buyers == ("Łoś",)
    with pytest.raises(InputError, match="--top does not apply"):
        read(GML, top=1)
    with pytest.warns(UserWarning, match="1 repeated edge"):
        read("a b\na b", notify=None)


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
@pytest.mark.parametrize("layout", [np.asarray, sparse.coo_array])
def test_matrix_market_from_scipy(symmetry, layout):
    for seed in range(10):
        a = np.random.default_rng(seed).choice([0, 0, 0, 1, 2j], (5, 5))
        a = {"symmetric": a + a.T, "skew-symmetric": a - a.T, "hermitian": a + a.T.conj()}.get(
            symmetry, a[:3]
        )
        out = io.BytesIO()
        scipy.io.mmwrite(out, layout(a), symmetry=symmetry)
        assert read(out.getvalue()) == Graph.from_matrix(a != 0)


def workbook():
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in [["Wishes"], [], [None, "tea", 7, "jam"], ["Zoë", 1, True], ["NA", "x"]]:
        book.active.append(row)
    book.active.append(["tea", 0, None, 0.5])
    book.active["C3"].number_format = "000"
    book.create_sheet().append(["ann", "oil"])
    book.save(out)
    return out.getvalue()


def test_workbook():
    assert read(workbook()) == NAMED
    assert read(workbook(), index=2).edges() == [("ann", "oil")]


@pytest.mark.parametrize("ending", ["mtx", "csv", "json", "graphml", "csv.gz"])
def test_written_files_read_back_equal(tmp_path, ending):
    rng, path = random.Random(1), tmp_path / f"g.{ending}"
    for _ in range(200):
        buyers, items = (rng.sample(AWKWARD, rng.randrange(6)) for _ in range(2))
        graph = Graph(buyers, items, [(u, v) for u in buyers for v in items if rng.random() < 0.4])
        write_graph(graph, path)
        assert read_graph(path, notify=len) == graph, path.read_bytes()


def test_other_tools_read_what_is_written(tmp_path):
    for ending in ("mtx", "json", "graphml"):
        write_graph(NAMED, tmp_path / ending, ending)
    assert (scipy.io.mmread(tmp_path / "mtx").toarray() == NAMED.to_matrix().toarray()).all()
    document = json.loads((tmp_path / "json").read_text())
    assert Graph.from_networkx(nx.node_link_graph(document, edges="edges")) == NAMED
    assert nx.is_isomorphic(nx.read_graphml(tmp_path / "graphml"), NAMED.to_networkx())
    assert csv_text([["=1+1", "007", -1, None, "tea"]]) == "'=1+1,'007,-1,,tea\n"


def test_version_1_labels_open():
    labels = '% maxmin labels, version 1\n% buyer "a"\n% item "b"\n'
    assert read(MTX + labels + "1 1 1\n1 1\n").edges() == [("a", "b")]


def test_damaged_files_raise_only_the_input_error():
    rng = random.Random(2)
    for data in [text.encode() for _, text in GOOD] + [workbook(), gzip.compress(GML.encode())]:
        for _ in range(150):
            damaged = bytearray(data)
            for _ in range(rng.randint(1, 3)):
                start = rng.randrange(len(damaged) + 1)
                patch = rng.choices(b'\n\n,,; \t"09-{}[]<*%#x\xff', k=rng.randrange(3))
                damaged[start : start + rng.choice([0, 1, 1, 5, 999])] = patch
            with contextlib.suppress(InputError):
                assert isinstance(read(bytes(damaged)), Graph)


@pytest.mark.parametrize(
    "text",
    [
        "b c\nZoë\n007",
        'Item\n"b c"\n\n# second\n Zoë \n007\n',
        "b c; Zoë; 007",
        '["b c", "Zoë", "007"]',
        "rank,item\n1,b c\n2,Zoë\n3,007",
    ],
)
def test_order_files(text):
    order = read_order(io.BytesIO(text.encode("utf-16")), ["007", "Zoë", "b c"], notify=len)
    assert order == ["b c", "Zoë", "007"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (b"a\na", "line 2: .* repeats 'a'"),
        (b"z\nb", "line 1: unknown label"),
        (b"a", "missing 'b'"),
        (b"1,a\n2,z", "line 2: unknown label 'z'"),
    ],
)
def test_bad_orders(text, cause):
    with pytest.raises(InputError, match=cause):
        read_order(io.BytesIO(text), ["a", "b"])


@pytest.mark.parametrize("name", ["pi.txt", "pi.csv"])
def test_written_orders_read_back(tmp_path, name):
    for start in range(len(AWKWARD)):
        order = AWKWARD[start:] + AWKWARD[:start]
        write_order(order, tmp_path / name)
        assert read_order(tmp_path / name, AWKWARD) == order


def test_command_line(maxmin, tmp_path, monkeypatch):
    assert maxmin("generate", "fano", "--out", tmp_path / "g.csv").status == 0
    assert read_graph(tmp_path / "g.csv", notify=len) == generate("fano")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"a x\na y\na x\n")))
    result = maxmin("order", "-", "--swap", "--json")
    assert result.json()["pi"] == ["a"]
    assert result.err.count("\n") == 1
    assert "repeated edge" in result.err
    for name, cause in (("lost.mtx", "no such file"), ("fanno", "did you mean 'fano'")):
        result = maxmin("order", name)
        assert result.status == 2
        assert cause in result.err


def test_real_files(reference):
    for path, row in reference("real"):
        graph = read_graph(path, notify=len)
        found = len(graph.buyers), len(graph.items), graph.edge_count, graph.max_matching
        assert found == (row["buyers"], row["items"], row["edges"], row["max_matching"]), path
