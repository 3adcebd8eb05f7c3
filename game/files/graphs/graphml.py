"""GraphML."""

from game.files.graphs.network import Network
from game.files.graphs.xml_document import Document, Element
from game.files.io.input_file import LineError, Source
from game.files.io.text import escaped, unescaped
from game.graph import Graph


def read(
    source: Source,
    *,
    index: int | None = None,
    buyers: str | int | None = None,
    values: str | None = None,
) -> Graph:
    """GraphML: the buyers are the nodes whose `bipartite` or `type` is 0 or false."""
    return _GraphML(source, values).graph(index, buyers)


class _GraphML(Document):
    root = "graphml"

    def start(self, element: Element) -> Element:
        tag, attributes, line = element
        parent = self.open[-1].tag if self.open else None
        if parent not in (None, "graphml", "graph", "node", "edge", "key"):
            return element._replace(tag=f"inner {tag}")
        if tag in ("hyperedge", "locator") or (tag == "graph" and parent != "graphml"):
            raise LineError(line, "nested graphs, linked graphs and hyperedges are not read")
        if tag == "graph":
            self.networks.append(Network(self.source, self.value_attribute))
            self.networks[-1].directed = attributes.get("edgedefault", "").lower() == "directed"
        elif tag in ("node", "edge"):
            needed = ("id",) if tag == "node" else ("source", "target")
            if parent != "graph" or not all(key in attributes for key in needed):
                raise LineError(line, f"<{tag}> must be in <graph> and have {' and '.join(needed)}")
            self.values = {}
        elif tag == "key":
            key = attributes.get("id", "")
            for names in self.names.values():  # Nodes and edges share the keys' ids.
                names[key] = attributes.get("attr.name", key)
        return element

    def end(self, element: Element, text: str) -> None:
        tag, attributes, _ = element
        if text and self.open:
            parent, outer, _ = self.open[-1]
            if tag == "data" and parent in ("node", "edge"):
                key = attributes.get("key", "")
                self.values[self.names[parent].get(key, key)] = unescaped(text)
            elif tag == "inner nodelabel":  # yEd keeps the label inside its drawing data.
                self.values.setdefault("label", text)
            elif tag == "default" and parent == "key":
                for kind, defaults in self.defaults.items():
                    if outer.get("for") in (kind, "all", None):
                        defaults[self.names[kind][outer.get("id", "")]] = text


def write(graph: Graph) -> str:
    from html import escape

    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '  <key id="bipartite" for="node" attr.name="bipartite" attr.type="int"/>',
        '  <key id="label" for="node" attr.name="label" attr.type="string"/>',
        '  <graph edgedefault="undirected">',
    ]
    for side, (letter, labels) in enumerate((("b", graph.buyers), ("i", graph.items))):
        lines.extend(
            f'    <node id="{letter}{number}"><data key="bipartite">{side}</data>'
            f'<data key="label">{escape(escaped(label), quote=False)}</data></node>'
            for number, label in enumerate(labels, 1)
        )
    for buyer, wanted in enumerate(graph.wants.lists(), 1):
        lines.extend(f'    <edge source="b{buyer}" target="i{item + 1}"/>' for item in wanted)
    return "\n".join([*lines, "  </graph>", "</graphml>", ""])
