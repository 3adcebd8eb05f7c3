"""Files that hold π or σ."""

import csv
import json
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, repeat

from game.errors import InputError, Notify
from game.files.graphs import certificate
from game.files.headings import is_heading
from game.files.io.input_file import LineError, Readable, Source, opened, shown
from game.files.io.json_document import parse
from game.files.io.saving import check_table_name, ending, save_table, save_text
from game.files.io.text import escaped, spellings, unescaped
from game.graph import Graph
from game.market.copies import copies_by_label, removed_items
from game.wording import and_more

_Rows = list[tuple[int, list[str]]]


def read_order(
    source: Readable,
    labels: Sequence[str],
    *,
    encoding: str | None = None,
    notify: Notify | None = None,
) -> list[str]:
    """Read an order of the items, or of the buyers, from a file.

    The labels may stand one a line, all on one line, in a JSON list, or in a column of a table.
    A certificate gives its π.

    Parameters:
        source: A path, or a binary stream.
        labels: The labels that the file must list, such as `graph.items`.
        encoding: The file's encoding, as in `read_graph`.
        notify: Receives what was dropped or guessed, as in `read_graph`.

    Returns:
        The labels, highest first.

    Raises:
        InputError: The file does not list each label exactly once.

    >>> import io
    >>> read_order(io.BytesIO(b"item,rank\\ntea,2\\njam,1\\n"), ["tea", "jam"], notify=print)
    input: skipped 'item,rank' as a header; sorted its rows by 'rank'
    ['jam', 'tea']
    """
    with opened(source, encoding, notify) as file:
        return _order_in(file, labels)


def read_pi(
    source: Readable, graph: Graph, *, encoding: str | None = None, notify: Notify | None = None
) -> list[str]:
    """As `read_order`, but an item's own label may stand for all of its copies."""
    with opened(source, encoding, notify) as file:
        groups = copies_by_label(graph)
        if not groups:
            return _order_in(file, graph.items)
        # Decoding comes first, so that its notes stay when those of a failed try go.
        earlier = list(file.notes) if file.is_binary or file.text else []
        known = spellings([*groups, *graph.items])
        named = {known.get(cell) for _, cell in _cells(file, known)}
        mixed = ([kind] if named.isdisjoint(copies) else copies for kind, copies in groups.items())
        # A table's cells may not show the mixture. If all fail, its error is the one that helps.
        for labels in (graph.items, list(groups), [*groups, *removed_items(graph)]):
            file.notes[:] = earlier
            with suppress(InputError):
                return _order_in(file, labels)
        file.notes[:] = earlier
        return _order_in(file, list(chain.from_iterable(mixed)))


def read_sigma(
    source: Readable,
    buyers: Sequence[str],
    *,
    encoding: str | None = None,
    notify: Notify | None = None,
) -> list[str]:
    """As `read_order`, for the buyers. A certificate gives its σ, whose labels may be π's too."""
    with opened(source, encoding, notify) as file:
        if not certificate.is_certificate(file):
            return _order_in(file, buyers)
        if (sigma := certificate.contents(file).sigma) is None:
            raise InputError("this certificate holds no σ")
        return _checked([(0, label) for label in sigma], spellings(buyers), buyers)


def _order_in(file: Source, labels: Sequence[str]) -> list[str]:
    known = spellings(labels)
    cells = _cells(file, known)
    faulty = len(cells) != len(labels) or any(cell not in known for _, cell in cells)
    if faulty and not certificate.is_certificate(file):
        from game.files.per_item import order_tables  # It loads the readers of tables.

        cells = order_tables.cells(file, known) or cells
    return _checked(cells, known, labels)


def write_order(order: Iterable[str], path: str | os.PathLike[str]) -> None:
    """Write an order to a file that `read_order` reads.

    Parameters:
        order: The labels, highest first.
        path: Where to write. The file has one label a line, or is a workbook or a JSON list if the
            name ends in .xlsx or .json.

    Raises:
        InputError: The name's ending promises a format that cannot be written, such as .xls.

    >>> from game.formats import read_order
    >>> write_order(["jam", "tea"], "pi.xlsx")
    >>> read_order("pi.xlsx", ["tea", "jam"])
    ['jam', 'tea']
    """
    check_table_name(path, ["json"])
    if ending(path) in ("csv", "tsv", "xlsx"):
        save_table(path, ([escaped(label)] for label in order))
    elif ending(path) == "json":
        save_text(path, f"{json.dumps(list(order))}\n".encode())
    else:
        save_text(path, "".join(f"{escaped(label)}\n" for label in order).encode())


