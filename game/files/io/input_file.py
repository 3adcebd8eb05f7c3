"""A file being read: its bytes, its lines, its errors, and what was dropped or guessed."""

import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import filterfalse
from pathlib import Path
from typing import Any, BinaryIO, TypeVar
from unicodedata import normalize

import numpy as np
from numpy.typing import ArrayLike

from game import limits
from game.errors import InputError, Notify, warn_caller
from game.files.io.compression import BINARY, at_most, unpacked
from game.files.io.text import decode
from game.files.options import Offer, flags
from game.graph import Graph
from game.wording import counted

Readable = str | os.PathLike[str] | BinaryIO
Part = TypeVar("Part")

ONE = r"1([.,]0*)?([eE][-+]?0+)?"
_NUMBER = re.compile(r"[-+]?(?=[.,]?[0-9])([0-9]*+[.,]?[0-9]*+)(?:[eEdD][-+]?[0-9]++)?")


class LineError(InputError):
    """Bad input at a line. `opened` adds the file's name."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}" if line else cause)
        self.line = line


class Notice(str):
    """A line on what was guessed, with the options that it suggests."""

    offers: Sequence[Offer] = ()


class Source:
    """With `weighing` the caller wants values, so `graph` keeps each (buyer, item, weight)."""

    def __init__(
        self, name: str, data: bytes, encoding: str | None = None, weighing: bool = False
    ) -> None:
        self.name = name
        self.data, inner = unpacked(data)
        self.is_binary = self.data.startswith(BINARY)  # A workbook, or numpy's arrays.
        self.content_name = inner or name
        self.stored_bytes = len(data)
        self.encoding = encoding
        self.weighing = weighing
        self.swapped = False  # Whether the caller will exchange the sides.
        self.row_names: dict[int, str] = {}  # By line, for rows that no column names.

        # What the readers find.
        self.format = ""
        self.notes: list[str] = []
        self.offers: list[Offer] = []
        self.document: Any = None  # Its JSON, once that is parsed.
        self.delimiter: str | None = None  # Between its cells, once it is read as a table.
        self.table: Any = None  # The `Table`, if it is read as one.
        self.weights: list[tuple[str, str, str]] = []

    def for_values(self) -> "Source":
        """The same file, unread, for a caller that wants values."""
        twin = Source(self.name, self.data, self.encoding, weighing=True)
        twin.content_name, twin.stored_bytes = self.content_name, self.stored_bytes
        return twin

    def offer(self, **options: Any) -> str:
        """The flags for a message, which then carries these options as data."""
        if options not in self.offers:
            self.offers.append(options)
        return flags(options)

    def offers_in(self, message: str) -> list[Offer]:
        return [offer for offer in self.offers if flags(offer) in message]

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    @cached_property
    def text(self) -> str:
        return decode(self.data, self.encoding, self.note)

    @property
    def decimal_sign(self) -> str | None:
        """The sign that the format implies. With these delimiters, it may be either."""
        return None if self.delimiter in (";", "\t", "|") else "point"

    def lines(self, comments: tuple[str, ...] = ()) -> Iterator[tuple[int, str]]:
        """The numbered, trimmed lines that are neither blank nor comments."""
        for number, raw in enumerate(io.StringIO(self.text), 1):
            if (line := raw.strip()) and not line.startswith(comments):
                yield number, line

    def check_size(self, line: int, vertices: int, edges: int) -> None:
        try:
            limits.check_size(vertices, edges, self.stored_bytes)
        except InputError as error:
            raise LineError(line, str(error)) from None

    def choose(self, parts: Sequence[Part], index: int | None, kind: str = "graph") -> Part:
        """One of the file's graphs or sheets, counted from 1."""
        if not parts:
            raise InputError(f"it holds no {kind}")
        if index is None and len(parts) > 1:
            self.note(f"read the first of {len(parts):,} {kind}s (--index picks another)")
        if index is not None and not 1 <= index <= len(parts):
            raise InputError(f"there is no {kind} {index}; give --index from 1 to {len(parts)}")
        return parts[(index or 1) - 1]

    def labels(self, names: Sequence[str | None], ids: Sequence[str], side: str) -> Sequence[str]:
        """Each vertex's name, or its id if it has none. All ids if that would repeat a label."""
        chosen = [own if name is None else name for name, own in zip(names, ids, strict=True)]
        if len(set(chosen)) == len(chosen):
            return chosen
        self.note(f"some {side} share a name, so their ids are their labels")
        return ids

    def graph(
        self,
        buyers: Sequence[str],
        items: Sequence[str],
        rows: ArrayLike,
        columns: ArrayLike,
        weights: Sequence[str] = (),
    ) -> Graph:
        """`Graph.from_indices` within the limits, with notes of what that loses.

        Every reader ends here. `weights` has the text that weighs each edge in the file, "" for an
        edge with none, or is empty if no edge has any.
        """
        listed = len(rows)  # type: ignore[arg-type]
        limits.check_size(len(buyers) + len(items), listed)
        graph = Graph.from_indices(buyers, items, rows, columns)
        has_values = self.weighing and any(weights)
        if listed > graph.edge_count and not has_values:
            self.note(f"dropped {counted(listed - graph.edge_count, 'repeated edge')}")
        if has_values:
            listing = zip(np.asarray(rows), np.asarray(columns), weights, strict=True)
            self.weights = [(buyers[row], items[column], text) for row, column, text in listing]
        elif any(re.search("[0-9]", text) and not re.fullmatch(ONE, text) for text in set(weights)):
            self.note("reduced its weights or scores to wanted or not")
        for labels in (buyers, items):
            self._note_lookalikes(labels)
        return graph

    def _note_lookalikes(self, labels: Sequence[str]) -> None:
        seen: dict[str, str] = {}
        for label in filterfalse(str.isdigit, labels):
            twin = seen.setdefault(normalize("NFKC", label).casefold().strip(" ."), label)
            if twin != label:
                self.note(f"kept {twin[:40]!a} and {label[:40]!a} apart, though they look alike")
                return


