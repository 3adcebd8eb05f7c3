"""The part of a run that a report or a figure shows, in the user's order and under their names."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Protocol

from experiments.report.statistics import Game, Span, best_ratios, split
from game.errors import InputError, unknown_name
from game.wording import printable

# Names to keep, in order, or a dict from each to the name to show. None keeps all.
Pick = Iterable[str] | Mapping[str, str] | None


class _Run(Protocol):
    @property
    def games(self) -> list[Game]: ...
    @property
    def claims(self) -> list[dict[str, Any]]: ...


class Selection(NamedTuple):
    """`strategies` maps each name shown to the name in the run, among `all_strategies`.

    `best` bounds the best π's ratio by fingerprint, from every game of the run.
    """

    games: list[Game]
    claims: list[dict[str, Any]]
    strategies: dict[str, str]
    all_strategies: list[str]
    best: dict[str, Span]


def select(results: _Run, strategies: Pick = None, groups: Pick = None) -> Selection:
    shown_strategy = _names(results, "strategy", strategies)
    shown_group = _names(results, "group", groups)
    games = [
        game | {"strategy": shown_strategy[game["strategy"]], "group": shown_group[game["group"]]}
        for game in results.games
        if game["strategy"] in shown_strategy and game["group"] in shown_group
    ]
    for column, shown, pick in (
        ("strategy", shown_strategy, strategies),
        ("group", shown_group, groups),
    ):
        if pick is not None:
            parts = split(games, column)
            games = [game for name in shown.values() for game in parts.get(name, [])]
    return Selection(
        games=games,
        claims=results.claims,
        strategies={shown: name for name, shown in shown_strategy.items()},
        all_strategies=list(split(results.games, "strategy")),
        best=best_ratios(results.games),
    )


def _names(results: _Run, column: str, pick: Pick) -> dict[str, str]:
    """From the run's names to those shown, in which no control character is left."""
    known = list(split(results.games, column))
    listed = known if pick is None else [pick] if isinstance(pick, str) else pick
    pairs = listed.items() if isinstance(listed, Mapping) else ((name, name) for name in listed)
    names = {name: printable(shown) for name, shown in pairs}
    for name, shown in names.items():
        if name not in known:
            raise unknown_name(column, name, known)
        if pick is not None and list(names.values()).count(shown) > 1:
            raise InputError(f"{shown!r} would stand for more than one {column}; rename them apart")
    return names
