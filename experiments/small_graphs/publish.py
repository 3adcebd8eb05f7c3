"""The files that a census or a hunt leaves in its folder: graphs, pictures and a table."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from experiments.running.store import Folder
from experiments.small_graphs import graph6
from game.wording import markdown_table


def file_stem(*words: object) -> str:
    """A file name that is safe on every system."""
    text = "-".join(map(str, words)).lower()
    return "".join(char if char.isalnum() else "-" for char in text)


def fraction(value: int, n: int) -> str:
    return f"{value}/{n} = {value / n:.3f}"


def write_table(folder: Folder, lead: str, header: Sequence[str], rows: Iterable[Any]) -> None:
    table = markdown_table([header, ["---"] * len(header), *rows])
    Path(folder, "table.md").write_text(f"{lead}\n\n{table}", encoding="utf-8")


def save_graph(line: str, pi: str | Sequence[str], folder: Folder, stem: str, title: str) -> None:
    """Write a graph as Matrix Market, and draw it with π, or a strategy's, and a worst σ."""
    from game.display.picture import write_picture
    from game.formats import write_graph
    from solvers import solve

    graph = graph6.to_graph(line)
    write_graph(graph, Path(folder, f"{stem}.mtx"))
    solution = solve(graph, pi)
    write_picture(
        graph, Path(folder, f"{stem}.png"), pi=solution.pi, sigma=solution.sigma, title=title
    )


def links(stem: str) -> str:
    return f"[graph]({stem}.mtx), [picture]({stem}.png)"
