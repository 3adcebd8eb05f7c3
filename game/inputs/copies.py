"""Capacities: an item with several seats becomes that many twin items."""

import os
import re
from collections.abc import Mapping, Sequence
from itertools import chain, count
from numbers import Integral
from typing import Any, overload

import numpy as np

from game.errors import InputError
from game.files.io.input_file import opened
from game.files.io.text import Notify
from game.files.options import Copies
from game.files.per_item import copy_tables
from game.graph import Graph
from game.inputs.graph_like import as_graph
from game.limits import check_size
from game.market.valuations import Valuations


@overload
def with_copies(  # type: ignore[overload-overlap]
    graph: Valuations, copies: Copies, *, encoding: str | None = ..., notify: Notify | None = ...
) -> Valuations: ...
@overload
def with_copies(
    graph: object, copies: Copies, *, encoding: str | None = ..., notify: Notify | None = ...
) -> Graph: ...
def with_copies(
    graph: Any, copies: Copies, *, encoding: str | None = None, notify: Notify | None = None
) -> Graph | Valuations:
    """The graph with each item replaced by its copies, all wanted by the item's buyers.

    `copies` is one number for every item, a mapping from item to number, or the path of a table
    with an item and its number in each row. An item that is not listed keeps one copy, and one
    with 0 is removed. The copies of `tea` are `tea (1)`, `tea (2)`, … and stand where it stood; a
    single copy keeps its label. `encoding` and `notify` are for a table, as in `read_graph`.
    `Valuations` give `Valuations`, in which each copy has its item's values.

    Raises `InputError` for a bad number, a mistyped item, or a graph past the limits on size.

    >>> with_copies({"ann": ["tea", "jam"], "bob": ["tea"]}, {"tea": 2}).to_dict()
    {'ann': ['tea (1)', 'tea (2)', 'jam'], 'bob': ['tea (1)', 'tea (2)']}
    """
    if isinstance(graph, Valuations):
        return _copied_values(graph, _counts(graph.items, copies, encoding, notify))
    graph = as_graph(graph)
    return _copied(graph, _counts(graph.items, copies, encoding, notify))


def original_of(label: str) -> str:
    """The item's label, if this one has the form of a copy's, and else the same."""
    return re.sub(r" (\([0-9]+\)|\[+[0-9]+\]+)$", "", label)


def _copied_values(valuations: Valuations, counts: list[int]) -> Valuations:
    graph = _copied(valuations.graph, counts)
    originals = [item for item, number in enumerate(counts) for _ in range(number)]
    values = (
        (buyer, graph.items[copy], row[originals[copy]] * valuations.unit)
        for buyer, row, wanted in zip(
            graph.buyers, valuations.rows, graph.wants.lists(), strict=True
        )
        for copy in wanted
    )
    return Valuations(graph.buyers, graph.items, values)


def _copied(graph: Graph, counts: list[int]) -> Graph:
    degrees = graph.wanted_by.degrees().tolist()
    edges = sum(number * degree for number, degree in zip(counts, degrees, strict=True))
    check_size(len(graph.buyers) + sum(counts), edges)
    numbers = np.array(counts, dtype=np.int64)
    first_copy = np.cumsum(numbers) - numbers
    repeats = numbers[graph.wants.to]
    # Each edge becomes a run of edges, to its item's copies in turn.
    run_start = np.cumsum(repeats) - repeats
    columns = np.arange(edges) + np.repeat(first_copy[graph.wants.to] - run_start, repeats)
    rows = np.repeat(graph.wants.sources(), repeats)
    return Graph.from_indices(graph.buyers, _labels(graph.items, counts), rows, columns)


def is_path(copies: object) -> bool:
    """Whether `copies` names a table. Text that is a number, as on a command line, does not."""
    if isinstance(copies, str):
        return not re.fullmatch(r"\s*([-+]?[0-9]+([.,][0-9]*)?)?\s*", copies)
    return isinstance(copies, os.PathLike)


def _counts(
    items: Sequence[str], copies: Any, encoding: str | None, notify: Notify | None
) -> list[int]:
    if is_path(copies):
        with opened(copies, encoding, notify) as file:
            listed = copy_tables.read(file, dict.fromkeys(items))
            missing, unknown = _mismatches(items, listed)
            if missing:
                file.note(f"left one copy of {_some(missing)}, which it does not list")
            if unknown:
                file.note(f"ignored {_some(unknown)}, which the graph does not have")
    elif isinstance(copies, Mapping):
        listed = {str(k): _whole(n, 0, f"the copies of {str(k)!r}") for k, n in copies.items()}
        _mismatches(items, listed)
    else:
        typed = isinstance(copies, str) and re.fullmatch(r"\s*[0-9]{1,99}\s*", copies)
        return [_whole(int(copies) if typed else copies, 1, "the copies")] * len(items)
    return [listed.get(item, 1) for item in items]


def _whole(number: Any, least: int, what: str) -> int:
    if isinstance(number, bool) or not isinstance(number, Integral) or int(number) < least:
        raise InputError(f"{what} must be a whole number, at least {least}, not {number!r}")
    return int(number)


def _mismatches(items: Sequence[str], listed: Mapping[str, int]) -> tuple[list[str], list[str]]:
    """The items that are not listed, and the listed that are not items. Both at once is a typo.

    Alone, the second kind is common: a course that nobody chose is not in the graph.
    """
    known = set(items)
    missing = [item for item in items if item not in listed]
    unknown = [item for item in listed if item not in known]
    if missing and unknown:
        raise InputError(
            f"the copies name {_some(unknown)}, which the graph does not have, and leave out "
            f"{_some(missing)}; use the graph's labels, or list every item"
        )
    return missing, unknown


def _some(labels: Sequence[str]) -> str:
    more = f" and {len(labels) - 3:,} more" if len(labels) > 3 else ""
    return ", ".join(repr(label[:40]) for label in labels[:3]) + more


def _labels(items: Sequence[str], counts: Sequence[int]) -> list[str]:
    """With round brackets, unless a copy would then have a single item's label."""
    for left, right in chain(["()"], (("[" * depth, "]" * depth) for depth in count(1))):
        labels = [
            item if number == 1 else f"{item} {left}{copy}{right}"
            for item, number in zip(items, counts, strict=True)
            for copy in range(1, number + 1)
        ]
        if len(set(labels)) == len(labels):
            break
    return labels
