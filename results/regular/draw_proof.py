"""Draws proof.png: the proof for `subsets:k=1` on the complete graph, a panel for each step."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from game.display.matplotlib_setup import image, own_style
from game.families.registry import generate
from game.files.io.atomic_write import write_whole
from game.graph import Graph
from game.orders import to_order
from solvers import order
from solvers.min_player.latest_copy import Removal, removals

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The fill, the ink and the meaning of an item's box.
_FREE = "white", "black", "still free"
_GIVEN = "#0072B2", "white", "given in this step"
_GIVEN_BEFORE = "#C6DDEC", "black", "given before"
_DEAD = "#D55E00", "white", "never sold"


def draw_proof(c: int, path: str | os.PathLike[str]) -> None:
    """Write a PNG of the adversary's steps against a random π."""
    graph = generate("subsets", k=1, c=c)
    pi = to_order(order(graph, "random").pi, graph.items, "π", "item")
    steps = list(removals(graph, pi))
    with own_style({"font.size": 9}):
        from matplotlib.figure import Figure
        from matplotlib.patches import Patch

        figure = Figure(figsize=(3.6 * c, 4.2), layout="constrained")
        for done, panel in enumerate(figure.subplots(1, c, squeeze=False).flat, 1):
            _panel(panel, graph, pi.tolist(), steps[:done])
        keys = [
            Patch(facecolor=fill, edgecolor="0.4", label=meaning)
            for fill, _, meaning in (_FREE, _GIVEN, _GIVEN_BEFORE, _DEAD)
        ]
        title = "Edges are buyers. Boxes are items, numbered by their place in π."
        figure.legend(handles=keys, loc="outside lower center", ncols=4, title=title, frameon=False)
        write_whole(path, image(figure, "png", dpi=110, bbox_inches="tight"))


def _panel(panel: "Axes", graph: Graph, pi: list[int], steps: Sequence[Removal]) -> None:
    points = int(graph.wants.degrees()[0]) + 1
    angles = 2 * np.pi * np.arange(points) / points
    places = np.column_stack((np.sin(angles), np.cos(angles)))
    looks = {item: _GIVEN_BEFORE for step in steps for item in step.given.values()}
    looks |= dict.fromkeys(steps[-1].given.values(), _GIVEN)
    looks |= {item: _DEAD for step in steps for item in step.dead}
    for buyer, wanted in enumerate(graph.wants.lists()):
        served = any(buyer in step.given for step in steps)
        colour, width = (_GIVEN_BEFORE[0], 2.5) if served else ("0.6", 0.5)
        if buyer in steps[-1].given:
            colour = _GIVEN[0]
        panel.plot(*places[wanted[:2]].T, color=colour, linewidth=width, zorder=width)
    removed = [step.dead[0] % points for step in steps]
    for point, place in enumerate(places):
        panel.plot(*place, "o", color=_DEAD[0] if point in removed else "0.2", zorder=3)
        for copy, item in enumerate(item for item in pi if item % points == point):
            fill, ink, _ = looks.get(item, _FREE)
            box = {"boxstyle": "square,pad=0.25", "facecolor": fill, "edgecolor": "0.4"}
            x, y = place * (1.25 + 0.29 * copy)
            text = f"{pi.index(item) + 1:2}"
            panel.text(
                x, y, text, color=ink, bbox=box, ha="center", va="center", family="monospace"
            )
    reach = 1.15 + 0.29 * (points // 2)
    panel.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    panel.set_title(f"Step {len(steps)}: kill {len(steps[-1].dead)}")
    panel.axis("off")


if __name__ == "__main__":
    draw_proof(3, "proof.png")