def _checked(
    cells: list[tuple[int, str]], known: dict[str, str], labels: Sequence[str]
) -> list[str]:
    order: dict[str, None] = {}
    for line, cell in cells:
        label = known.get(cell)
        if label is None:
            fix = f"use the graph's labels, such as {labels[0]!r}" if labels else "it has none"
            raise LineError(line, f"unknown label {shown(cell)}; {fix}")
        if label in order:
            raise LineError(line, f"the order repeats {shown(label)}; list each label once")
        order[label] = None
    if missing := [label for label in labels if label not in order]:
        more = and_more(len(missing), 1)
        raise InputError(f"the order is missing {shown(missing[0])}{more}; list each label once")
    return list(order)


def _cells(file: Source, known: dict[str, str]) -> list[tuple[int, str]]:
    if certificate.is_certificate(file):
        return [(0, label) for label in certificate.contents(file).pi]
    if file.is_binary:
        from game.files.tables.rows import binary_rows  # It loads the readers of tables.

        rows = [(line, [*filter(None, cells)]) for line, cells in binary_rows(file, None)]
    elif file.text.lstrip().startswith("[") and next(file.lines())[1] not in known:
        return _json_cells(file)
    else:
        rows = [(line, _split(text, known)) for line, text in file.lines()]
    rows = [(line, [unescaped(cell) for cell in cells]) for line, cells in rows if cells]
    listed = [any(cell in known for cell in cells) for _, cells in rows]
    start = listed.index(True) if True in listed else 0
    cells = _flatten(rows[start:], known)
    if not start and len(cells) == len(set(known.values())) + 1 and is_heading(cells[0][1]):
        start, cells = 1, cells[1:]
    # A mistyped first label is no header: with it gone, the order would be short.
    if start and (short := len(set(known.values())) - len(cells)) > 0:
        headed = is_heading(rows[0][1][0]) or start > short
        return _flatten(rows[max(start - short, headed) :], known)
    if start:
        file.note(f"skipped {shown(' '.join(rows[start - 1][1]))} as a header")
    return cells


def _json_cells(file: Source) -> list[tuple[int, str]]:
    """The entries of a JSON list, each with its line."""
    labels, lines, line = parse(file), [], 1
    for token in re.finditer(r"""\n|"(?:[^"\\]|\\.)*"|[^\s,\[\]"]+""", file.text):
        if token[0] == "\n":
            line += 1
        else:
            lines.append(line)
    return list(
        zip(lines if len(lines) == len(labels) else repeat(0), map(str, labels), strict=False)
    )


def _split(text: str, known: dict[str, str]) -> list[str]:
    if text in known or (text.startswith("'") and unescaped(text) in known):
        return [text]
    if text.startswith(("#", "%", "//")) or text.lower().startswith("sep="):
        return []
    text = text.partition(" #")[0].strip()
    splits = [[text]]
    for delimiter in ",;\t ":
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            continue
        splits.append([cell.strip() for cell in cells if cell.strip()])
    if [] in splits:
        return []
    best = max(
        splits, key=lambda cells: sum(unescaped(cell) in known for cell in cells) / len(cells)
    )
    # Split a rank from a mistyped label too, so that the error names the label.
    ranked = (cells for cells in splits if len(cells) == 2 and cells[0].isdigit())
    return best if any(unescaped(cell) in known for cell in best) else next(ranked, best)


def _flatten(rows: _Rows, known: dict[str, str]) -> list[tuple[int, str]]:
    """Every cell in turn, but for a column that only counts the rows."""
    if len(rows) == len(set(known.values())) > 1 and all(len(cells) == 2 for _, cells in rows):
        for place in (0, 1):
            counts = [cells[place].rstrip(".)") for _, cells in rows]
            if any(counts == [str(k + base) for k in range(len(rows))] for base in (0, 1)):
                others = [(line, cells[1 - place]) for line, cells in rows]
                own = {cells[place] for _, cells in rows}
                if own == {cell for _, cell in others} and counts != [c for _, c in others]:
                    break  # Either could be the order, unless a header tells.
                return others
    return [(line, cell) for line, cells in rows for cell in cells]