@contextmanager
def opened(
    file: Readable, encoding: str | None, notify: Notify | None, weighing: bool = False
) -> Iterator[Source]:
    """The file as a `Source`. Errors get its name, and its notes go to `notify` as one line."""
    is_path = isinstance(file, str | os.PathLike)
    name = str(file if is_path else getattr(file, "name", "input"))
    name = "standard input" if name == "<stdin>" else name
    source = None
    try:
        source = Source(name, _load(file), encoding, weighing)
        yield source
    except InputError as error:
        # The fault may be that the wrong sheet or graph was read.
        hint = "".join(
            f"; {note}" for note in (source.notes if source else ()) if "--index" in note
        )
        message = f"{name}{',' if str(error).startswith('line ') else ':'} {error}{hint}"
        refusal = InputError(message)
        refusal.offers = source.offers_in(message) if source else []
        raise refusal from None
    if source.notes:
        notice = Notice(f"{name}: {'; '.join(source.notes)}")
        notice.offers = source.offers_in(notice)
        (notify or warn_caller)(notice)


def _load(file: Readable) -> bytes:
    too_large = f"it is past the limit of {limits.MAX_BYTES:,} bytes"
    if not isinstance(file, str | os.PathLike):
        return at_most(file, limits.MAX_BYTES, too_large)
    try:
        if Path(file).stat().st_size > limits.MAX_BYTES:
            raise InputError(too_large)
        with Path(file).open("rb") as stream:
            return at_most(stream, limits.MAX_BYTES, too_large)
    except OSError as error:
        raise InputError(f"{(error.strerror or 'unreadable').lower()}; check the path") from None


def shown(text: object) -> str:
    """A piece of the file, short enough for a message."""
    return repr(str(text) if len(str(text)) <= 40 else f"{str(text)[:40]}…")


def whole(word: str, line: int, what: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 100):
        raise LineError(line, f"{what} must be a whole number, not {shown(word)}")
    return int(word)


def position(word: str, count: int, line: int, what: str, base: int = 1) -> int:
    """The index from 0 of one of `count` numbers that start at `base`."""
    number = whole(word, line, what)
    if not 0 <= number - base < count:
        span = f"from {base} to {base + count - 1}"
        raise LineError(line, f"{what} {number} is out of range; it must be {span}")
    return number - base


def nonzero(word: str) -> bool | None:
    """Whether a number is not zero, or None for no number. By its digits, so 1e-400 is not zero."""
    if match := _NUMBER.fullmatch(word):
        return bool(match[1].strip("0.,"))
    return True if word.lower().lstrip("+-") in ("inf", "infinity") else None


def entry(word: str, line: int) -> bool:
    """Whether a matrix entry is an edge."""
    value = nonzero(word)
    if value is None:
        raise LineError(line, f"{shown(word)} is not a number")
    return value
