"""The entries of `FORMATS` for tables. The layouts are loaded only when a table is read."""

from collections.abc import Callable, Sequence

from game.files.io.input_file import Source
from game.files.options import Columns, TableOptions, Wanted
from game.graph import Graph

_SUMMARIES = {
    "csv": "A table in CSV, TSV, text, a workbook or JSON, in the layout that its cells show.",
    "edges": "A table with a buyer and an item in each row.",
    "matrix": "A table with a row for each buyer and a column for each item.",
    "choices": "A table with a row for each buyer, and its ranked choices in columns.",
    "lists": "A table with a row for each buyer, and its items listed in one cell.",
    "lines": "Lines such as `ann: tea, jam`.",
}


def _reader(name: str) -> Callable[..., Graph]:
    def read(
        source: Source,
        *,
        columns: Columns | None = None,
        header: bool | None = None,
        header_rows: int | None = None,
        top: int | None = None,
        wanted: Wanted | None = None,
        separator: str | None = None,
        values: str | None = None,
        duplicates: str | None = None,
        missing: str | Sequence[str] | None = None,
        index: int | None = None,
        buyers: str | int | None = None,
    ) -> Graph:
        from game.files.tables import detect

        options = TableOptions(
            format=None if name == "csv" else name,
            columns=columns,
            header=header,
            header_rows=header_rows,
            top=top,
            wanted=wanted,
            separator=separator,
            values=values,
            duplicates=duplicates,
            missing=missing,
            buyers=buyers,
        )
        return detect.read(source, options, index)

    read.__doc__ = _SUMMARIES[name]
    return read


READERS = {name: _reader(name) for name in _SUMMARIES}
