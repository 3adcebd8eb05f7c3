"""How graphs and results show in Jupyter."""

from base64 import b64encode
from collections.abc import Iterable

from game.display.picture import Order, picture
from game.graph import Graph, describe
from game.wording import table_html

# Past this, a picture is taller than a screen.
_MOST_A_SIDE = 20


def graph_html(graph: Graph) -> str:
    return summary_html([("graph", describe(graph))], graph)


def summary_html(
    fields: Iterable[tuple[str, str]], graph: Graph, pi: Order = None, sigma: Order = None
) -> str:
    """The (name, text) lines, and a picture if the graph is small."""
    if max(len(graph.buyers), len(graph.items)) > _MOST_A_SIDE:
        return table_html(fields)
    svg = b64encode(picture(graph, "svg", pi, sigma)).decode()
    return f'{table_html(fields)}<img alt="The graph" src="data:image/svg+xml;base64,{svg}">'
