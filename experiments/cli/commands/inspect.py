"""`maxmin inspect`."""

from typing import TYPE_CHECKING, Any

import click

from experiments.cli import completion, options
from experiments.cli.inputs import input_file, reading_options, sample, take_reading
from experiments.cli.output import say, say_fields, say_json
from game.files.options import flags
from game.graph import Graph
from game.market.amounts import DECIMAL_SIGNS
from game.wording import counted, printable, short

if TYPE_CHECKING:
    from game.files.inspection import Outcome
    from game.files.tables.explain import Account

_TITLES = {"graph": "As a graph", "values": "As values, for 'maxmin welfare'"}
_SHOWN_ROWS = 4
_CELL_WIDTH, _HEADING_WIDTH = 18, 40
_MOST_COLUMNS = 200


@click.command("inspect")
@click.argument("file", shell_complete=completion.files)
@click.option(
    "--decimal",
    type=click.Choice(list(DECIMAL_SIGNS)),
    help="The decimal sign in its values.  [default: detected]",
)
@reading_options()
@options.json_option
def command(file: str, decimal: str | None, as_json: bool, **settings: Any) -> None:
    """Show how a file is read, and the options that say so.

    FILE is a sheet or a graph file, or - for standard input. Add reading options until the
    reading is the one that you mean, and then give the same options to any other command.
    """
    from game.files.inspection import inspect_file

    reading = take_reading(settings)
    copies = reading.pop("copies")
    outcomes = inspect_file(input_file(file, "the file"), decimal=decimal, **reading)
    if copies is not None:
        outcomes = {way: _copied(found, copies, reading) for way, found in outcomes.items()}
    typed = reading | {"swap": reading["swap"] or None, "decimal": decimal, "copies": copies}
    given = {name: value for name, value in typed.items() if value is not None}
    if as_json:
        say_json({way: _as_dict(outcome, given) for way, outcome in outcomes.items()})
        return
    for count, (way, outcome) in enumerate(outcomes.items()):
        if count:
            say()
        say(f"{_TITLES[way]}:")
        if (
            outcome.table
            and outcome.table.rows
            and (not count or _rows_differ(outcome, outcomes["graph"]))
        ):
            _say_columns(outcome.table)
        say()
        say_fields(_fields(outcome, given))


def _copied(outcome: "Outcome", copies: str, reading: dict[str, Any]) -> "Outcome":
    from game.inputs.copies import with_copies

    if outcome.market is None:
        return outcome
    notes = list(outcome.notes)
    market = with_copies(outcome.market, copies, encoding=reading["encoding"], notify=notes.append)
    return outcome._replace(market=market, notes=notes)


def _rows_differ(outcome: "Outcome", earlier: "Outcome") -> bool:
    own, other = (one.table and one.table.parts for one in (outcome, earlier))
    return bool(own) and own != other


def _first_rows(table: "Account") -> list[list[str]]:
    from game.files.tables.rows import as_written

    rows = [[*map(as_written, row.cells)] for row in table.rows[:_SHOWN_ROWS]]
    width = max([len(table.parts), *map(len, rows)])
    return [cells + [""] * (width - len(cells)) for cells in rows]


def _say_columns(table: "Account") -> None:
    """A line for each column, since a form's export is too wide for a terminal."""
    rows = _first_rows(table)
    names = [f"line {row.line}" if row.line else "" for row in table.rows[: len(rows)]]
    lines = [["column", "part", "header" if table.has_header else names[0], *names[1:]]]
    for place, (top, *cells) in enumerate(zip(*rows, strict=True)):
        texts = short(top, _HEADING_WIDTH), *(short(cell, _CELL_WIDTH) for cell in cells)
        lines.append(
            [str(place + 1), "".join(table.parts[place : place + 1]), *map(printable, texts)]
        )
    shown = [line if table.parts else line[:1] + line[2:] for line in lines[: _MOST_COLUMNS + 1]]
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    say()
    for line in shown:
        say("  ".join(map(str.ljust, line, widths)).rstrip())
    if len(shown) < len(lines):
        say(f"… and {counted(len(lines) - len(shown), 'more column')}")


def _fields(outcome: "Outcome", given: dict[str, Any]) -> list[tuple[str, str]]:
    table, market = outcome.table, outcome.market
    fields = [("format", f"{table.layout}, since {table.rule}" if table and table.layout else "")]
    if not table:
        fields = [("format", outcome.format)]
    if market is not None:
        sizes = ", ".join(counted(count, noun[:-1]) for noun, count in _sizes(outcome).items())
        fields += [("read", sizes), ("sample", sample(market) or "")]
    fields += [("note", note) for note in outcome.notes]
    fields.append(("refused", outcome.refusal or ""))
    fitting = table.others if table else {}
    others = [(name, text) for name, text in fitting.items() if text not in (outcome.refusal or "")]
    fields += [("also fits", f"--format {name} reads {text}") for name, text in others]
    fields.append(("options", flags(_spelled(outcome, given) or {})))
    return [(name, text) for name, text in fields if text]


def _sizes(outcome: "Outcome") -> dict[str, int]:
    if (market := outcome.market) is None:
        return {}
    graph = market if isinstance(market, Graph) else market.graph
    return {"buyers": len(graph.buyers), "items": len(graph.items), "edges": graph.edge_count}


def _spelled(outcome: "Outcome", given: dict[str, Any]) -> dict[str, Any] | None:
    if outcome.market is None:
        return None
    found = outcome.table.spelled if outcome.table else {"format": outcome.format}
    return (found or {}) | given


def _as_dict(outcome: "Outcome", given: dict[str, Any]) -> dict[str, Any]:
    table = outcome.table
    return {
        "format": (table.layout or None) if table else outcome.format,
        "rule": (table.rule or None) if table else None,
        "rows": _first_rows(table) if table else [],
        "parts": list(table.parts) if table else [],
        "also_fits": table.others if table else {},
        **_sizes(outcome),
        "sample": None if outcome.market is None else sample(outcome.market),
        "notes": outcome.notes,
        "refusal": outcome.refusal,
        "offers": outcome.offers,
        "options": _spelled(outcome, given),
    }
