"""GEXF, as Gephi and networkx write it."""

from game.files.graphs.network import Network
from game.files.graphs.xml_document import Document, Element
from game.files.io.input_file import LineError, Source
from game.graph import Graph


def read(source: Source, *, buyers: str | int | None = None, values: str | None = None) -> Graph:
    """GEXF: the buyers are the nodes whose `bipartite` or `type` is 0 or false."""
    return _Gexf(source, values).graph(None, buyers)


class _Gexf(Document):
    root = "gexf"

    def start(self, element: Element) -> Element:
        tag, attributes, line = element
        path = [parent.tag for parent in self.open]
        if tag == "graph":
            self.networks.append(Network(self.source, self.value_attribute))
            self.networks[-1].default_weight = "1"  # The standard's, which Gephi leaves out.
            self.networks[-1].directed = attributes.get("defaultedgetype", "").lower() == "directed"
            if attributes.get("mode") == "dynamic":
                self.source.note("the graph is dynamic, and the edges of all times are kept")
        elif tag in ("node", "edge"):
            needed = ("id",) if tag == "node" else ("source", "target")
            if "node" in path:
                raise LineError(line, "nested nodes are not read")
            if "graph" not in path or not all(key in attributes for key in needed):
                raise LineError(line, f"<{tag}> must be in <graph> and have {' and '.join(needed)}")
            own = "label" if tag == "node" else "weight"
            self.values = {own: attributes[own]} if attributes.get(own) else {}
        elif tag == "attribute" and (kind := _class_of(self.open[-1])) in self.names:
            key = attributes.get("id", "")
            self.names[kind][key] = attributes.get("title", key)
        elif tag == "attvalue" and ("node" in path or "edge" in path):
            key = attributes.get("for", attributes.get("id", ""))  # GEXF 1.0 says id.
            names = self.names["node" if "node" in path else "edge"]
            self.values.setdefault(names.get(key, key), attributes.get("value", ""))
        return element

    def end(self, element: Element, text: str) -> None:
        if (
            element.tag == "default"
            and len(self.open) > 1
            and (kind := _class_of(self.open[-2])) in self.names
        ):
            key = self.open[-1].attributes.get("id", "")
            self.defaults[kind][self.names[kind].get(key, "")] = text


def _class_of(group: Element) -> str:
    return group.attributes.get("class", "").lower()
