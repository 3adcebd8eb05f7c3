"""The graphs of a config. They are counted before they are built."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import psutil

from experiments.configs.graph_files import copies_of, read_files
from experiments.configs.grid import Grid, refuse_top_keys
from experiments.configs.replay import Words, named, with_options
from experiments.configs.toml_table import TomlTable, checked
from experiments.running.tasks import MOST_TASKS, check_count
from game.errors import InputError
from game.extension.registry import spec_text
from game.families.registry import FAMILIES, build
from game.graph import Graph
from game.inputs.copies import with_copies
from solvers.min_player.adversary import check_solver

# What a graph takes in memory, on the low side: two arrays of edges, and a string for each label.
_BYTES_AN_EDGE, _BYTES_A_VERTEX = 8, 60


class Source(NamedTuple):
    graph: Graph
    words: Words


def read_graphs(
    top: TomlTable, folder: Path, games_each: int, solver: str
) -> dict[tuple[str, str], Source]:
    """The graphs by group, which is a panel of the figures, and by name."""
    seeds = _seeds(top)
    tables = list(top.entries("graphs", "family"))
    grids = [_grid(table, folder, seeds) for table in tables]
    with top.at():
        check_count(games_each * sum(len(grid) for grid in grids if grid), "split the config")
    graphs: dict[tuple[str, str], Source] = {}
    for table, grid in zip(tables, grids, strict=True):
        for group, name, source in _drawn(grid, folder) if grid else _read(table, folder):
            graphs[table.get("label", str, group), name] = source
            with table.at():
                check_solver(solver, source.graph)
                check_count(games_each * len(graphs), "split the config")
    return graphs


def _seeds(top: TomlTable) -> Sequence[int]:
    if not isinstance(top.values.get("seeds"), list):
        # One too many is refused just as well, and `len` can count it.
        return range(min(top.get("seeds", int, 1, least=1), MOST_TASKS + 1))
    seeds = top.listed("seeds")
    with top.at("seeds"):
        return [checked("a seed", seed, int, least=0) for seed in seeds]


def _grid(table: TomlTable, folder: Path, seeds: Sequence[int]) -> Grid | None:
    """None for an entry of files."""
    if "family" not in table.values:
        refuse_top_keys(table)
        return None
    written = table.get("family", str)
    if not FAMILIES.find(written) and (folder / written).is_file():
        with table.at("family"):
            raise InputError(
                f"{written!r} is no family; for a file write {{ files = {written!r} }}"
            )
    # A family's own parameter of that name, as `degree-trap` has, comes first.
    name = FAMILIES.find(written)
    own = ("label",) if name and "copies" in FAMILIES.parameters(name) else ("label", "copies")
    return Grid(table, "family", FAMILIES, own, seeds)


def _read(table: TomlTable, folder: Path) -> Iterator[tuple[str, str, Source]]:
    options = {key: table.values[key] for key in sorted(table.values.keys() - {"files", "label"})}
    for name, graph in read_files(table, folder):
        path = folder / name.removesuffix(spec_text("", options))
        words = with_options([path], options | {"copies": copies_of(table, folder)})
        yield "files", name, Source(graph, words)


def _drawn(grid: Grid, folder: Path) -> Iterator[tuple[str, str, Source]]:
    weighed: set[str] = set()
    copies = copies_of(grid.table, folder) if "copies" in grid.own else None
    copied = {} if copies is None else {"copies": grid.table.values["copies"]}
    for arguments, changed in grid:
        unseeded = {key: value for key, value in arguments.items() if key != "seed"}
        with grid.table.at():
            graph = build(grid.name, changed)
            if not weighed and FAMILIES.plugin(grid.name) and graph != build(grid.name, changed):
                raise InputError(
                    f"family {grid.name} gave two different graphs, so no run could be repeated or "
                    "resumed; give it a parameter seed, and draw all random choices from that"
                )
            graph = graph if copies is None else with_copies(graph, copies)
            if (setting := spec_text(grid.name, unseeded)) not in weighed:
                weighed.add(setting)
                _check_memory(graph, grid.draws)
        # A family's first parameter sets its size, which runs along the panel.
        shape = dict(list(unseeded.items())[1:])
        # Without a seed of its own, the family would take the one that is meant for the game.
        seeded = changed | {key: arguments[key] for key in arguments.keys() & {"seed"}}
        words = with_options(named(FAMILIES, grid.name, seeded), {"copies": copies})
        group, name = (spec_text(grid.name, shown | copied) for shown in (shape, arguments))
        yield group, name, Source(graph, words)


def _check_memory(graph: Graph, draws: int) -> None:
    vertices = len(graph.buyers) + len(graph.items)
    needed = (draws - 1) * (_BYTES_AN_EDGE * graph.edge_count + _BYTES_A_VERTEX * vertices)
    if needed > psutil.virtual_memory().available:
        raise InputError(
            f"{draws:,} graphs of this size need {needed / 1e9:,.0f} GB, more than is free; "
            "split the config"
        )
