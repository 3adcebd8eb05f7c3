"""What the report's tables hold."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from experiments.report.replay import replay_command
from experiments.report.selection import Selection
from experiments.report.statistics import (
    Game,
    Span,
    head_to_head,
    mean_span,
    ratio_span,
    shortfalls,
    split,
    summarise,
    times_apart,
    worst_game,
)
from experiments.report.table import Command, Probability, Table
from game.wording import counted


def tables(selection: Selection) -> list[Table]:
    """The tables that have something to show."""
    games = selection.games
    found = [
        _claims(selection.run.claims),
        *_summaries(games),
        _differences(selection),
        _shortfalls(games, selection.best),
        _pairs(games),
        _worst(selection),
    ]
    return [table for table in found if table.rows]


def overview(selection: Selection) -> list[Table]:
    """What is short enough for a terminal or a notebook. Differences are from the baseline only."""
    short = []
    for table in tables(selection):
        if table.name == "differences":
            against = table.header.index("against")
            rows = [row for row in table.rows if row[against] == selection.baseline]
            table = table._replace(rows=rows)
        if table.rows and table.name in ("claims", "summary", "differences", "shortfall"):
            short.append(table.trimmed())
    return short


def _claims(claims: list[dict[str, Any]]) -> Table:
    header = ("source", "claim", "computed", "evidence", "verdict")
    caption = (
        "Claims of Eden, Feige and Feldman, Max-Min Greedy Matching (2022). Exact evidence settles "
        "the cases named. A sample can refute a general claim but not prove it. A trend follows an "
        "asymptotic claim over finite sizes: its distance from the limit must shrink at every "
        "size, to a quarter or less."
    )
    if any(claim["verdict"] == "erratum" for claim in claims):
        caption += " An erratum is a statement of the paper that is known to be false as printed."
    rows = [[claim[key] for key in header] for claim in claims]
    return Table("claims", "The paper's claims", caption, header, rows)


def _summaries(games: list[Game]) -> list[Table]:
    ratios = ("mean ratio", "95% band", "worst ratio", "worst graph")
    times = ("seconds", "strategy seconds", "adversary seconds", "overran")
    header = ("games", "solved", "exact", "guarantee", *ratios, *times)
    caption = (
        "Ratios are worst-case matches over the maximum matching. Means, the proven guarantee and "
        "the median seconds cover the solved games: those that ran and where the strategy applies. "
        "[a, b] bounds a figure that includes games which were not solved exactly. A strategy "
        "overran in a game if it took more than its share of the time limit."
    )

    def cells(part: list[Game]) -> list[Any]:
        exact = sum(game["status"] == "exact" for game in part)
        solved = exact + sum(game["status"] == "interval" for game in part)
        *means, seconds = summarise(part) or [None] * 5
        worst, overran = worst_game(part), sum(bool(game["overrun"]) for game in part)
        timing = seconds, *times_apart(part), overran
        return [len(part), solved, exact, *means, worst and worst["graph"], *timing]

    by_group, by_size = [], []
    for group, members in split(games, "group").items():
        by_group += [[group, name, *cells(own)] for name, own in split(members, "strategy").items()]
        sizes = split(members, "max_matching")
        for n in sorted(size for size in sizes if size is not None):
            parts = split(sizes[n], "strategy")
            by_size += [[group, n, name, *cells(own)] for name, own in parts.items()]
    # Over different sizes the graphs are no sample of one population, so there is no band.
    overview = ["graphs", "strategy", *header]
    band = overview.index("95% band")
    for row in (overview, *by_group):
        del row[band]
    return [
        Table("summary", "Strategies", caption, overview, by_group),
        Table(
            "sizes", "Strategies by size", caption, ("graphs", "n", "strategy", *header), by_size
        ),
    ]


def _shortfalls(games: list[Game], best: dict[str, Span]) -> Table:
    caption = (
        "How far each strategy's ratio is below that of the best π, on the graphs that it solved "
        "and that the strategy optimal played. [a, b] bounds a figure where either is not settled."
    )
    rows = []
    for group, members in split(games, "group").items():
        for name, own in split(members, "strategy").items():
            if spans := shortfalls(own, best):
                largest = Span(*map(max, zip(*spans, strict=True)))
                at_best = sum(span.upper == 0 for span in spans)
                rows.append([group, name, len(spans), at_best, mean_span(spans), largest])
    header = (
        "graphs",
        "strategy",
        "compared",
        "proved best",
        "mean shortfall",
        "largest shortfall",
    )
    return Table("shortfall", "Distance from the best π", caption, header, rows)


def _differences(selection: Selection) -> Table:
    comparisons = counted(len(selection.all_differences) // 2, "comparison")
    caption = (
        "A strategy's ratio minus the other's, on the same graphs. Each distinct graph is one "
        "observation. The interval is Student's, for that pair alone, and p is from the paired "
        "t-test. Where all differences are equal there is no interval, and p is the sign test's. "
        f"Holm's method corrects p for the run's {comparisons}, and a verdict "
        "needs a corrected p of at most 0.05. A game that is not settled counts at whatever value "
        "weakens the claim."
    )
    rows = []
    for group, one, other in _rivals(selection):
        if found := selection.difference(group, one, other):
            tests = Probability(found.p), Probability(found.corrected), found.verdict
            counts = found.compared, found.unsettled
            rows.append([group, one, other, *counts, found.mean, found.interval, *tests])
    header = (
        "graphs", "strategy", "against", "compared", "unsettled",
        "mean difference", "95% interval", "p", "corrected p", "verdict",
    )  # fmt: skip
    return Table("differences", "Paired differences", caption, header, rows)


def _rivals(selection: Selection) -> Iterator[tuple[str, str, str]]:
    """For each group every pair once, and first those against the baseline."""
    names = sorted(selection.strategies, key=lambda name: name != selection.baseline)
    for group in selection.groups:
        yield from ((group, one, other) for other, one in combinations(names, 2))


def _pairs(games: list[Game]) -> Table:
    caption = (
        "Counts of the distinct graphs that both strategies solved, by mean value over repeats. "
        "Where bounds overlap, a graph is undecided."
    )
    place = {name: number for number, name in enumerate(split(games, "strategy"))}
    rows = [
        [group, one, other, *record]
        for group, members in split(games, "group").items()
        for (one, other), record in head_to_head(members).items()
        if place[one] < place[other]
    ]
    header = ("graphs", "strategy", "against", "wins", "ties", "losses", "undecided")
    return Table("pairs", "Wins and losses", caption, header, rows)


def _worst(selection: Selection) -> Table:
    caption = (
        "Each strategy's worst game, with a command that replays it from the folder in which this "
        "report was made. With shrink in place of solve, it looks for a smaller such graph."
    )
    rows = []
    for group, members in split(selection.games, "group").items():
        for name, own in split(members, "strategy").items():
            if game := worst_game(own):
                line = replay_command(game, selection.strategies[name], selection.run.arguments)
                rows.append([group, name, ratio_span(game), game["graph"], line and Command(line)])
    if not selection.run.arguments and any(row[-1] is None for row in rows):
        caption += " For the missing commands, run the config again, which repeats no game."
    header = ("graphs", "strategy", "worst ratio", "worst graph", "replay")
    return Table("worst", "The worst games", caption, header, rows)
