"""Certificates, for the tests of their writers and of the checker."""

import json
import sys

import pytest
from oracles import dead_sets

from game import Graph, checker
from solvers import certify, optimal
from solvers.certificates import search


def document_of(result, **settings):
    return json.loads(certify(result, **settings).text)


def parts(document):
    return document.get("search", {}).get("parts", [])


def proof_of(graph):
    return certify(optimal(graph, time_limit=60), time_limit=120)


def counted_document(result):
    """A certificate in which the dense rules prove all that they can, however small the graph."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "_HEAD_START_MULTIPLIERS", 0)
        patch.setattr(search, "_VISITS_PER_WORK", 0)
        return document_of(result)


def graph_of(document):
    buyers, items, wants = (document["graph"][key] for key in ("buyers", "items", "wants"))
    edges = [(buyer, items[item]) for buyer, row in zip(buyers, wants, strict=True) for item in row]
    return Graph(buyers, items, edges)


def no_limit():
    return checker.Work(sys.maxsize)


def dead_labels(graph, pi):
    """Every set of items that some play leaves unsold."""
    ranks = dead_sets(graph, [graph.items.index(item) for item in pi])
    return [{pi[rank] for rank in dead} for dead in ranks]
