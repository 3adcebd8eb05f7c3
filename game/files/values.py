"""The values in a graph file, which are its weights."""

import re
from fractions import Fraction
from typing import Any

from game.errors import InputError, Notify
from game.files.dispatch import read_source
from game.files.io.input_file import Readable, Source, opened, shown
from game.files.options import Copies
from game.files.per_item.copies import copy_counts
from game.files.tables.answers import answer
from game.files.tables.rows import MISSING
from game.graph import Graph
from game.market.amounts import BadAmount, read_amounts
from game.market.copied_values import copied_values
from game.market.valuations import Valuations

# What a sheet may hold beside its buyers and its items.
_NO_VERTEX = re.compile(
    r"(?i)(?:\w+ )?(?:capacit(?:y|ies)|cop(?:y|ies)|seats|stock|supply|quantity|price|cost|reserve"
    r"|budget|mean|average|median|maximum|minimum)"
)


def read_valuations(
    source: Readable,
    *,
    decimal: str | None = None,
    swap: bool = False,
    copies: Copies | None = None,
    encoding: str | None = None,
    notify: Notify | None = None,
    **options: Any,
) -> Valuations:
    """Read a market from a sheet or a graph file, whose weights are the buyers' exact values.

    In a file with no weights, each edge is worth 1.

    Parameters:
        source: A path, or a binary stream.
        decimal: "point" or "comma", for a file in which a number such as 1,250 could be either.
        swap: Whether to exchange the buyers and the items.
        copies: How many copies each item has, as in `with_copies`.
        encoding: The file's encoding, such as "cp1250".
        notify: A function that receives one line on what was dropped or guessed. Without it, that
            line is a warning.
        options: The other options of `read_graph`. With `wanted` or `top`, the cells say who wants
            what, and each edge is worth 1.

    Returns:
        The `Valuations`.

    Raises:
        InputError: The file or a value is bad, or can be read in two ways.

    >>> import io
    >>> sheet = io.BytesIO("buyer;tea;jam\\nann;1.200,50 €;\\nbob;0,1;0,2\\n".encode())
    >>> read_valuations(sheet, notify=len).to_dict()["ann"]
    {'tea': Fraction(2401, 2)}
    """
    with opened(source, encoding, notify) as file:
        file.weighing = options.get("wanted") is None and options.get("top") is None
        graph = read_source(file, **options)
        if file.weighing and not graph.buyers and not graph.items and file.delimiter:
            raise InputError("it holds a header and no rows; add the buyers' rows")
        triples = _triples(file, graph, decimal)
        for label in filter(_NO_VERTEX.fullmatch, graph.buyers + graph.items):
            side = "a buyer" if label in graph.buyers else "an item"
            fix = "delete it if it is none; --copies and --prices-file take capacities and prices"
            file.note(f"took {shown(label)} as {side} ({fix})")
        if swap:
            valuations = Valuations(graph.items, graph.buyers, ((v, u, x) for u, v, x in triples))
        else:
            valuations = Valuations(graph.buyers, graph.items, triples)
    if copies is None:
        return valuations
    return copied_values(valuations, copy_counts(valuations.items, copies, encoding, notify))


def _triples(file: Source, graph: Graph, decimal: str | None) -> list[tuple[str, str, Fraction]]:
    cells = dict.fromkeys(cell for _, _, cell in file.weights)
    if set(cells) <= {""} or all(map(_is_word, cells)):
        if graph.edge_count:
            file.note("it holds no values, so each edge is worth 1")
        denied = {(u, v) for u, v, cell in file.weights if cell and not answer(cell)}
        return [(u, v, Fraction((u, v) not in denied)) for u, v in graph.edges()]
    try:
        amounts = read_amounts(cells, decimal, plain=file.decimal_sign)
    except BadAmount as error:
        buyer, item, cell = next(weight for weight in file.weights if weight[2] == error.cell)
        cause = f": {error}" if cell else " is missing; write 0 if it is worth nothing"
        raise InputError(f"the value of {shown(item)} to {shown(buyer)}{cause}") from None
    buyers = set(graph.buyers)  # --buyers may have turned some of a table's rows round.
    return [(u, v, amounts[x]) if u in buyers else (v, u, amounts[x]) for u, v, x in file.weights]


def _is_word(cell: str) -> bool:
    """Whether the cell says only yes or no."""
    is_gap = not cell or cell.lower() in MISSING
    return not is_gap and answer(cell) is not None and not re.search(r"(?i)[0-9]|inf", cell)
