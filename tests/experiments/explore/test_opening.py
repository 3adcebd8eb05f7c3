"""Where `maxmin explore` listens, and the orders with which a certificate opens."""

import gzip
import json
import socket

import pytest
from locations import FIXTURES

from experiments.cli.commands import explore
from experiments.explore.graphs import Opening, read_in_child, with_certified_orders
from game import Graph, InputError, limits


@pytest.fixture
def started(maxmin, monkeypatch):
    """Runs the command up to where it would serve. Returns its run, and its server."""
    servers = []
    monkeypatch.setattr(
        "experiments.explore.server.Server.serve_forever", lambda s: servers.append(s)
    )
    monkeypatch.setattr("experiments.explore.warm_up.warm_up", lambda: None)
    return lambda *arguments: (maxmin("explore", "--no-browser", *arguments), servers.pop())


@pytest.fixture
def upload(monkeypatch):
    for limit in ("MAX_VERTICES", "MAX_EDGES"):  # To restore what only a child should lower.
        monkeypatch.setattr(limits, limit, getattr(limits, limit))
    return read_in_child


def certificate(name="v1-search"):
    document = json.loads((FIXTURES / f"certificate-{name}.json").read_bytes())
    document["pi"].reverse()  # So that it is not the order of the graph's own items.
    return document


def test_the_usual_port_is_taken_if_it_is_free(started, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as other:
        usual = other.getsockname()[1]
        monkeypatch.setattr(explore, "USUAL_PORT", usual)
        run, server = started()
        assert server.server_address[1] != usual and f"port {usual} is taken" in run.err
    run, _ = started()
    assert run.out.splitlines()[0] == f"http://127.0.0.1:{usual}/" and "taken" not in run.err


@pytest.mark.parametrize("name", ["v1-path-cover", "v1-search", "v2"])
@pytest.mark.parametrize("packed", [bytes, gzip.compress])
def test_a_certificate_opens_with_its_orders(started, upload, tmp_path, name, packed):
    document = certificate(name)
    (path := tmp_path / "proof.json").write_bytes(packed(json.dumps(document).encode()))
    named = started(path, "--port", 0)[1].setup.opening
    assert named == upload(path.name, path.read_bytes())
    game = named.to_dict()
    assert list(game["pi"]) == document["pi"] != document["graph"]["items"]
    assert list(game["sigma"]) == document.get("sigma", document["graph"]["buyers"])


@pytest.mark.parametrize("option", [["--swap"], ["--copies", 2]])
def test_its_orders_are_not_taken_for_another_graph(started, tmp_path, option):
    (path := tmp_path / "proof.json").write_text(json.dumps(certificate()), encoding="utf-8")
    opening = started(path, "--port", 0, *option)[1].setup.opening
    assert opening.pi is opening.sigma is None


@pytest.mark.parametrize("orders", [{"pi": "peel"}, {"pi": ["1", "1"]}, {"sigma": None}])
def test_its_orders_are_not_trusted(orders, upload):
    with pytest.raises(InputError, match=f"proof.json: .*'{next(iter(orders))}' is damaged"):
        upload("proof.json", json.dumps(certificate() | orders).encode())


def test_a_graph_with_buyers_named_like_a_certificates_keys_is_no_certificate():
    wants = {"format": ["maxmin-certificate"], "pi": ["tea", "maxmin-certificate"]}
    opening = Opening("market.json", Graph.from_dict(wants))
    assert with_certified_orders(opening, json.dumps(wants).encode()) == opening
