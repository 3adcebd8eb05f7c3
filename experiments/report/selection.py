"""The part of a run that a report or a figure shows, in the user's order and under their names."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

from experiments.report.differences import Difference, Differences, differences
from experiments.report.replay import Arguments
from experiments.report.statistics import Game, Span, best_ratios, played, split
from game.errors import InputError, placed, unknown_name
from game.wording import printable

# Names to keep, in order, or a dict from each to the name to show. None keeps all.
Pick = Iterable[str] | Mapping[str, str] | None


class _Run(Protocol):
    @property
    def games(self) -> list[Game]: ...
    @property
    def claims(self) -> list[dict[str, Any]]: ...
    @property
    def arguments(self) -> Arguments: ...
    @property
    def aliases(self) -> dict[str, str]: ...


@dataclass(frozen=True)
class Selection:
    """`strategies` and `groups` map each name shown to the name in the `run`.

    `baseline` is the strategy, as shown, that the others are set against.
    """

    run: _Run
    games: list[Game]
    strategies: dict[str, str]
    groups: dict[str, str]
    baseline: str

    @cached_property
    def best(self) -> dict[str, Span]:
        """Bounds on the best π's ratio by fingerprint, from every game of the run."""
        return best_ratios(self.run.games)

    @cached_property
    def all_differences(self) -> Differences:
        """Of the whole run, so that picking what is shown cannot make a difference significant."""
        return differences(self.run.games)

    def difference(self, group: str, strategy: str, against: str) -> Difference | None:
        """By the names shown."""
        key = self.groups[group], self.strategies[strategy], self.strategies[against]
        return self.all_differences.get(key)


def select(
    results: _Run, strategies: Pick = None, groups: Pick = None, baseline: str | None = None
) -> Selection:
    shown_strategy = _names(results, "strategy", strategies, results.aliases)
    shown_group = _names(results, "group", groups, {})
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
        run=results,
        games=games,
        strategies={shown: name for name, shown in shown_strategy.items()},
        groups={shown: name for name, shown in shown_group.items()},
        baseline=_baseline(baseline, shown_strategy, games, results.aliases),
    )


def _baseline(
    name: str | None, shown: dict[str, str], games: list[Game], aliases: Mapping[str, str]
) -> str:
    """It may be named as it is shown, or as in the run. By default it is the first that played."""
    playing = split(played(games), "strategy")
    if name is None:
        return next((label for label in shown.values() if label in playing), "")
    label = name if name in shown.values() else shown.get(aliases.get(name, name))
    if label is None:
        raise placed(unknown_name("strategy", name, shown.values()), "the baseline must be shown")
    if label not in playing:
        raise InputError(f"the baseline {name!r} has no result on these graphs; choose another")
    return label


def _names(results: _Run, column: str, pick: Pick, aliases: Mapping[str, str]) -> dict[str, str]:
    """From the run's names to those shown, in which no control character is left."""
    known = list(split(results.games, column))
    listed = known if pick is None else [pick] if isinstance(pick, str) else pick
    pairs = listed.items() if isinstance(listed, Mapping) else ((name, name) for name in listed)
    names = {aliases.get(name, name): printable(shown) for name, shown in pairs}
    for name, shown in names.items():
        if name not in known:
            raise unknown_name(column, name, known)
        if pick is not None and list(names.values()).count(shown) > 1:
            raise InputError(f"{shown!r} would stand for more than one {column}; rename them apart")
    return names
