"""Checks a config, and lists the tasks that it asks for."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from experiments.claims.registry import CLAIMS, claim_task
from experiments.configs.graphs import Source, read_graphs
from experiments.configs.grid import TOP_KEYS, Grid, Setting
from experiments.configs.opening import ConfigLike, open_config
from experiments.configs.replay import Words, named
from experiments.configs.toml_table import TomlTable, checked
from experiments.running.games import game_task
from experiments.running.tasks import Task
from game.errors import InputError, placed
from game.extension.plugins import Plugin, loaded
from game.extension.registry import spec_text
from game.families.registry import generate
from solvers.max_player.parameters import check_ranges, item_orders, self_contained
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
    """`words` is by "graph" or "strategy", and name. `aliases` leads from a spec to its label."""

    name: str
    text: str
    threads: int
    entries: list[Entry]
    words: dict[str, dict[str, Words]]
    aliases: dict[str, str]


class _Strategy(NamedTuple):
    name: str
    setting: Setting
    written: set[str]
    repeats: int

    @property
    def spec(self) -> str:
        """Its shortest name."""
        return spec_text(self.name, self.setting.changed)

    @property
    def stored(self) -> dict[str, Any]:
        """Writing a default down must not make a new task. A plugin's source holds its own."""
        keys = {*self.setting.changed, *_STORED_DEFAULTS.get(self.name, ())}
        return {key: value for key, value in self.setting.arguments.items() if key in keys}

    @property
    def words(self) -> Words:
        names_file = item_orders(self.name, self.setting.changed)
        return None if names_file else named(STRATEGIES, self.name, self.setting.changed)


def read_config(source: ConfigLike, plugins: Iterable[str | os.PathLike[str]] = ()) -> Config:
    """Check a config and build its graphs. `InputError` names the place of the first fault."""
    name, folder, top = open_config(source)
    if (version := top.get("version", int, VERSION)) != VERSION:
        with top.at("version"):
            raise InputError(f"this is config version {version}, not {VERSION}; upgrade maxmin")
    top.allow(TOP_KEYS)
    settings = _settings(top)
    plugins = [plugins] if isinstance(plugins, str | os.PathLike) else plugins
    with loaded([*_plugins(top, folder), *map(Plugin.read, plugins)]):
        claims, strategies = list(_claims(top)), _strategies(top)
        graphs = _graphs(top, folder, strategies, settings["solver"])
        entries = [*claims, *_games(top, folder, graphs, strategies, settings)]
        words = {
            "graph": {graph: found.words for (_, graph), found in graphs.items()},
            "strategy": {label: strategy.words for label, strategy in strategies.items()},
        }
    if not entries:
        with top.at():
            raise InputError("nothing to run; list graphs and strategies, as the config quick does")
    aliases = {own.spec: label for label, own in strategies.items() if own.spec != label}
    return Config(name, top.text, settings["threads"], entries, words, aliases)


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


def _graphs(
    top: TomlTable, folder: Path, strategies: Mapping[str, _Strategy], solver: str
) -> dict[tuple[str, str], Source]:
    if bool(strategies) != ("graphs" in top.values):
        example = 'graphs = ["fano"]' if strategies else 'strategies = ["paper"]'
        with top.at():
            raise InputError(f"games need graphs and strategies; add, at the top, {example}")
    games_each = sum(strategy.repeats for strategy in strategies.values())
    return read_graphs(top, folder, games_each, solver)


def _games(
    top: TomlTable,
    folder: Path,
    graphs: Mapping[tuple[str, str], Source],
    strategies: Mapping[str, _Strategy],
    settings: Mapping[str, Any],
) -> Iterator[Entry]:
    for (group, name), (graph, _) in graphs.items():
        for label, strategy in strategies.items():
            with top.at("strategies"):
                try:
                    arguments = self_contained(strategy.name, strategy.stored, graph, folder)
                except InputError as error:
                    raise placed(error, f"on {name}") from None
            for repeat in range(1, strategy.repeats + 1):
                task = game_task(graph, strategy.name, arguments, repeat, settings)
                yield Entry(task, {"group": group, "graph": name, "strategy": label})


def _strategies(top: TomlTable) -> dict[str, _Strategy]:
    """By label, which shows the changed parameters, and a swept one at its default too."""
    listed = list(_listed_strategies(top))
    values: dict[tuple[str, str], set[str]] = {}
    for strategy in listed:
        for key, value in strategy.setting.arguments.items():
            values.setdefault((strategy.name, key), set()).add(repr(value))
    merged: dict[str, _Strategy] = {}
    for strategy in listed:
        same = merged.get(strategy.spec, strategy)
        repeats, written = max(same.repeats, strategy.repeats), same.written | strategy.written
        merged[strategy.spec] = strategy._replace(repeats=repeats, written=written)
    labelled = {}
    for strategy in merged.values():
        arguments, changed = strategy.setting
        swept = {key for key in strategy.written if len(values[strategy.name, key]) > 1}
        shown = {key: value for key, value in arguments.items() if key in changed or key in swept}
        labelled[spec_text(strategy.name, shown)] = strategy
    return labelled


def _listed_strategies(top: TomlTable) -> Iterator[_Strategy]:
    repeats = top.get("repeats", int, 1, least=1)
    for table in top.entries("strategies", "name"):
        grid = Grid(table, "name", STRATEGIES, ("repeats",))
        for setting in grid:
            if not STRATEGIES.plugin(grid.name):
                with table.at():
                    check_ranges(grid.name, setting.arguments)
            own_repeats = table.get("repeats", int, repeats, least=1)
            yield _Strategy(grid.name, setting, grid.written, own_repeats)
