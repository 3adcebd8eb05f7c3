"""A table of the report, and its text for people, programs, Markdown and LaTeX."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from experiments.report.statistics import Span
from game.extension.registry import written_arguments
from game.wording import markdown_table, markdown_text, printable

_SPANS = (
    "mean ratio", "95% band", "worst ratio", "mean shortfall", "largest shortfall",
    "mean difference", "95% interval",
)  # fmt: skip
_PROSE = ("claim", "computed", "replay")
# Columns that often say nothing new, each with the one that it then repeats. Any others that agree,
# such as wins and losses, do so by chance, and that is news.
_REPEATS = {
    "solved": "games",
    "exact": "solved",
    "worst ratio": "mean ratio",
    "largest shortfall": "mean shortfall",
    "corrected p": "p",
}
# Columns that count mishaps.
_MISHAPS = ("overran", "unsettled", "undecided")
_SMALLEST_P = 0.0001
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


class Probability(float):
    """A p-value."""


class Command(str):
    """A command line, in which every space counts."""


class Table(NamedTuple):
    """Cells are text, counts, seconds (float), ratios (Fraction or Span), p-values or None."""

    name: str
    title: str
    caption: str
    header: Sequence[str]
    rows: list[list[Any]]

    def texts(self) -> list[list[str]]:
        return [[_text(cell) for cell in row] for row in self.rows]

    def numeric(self) -> list[bool]:
        """For each column, whether it is set flush right."""
        columns = zip(*self.rows, strict=True)
        return [not any(isinstance(cell, str) for cell in column) for column in columns]

    def trimmed(self) -> "Table":
        """For a narrow page: without the columns that say nothing, or nothing new."""
        columns = dict(zip(self.header, zip(*self.rows, strict=True), strict=True))

        def is_idle(title: str) -> bool:
            cells = columns[title]
            if title == "seconds" and "strategy seconds" in columns:
                parts = zip(cells, columns["strategy seconds"], strict=True)
                return all(whole is None or part is not None for whole, part in parts)
            if title in _MISHAPS:
                return not any(cells)
            return set(cells) == {None} or cells == columns.get(_REPEATS.get(title, ""))

        if "worst graph" in columns and "replay" not in columns:
            columns["worst graph"] = tuple(map(_within, columns["graphs"], columns["worst graph"]))
        kept = [title for title in self.header if not is_idle(title)]
        rows = zip(*(columns[title] for title in kept), strict=True)
        return self._replace(header=kept, rows=[list(row) for row in rows])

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
        table = self.trimmed()
        columns = "".join(
            r"p{0.27\linewidth}" if title in _PROSE else "r" if right else "l"
            for title, right in zip(table.header, table.numeric(), strict=True)
        )
        head, *body = (
            " & ".join(map(_latex_cell, row)) + r" \\" for row in (table.header, *table.texts())
        )
        lines = [r"% Needs \usepackage{booktabs}."]
        if idle := [title for title in self.header if title not in table.header]:
            lines.append(f"% Left out, as they add nothing: {', '.join(idle)}.")
        lines += [rf"\begin{{tabular}}{{{columns}}}", r"\toprule"]
        return "\n".join([*lines, head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}", ""])


def _within(group: str, graph: str | None) -> str | None:
    """A graph's name without what its group's name says, such as `n=20,seed=1`."""
    if graph is None or graph.partition(":")[0] != group.partition(":")[0]:
        return graph
    said = written_arguments(group)
    rest = [f"{key}={text}" for key, text in written_arguments(graph) if (key, text) not in said]
    return ",".join(rest) or graph


def _latex_cell(text: str) -> str:
    """A number gets a minus sign, and two hyphens of a flag do not join into a dash."""
    if re.fullmatch(r"[-\[\]0-9., ]*\.[0-9]+\]?", text):
        text = re.sub(r"(?<![0-9])-", "−", text)
    return "-{}".join(part.translate(_LATEX) for part in re.split("-(?=-)", text))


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
    if isinstance(cell, Probability):
        # Rounded up, so that none looks significant that is not.
        steps = math.ceil(round(cell / _SMALLEST_P, 6))
        return f"<{_SMALLEST_P}" if cell < _SMALLEST_P else f"{steps * _SMALLEST_P:.4f}"
    if isinstance(cell, Command):
        return printable(cell)
    if isinstance(cell, float):
        return f"{cell:.4f}" if cell < 1 else f"{cell:.2f}"
    return printable(" ".join(str(cell).split()))
