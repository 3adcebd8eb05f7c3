"""Values from files."""

import io
import re
import shlex

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from markets import MATRIX, OFFERS, cells, network
from scipy import io as scipy_io
from scipy import sparse

from game import InputError, read_graph, read_valuations
from game.inputs.valuations_like import as_valuations


def read(text, **options):
    data = text if isinstance(text, bytes) else text.encode()
    return read_valuations(io.BytesIO(data), **{"notify": len} | options)


@pytest.mark.parametrize(
    "text",
    [
        "buyer,item,value\nann,tea,1200.5\nann,jam,0.1\nbob,jam,3\n",
        "buyer,item,value\nann,tea,1200.5\nann,jam,0.1\nbob,jam,3\nbob,tea,0\nann,jam,0.10\n",
        "ann tea 1200.5\nann jam 0.1\nbob jam 3\n",
        "ann tea {'weight': 1200.5}\nann jam {'weight': 0.1}\nbob jam {'weight': 3}\n",
        "Kunde;Artikel;Wert\nann;tea;1.200,50 €\nann;jam;0,10 €\nbob;jam;3,00 €\n",
        'bidder,lot,bid\nann,tea,"$1,200.50"\nann,jam,$0.10\nbob,jam,$3\n',
        "buyer,item,qty,WTP (USD)\nann,tea,1,1200.5\nann,jam,2,0.1\nbob,jam,1,3\n",
        "value,item,buyer\n1200.5,tea,ann\n0.1,jam,ann\n3,jam,bob\n",
        ",buyer,item,score\n0,ann,tea,1200.5\n1,ann,jam,0.1\n2,bob,jam,3\n",
        "buyer,tea,jam\nann,1200.5,0.1\nbob,,3\n",
        "Offers\n\n;tea;jam\nann;CHF 1'200.50;CHF 0.10\nbob;-;CHF 3\nTotal;1200.5;3.1\n",
        "\ttea\tjam\nann\t2401/2\t1/10\nbob\tNA\t3\n",
        '{"ann": {"tea": 1200.5, "jam": 0.1}, "bob": {"jam": "3", "tea": null}}',
        '[{"buyer": "ann", "item": "tea", "value": 1200.5}, {"buyer": "ann", "item": "jam", '
        '"value": 0.1}, {"buyer": "bob", "item": "jam", "value": 3}]',
    ],
)
def test_a_file_of_values(text):
    assert read(text).to_dict() == OFFERS


@pytest.mark.parametrize("writer", ["graphml", "gml", "gexf", "pajek", "weighted_edgelist", "json"])
def test_the_weights_that_networkx_writes(writer, tmp_path):
    import json

    graph, path = network(), tmp_path / "market"
    if writer == "json":
        path.write_text(json.dumps(nx.node_link_data(graph, edges="edges")), encoding="utf-8")
    else:
        for node, side in graph.nodes(data="bipartite") if writer == "pajek" else ():
            graph.nodes[node]["bipartite"] = str(side)
        getattr(nx, f"write_{writer}")(graph, path)
    found = read_valuations(path, swap=writer == "weighted_edgelist", notify=len)
    assert found.to_dict() == OFFERS


def test_the_matrices_that_scipy_numpy_and_excel_write(tmp_path):
    scipy_io.mmwrite(tmp_path / "dense.mtx", np.array(MATRIX), precision=17)
    scipy_io.mmwrite(tmp_path / "sparse.mtx", sparse.coo_array(MATRIX))
    np.savetxt(tmp_path / "plain.txt", MATRIX)
    sheet = pd.DataFrame([[1200.5, 0.3 - 0.2 + 3e-17], [None, 3]], ["ann", "bob"], ["tea", "jam"])
    sheet.to_excel(tmp_path / "sheet.xlsx")
    for path in tmp_path.iterdir():
        assert cells(read_valuations(path, notify=len)) == cells(as_valuations(OFFERS)), path


def test_whole_values_under_the_items_names_are_a_matrix():
    assert cells(read("buyer,tea,jam\nann,3,2\nbob,2,1\n")) == [[3, 2], [2, 1]]
    assert cells(read("buyer,tea\nann,3\nbob,2\n")) == [[3], [2]]
    dated = read("buyer,item,value\nann,1/2,5\nann,2/4,6\n")
    assert dated.to_dict() == {"ann": {"1/2": 5, "2/4": 6}}


