"""Certificates, for the tests of their writers and of the checker."""

import json

from solvers import certify, optimal


def document_of(result, **settings):
    return json.loads(certify(result, **settings).text)


def parts(document):
    return document.get("search", {}).get("parts", [])


def proof_of(graph):
    return certify(optimal(graph, time_limit=60), time_limit=120)
