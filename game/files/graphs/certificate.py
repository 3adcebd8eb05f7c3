"""The graph and the orders in a certificate. Its proof is for the checker, and is not read."""

import re
from typing import Any, NamedTuple

from game import checker
from game.errors import InputError
from game.files.io.input_file import Source
from game.files.io.json_document import is_object
from game.graph import Graph


class Certificate(NamedTuple):
    graph: Graph
    pi: list[str]
    sigma: list[str] | None


def is_certificate(source: Source) -> bool:
    return is_object(source) and bool(re.search(rf'"format"\s*:\s*"{checker.FORMAT}"', source.text))


def read(source: Source) -> Graph:
    """A certificate's graph. The same file also serves as its π."""
    return contents(source).graph


def contents(source: Source) -> Certificate:
    try:
        document = checker.load(source.text)
    except checker.NotACertificate as error:
        raise InputError(f"it {error}") from None
    if not isinstance(document, dict) or document.get("format") != checker.FORMAT:
        raise InputError(f'it does not say "format": "{checker.FORMAT}"')
    version = document.get("version")
    if type(version) is not int or not 1 <= version <= checker.VERSION:
        raise InputError(f"it is no certificate of version 1 to {checker.VERSION}; upgrade maxmin")
    graph = _graph(source, document.get("graph"))
    sigma = _order(document, "sigma", graph.buyers) if "sigma" in document else None
    return Certificate(graph, _order(document, "pi", graph.items), sigma)


def _graph(source: Source, fields: Any) -> Graph:
    if not isinstance(fields, dict) or not {"buyers", "items", "wants"} <= fields.keys():
        raise _damaged("graph")
    buyers, items, wants = fields["buyers"], fields["items"], fields["wants"]
    listed = _all(buyers, str) and _all(items, str) and _all(wants, list)
    if not listed or len(wants) != len(buyers) or not all(_all(row, int) for row in wants):
        raise _damaged("graph")
    columns = [item for row in wants for item in row]
    if columns and not 0 <= min(columns) <= max(columns) < len(items):
        raise _damaged("graph")
    rows = [buyer for buyer, row in enumerate(wants) for _ in row]
    return source.graph(buyers, items, rows, columns)


def _order(document: dict[str, Any], key: str, labels: tuple[str, ...]) -> list[str]:
    if not _all(document.get(key), str) or sorted(document[key]) != sorted(labels):
        raise _damaged(key)
    return list(document[key])


def _all(values: Any, kind: type) -> bool:
    return type(values) is list and set(map(type, values)) <= {kind}


def _damaged(key: str) -> InputError:
    return InputError(f"the certificate's {key!r} is damaged; 'maxmin verify' says how")
