"""A DataFrame under the rules for files.

A frame's index and types say things that a file's text does not, so it has a plain reading of its
own. That one stands where it may be right, with a warning if a file would be read otherwise.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from game.errors import InputError, Notify
from game.files.headings import names_several
from game.files.io.input_file import Source, shown
from game.files.io.text import TOTAL
from game.files.options import TableOptions
from game.files.tables import detect
from game.files.tables.reading import Reading, Unsure
from game.files.tables.rows import Row
from game.files.values import triples_of
from game.graph import Graph, label_of
from game.market.valuations import Valuations
from game.wording import counted

Market = TypeVar("Market", Graph, Valuations)
_COMPARED_CELLS = 50_000  # Of a larger frame, the two readings are first compared on so many.
_SETTLE = "to settle it, pass a Graph or Valuations, or save it and give read_graph its options"


class _Filed(NamedTuple):
    market: Any
    reading: Reading


def checked(
    frame: Any, read_plainly: Callable[[Any, Notify], Market], weighing: bool, notify: Notify
) -> Market:
    if not _is_like_a_file(frame):
        return read_plainly(frame, notify)
    doubts: list[str] = []
    try:
        plain = read_plainly(frame, doubts.append)
    except InputError as refusal:
        try:
            return _taken(_as_file(frame, weighing), notify)  # type: ignore[no-any-return]
        except InputError:
            raise refusal from None
    if not _agrees_on_sample(frame, read_plainly, weighing):
        try:
            filed = _as_file(frame, weighing)
        except InputError as error:
            doubts.append(_doubt(plain, f"be refused, since {str(error).partition(';')[0]}"))
        else:
            if _edges(filed.market) != _edges(plain):
                if _overrules(filed.reading, frame):
                    return _taken(filed, notify)  # type: ignore[no-any-return]
                doubts.append(_doubt(plain, f"be read as {_described(filed.market)}"))
    for doubt in doubts[:1]:
        notify(doubt)
    return plain


def is_counted(frame: Any) -> bool:
    """Whether its index only counts the rows."""
    return frame.index.dtype.kind in "iu" and frame.index.name is None


def _is_like_a_file(frame: Any) -> bool:
    """Not if it is a bare array, or holds lists, which no file does."""
    if frame.empty or list(frame.columns) == list(range(frame.shape[1])):
        return False
    objects = (frame.iloc[:, k] for k, kind in enumerate(frame.dtypes) if kind == np.dtype(object))
    nested = (list, tuple, set, frozenset, dict, np.ndarray)
    return not any(isinstance(cell, nested) for column in objects for cell in column)


def _agrees_on_sample(
    frame: Any, read_plainly: Callable[[Any, Notify], Any], weighing: bool
) -> bool:
    height = max(3, _COMPARED_CELLS // frame.shape[1])
    if len(frame) <= height:
        return False
    sample = frame.iloc[[*range(height - 1), -1]]  # Totals stand last.
    try:
        filed = _as_file(sample, weighing).market
        return _edges(filed) == _edges(read_plainly(sample, lambda _: None))
    except InputError:
        return False


def _as_file(frame: Any, weighing: bool) -> _Filed:
    source = Source("the frame", b"", weighing=weighing)
    unlabelled = is_counted(frame)
    source.row_names = {line: str(label) for line, label in enumerate(frame.index, 2)}
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    elif not unlabelled:
        frame = frame.reset_index(names=[""] * frame.index.nlevels, allow_duplicates=True)
    columns = [_texts(frame.iloc[:, place]) for place in range(frame.shape[1])]
    lines = [[str(name).strip() for name in frame.columns], *map(list, zip(*columns, strict=True))]
    rows = [Row(line, cells) for line, cells in enumerate(lines, 1) if any(cells)]
    table = detect.table_of(source, rows, TableOptions(header=True))
    try:
        reading = table.read()
    except Unsure as doubt:
        if unlabelled or {"format": "matrix"} not in doubt.offers:
            raise
        reading = table.read({"format": "matrix"})  # Its index says that each row is a buyer.
    graph = detect.graph_of(reading)
    if not weighing:
        return _Filed(graph, reading)
    return _Filed(Valuations(graph.buyers, graph.items, triples_of(source, graph)), reading)


def _texts(column: Any) -> list[str]:
    cells = zip(column.array, column.isna(), strict=True)
    return ["" if gap else (label_of(cell) or "").strip() for cell, gap in cells]


def _overrules(reading: Reading, frame: Any) -> bool:
    """Whether the plain reading cannot be right: it sells a total, a list, a choice or an id."""
    if reading.layout == "lists":
        return names_several(reading.heading(reading.item_columns[0]))
    if reading.layout == "choices":
        return any(kind.kind not in "biuf" for kind in frame.dtypes)
    totals = any(TOTAL.fullmatch(name) or name == "All" for name in reading.totals)
    return totals or bool(reading.sheet.bid_ends)


def _taken(filed: _Filed, notify: Notify) -> Any:
    notify("; ".join([f"read the frame as {_described(filed.market)}", *filed.reading.notes]))
    return filed.market


def _doubt(plain: Graph | Valuations, as_file: str) -> str:
    return f"read the frame as {_described(plain)}, but as a file it would {as_file}; {_SETTLE}"


def _edges(market: Graph | Valuations) -> set[tuple[str, str]]:
    graph = market if isinstance(market, Graph) else market.graph
    return {(buyer.strip(), item.strip()) for buyer, item in graph.edges()}


def _described(market: Graph | Valuations) -> str:
    items = ", ".join(map(shown, market.items[:3])) + (", …" if len(market.items) > 3 else "")
    sizes = counted(len(market.buyers), "buyer"), counted(len(market.items), "item")
    return f"{' and '.join(sizes)} ({items})"
