"""A certificate as a graph, as π and as σ."""

import gzip
import io
import json

import pytest
from locations import ROOT
from sheets import read, refusal

from game import checker
from game.formats import read_order

FILES = sorted(ROOT.glob("tests/fixtures/certificate-*.json"))
every_version = pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)


@every_version
def test_it_holds_what_the_checker_sees(path):
    data = path.read_bytes()
    document = checker.load(data)
    proved = checker.check(document)
    for content in (
        data,
        gzip.compress(data),
        json.dumps(document, sort_keys=True, indent=1).encode(),
    ):
        graph = read(content)
        assert (list(graph.buyers), list(graph.items)) == (proved.buyers, proved.items)
        assert set(graph.edges()) == set(proved.edges)
        assert read_order(io.BytesIO(content), graph.items) == document["pi"]


@every_version
def test_the_commands_take_it(path, maxmin):
    document = json.loads(path.read_bytes())
    for more in [], ["--pi-file", path]:
        assert maxmin("order", path, "--json", *more).json()["pi"] == document["pi"]
    assert "certificate's" not in maxmin("order", path, "--pi", "given").err
    played = maxmin("play", path, "--sigma-file", path, "--json")
    if "sigma" in document:
        assert played.json()["sigma"] == document["sigma"]
    else:
        assert "holds no σ" in played.err


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 99}, "version 1 to"),
        ({"graph": []}, "'graph' is damaged"),
        ({"graph": {"buyers": ["a"], "items": ["x"], "wants": [[1]]}}, "'graph' is damaged"),
        ({"graph": {"buyers": ["a"], "items": ["x"], "wants": [[-1]]}}, "'graph' is damaged"),
        ({"pi": ["1"]}, "'pi' is damaged"),
    ],
)
def test_a_damaged_one_is_refused(change, cause):
    document = json.loads(FILES[0].read_bytes()) | change
    assert cause in str(refusal(read, json.dumps(document)))