def test_rows_that_are_turned_round_keep_their_values():
    turned = read("ann tea 1200.5\njam ann 0.1\nbob jam 3\n", buyers="first", format="edges")
    assert turned.to_dict() == OFFERS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("buyer,item,value\nann,tea,-2\n", "value of 'tea' to 'ann': '-2' is negative"),
        ("buyer,item,value\nann,tea,2\nbob,tea,lots\n", "'tea' to 'bob': 'lots' is not a number"),
        ("buyer,item,value\nann,tea,lots\n", "'lots' is not a number"),
        ("buyer,item,value\nann,tea,2\nbob,tea,\n", "'tea' to 'bob' is missing"),
        ("buyer,item,value\nann,tea,2\nbob,tea,nan\n", "'nan' is not a number"),
        ("buyer,item,value\nann,tea,inf\n", "'inf' is not a number"),
        ("buyer,item,value\nann,tea,2\nann,tea,0\n", "both 2 and 0"),
        ("buyer,item,value\nann,tea,2,50\n", "line 2: this row has more than 3 cells"),
        ("buyer,item,value\nann,tea,2\n,jam,3\n", "line 3: a value lacks its buyer"),
        ("buyer,item,value\n", "no rows"),
        ("ann,tea,2,50\nbob,tea,3,20\n", "quote a value"),
        ("buyer,item,value\nann,tea,1e-360\nbob,tea,1e360\n", "too fine"),
        ('buyer,item,value\nann,tea,1.125\nbob,tea,"2,5"\n', "may be 1.125 or 1125"),
        (",tea,jam\nann,2,x\nbob,1,3\n", "'x' is not a number"),
        (",tea,jam\nann,2,-€1\nbob,1,3\n", "negative"),
        (",tea,jam\nann,2,#DIV/0!\nbob,1,3\n", "not a number"),
        ("%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 200\n", "complex"),
        ("%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 5\n", "skew"),
    ],
)
def test_a_bad_file_of_values(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "buyer;item;value\nann;tea;1.250\n",
        "buyer,item,rank\nann,tea,1\nann,jam,2\n",
        "buyer,item,low,high\nann,tea,1,5\nann,jam,2,7\n",
        "1,0\n2,2\n0,1\n",
        "8 0 7\n7 5 0\n2 5 6\n",
    ],
)
def test_each_option_that_a_refusal_names_works(text, maxmin, tmp_path):
    (tmp_path / "values.csv").write_text(text, encoding="utf-8")
    run = maxmin("welfare", tmp_path / "values.csv")
    offers = re.findall(r"(?:--[a-z]+ [\w,-]*\w ?)+", run.err)
    assert run.status == 2 and len(offers) > 1, run.err
    for offer in offers:
        assert maxmin("welfare", tmp_path / "values.csv", *shlex.split(offer)).status == 0


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("buyer,item\nann,tea\nann,jam\nbob,jam\n", {}),
        (",tea,jam\nann,x,x\nbob,,x\n", {}),
        ("buyer,item,want\nann,tea,yes\nann,jam,yes\nbob,jam,yes\nbob,tea,no\n", {}),
        ("Name,1st choice,2nd choice\nann,tea,jam\nbob,jam,\n", {}),
        (",tea,jam\nann,5,4\nbob,1,3\n", {"wanted": ">=3"}),
    ],
)
def test_without_values_each_edge_is_worth_one(text, options):
    notes = []
    found = read(text, notify=notes.append, **options)
    assert found.graph == read_graph(io.BytesIO(text.encode()), notify=len, **options)
    assert cells(found) == [[1, 1], [0, 1]] and "each edge is worth 1" in notes[0]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("buyer,tea,jam\nann,5,2\nbob,4,3\ncy,tbd,3\n", {}, "'tbd' in column 2 is not a number"),
        ("buyer,tea,jam\nann,5,2\nbob,4,3\nann,6,3\n", {}, "ambiguous"),
        ("buyer,tea\nann,5,50\nbob,4,25\ncy,3,75\n", {}, "quote a value"),
        ("buyer,tea,jam\nann,$1,200,$900\nbob,$2,500,$300\n", {}, "quote a value"),
        ("1,5,6\n2,5,1\n3,8,9\n", {"format": "matrix"}, "--no-header"),
        ("tea,jam,rye\n1,2,1\n2,3,4\n3,1,1\n", {}, "labels or values"),
        ("ann tea 5 €\nbob tea 9 $\nbob jam 3 €\n", {}, "units"),
        ("buyer,item,value,unit\nann,tea,5,k\nbob,tea,9,k\n", {}, "units"),
        ("buyer,a,b\nann,5,50¢\nbob,2,75¢\n", {}, "cents"),
    ],
)
def test_a_sheet_of_values_that_could_be_misread_is_refused(text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


def test_a_bundle_is_an_item_and_a_row_of_reserve_prices_is_named():
    rows = "".join(f"b{k},{k},{k + 1},{2 * k + 1}\n" for k in range(1, 7))
    assert read(f"buyer,single,double,bundle\n{rows}").items == ("single", "double", "bundle")
    notes = []
    read("buyer,tea,jam\nann,5,2\nbob,2,9\nreserve price,6,10\n", notify=notes.append)
    assert "took 'reserve price' as a buyer" in notes[0]
