"""How a file is read, as a graph and as values, for `maxmin inspect`."""

from collections.abc import Callable
from typing import Any, NamedTuple

from game.errors import InputError
from game.files.dispatch import read_source
from game.files.io.input_file import Readable, Source, opened
from game.files.options import Offer
from game.files.tables.advice import COLUMNS
from game.files.tables.explain import Account, account
from game.files.values import values_in, wants_values
from game.graph import Graph
from game.market.valuations import Valuations


class Outcome(NamedTuple):
    """What one way of reading gives. `market` is None if it is refused."""

    format: str
    market: Graph | Valuations | None
    notes: list[str]
    refusal: str | None
    offers: list[Offer]
    table: Account | None


def inspect_file(
    file: Readable, *, encoding: str | None, decimal: str | None, swap: bool, **options: Any
) -> dict[str, Outcome]:
    """By "graph", and by "values" unless these would only make each edge worth 1."""
    with opened(file, encoding, lambda _: None) as source:
        # A reader leaves its marks on a source, so each gets its own.
        weighed = source.for_values() if wants_values(options) else None
        outcomes = {"graph": _outcome(source, lambda: _graph(source, swap, options))}
        if weighed:
            values = _outcome(weighed, lambda: values_in(weighed, decimal, swap, **options))
            if _differs(values, outcomes["graph"]):
                outcomes["values"] = values
        if not any(outcome.market or outcome.table for outcome in outcomes.values()):
            raise InputError(outcomes["graph"].refusal)
    return outcomes


def _graph(source: Source, swap: bool, options: dict[str, Any]) -> Graph:
    graph = read_source(source, **options)
    return graph.swapped() if swap else graph


def _outcome(source: Source, read: Callable[[], Graph | Valuations]) -> Outcome:
    market, refusal = None, None
    try:
        market = read()
    except InputError as error:
        refusal = str(error).partition(COLUMNS)[0]
    table = account(source.table) if source.table else None
    offers = source.offers_in(refusal or " ".join(source.notes))
    return Outcome(source.format, market, list(source.notes), refusal, offers, table)


def _differs(values: Outcome, graph: Outcome) -> bool:
    if not isinstance(values.market, Valuations):
        causes = {str(outcome.refusal).partition(";")[0] for outcome in (values, graph)}
        return len(causes) > 1
    ones = values.market.unit == 1 and all({*row.values()} <= {1} for row in values.market.rows)
    return not ones or values.market.graph != graph.market
