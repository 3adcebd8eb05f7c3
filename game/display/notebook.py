"""How graphs and results show in Jupyter."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from html import escape

from game.display.picture import Order, picture
from game.graph import Graph
from game.wording import printable

# Past this, a picture is taller than a screen.
_MOST_A_SIDE = 20
_LEFT = '"text-align: left"'


def table_html(rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        texts = (escape(printable(cell)) for cell in cells)
        return f"<tr>{''.join(f'<{tag} style={_LEFT}>{text}</{tag}>' for text in texts)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table>{line('th', header) if header else ''}{body}</table>"


def summary_html(
    fields: Iterable[tuple[str, str]], graph: Graph, pi: Order = None, sigma: Order = None
) -> str:
    """The (name, text) lines, and a picture if the graph is small."""
    if max(len(graph.buyers), len(graph.items)) > _MOST_A_SIDE:
        return table_html(fields)
    svg = b64encode(picture(graph, "svg", pi, sigma)).decode()
    return f'{table_html(fields)}<img alt="The graph" src="data:image/svg+xml;base64,{svg}">'
