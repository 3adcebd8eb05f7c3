"""How many copies each item has, from the option `copies`: a number, a mapping or a table."""

import os
import re
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

from game.errors import InputError, Notify
from game.files.io.input_file import LineError, Source, opened, shown
from game.files.per_item.item_table import Quantity, numbers_by_item
from game.wording import and_more

_HEADING = r"(?i)cop(y|ies)|capacit|seats|places|slots|spots|quota|max|stock|supply|units|quantity"
_COUNT = re.compile(r"([0-9]{1,18})([.,]0{1,2})?")
_COPIES = Quantity(
    name="copies",
    keys=("copies", "item_capacities"),
    is_heading=re.compile(_HEADING).search,
    is_number=lambda cell: bool(_COUNT.fullmatch(cell)),
    may_be_cut=False,
)


def is_path(copies: object) -> bool:
    """Whether `copies` names a table. Text that is a number, as on a command line, does not."""
    if isinstance(copies, str):
        return not re.fullmatch(r"\s*([-+]?[0-9]+([.,][0-9]*)?)?\s*", copies)
    return isinstance(copies, os.PathLike)


def copy_counts(
    items: Sequence[str], copies: Any, encoding: str | None, notify: Notify | None
) -> list[int]:
    if is_path(copies):
        with opened(copies, encoding, notify) as file:
            listed = _counts_in(file, items)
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


def _counts_in(file: Source, items: Sequence[str]) -> dict[str, int]:
    counts = {}
    for label, (line, (cell,), _) in numbers_by_item(file, set(items), _COPIES).items():
        if not (count := _COUNT.fullmatch(cell)):
            cause = f"the copies of {shown(label)} must be a whole number, not {shown(cell)}"
            raise LineError(line, cause)
        counts[label] = int(count[1])
    return counts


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
    return ", ".join(repr(label[:40]) for label in labels[:3]) + and_more(len(labels), 3)
