"""What the game is: graphs, the greedy matching, families and file formats."""

from typing import TYPE_CHECKING

from game.errors import InputError
from game.extension.lazy import on_first_use
from game.families.registry import family, generate
from game.graph import Graph
from game.play.greedy import greedy
from game.play.posted_prices import offer_adaptively, offer_blindfolded, price_list, shop
from game.play.stable import blocking_pairs, stable_matching

if TYPE_CHECKING:
    from game.display.picture import draw_game
    from game.files.dispatch import read_graph
    from game.files.values import read_valuations
    from game.formats import write_graph
    from game.inputs.copies import with_copies
    from game.market.valuations import Valuations

__all__ = [
    "Graph",
    "InputError",
    "Valuations",
    "blocking_pairs",
    "draw_game",
    "family",
    "generate",
    "greedy",
    "offer_adaptively",
    "offer_blindfolded",
    "price_list",
    "read_graph",
    "read_valuations",
    "shop",
    "stable_matching",
    "with_copies",
    "write_graph",
]

_MODULES = {
    "draw_game": "display.picture",
    "read_graph": "files.dispatch",
    "write_graph": "formats",
    "Valuations": "market.valuations",
    "read_valuations": "files.values",
    "with_copies": "inputs.copies",
}
__getattr__, __dir__ = on_first_use(__name__, _MODULES)


def _graph_html(graph: Graph) -> str:
    from game.display.notebook import graph_html

    return graph_html(graph)


# Jupyter looks for this method. It is added here, so that `Graph` needs to know of no picture.
Graph._repr_html_ = _graph_html  # type: ignore[attr-defined]
