"""The values in a graph file, which are its weights."""

import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

from game.errors import InputError, Notify
from game.files.dispatch import read_source
from game.files.io.input_file import Readable, Source, opened, shown
from game.files.options import NO_VALUES, Copies
from game.files.per_item.copies import copy_counts
from game.files.tables.answers import answer
from game.files.tables.rows import MISSING
from game.graph import Graph
from game.market.amounts import DECIMAL_SIGNS, BadAmount, amount_text, read_amounts
from game.market.copied_values import copied_values
from game.market.valuations import Valuations
from game.wording import counted

# What a sheet may hold beside its buyers and its items.
_NO_VERTEX = re.compile(
    r"(?i)(?:\w+ )?(?:capacit(?:y|ies)|cop(?:y|ies)|seats|stock|supply|quantity|price|cost|reserve"
    r"|budget|mean|average|median|maximum|minimum)"
)
_MERGES: dict[str, Callable[[list[Fraction]], Fraction]] = {
    "first": lambda values: values[0],
    "last": lambda values: values[-1],
    "max": max,
    "min": min,
    "sum": lambda values: sum(values, Fraction(0)),
}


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
        options: The other options of `read_graph`. With `wanted`, `top` or `values="none"`, the
            cells say who wants what, and each edge is worth 1.

    Returns:
        The `Valuations`.

    Raises:
        InputError: The file or a value is bad, or can be read in two ways.

    >>> import io
    >>> sheet = io.BytesIO("buyer;tea;jam\\nann;1.200,50 €;\\nbob;0,1;0,2\\n".encode())
    >>> read_valuations(sheet, notify=len).to_dict()["ann"]
    {'tea': Fraction(2401, 2)}
    """
    with opened(source, encoding, notify, wants_values(options)) as file:
        valuations = values_in(file, decimal=decimal, swap=swap, **options)
    if copies is None:
        return valuations
    return copied_values(valuations, copy_counts(valuations.items, copies, encoding, notify))


def wants_values(options: Mapping[str, Any]) -> bool:
    """Whether the cells are values, or these options make them say only who wants what."""
    cut = options.get("wanted") is not None or options.get("top") is not None
    return not cut and options.get("values") != NO_VALUES


def values_in(
    file: Source, decimal: str | None = None, swap: bool = False, **options: Any
) -> Valuations:
    file.swapped = swap
    graph = read_source(file, **options)
    if file.weighing and not graph.buyers and not graph.items and file.delimiter:
        raise InputError("it holds a header and no rows; add the buyers' rows")
    triples = triples_of(file, graph, decimal, options.get("duplicates"))
    for label in filter(_NO_VERTEX.fullmatch, graph.buyers + graph.items):
        side = "a buyer" if label in graph.buyers else "an item"
        fix = "delete it if it is none; --copies and --prices-file take capacities and prices"
        file.note(f"took {shown(label)} as {side} ({fix})")
    if swap:
        return Valuations(graph.items, graph.buyers, ((v, u, x) for u, v, x in triples))
    return Valuations(graph.buyers, graph.items, triples)


def triples_of(
    file: Source, graph: Graph, decimal: str | None = None, duplicates: str | None = None
) -> list[tuple[str, str, Fraction]]:
    """Each (buyer, item, value) of a file from which this graph was read."""
    cells = dict.fromkeys(cell for _, _, cell in file.weights)
    if set(cells) <= {""} or all(map(_is_word, cells)):
        if graph.edge_count:
            file.note("read no values, so each edge is worth 1")
        amounts = {cell: Fraction(not cell or bool(answer(cell))) for cell in cells}
        duplicates = duplicates or "min"  # One no outweighs any yes.
    else:
        amounts = _amounts(file, cells, decimal)
    if not file.weights:
        return [(buyer, item, Fraction(1)) for buyer, item in graph.edges()]
    buyers = set(graph.buyers)  # --buyers may have turned some of a table's rows round.
    listed: dict[tuple[str, str], list[Fraction]] = {}
    for one, other, cell in file.weights:
        listed.setdefault((one, other) if one in buyers else (other, one), []).append(amounts[cell])
    _check_duplicates(file, listed, duplicates)
    merge = _MERGES[duplicates or "first"]
    return [(buyer, item, merge(values)) for (buyer, item), values in listed.items()]


def _amounts(file: Source, cells: Iterable[str], decimal: str | None) -> dict[str, Fraction]:
    fix = " or ".join(file.offer(decimal=sign) for sign in DECIMAL_SIGNS)
    try:
        return read_amounts(cells, decimal, plain=file.decimal_sign, fix=f"give {fix}")
    except BadAmount as error:
        buyer, item, cell = next(weight for weight in file.weights if weight[2] == error.cell)
        cause = f": {error}" if cell else " is missing; write 0 if it is worth nothing"
        raise InputError(f"the value of {shown(item)} to {shown(buyer)}{cause}") from None


def _check_duplicates(
    file: Source, listed: dict[tuple[str, str], list[Fraction]], duplicates: str | None
) -> None:
    repeated = {pair: values for pair, values in listed.items() if len(values) > 1}
    for (buyer, item), values in () if duplicates else repeated.items():
        if rivals := [*dict.fromkeys(values)][1:]:
            both = f"{amount_text(values[0])} and {amount_text(rivals[0])}"
            offers = " or ".join(file.offer(duplicates=rule) for rule in ("max", "last"))
            cause = f"the value of {shown(item)} to {shown(buyer)} is given as both {both}"
            raise InputError(f"{cause}; keep one, or give {offers}")
    if repeated:
        file.note(f"merged the values of {counted(len(repeated), 'repeated pair')}")


def _is_word(cell: str) -> bool:
    """Whether the cell says only yes or no."""
    is_gap = not cell or cell.lower() in MISSING
    return not is_gap and answer(cell) is not None and not re.search(r"(?i)[0-9]|inf", cell)
