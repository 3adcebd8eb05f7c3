"""The attributes of a file's edges, and which of them holds the values."""

import re
from collections.abc import Mapping
from sys import intern

from game.errors import InputError
from game.files.headings import names_no_value, names_value
from game.files.io.input_file import Source, shown
from game.files.options import NO_VALUES
from game.market.amounts import looks_like_amount
from game.wording import plural

_USUAL = ("weight", "value")
_STRUCTURE = {"id", "key", "networkx_key", "source", "target"}
_ENTRY = re.compile(r"""["']([^"']+)["']: *(?:np\.\w+\()?([^,})]+)""")
_MOST_ATTRIBUTES = 50  # Each takes a list as long as the edges.


def attributes_in(text: str) -> dict[str, str]:
    """From a dict as Python prints it."""
    return {name: value.strip("'\" ") for name, value in _ENTRY.findall(text)}


class EdgeData:
    """`asked` is the option `values`. Only attributes that could be the values are kept."""

    def __init__(self, source: Source, asked: str | None = None) -> None:
        self._source, self._asked = source, asked and asked.strip().lower()
        self._columns: dict[str, list[str]] = {}
        self._count = 0

    def add(self, attributes: Mapping[str, object]) -> None:
        """Take in the next edge."""
        for key, value in attributes.items():
            if self._may_be_value(name := key.lower(), text := str(value)):
                column = self._columns.setdefault(name, [])
                column += [""] * (self._count - len(column))
                column[self._count :] = [intern(text)]
        self._count += 1

    def _may_be_value(self, name: str, text: str) -> bool:
        if name in _USUAL or name == self._asked or name in self._columns:
            return bool(text)
        has_room = len(self._columns) < _MOST_ATTRIBUTES
        return (
            self._source.weighing
            and name not in _STRUCTURE
            and has_room
            and looks_like_amount(text)
        )

    def weights(self, default: str = "") -> list[str]:
        """Each edge's value as text, or "". `default` is the format's for a missing `weight`."""
        names = self._chosen()
        ignored = [name for name in self._columns if name not in names]
        if ignored and self._source.weighing and not self._asked:
            listed = f"{plural('attribute', len(ignored))} {', '.join(map(shown, ignored[:4]))}"
            self._source.note(
                f"ignored the {listed} ({self._source.offer(values=ignored[0])} reads it)"
            )
        weights = [default if "weight" in names else ""] * self._count
        for name in reversed(names):
            for edge, text in enumerate(self._columns[name]):
                weights[edge] = text or weights[edge]
        return weights

    def _chosen(self) -> list[str]:
        """The attributes to read, of which each edge's first counts."""
        source, found = self._source, list(self._columns)
        if self._asked == NO_VALUES:
            return []
        if self._asked in found:
            return [self._asked]
        if self._asked:
            offers = " or ".join(source.offer(values=name) for name in found[:4])
            fix = f"give {offers}" if offers else "leave --values out"
            raise InputError(f"no edge has the attribute {shown(self._asked)}; {fix}")
        if usual := [name for name in _USUAL if name in found]:
            return usual
        named = [name for name in found if names_value(name)]
        if len(named) == 1:
            source.note(f"took the attribute {shown(named[0])} as the values")
            return named
        if open_ones := named or [name for name in found if not names_no_value(name)]:
            offers = " or ".join(source.offer(values=name) for name in open_ones[:4])
            ones = source.offer(values=NO_VALUES)
            raise InputError(
                f"its edges have numbers that may be the values; give {offers}, or {ones} to make "
                "each edge worth 1"
            )
        return []
