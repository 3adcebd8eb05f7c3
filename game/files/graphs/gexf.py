"""GEXF, as Gephi and networkx write it."""

from game.files.graphs.network import Network
from game.files.graphs.xml_document import Document, Element
from game.files.io.input_file import LineError, Source
from game.graph import Graph


def read(source: Source, *, buyers: str | int | None = None) -> Graph:
    """GEXF: the buyers are the nodes whose `bipartite` or `type` is 0 or false."""
    return _Gexf(source).graph(None, buyers)


class _Gexf(Document):
    root = "gexf"

    def start(self, element: Element) -> Element:
        tag, attributes, line = element
        path = [parent.tag for parent in self.open]
        if tag == "graph":
            self.networks.append(Network(self.source))
            self.networks[-1].directed = attributes.get("defaultedgetype", "").lower() == "directed"
            if attributes.get("mode") == "dynamic":
                self.source.note("the graph is dynamic, and the edges of all times are kept")
        elif tag in ("node", "edge"):
            needed = ("id",) if tag == "node" else ("source", "target")
            if "node" in path:
                raise LineError(line, "nested nodes are not read")
            if "graph" not in path or not all(key in attributes for key in needed):
                raise LineError(line, f"<{tag}> must be in <graph> and have {' and '.join(needed)}")
            self.values = {"label": attributes["label"]} if attributes.get("label") else {}
        elif tag == "attribute" and self.open[-1].attributes.get("class", "").lower() == "node":
            key = attributes.get("id", "")
            self.names[key] = attributes.get("title", key)
        elif tag == "attvalue" and "node" in path:
            key = attributes.get("for", attributes.get("id", ""))  # GEXF 1.0 says id.
            self.values.setdefault(self.names.get(key, key), attributes.get("value", ""))
        return element

    def end(self, element: Element, text: str) -> None:
        tag, attributes, line = element
        if tag == "edge":
            weight = attributes.get("weight", "")
            self.networks[-1].link(attributes["source"], attributes["target"], line, weight)
        elif tag == "node":
            self.networks[-1].node(attributes["id"], line, self.defaults | self.values)
        elif tag == "default" and len(self.open) > 1:
            group, attribute = (parent.attributes for parent in self.open[-2:])
            if group.get("class", "").lower() == "node":
                self.defaults[self.names.get(attribute.get("id", ""), "")] = text
