"""Reading a graph file of any format: how it is told, its options, and its faults."""

import gzip
import json
import random
import subprocess
from collections import Counter

import networkx as nx
import pytest
from processes import python
from sample_files import MTX, NAMED, workbook
from sheets import MARKET, notice, read

from game import Graph, InputError
from game.formats import read_graph

NUMBERED = Graph.from_dict({1: [1, 2], 2: [1], 3: [3]})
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
    (tmp_path / "g.adjlist").write_text("1 4 5\n2 5 6\n3 4 6\n7 5 6", encoding="utf-8")
    with pytest.raises(InputError, match="format is not read"):
        read_graph(tmp_path / "g.adjlist")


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


@pytest.mark.slow
def test_damaged_files_raise_only_the_input_error():
    rng, outcomes = random.Random(2), Counter()
    for data in [text.encode() for _, text in GOOD] + [workbook(), gzip.compress(GML.encode())]:
        for _ in range(150):
            damaged = bytearray(data)
            for _ in range(rng.randint(1, 3)):
                start = rng.randrange(len(damaged) + 1)
                patch = rng.choices(b'\n\n,,; \t"09-{}[]<*%#x\xff', k=rng.randrange(3))
                damaged[start : start + rng.choice([0, 1, 1, 5, 999])] = patch
            try:
                outcomes[type(read(bytes(damaged)))] += 1
            except InputError:
                outcomes[InputError] += 1
    assert set(outcomes) == {Graph, InputError} and min(outcomes.values()) > 500


def test_real_files(reference):
    for path, row in reference("real"):
        graph = read_graph(path, notify=len)
        found = len(graph.buyers), len(graph.items), graph.edge_count, graph.max_matching
        assert found == (row["buyers"], row["items"], row["edges"], row["max_matching"]), path


def test_the_readers_of_tables_load_on_demand():
    code = (
        "import io, sys; from game.formats import read_graph;"
        "read_graph(io.BytesIO(sys.argv[1].encode()));"
        "print('game.files.tables.sheet' in sys.modules)"
    )
    for text, loaded in ((MTX + "1 1 1\n1 1\n", "False"), ("buyer,item\nann,tea\n", "True")):
        process = python(code, text, stdout=subprocess.PIPE)
        assert process.communicate(timeout=120)[0].strip() == loaded


@pytest.mark.parametrize(
    "text",
    [
        ",a,b\nann,3,0",
        "buyer,item,weight\nann,tea,2.5",
        "ann tea {'weight': 2}",
        '{"ann": {"tea": 2}}',
        "%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 0.5",
        "% bip positive\n1 1 3",
        "*Vertices 2 1\n*Edges\n1 2 3",
    ],
)
def test_reduced_weights_are_said(text):
    assert "to wanted or not" in notice(text)


def test_reduced_weights_of_networks_are_said():
    for weight, said in ((1.0, False), (2.5, True)):
        network = MARKET.to_networkx()
        nx.set_edge_attributes(network, weight, "weight")
        writers = nx.generate_graphml, nx.generate_gexf, nx.generate_gml
        texts = ["\n".join(write(network)) for write in writers]
        for text in (*texts, json.dumps(nx.node_link_data(network, edges="edges"))):
            assert ("to wanted or not" in notice(text)) == said
