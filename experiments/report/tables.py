"""The report's tables, and their text as Markdown and LaTeX."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from experiments.report.selection import Selection
from experiments.report.statistics import (
    Game,
    Span,
    head_to_head,
    mean_span,
    shortfalls,
    split,
    summarise,
)
from game.wording import markdown_table, markdown_text, printable

_SPANS = ("mean ratio", "95% band", "worst ratio", "mean shortfall", "largest shortfall")
_PROSE = ("claim", "computed")
_LATEX = str.maketrans(
    {char: "\\" + char for char in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"–": "--", "…": r"\ldots{}"}
    | {char: f"${char}$" for char in "<>|"}
    | {char: f"{{{char}}}" for char in "[]*"}
    | {char: f"$_{digit}$" for digit, char in enumerate("₀₁₂₃₄")}
    | {
        char: f"${macro}$"
        for char, macro in zip(
            "αβπσρε≥≤→−√⌈⌉",
            r"\alpha \beta \pi \sigma \rho \varepsilon \ge \le \to - \surd \lceil \rceil".split(),  # noqa: SIM905
            strict=True,
        )
    }
)


class Table(NamedTuple):
    """Cells are text, counts, seconds (float), ratios (Fraction or Span), or None."""

    name: str
    title: str
    caption: str
    header: Sequence[str]
    rows: list[list[Any]]

    def texts(self) -> list[list[str]]:
        return [[_text(cell) for cell in row] for row in self.rows]

    def numeric(self) -> list[bool]:
        """For each column, whether it is set flush right."""
        return [not isinstance(cell, str) for cell in self.rows[0]]

    def records(self) -> list[dict[str, Any]]:
        """The rows for programs: unrounded, and with two columns for the ends of a span."""
        records = []
        for row in self.rows:
            record: dict[str, Any] = {}
            for title, cell in zip(self.header, row, strict=True):
                key = title.removeprefix("95% ").replace(" ", "_")
                if title in _SPANS:
                    ends = map(float, cell) if cell else (None, None)
                    record.update(zip((f"{key}_lower", f"{key}_upper"), ends, strict=True))
                else:
                    record[key] = float(cell) if isinstance(cell, Fraction) else cell
            records.append(record)
        return records

    def markdown(self) -> str:
        rule = ["---:" if right else "---" for right in self.numeric()]
        rows = [[markdown_text(cell) for cell in row] for row in self.texts()]
        return f"{self.caption}\n\n{markdown_table([self.header, rule, *rows])}"

    def latex(self) -> str:
        columns = "".join(
            r"p{0.27\linewidth}" if title in _PROSE else "r" if right else "l"
            for title, right in zip(self.header, self.numeric(), strict=True)
        )
        head, *body = (
            " & ".join(cell.translate(_LATEX) for cell in row) + r" \\"
            for row in (self.header, *self.texts())
        )
        lines = [r"% Needs \usepackage{booktabs}.", rf"\begin{{tabular}}{{{columns}}}", r"\toprule"]
        return "\n".join([*lines, head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}", ""])


def tables(selection: Selection) -> list[Table]:
    """The tables that have something to show."""
    claims, games = selection.claims, selection.games
    found = [_claims(claims), *_summaries(games), _shortfalls(games, selection.best), _pairs(games)]
    return [table for table in found if table.rows]


def overview(selection: Selection) -> list[Table]:
    """The tables that are short enough for a terminal or a notebook."""
    names = "claims", "summary", "shortfall"
    return [table for table in tables(selection) if table.name in names]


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
    ratios = ("mean ratio", "95% band", "worst ratio")
    header = ("games", "solved", "exact", "guarantee", *ratios, "seconds")
    caption = (
        "Ratios are worst-case matches over the maximum matching. Means, the proven guarantee and "
        "the median seconds cover the solved games: those that ran and where the strategy applies. "
        "[a, b] bounds a figure that includes games which were not solved exactly."
    )

    def cells(part: list[Game]) -> list[Any]:
        exact = sum(game["status"] == "exact" for game in part)
        solved = exact + sum(game["status"] == "interval" for game in part)
        return [len(part), solved, exact, *(summarise(part) or [None] * 5)]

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


def _pairs(games: list[Game]) -> Table:
    caption = (
        "Counts of the distinct graphs that both strategies solved, by mean value over repeats. "
        "Where bounds overlap, a graph is undecided."
    )
    place = {name: number for number, name in enumerate(split(games, "strategy"))}
    rows = [
        [one, other, *record]
        for (one, other), record in head_to_head(games).items()
        if place[one] < place[other]
    ]
    header = ("strategy", "against", "wins", "ties", "losses", "undecided")
    return Table("pairs", "Pairs of strategies", caption, header, rows)


def _text(cell: Any) -> str:
    if cell is None:
        return "–"
    if isinstance(cell, Span):
        if cell.lower == cell.upper:
            return _text(cell.lower)
        # Rounded outwards, so that the printed ends are still bounds.
        low, high = math.floor(cell.lower * 1000), math.ceil(cell.upper * 1000)
        return f"[{low / 1000:.3f}, {high / 1000:.3f}]"
    if isinstance(cell, Fraction):
        # Only a perfect result reads 1.000.
        return f"{float(cell) if cell == 1 else min(float(cell), 0.999):.3f}"
    if isinstance(cell, float):
        return f"{cell:.4f}" if cell < 1 else f"{cell:.2f}"
    return printable(" ".join(str(cell).split()))
