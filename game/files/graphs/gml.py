"""GML. networkx's parser refuses repeated edges and labels that both sides share."""

import re
from typing import Any

from game.files.graphs.network import Network
from game.files.io.input_file import LineError, Source, shown
from game.graph import Graph
from game.limits import MAX_NESTING

_TOKEN = re.compile(r'\n|#.*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,32};")


def read(
    source: Source,
    *,
    index: int | None = None,
    buyers: str | int | None = None,
    values: str | None = None,
) -> Graph:
    """GML: the buyers are the nodes whose `bipartite` or `type` is 0."""
    from html import unescape

    networks: list[Network] = []
    lists: list[tuple[str, int, dict[str, Any]]] = [("", 0, {})]
    key, line = None, 1
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        if token == "\n":
            line += 1
        elif token[0] == "#":
            continue
        elif key is None and token == "]" and len(lists) > 1:
            _close(networks, lists)
        elif key is None:
            if not (token[0].isalpha() or token[0] == "_"):
                raise LineError(line, f"expected a key, not {shown(token)}")
            key = token.lower()
        elif token == "[":
            if len(lists) > MAX_NESTING:
                raise LineError(line, f"the nesting is past the limit of {MAX_NESTING} levels")
            if key == "graph" and len(lists) == 1:
                networks.append(Network(source, values))
            lists.append((key, line, {}))
            key = None
        else:
            if token in ('"', "]") or (key in ("node", "edge") and len(lists) == 2):
                raise LineError(line, f"{shown(key)} lacks its value or its closing quote")
            if key in ("id", "source", "target") and key in lists[-1][2] and len(lists) == 3:
                raise LineError(line, f"{shown(key)} is given twice")
            line += token.count("\n")
            lists[-1][2][key] = _ENTITY.sub(lambda entity: unescape(entity[0]), token.strip('"'))
            key = None
    if key is not None or len(lists) > 1:
        raise LineError(line, f"the file ends inside {shown(key or lists[-1][0])}")
    return source.choose(networks, index).split(buyers)


def _close(networks: list[Network], lists: list[tuple[str, int, dict[str, Any]]]) -> None:
    kind, line, values = lists.pop()
    if kind == "graph" and len(lists) == 1:
        networks[-1].directed = values.get("directed") == "1"
    elif kind in ("node", "edge"):
        needed = ("id",) if kind == "node" else ("source", "target")
        if len(lists) != 2 or lists[1][0] != "graph" or not all(key in values for key in needed):
            raise LineError(line, f"each {kind} must be in a graph and have {' and '.join(needed)}")
        if kind == "node":
            networks[-1].node(values["id"], line, values)
        else:
            networks[-1].link(values["source"], values["target"], line, values)
