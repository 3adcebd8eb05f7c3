"""Finds the parameters that a run sweeps, from the names of its strategies and graphs."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from experiments.report.selection import Selection
from experiments.report.statistics import Game, played, split
from game.extension.registry import spec_text, written_arguments

# Games by the value of the parameter.
Points = dict[float, list[Game]]


class Curve(NamedTuple):
    """It has the colour of `strategy`, which is a name as shown."""

    label: str
    strategy: str
    points: Points


class Sweep(NamedTuple):
    """One panel. `level` has the baseline's games, if the parameter does not bear on them."""

    title: str
    curves: list[Curve]
    level: list[Game]


def sweeps(selection: Selection) -> dict[str, list[Sweep]]:
    """By the name of each parameter that takes several numbers."""
    found: dict[str, list[Sweep]] = {}
    for key, sweep in (*_of_strategies(selection), *_of_families(selection.games)):
        if any(played(games) for curve in sweep.curves for games in curve.points.values()):
            found.setdefault(key, []).append(sweep)
    return found


def _of_strategies(selection: Selection) -> Iterator[tuple[str, Sweep]]:
    """A panel for each group, with a curve for each setting of the other parameters."""
    for group, members in split(selection.games, "group").items():
        parts = split(members, "strategy")
        named = {selection.strategies[shown]: games for shown, games in parts.items()}
        curves: dict[str, list[Curve]] = {}
        for (key, rest), points in _swept(named).items():
            curves.setdefault(key, []).append(Curve(rest, _games(points)[0]["strategy"], points))
        for key, own in curves.items():
            swept = {game["strategy"] for curve in own for game in _games(curve.points)}
            level = [] if selection.baseline in swept else parts.get(selection.baseline, [])
            yield key, Sweep(group, own, level)


def _of_families(games: list[Game]) -> Iterator[tuple[str, Sweep]]:
    """A panel for each setting of the other parameters, with a curve for each strategy."""
    for (key, rest), points in _swept(split(games, "graph")).items():
        sized = played(_games(points))
        if len(split(sized, "group")) < len(points) and len(split(sized, "items")) > 1:
            continue  # The figure against size shows this one.
        by_value = {value: split(own, "strategy") for value, own in points.items()}
        curves = [
            Curve(name, name, {value: parts.get(name, []) for value, parts in by_value.items()})
            for name in split(sized, "strategy")
        ]
        yield key, Sweep(rest, curves, [])


def _swept(named: dict[str, list[Game]]) -> dict[tuple[str, str], Points]:
    """By a parameter and by the rest of the name, where that leaves several values."""
    found: dict[tuple[str, str], Points] = {}
    for spec, games in named.items():
        name = spec.partition(":")[0]
        if not re.fullmatch(r"[\w-]+", name):  # A file, whose options are no parameters.
            continue
        arguments = {key: text for key, text in written_arguments(spec) if key != "seed"}
        for key, text in arguments.items():
            if key.isidentifier() and (value := _number(text)) is not None:
                rest = spec_text(name, {k: v for k, v in arguments.items() if k != key})
                found.setdefault((key, rest), {}).setdefault(value, []).extend(games)
    return {key: dict(sorted(points.items())) for key, points in found.items() if len(points) > 1}


def _games(points: Points) -> list[Game]:
    return [game for games in points.values() for game in games]


def _number(text: str) -> float | None:
    try:
        return float(text) if math.isfinite(float(text)) else None
    except ValueError:
        return None
