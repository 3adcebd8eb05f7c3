"""π and σ on the command line: by name, as a list, or in a file."""

import csv
from collections.abc import Callable, Sequence
from contextlib import suppress

import click

from experiments.cli.inputs import certified_pi, input_file
from experiments.cli.options import one_of
from experiments.cli.output import notice
from experiments.cli.paths import reads
from game.errors import InputError
from game.graph import Graph
from game.inputs.graph_like import looks_like_file
from game.market.copies import copies_by_label


def load_pi(
    graph: Graph, pi: str | None, pi_file: str | None, default: str = "paper"
) -> str | list[str]:
    """The strategy or the list of items that `pi_options` asks for."""
    from solvers.max_player.parameters import item_orders
    from solvers.max_player.strategies import STRATEGIES

    one_of(pi=pi, pi_file=pi_file)
    if pi_file is not None:
        from game.files.per_item.orders import read_pi

        return _load(pi_file, "--pi-file", lambda file, **how: read_pi(file, graph, **how))
    if pi is None and (certified := certified_pi()) is not None:
        notice("took the certificate's π (--pi picks another)")
        return certified
    pi = pi or default
    if not STRATEGIES.find(pi) and (
        items := typed_order(pi, [*graph.items, *copies_by_label(graph)])
    ):
        return items
    if not STRATEGIES.find(pi) and looks_like_file(pi):
        raise InputError(f"{pi!r} is no strategy; for an order in a file, give --pi-file")
    for key, path in item_orders(*STRATEGIES.parse(pi)).items():
        reads(path, f"the {key} of --pi")
    return pi


def load_order(path: str, labels: Sequence[str], option: str) -> list[str]:
    """The buyers in an order file, or on standard input for `-`."""
    from game.files.per_item.orders import read_sigma

    return _load(path, option, lambda file, **how: read_sigma(file, labels, **how))


def _load(path: str, option: str, read: Callable[..., list[str]]) -> list[str]:
    file = input_file(path, option)
    encoding = click.get_current_context().params.get("read_encoding")
    if encoding and path != "-":
        # The graph may be in a code page, and the order in UTF-8, as `order --out` writes it.
        with suppress(InputError):
            return read(path, encoding="utf-8", notify=notice)
    return read(file, encoding=encoding, notify=notice)


def typed_order(text: str, labels: Sequence[str]) -> list[str] | None:
    """The labels in a list such as `3,2,1` or `tea,"jam, red"`, or None if it is no list."""
    known = set(labels)
    cells = next(csv.reader([text.replace("\n", ",")], skipinitialspace=True), [])
    cells = [cell if cell in known else cell.strip() for cell in cells if cell]
    if len(cells) == 1 and cells[0] not in known:
        cells = cells[0].split()
    is_list = "," in text.partition(":")[0] or not known.isdisjoint(cells)
    return cells if is_list else None
