"""Whatever stands for a graph: a family's text, a path, or data in memory."""

import os
import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any, Protocol

from game.convert.graph_data import from_data
from game.errors import InputError, warn_caller
from game.families.registry import FAMILIES, generate
from game.graph import Graph


class _Matrix(Protocol):
    @property
    def shape(self) -> Any: ...


# A family's text, a path, or data: a dict, pairs, a matrix, a DataFrame or a networkx graph.
GraphLike = Graph | str | os.PathLike[str] | Iterable[Any] | _Matrix


def as_graph(source: GraphLike) -> Graph:
    if isinstance(source, Graph):
        return source
    if isinstance(source, str) and not names_file(source):
        return generate(source)
    if isinstance(source, str | os.PathLike):
        from game.files.dispatch import read_graph

        return read_graph(source)
    return from_data(source, warn_caller)


def names_file(text: str) -> bool:
    """Whether the text is a path and not a family. A file that exists wins."""
    if looks_like_file(text):
        return True
    name = text.partition(":")[0].strip().lower()
    if ":" not in text and not FAMILIES.find(text) and not get_close_matches(name, FAMILIES):
        raise InputError(f"{text!r} is neither a file nor a family; 'maxmin list' has the families")
    return False


def looks_like_file(text: str) -> bool:
    """Whether such a file exists, or the text is written as a path and not as `name:key=value`."""
    # Unlike pathlib, os.path answers False for a name that is too long to be a file's.
    exists = os.path.exists(text) and not os.path.isdir(text)  # noqa: PTH110, PTH112
    name, _, rest = text.partition(":")
    if exists or any(sign in name for sign in "./") or "\\" in text:
        return True
    # A colon may follow a drive, as in C:/data/x.csv, or stand in a name, as in 10:30.csv.
    path = rest.startswith("/") or ("=" not in rest and re.search(r"\.[a-zA-Z]\w*$", rest))
    return bool(path) and not FAMILIES.find(text)
