"""Draws a small game: buyers on the left in order σ, items on the right in order π."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

from game.display.matplotlib_setup import IMAGE_KINDS, PLAIN_TEXT, image, new_axes, own_style
from game.errors import InputError
from game.files.io.atomic_write import write_whole
from game.graph import Graph
from game.inputs.graph_like import GraphLike, as_graph
from game.market.copies import to_pi
from game.orders import to_labels, to_order
from game.play.greedy import greedy
from game.wording import printable, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Order = Iterable[object] | None

MOST_A_SIDE = 100
_LONGEST_LABEL = 40
_BUYER, _ITEM, _GREY = "#0072B2", "#D55E00", "#BBBBBB"


@runtime_checkable
class _Result(Protocol):
    @property
    def graph(self) -> Graph: ...
    @property
    def pi(self) -> tuple[str, ...]: ...


def draw_game(
    graph: GraphLike | _Result,
    pi: Order = None,
    sigma: Order = None,
    *,
    ax: "Axes | None" = None,
    title: str | None = None,
) -> "Axes":
    """Draw a graph of up to 100 a side with matplotlib, and the greedy matching if σ is given.

    Parameters:
        graph: A graph, or a result of `solve`, `order` or `optimal`, which brings its own orders.
        pi: The order in which the items stand. By default it is the graph's own.
        sigma: The order in which the buyers stand. With it, the greedy matching is bold, and what
            that leaves out is grey.
        ax: The axes to draw on. By default a new figure is made.
        title: The title. By default it says how many items were sold, if σ is given.

    Returns:
        The axes.

    Raises:
        InputError: The graph is too large, or an order does not list its side exactly once.

    >>> from matplotlib.figure import Figure
    >>> axes = draw_game("figure1", pi=[3, 2, 1], sigma=[1, 3, 2], ax=Figure().subplots())
    >>> axes.get_title()
    '2 of 3 sold'
    """
    if isinstance(graph, _Result) and isinstance(graph.graph, Graph):
        pi = graph.pi if pi is None else pi
        sigma = getattr(graph, "sigma", None) if sigma is None else sigma
        graph = graph.graph
    graph = as_graph(graph)
    _check_size(graph)
    items, buyers = graph.items, graph.buyers
    if pi is not None:
        items = to_labels(to_pi(graph, pi), items)
    if sigma is not None:
        buyers = to_labels(to_order(sigma, buyers, "σ", "buyer"), buyers)
    matching = None if sigma is None else greedy(graph, items, buyers)
    axes = ax or new_axes(_size(graph))
    left, right = ({label: -row for row, label in enumerate(side)} for side in (buyers, items))
    _edges(axes, graph.edges(), left, right, colors="0.7", linewidths=0.7)
    if matching is None:
        _side(axes, 0, "buyers", left, set(buyers))
        _side(axes, 1, "items" if pi is None else "items, by π", right, set(items))
    else:
        _edges(axes, matching.items(), left, right, colors="black", linewidths=2.4)
        _side(axes, 0, "buyers, by σ", left, set(matching))
        _side(axes, 1, "items, by π", right, set(matching.values()))
        title = title or f"{len(matching)} of {graph.max_matching} sold"
    axes.set(xlim=(-0.1, 1.1), ylim=(0.5 - _rows(graph), 1.3))
    axes.set_title(printable(title or ""), **PLAIN_TEXT)
    axes.axis("off")
    return axes


def check_drawable(graph: Graph, path: str | os.PathLike[str]) -> None:
    if _kind(path) not in IMAGE_KINDS:
        raise InputError(f"cannot draw to {os.fspath(path)!r}; end the name in .svg, .png or .pdf")
    _check_size(graph)


def write_picture(
    graph: Graph, path: str | os.PathLike[str], pi: Order, sigma: Order, title: str | None = None
) -> None:
    check_drawable(graph, path)
    write_whole(path, picture(graph, _kind(path), pi, sigma, title))


def picture(graph: Graph, kind: str, pi: Order, sigma: Order, title: str | None = None) -> bytes:
    with own_style({"svg.fonttype": "none"}):
        from matplotlib.figure import Figure

        figure = Figure(figsize=_size(graph))
        draw_game(graph, pi, sigma, ax=figure.subplots(), title=title)
        return image(figure, kind, dpi=110, bbox_inches="tight")


def _kind(path: str | os.PathLike[str]) -> str:
    return Path(path).suffix[1:].lower()


def _rows(graph: Graph) -> int:
    return max(len(graph.buyers), len(graph.items), 1)


def _size(graph: Graph) -> tuple[float, float]:
    return 3 + min(3, _rows(graph) / 15), 0.8 + 0.3 * _rows(graph)


def _check_size(graph: Graph) -> None:
    if _rows(graph) > MOST_A_SIDE:
        raise InputError(f"a drawing holds at most {MOST_A_SIDE} a side, not {_rows(graph):,}")


def _edges(
    axes: "Axes",
    edges: Iterable[tuple[str, str]],
    left: dict[str, int],
    right: dict[str, int],
    **look: Any,
) -> None:
    from matplotlib.collections import LineCollection

    lines = [((0, left[buyer]), (1, right[item])) for buyer, item in edges]
    axes.add_collection(LineCollection(lines, zorder=1, **look))


def _side(axes: "Axes", x: int, heading: str, heights: dict[str, int], coloured: set[str]) -> None:
    colour, text_x, alignment = (_ITEM, 1.08, "left") if x else (_BUYER, -0.08, "right")
    axes.text(x, 0.7, heading, ha="center", color=colour, weight="bold", **PLAIN_TEXT)
    for label, y in heights.items():
        dot, ink = (colour, "black") if label in coloured else (_GREY, "0.5")
        axes.plot(x, y, "o", ms=10, color=dot)
        text = printable(short(label, _LONGEST_LABEL))
        axes.text(text_x, y, text, ha=alignment, va="center", color=ink, **PLAIN_TEXT)
