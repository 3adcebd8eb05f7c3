"""The error that bad input raises, and the notice that doubtful input gets."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from typing import Any

# Takes a notice: one line on what was guessed or dropped.
Notify = Callable[[str], None]
_OWN_PACKAGES = ("game", "solvers", "contextlib")


class InputError(ValueError):
    """A graph, file, order, name or parameter is wrong. The message is one line that says how.

    Attributes:
        offers: The options that the message suggests for reading a file, each as a dict of keywords
            for `read_graph` or `read_valuations`.

    >>> from game import generate
    >>> generate("cycle:n=1")
    Traceback (most recent call last):
    game.errors.InputError: cycle: n must be at least 2, not 1
    """

    offers: Sequence[dict[str, Any]] = ()


def warn_caller(notice: str) -> None:
    """A `Notify` that warns at the user's own line, however deep the call has gone."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _OWN_PACKAGES:
        frame, level = frame.f_back, level + 1
    warnings.warn(str(notice), stacklevel=level)


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name outside `known`, with the nearest valid one or the whole list."""
    names = list(known)
    nearest = get_close_matches(str(name).lower(), names, n=1)
    fix = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(names)}"
    return InputError(f"unknown {kind} {name!r}; {fix}")


def placed(error: InputError, place: str) -> InputError:
    """The same error, with its kind and its notes, after the place where it arose."""
    error.args = (f"{place}: {error}",)
    return error


def with_notes(error: BaseException) -> list[str]:
    """The message, and then each note, such as the lines of a user's code that led to it."""
    return [str(error), *getattr(error, "__notes__", ())]
