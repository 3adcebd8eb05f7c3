"""XML, streamed through expat so that errors have lines and entities are never expanded."""

from typing import Any, NamedTuple
from xml.parsers import expat

from game.files.graphs.network import Network
from game.files.io.input_file import LineError, Source
from game.graph import Graph
from game.limits import MAX_NESTING


class Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    line: int


class Document:
    """A format's reader fills `networks` in `start` and `end`. `open` holds the parents."""

    root = ""

    def __init__(self, source: Source, value_attribute: str | None) -> None:
        self.source, self.value_attribute = source, value_attribute
        self.networks: list[Network] = []
        self.open: list[Element] = []
        # For nodes and for edges: the declared attributes' names by their ids, and their defaults.
        self.names: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.values: dict[str, str] = {}  # Of the node or edge that is open.
        self._text: list[str] = []
        self._skipped = 0
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._started
        self._parser.EndElementHandler = self._ended
        self._parser.CharacterDataHandler = self._text.append
        self._parser.EntityDeclHandler = self._refuse_entity

    def start(self, element: Element) -> Element:
        """Take in an element that opens. Gives it as its children are to see it."""
        raise NotImplementedError

    def end(self, element: Element, text: str) -> None:
        """Take in an element that closes. A node or an edge is added without this call."""
        raise NotImplementedError

    def graph(self, index: int | None, buyers: str | int | None) -> Graph:
        whole = self.source.text
        text = whole.lstrip()
        self._skipped = whole.count("\n", 0, len(whole) - len(text))
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            cause = f"the XML is malformed or cut short ({expat.ErrorString(error.code)})"
            raise LineError(error.lineno + self._skipped, cause) from None
        return self.source.choose(self.networks, index).split(buyers)

    def _refuse_entity(self, *_: Any) -> None:
        line = self._parser.CurrentLineNumber + self._skipped
        raise LineError(line, "XML entity declarations are not read; write their text out")

    def _started(self, name: str, attributes: dict[str, str]) -> None:
        tag, line = name.rpartition(":")[2].lower(), self._parser.CurrentLineNumber + self._skipped
        self._text.clear()
        if len(self.open) >= MAX_NESTING:
            raise LineError(line, f"the nesting is past the limit of {MAX_NESTING} levels")
        if not self.open and tag != self.root:
            fix = "export it as GraphML or GEXF"
            raise LineError(line, f"the root is <{name}>, not <{self.root}>; {fix}")
        self.open.append(self.start(Element(tag, attributes, line)))

    def _ended(self, _: str) -> None:
        tag, attributes, line = element = self.open.pop()
        if tag == "edge":
            ends = attributes["source"], attributes["target"]
            self.networks[-1].link(*ends, line, self.defaults[tag] | self.values)
        elif tag == "node":
            self.networks[-1].node(attributes["id"], line, self.defaults[tag] | self.values)
        else:
            self.end(element, "".join(self._text).strip())
        self._text.clear()
