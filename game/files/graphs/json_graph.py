"""JSON: buyer → items, networkx's node-link layout, or Cytoscape's."""

import json
from collections.abc import Iterator
from itertools import permutations
from typing import Any

from game.errors import InputError
from game.files.graphs import json_parts, one_mode
from game.files.graphs.network import Network, lowered
from game.files.headings import is_standard
from game.files.io.input_file import Source, nonzero, shown
from game.files.io.json_document import parse
from game.graph import Graph
from game.wording import counted

_EXPECTED = 'expected {"buyer": ["item", …]} or networkx\'s node-link layout'


def read(source: Source, *, buyers: str | int | None = None, values: str | None = None) -> Graph:
    """JSON: {"buyer": ["item", …]}, networkx's node-link layout, or Cytoscape's."""
    document = parse(source)
    if not isinstance(document, dict):
        raise InputError(_EXPECTED)
    fields = _lowered(document)
    if isinstance(elements := fields.get("elements"), dict) and "nodes" in elements:
        fields = fields | {key: _cytoscape(elements.get(key, [])) for key in ("nodes", "edges")}
    nodes = fields.get("nodes")
    if isinstance(nodes, list) and (
        any(isinstance(node, dict) for node in nodes) or isinstance(fields.get("directed"), bool)
    ):
        return _node_link(source, fields, values).split(buyers)
    keys = list(fields)[:10]
    if any(is_standard(*pair) for pair in permutations(keys, 2)) or (
        "nodes" in fields and ("edges" in fields or "links" in fields)
    ):
        raise InputError(f"its keys name columns or lists, not buyers; {_EXPECTED}")
    return _by_buyer(source, json_parts.plain_values(source, document, values), buyers)


def _by_buyer(source: Source, document: dict[str, Any], buyers: str | int | None) -> Graph:
    items: dict[str, int] = {}
    rows, columns, weights = [], [], []
    for row, (buyer, wanted) in enumerate(document.items()):
        for item, weight in _wanted(source, buyer, wanted):
            rows.append(row)
            columns.append(items.setdefault(item, len(items)))
            weights.append(weight)
    graph = source.graph(list(document), list(items), rows, columns, weights)
    if items.keys() == {"0", "1"} and len(rows) > max(graph.edge_count, 2 * len(document)):
        raise InputError(f"its lists look like a matrix's rows of 0 and 1; {_EXPECTED}")
    return one_mode.resolved(source, graph, buyers)


def _lowered(fields: Any) -> dict[str, Any]:
    return lowered(fields) if isinstance(fields, dict) else {}


def _cytoscape(elements: Any) -> list[Any]:
    return (
        [_lowered(element).get("data") for element in elements]
        if isinstance(elements, list)
        else []
    )


def _wanted(source: Source, buyer: str, wanted: Any) -> list[tuple[str, str]]:
    """The items, each with its weight."""
    if isinstance(wanted, list) and all(isinstance(item, str) for item in wanted):
        return [(item, "") for item in wanted]
    if isinstance(wanted, dict) and source.weighing:
        return [(item, "0" if value is None else str(value)) for item, value in wanted.items()]
    if isinstance(wanted, dict):
        marks = [v if isinstance(v, bool) else nonzero(str(v)) for v in wanted.values()]
        if None not in marks:
            source.note("read each buyer's object as item → weight, where 0 is no edge")
            return [
                (item, str(wanted[item])) for item, mark in zip(wanted, marks, strict=True) if mark
            ]
    raise InputError(f"buyer {shown(buyer)} needs a list of item labels, not {shown(wanted)}")


def _node_link(source: Source, fields: dict[str, Any], values: str | None) -> Network:
    lists = [fields[key] for key in ("edges", "links") if key in fields]
    if not lists or not isinstance(lists[0], list) or lists[-1] != lists[0]:
        raise InputError('the node-link layout needs one list of "edges" or "links"')
    network = Network(source, values)
    network.directed = fields.get("directed") is True
    nodes = [_lowered(node) for node in fields["nodes"]]
    links = lists[0]

    def ends() -> Iterator[str]:
        return (str(link.get(end)) for link in map(_lowered, links) for end in ("source", "target"))

    key = "id" if any("id" in node for node in nodes) else "name"
    # D3 and networkx 1 count the nodes, whatever these are called.
    by_place = all(map(str.isdigit, ends())) and (
        key == "name" or (bool(links) and {str(node.get(key)) for node in nodes}.isdisjoint(ends()))
    )
    if by_place and nodes:
        source.note(f"its edges count its {counted(len(nodes), 'node')} from 0")
    for place, node in enumerate(nodes):
        name = str(place) if by_place else node.get(key)
        if by_place and "id" in node:
            node.setdefault("name", node["id"])
        if name is None:
            raise InputError(f'node {place + 1} has no "id"')
        # `Graph.to_networkx` tags the nodes when the sides share a label.
        if isinstance(name, list) and len(name) == 2 and name[0] in ("buyer", "item"):
            node.setdefault("label", name[1])
        network.node(str(name), 0, node)
    for place, link in enumerate(map(_lowered, links), 1):
        if "source" not in link or "target" not in link:
            raise InputError(f'edge {place} needs a "source" and a "target"')
        network.link(str(link["source"]), str(link["target"]), 0, link)
    links.clear()  # The network has them now, in far less memory.
    return network


def write(graph: Graph) -> str:
    shared = not set(graph.buyers).isdisjoint(graph.items)
    buyers, items = (
        [json.dumps([side, label] if shared else label) for label in labels]
        for side, labels in (("buyer", graph.buyers), ("item", graph.items))
    )
    nodes = ",\n".join(
        f'  {{"id": {name}, "bipartite": {side}}}'
        for side, names in enumerate((buyers, items))
        for name in names
    )
    edges = ",\n".join(
        f'  {{"source": {buyer}, "target": {items[item]}}}'
        for buyer, wanted in zip(buyers, graph.wants.lists(), strict=True)
        for item in wanted
    )
    head = '"directed": false, "multigraph": false, "graph": {}'
    return f'{{{head},\n "nodes": [\n{nodes}\n ],\n "edges": [\n{edges}\n ]}}\n'
