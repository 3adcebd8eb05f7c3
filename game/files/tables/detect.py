"""Reading a table: the graph with its notes, or a refusal with advice."""

from game.errors import InputError
from game.files.graphs import one_mode
from game.files.io import arrays
from game.files.io.input_file import Source
from game.files.options import TableOptions, flag
from game.files.tables import advice, json_rows
from game.files.tables.choose import Table
from game.files.tables.layouts.values import with_plain_amounts
from game.files.tables.reading import Reading
from game.files.tables.rows import Row, read_rows
from game.graph import Graph


def read(source: Source, options: TableOptions, index: int | None) -> Graph:
    for name in ("top", "header_rows"):
        if (count := getattr(options, name)) is not None and count < 1:
            raise InputError(f"{flag(name)} must be at least 1")
    rows = read_rows(source, index)
    if options.header is None and json_rows.has_header(source):
        options = options._replace(header=True)
    if options.header is options.header_rows is None and arrays.is_numpy(source):
        options = options._replace(header=False)
    source.table = table = table_of(source, rows, options)
    try:
        reading = table.read()
    except InputError as error:
        raise advice.refusal(table, error) from None
    for text, (effect, offers) in reading.notes.items():
        source.note(advice.note(table, text, effect, offers))
    return graph_of(reading)


def table_of(source: Source, rows: list[Row], options: TableOptions) -> Table:
    if not rows:
        raise InputError("it holds no rows")
    return Table(source, with_plain_amounts(rows) if source.weighing else rows, options)


def graph_of(reading: Reading) -> Graph:
    source, buyers = reading.sheet.source, reading.sheet.options.buyers
    labels = list(reading.buyers), list(reading.items)
    graph = source.graph(*labels, reading.starts, reading.stops, reading.weights)
    if reading.sheet.by_rows or (reading.has_sides and buyers is None):
        return graph
    return one_mode.resolved(source, graph, buyers)
