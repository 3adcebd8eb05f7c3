"""The command that plays a stored game again."""

import csv
import io
import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from experiments.report.statistics import Game
from experiments.running.store import Folder
from game.errors import InputError
from game.families.registry import FAMILIES
from game.wording import command_line

# By "graph" or "strategy", and then by name: the words that stand for it in a command.
Arguments = Mapping[str, Mapping[str, list[str] | None]]

# A strategy that took more than this part of the time limit may choose otherwise on another day.
_QUICK_PART = 0.05
_LONGEST_ORDER = 10_000


def located(stored: Mapping[str, Any], folder: Folder) -> Arguments:
    """The stored words, with each path from the working folder instead of the run's."""

    def word(part: str | dict[str, str]) -> str:
        if isinstance(part, str):
            return part
        path = Path(folder, part["path"]).resolve()
        is_absolute = Path(folder, part["path"]).is_absolute()
        return str(path) if is_absolute else os.path.relpath(path)

    return {
        kind: {name: parts and [*map(word, parts)] for name, parts in names.items()}
        for kind, names in stored.items()
    }


def replay_command(game: Game, strategy: str, arguments: Arguments) -> str | None:
    """`strategy` is the run's name for it. None if no command can name the graph."""
    graph = arguments.get("graph", {}).get(game["graph"], _as_family(game["graph"]))
    if graph is None:
        return None
    pi, order = arguments.get("strategy", {}).get(strategy), _typed(game["pi"])
    if (pi is None or not _is_repeatable(game)) and len(order) <= _LONGEST_ORDER:
        pi = [order]
    if pi is None:
        return None
    if pi[1:] == graph[1:3]:  # One plugin holds both.
        pi = pi[:1]
    limit = math.inf if game["time_limit"] is None else game["time_limit"]
    words = ["maxmin", "solve", *graph, "--pi", *pi, "--seed", game["seed"]]
    words += [] if game["solver"] == "auto" else ["--solver", game["solver"]]
    words += ["--time-limit", f"{limit:g}", "--threads", game["threads"]]
    return command_line(words)


def _as_family(name: str) -> list[str] | None:
    """For a store that holds no words. A family's graph is named as a command names it."""
    try:
        FAMILIES.parse(name)
    except InputError:
        return None
    return [name]


def _is_repeatable(game: Game) -> bool:
    """A game without the strategy's time is of an earlier release, whose strategy may differ."""
    seconds, limit = game["strategy_seconds"], game["time_limit"]
    if seconds is None or game["threads"] > 1:
        return False
    return bool(limit is None or seconds <= _QUICK_PART * limit)


def _typed(labels: list[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(labels)
    return line.getvalue()
