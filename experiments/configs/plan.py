"""Reads and checks a TOML config, and lists the tasks that it asks for."""

import math
import os
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from experiments.claims.registry import CLAIMS, claim_task
from experiments.configs.graphs import read_graphs
from experiments.configs.grid import TOP_KEYS, Grid
from experiments.configs.shipped import find_config
from experiments.configs.toml_table import TomlTable, checked
from experiments.running.games import game_task
from experiments.running.tasks import Task
from game.errors import InputError, placed
from game.extension.plugins import Plugin, loaded
from game.extension.registry import spec_text
from game.families.registry import generate
from game.files.io.text import read_text
from solvers.max_player.parameters import check_ranges, self_contained
from solvers.max_player.strategies import STRATEGIES
from solvers.min_player.adversary import check_solver
from solvers.runtime.budget import Budget

VERSION = 1
# These defaults are part of stored task ids. Any other parameter counts only when it is changed,
# so that giving a strategy a new one reruns nothing.
_STORED_DEFAULTS = {"iterative": {"rounds"}, "search": {"patience"}, "hamiltonian": {"cycle"}}


class Entry(NamedTuple):
    """A task, and the names under which the report shows it."""

    task: Task
    labels: dict[str, str]


@dataclass(frozen=True)
class Config:
    name: str
    text: str
    threads: int
    entries: list[Entry]


class _Strategy(NamedTuple):
    name: str
    arguments: dict[str, Any]
    repeats: int


def read_config(
    source: str | os.PathLike[str], plugins: Iterable[str | os.PathLike[str]] = ()
) -> Config:
    """Check a config and build its graphs. `InputError` names the place of the first fault."""
    path = find_config(source)
    text = read_text(path)
    try:
        top = TomlTable(tomllib.loads(text), os.fspath(source), text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{os.fspath(source)} is not valid TOML: {error}") from None
    if (version := top.get("version", int, VERSION)) != VERSION:
        with top.at("version"):
            raise InputError(f"this is config version {version}, not {VERSION}; upgrade maxmin")
    top.allow(TOP_KEYS)
    settings = _settings(top)
    plugins = [plugins] if isinstance(plugins, str | os.PathLike) else plugins
    with loaded([*_plugins(top, path.parent), *map(Plugin.read, plugins)]):
        entries = [*_claims(top), *_games(top, path.parent, settings)]
    if not entries:
        with top.at():
            raise InputError("nothing to run; list graphs and strategies, as the config quick does")
    return Config(path.stem, text, settings["threads"], entries)


def _settings(top: TomlTable) -> dict[str, Any]:
    time_limit = top.get("time_limit", float, 60.0, least=0)
    solver, threads = top.get("solver", str, "auto").lower(), top.get("threads", int, 1)
    with top.at("solver"):
        check_solver(solver, generate("cycle"))
    with top.at("threads"):
        Budget.start(threads=threads)
    return {
        "solver": solver,
        "time_limit": time_limit if math.isfinite(time_limit) else None,
        "threads": threads,
        "certificate": top.get("certificates", bool, False),
    }


def _plugins(top: TomlTable, folder: Path) -> list[Plugin]:
    names = top.listed("plugins")
    with top.at("plugins"):
        paths = (Path(checked("a plugin", name, str)).expanduser() for name in names)
        return [Plugin.read(folder / path) for path in paths]


def _claims(top: TomlTable) -> Iterator[Entry]:
    found = {}
    for table in top.entries("claims", "name"):
        grid = Grid(table, "name", CLAIMS)
        for arguments, changed in grid:
            label = spec_text(grid.name, changed)
            with table.at():
                found[label] = Entry(claim_task(grid.name, arguments), {"claim": label})
    yield from found.values()


def _games(top: TomlTable, folder: Path, settings: Mapping[str, Any]) -> Iterator[Entry]:
    strategies: dict[str, _Strategy] = {}
    for label, strategy in _strategies(top):
        strategies[label] = max(strategies.get(label, strategy), strategy, key=lambda s: s.repeats)
    if bool(strategies) != ("graphs" in top.values):
        example = 'graphs = ["fano"]' if strategies else 'strategies = ["paper"]'
        with top.at():
            raise InputError(f"games need graphs and strategies; add, at the top, {example}")
    games_each = sum(strategy.repeats for strategy in strategies.values())
    for (group, name), graph in read_graphs(top, folder, games_each, settings["solver"]).items():
        for label, strategy in strategies.items():
            with top.at("strategies"):
                try:
                    arguments = self_contained(strategy.name, strategy.arguments, graph, folder)
                except InputError as error:
                    raise placed(error, f"on {name}") from None
            for repeat in range(1, strategy.repeats + 1):
                task = game_task(graph, strategy.name, arguments, repeat, settings)
                yield Entry(task, {"group": group, "graph": name, "strategy": label})


def _strategies(top: TomlTable) -> Iterator[tuple[str, _Strategy]]:
    repeats = top.get("repeats", int, 1, least=1)
    for table in top.entries("strategies", "name"):
        grid = Grid(table, "name", STRATEGIES, ("repeats",))
        for arguments, changed in grid:
            if not STRATEGIES.plugin(grid.name):
                with table.at():
                    check_ranges(grid.name, arguments)
            # Writing a default down must not make a new task. A plugin's source holds its own.
            stored = {*changed, *_STORED_DEFAULTS.get(grid.name, ())}
            arguments = {key: value for key, value in arguments.items() if key in stored}
            strategy = _Strategy(grid.name, arguments, table.get("repeats", int, repeats, least=1))
            yield spec_text(grid.name, changed), strategy
