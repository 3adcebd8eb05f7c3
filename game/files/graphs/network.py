"""Nodes and links from a general graph format, and their split into buyers and items."""

import re
from array import array
from collections.abc import Mapping
from contextlib import suppress
from sys import intern
from typing import Any

from game.errors import InputError
from game.files.graphs.edge_data import EdgeData
from game.files.io.input_file import LineError, Source, shown, whole
from game.graph import Graph

_IS_BUYER = {"0": True, "0.0": True, "false": True, "buyer": True}
_IS_BUYER |= {"1": False, "1.0": False, "true": False, "item": False}
_TRUTH = {"0": "false", "0.0": "false", "1": "true", "1.0": "true"}


class Network:
    """`values` names the edges' attribute that holds the values."""

    def __init__(self, source: Source, values: str | None = None) -> None:
        self.source = source
        self.default_weight = ""
        self.directed = False
        self._places: dict[str, int] = {}
        self._nodes: list[tuple[str, int, dict[str, Any]]] = []
        # A link's parts are kept in flat lists, since there may be millions.
        self._ends: list[str] = []
        self._lines = array("i")
        self._data = EdgeData(source, values)

    def node(self, name: str, line: int, attributes: dict[str, Any]) -> None:
        if name in self._places:
            raise LineError(line, f"two nodes have the id {shown(name)}")
        self._places[name] = len(self._nodes)
        self._nodes.append((name, line, lowered(attributes)))

    def link(self, one: str, other: str, line: int, attributes: Mapping[str, object]) -> None:
        self._ends += intern(one), intern(other)
        self._lines.append(line)
        self._data.add(attributes)

    def split(self, buyers: str | int | None) -> Graph:
        """The graph, with the buyers that the option names, or else those that the file marks."""
        ends = array("i")
        for end, name in enumerate(self._ends):
            if name not in self._places:
                cause = f"an edge names {shown(name)}, which is not a node"
                raise LineError(self._lines[end // 2], cause)
            ends.append(self._places[name])
        is_buyer = self._sides(ends) if buyers is None else self._asked(str(buyers).strip(), ends)
        members: tuple[list[int], list[int]] = [], []
        ranks = []
        for node, buyer in enumerate(is_buyer):
            ranks.append(len(members[not buyer]))
            members[not buyer].append(node)
        rows, columns = array("i"), array("i")
        for link, (one, other) in enumerate(zip(ends[::2], ends[1::2], strict=True)):
            if is_buyer[one] == is_buyer[other]:
                raise self._bad(link, f"joins two {'buyers' if is_buyer[one] else 'items'}")
            rows.append(ranks[one if is_buyer[one] else other])
            columns.append(ranks[other if is_buyer[one] else one])
        labels = [
            self.source.labels(
                [self._name(node) for node in nodes], [self._nodes[node][0] for node in nodes], side
            )
            for nodes, side in zip(members, ("buyers", "items"), strict=True)
        ]
        weights = self._data.weights(self.default_weight)
        return self.source.graph(labels[0], labels[1], rows, columns, weights)

    def _name(self, node: int) -> str | None:
        attributes = self._nodes[node][2]
        name = attributes.get("label", attributes.get("name"))
        return None if name is None else str(name)

    def _bad(self, link: int, cause: str) -> InputError:
        one, other = self._ends[2 * link : 2 * link + 2]
        return LineError(self._lines[link], f"the edge from {shown(one)} to {shown(other)} {cause}")

    def _values(self, key: str) -> list[str]:
        return [str(attributes.get(key, "")).strip().lower() for _, _, attributes in self._nodes]

    def _sides(self, ends: "array[int]") -> list[bool]:
        for key in ("bipartite", "type"):
            values = self._values(key)
            marked = [value in _IS_BUYER for value in values]
            if all(marked):
                return [_IS_BUYER[value] for value in values]
            if any(marked) and (key == "bipartite" or set(values) <= {"", *_IS_BUYER}):
                name, line, _ = self._nodes[marked.index(False)]
                raise LineError(line, f"node {shown(name)} needs {key} 0 or 1{self._fix(ends)}")
        sources, targets = set(ends[::2]), set(ends[1::2])
        covered = len(sources) + len(targets) == len(self._nodes)
        if self.directed and covered and sources.isdisjoint(targets):
            self.source.note("took the edges' sources as the buyers (--swap exchanges the sides)")
            return self._asked("sources", ends)
        is_buyer, parts = self._colours(ends)
        if parts > 1:
            raise InputError(
                f"the graph has {parts:,} separate parts, so its buyers are ambiguous"
                f"{self._fix(ends, ';')}"
            )
        first = shown(self._name(0) or self._nodes[0][0])
        swap = "--swap exchanges the sides"
        marks = "".join(
            f"; {self.source.offer(buyers=rule)} picks one by its mark"
            for rule in self._marks(ends)[:1]
        )
        self.source.note(f"took the side of {first} as the buyers ({swap}{marks})")
        return is_buyer

    def _asked(self, rule: str, ends: "array[int]") -> list[bool]:
        nodes = range(len(self._nodes))
        if rule.lower() == "first":
            return self._colours(ends)[0]
        if rule.lower() == "sources":
            sources = set(ends[::2])
            return [node in sources for node in nodes]
        if rule.isdigit():
            count = whole(rule, 0, "--buyers")
            if count > len(nodes):
                raise InputError(f"--buyers {count} is more than its {len(nodes):,} nodes")
            return [node < count for node in nodes]
        key, equals, value = (part.strip().lower() for part in rule.partition("="))
        value = _TRUTH.get(value, value)
        is_buyer = [_TRUTH.get(found, found) == value for found in self._values(key)]
        if not equals or not any(is_buyer):
            raise InputError(f"no node matches {rule!r}{self._fix(ends, ';')}")
        return is_buyer

    def _marks(self, ends: "array[int]") -> list[str]:
        """The rules ATTRIBUTE=VALUE that split every edge."""
        keys = dict.fromkeys(key for _, _, attributes in self._nodes[:100] for key in attributes)
        rules = []
        for key in [key for key in keys if not re.fullmatch("id|label|name|.*=.*", key)][:30]:
            values = self._values(key)
            sides = list(dict.fromkeys(values))
            if len(sides) == 2 and _splits([value == sides[0] for value in values], ends):
                rules += [f"{key}={side}" for side in sides if side]
        return rules

    def _fix(self, ends: "array[int]", joint: str = ", or") -> str:
        """The values of `--buyers` that work."""
        rules = self._marks(ends)[:4]
        for rule in () if rules else ("sources", "first"):
            with suppress(InputError):
                rules += [rule] if _splits(self._asked(rule, ends), ends) else []
        words = {
            "sources": " for the edges' first ends",
            "first": " for each part's first node's side",
        }
        listed = " or ".join(self.source.offer(buyers=rule) + words.get(rule, "") for rule in rules)
        return f"{joint} give {listed}" if rules else "; as it stands, it is not bipartite"

    def _colours(self, ends: "array[int]") -> tuple[list[bool], int]:
        """Each part's first node is a buyer. Also gives the number of parts."""
        touching: dict[int, list[int]] = {}
        for end, node in enumerate(ends):
            touching.setdefault(node, []).append(end)
        colours: list[bool | None] = [None] * len(self._nodes)
        parts = 0
        for root in range(len(colours)):
            if colours[root] is not None:
                continue
            parts += 1
            colours[root] = True
            queue = [root]
            for node in queue:
                for end in touching.get(node, ()):
                    other = ends[end ^ 1]
                    if colours[other] is None:
                        colours[other] = not colours[node]
                        queue.append(other)
                    elif colours[other] == colours[node]:
                        raise self._bad(end // 2, "closes an odd cycle, so it is not bipartite")
        return [bool(colour) for colour in colours], parts


def lowered(fields: dict[str, Any]) -> dict[str, Any]:
    """With its keys in lower case. It is copied only if that changes any."""
    if all(key == key.lower() for key in fields):
        return fields
    return {key.lower(): value for key, value in fields.items()}


def _splits(is_buyer: list[bool], ends: "array[int]") -> bool:
    return all(is_buyer[a] != is_buyer[b] for a, b in zip(ends[::2], ends[1::2], strict=True))
