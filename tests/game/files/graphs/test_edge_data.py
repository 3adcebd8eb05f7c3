"""Which attribute, or which key of a JSON file, holds the values."""

import json

import networkx as nx
import pytest
from sheets import read, refusal, values

from game import read_valuations

VALUES = {"ann": {"tea": 9, "jam": 1}, "bob": {"tea": 7}}
ONES = {buyer: dict.fromkeys(row, 1) for buyer, row in VALUES.items()}
every_format = pytest.mark.parametrize("kind", ["graphml", "gml", "gexf", "json", "edgelist"])


def written(kind, name, **more):
    graph = nx.Graph()
    graph.add_nodes_from(VALUES, bipartite=0)
    graph.add_nodes_from(["tea", "jam"], bipartite=1)
    for buyer, row in VALUES.items():
        graph.add_edges_from((buyer, item, {name: value} | more) for item, value in row.items())
    if kind == "json":
        return json.dumps(nx.node_link_data(graph, edges="edges"))
    return "\n".join(getattr(nx, f"generate_{kind}")(graph))


@every_format
def test_an_attribute_named_as_values_is_read(kind):
    assert values(written(kind, "valuation", year=2020)) == VALUES


@every_format
def test_any_other_number_is_a_question(kind):
    text = written(kind, "usd")
    assert [values(text, **offer) for offer in refusal(values, text).offers] == [VALUES, ONES]
    assert read(text).edge_count == 3


@every_format
def test_the_option_overrules_the_weights(kind):
    text = written(kind, "usd", weight=2)
    assert values(text, values="USD") == VALUES
    assert "no edge has the attribute 'eur'" in str(refusal(values, text, values="eur"))


@every_format
def test_a_year_is_pointed_out(kind):
    notes = []
    assert values(written(kind, "year"), notify=notes.append) == ONES
    assert "--values year" in notes[0] and "holds no values" not in notes[0]


def test_default_weights():
    gexf = written("gexf", "weight")
    assert ' weight="1"' in gexf
    assert values(gexf.replace(' weight="1"', "")) == VALUES
    graphml = written("graphml", "weight").replace('<data key="d1">9</data>', "")
    default = 'attr.name="weight" attr.type="long"><default>9</default></key>'
    assert values(graphml.replace('attr.name="weight" attr.type="long" />', default)) == VALUES


def test_fairpyx(tmp_path):
    path = tmp_path / "instance.json"
    path.write_text(
        json.dumps({"item_capacities": {"tea": 2, "jam": 1}, "valuations": VALUES}),
        encoding="utf-8",
    )
    notes = []
    assert read_valuations(path, notify=notes.append).to_dict() == VALUES
    assert read_valuations(path, notify=len, **notes[0].offers[0]).max_welfare == 16
    for listed in {"1": [9, 1], "2": [7, 0]}, [[9, 1], [7, 0]]:
        assert values(json.dumps({"valuations": listed})) == {"1": {"1": 9, "2": 1}, "2": {"1": 7}}
    assert values('{"valuations": {"tea": 2}}') == {"valuations": {"tea": 2}}


RECORDS = [{"buyer": b, "item": i, "usd": x} for b, row in VALUES.items() for i, x in row.items()]


@pytest.mark.parametrize(
    "document",
    [
        {"version": 1, "market": VALUES},
        {"bids": RECORDS},
        {b: {i: {"usd": x} for i, x in row.items()} for b, row in VALUES.items()},
    ],
)
def test_values_under_a_key_are_offered(document):
    text = json.dumps(document)
    assert values(text, **refusal(values, text).offers[0]) == VALUES


def test_keys_in_turn_and_lists_of_numbers():
    assert values(json.dumps({"data": {"market": VALUES}}), values="data.market") == VALUES
    text = '{"ann": [9, 1], "bob": [7, 3]}'
    as_values, as_items = (values(text, **offer) for offer in refusal(values, text).offers)
    assert (as_values["bob"], as_items["bob"]) == ({"1": 7, "2": 3}, {"7": 1, "3": 1})
