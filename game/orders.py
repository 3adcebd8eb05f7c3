"""Orders of labels, first = highest, and their index form."""

from collections.abc import Iterable, Sequence

from game.compiled.arrays import Ints, frozen
from game.errors import InputError
from game.wording import and_more


def to_indices(chosen: Iterable[object], labels: Sequence[str], name: str, side: str) -> Ints:
    """The indices of distinct labels. `name` ("π") and `side` ("item") word the errors."""
    if isinstance(chosen, str) or not isinstance(chosen, Iterable):
        raise InputError(f"{name} must be a list of {side} labels, not {chosen!r}")
    unused = {label: index for index, label in enumerate(labels)}
    indices = []
    for label in map(str, chosen):
        if label in unused:
            indices.append(unused.pop(label))
        elif label in labels:
            raise InputError(f"{name} repeats {side} {label!r}; list each {side} once")
        else:
            fix = f"use the graph's labels, such as {labels[0]!r}" if labels else "it has none"
            raise InputError(f"{name} names unknown {side} {label!r}; {fix}")
    return frozen(indices)


def to_order(order: Iterable[object], labels: Sequence[str], name: str, side: str) -> Ints:
    """The indices of an order that lists every label once."""
    if isinstance(order, set | frozenset):
        raise InputError(f"{name} must be a list of {side} labels, since a set has no order")
    indices = to_indices(order, labels, name, side)
    if len(indices) < len(labels):
        missing = sorted(set(range(len(labels))).difference(indices.tolist()))
        more = and_more(len(missing), 1)
        raise InputError(
            f"{name} is missing {side} {labels[missing[0]]!r}{more}; list each {side} once"
        )
    return indices


def to_labels(indices: Ints, labels: Sequence[str]) -> tuple[str, ...]:
    return tuple([labels[index] for index in indices.tolist()])
