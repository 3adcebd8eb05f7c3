"""A unit of work, and what became of it."""

import hashlib
import json
import logging
import platform
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from game.compiled.jit import clock
from game.errors import InputError, with_notes
from game.extension.plugins import Plugin, loaded

# Past this, the list of tasks alone takes minutes to build and gigabytes to hold.
MOST_TASKS = 1_000_000
_PACKAGES = ("maxmin-greedy-matching", "numba", "numpy", "ortools", "python-sat")


def digest(value: Any) -> str:
    """The SHA-256 of a JSON value, whatever the order of its keys."""
    text = json.dumps(value, sort_keys=True, separators=(",", ":"), allow_nan=False)
    return hashlib.sha256(text.encode()).hexdigest()


def check_count(count: int, fix: str) -> None:
    """Refuse too many tasks, before any is built."""
    if count > MOST_TASKS:
        raise InputError(f"that is over {MOST_TASKS:,} tasks; {fix}")


@dataclass(frozen=True)
class Task:
    """The call `function(**content, **cargo)`, which returns a dict that JSON can hold.

    `kind` and `content`, which JSON must hold too, are stored and make the task's identity.
    `function` is a module-level function that workers can import. `cargo` is anything else that
    it needs and pickle can carry, such as the graph whose fingerprint is in `content`.
    A `plugin` is loaded for the call, and the digest of its source is stored with the content.
    """

    kind: str
    function: Callable[..., Mapping[str, Any]]
    content: Mapping[str, Any]
    cargo: Mapping[str, Any] = field(default_factory=dict)
    plugin: Plugin | None = None

    @property
    def stored_content(self) -> dict[str, Any]:
        return {**self.content, **({"plugin": self.plugin.digest} if self.plugin else {})}

    @cached_property
    def id(self) -> str:
        return digest([self.kind, self.stored_content])

    def failure(self, error: str) -> "Row":
        return Row(self.id, self.kind, self.stored_content, None, error, 0.0, {})


@dataclass(frozen=True)
class Row:
    """A task's `result`, or else the `error` that ended it, with the worker's `versions`."""

    id: str
    kind: str
    content: dict[str, Any]
    result: dict[str, Any] | None
    error: str | None
    seconds: float
    versions: dict[str, str]


def execute(task: Task) -> Row:
    """Run a task in this process. An exception becomes the row's error."""
    began = clock()
    result = error = None
    try:
        # Afresh for each task, so that no result depends on what a worker did before.
        with loaded([task.plugin] if task.plugin else []):
            answer = task.function(**task.content, **task.cargo)
        result = json.loads(json.dumps(dict(answer), allow_nan=False))
    except Exception as exception:
        kind = "" if isinstance(exception, InputError) else f"{type(exception).__name__}: "
        error = kind + "\n".join(with_notes(exception))
    seconds = clock() - began
    return Row(task.id, task.kind, task.stored_content, result, error, seconds, _versions())


def forward_log(send: Callable[[tuple[int, str]], None]) -> None:
    """In a worker, pass on what tasks log, such as that they compile, to whoever waits for them."""

    class Forwarder(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            send((record.levelno, record.getMessage()))

    logger = logging.getLogger("maxmin")
    logger.handlers, logger.propagate = [Forwarder()], False
    logger.setLevel(logging.DEBUG)


@cache
def _versions() -> dict[str, str]:
    from importlib import metadata

    found = {"python": platform.python_version()}
    for name in _PACKAGES:
        found.update((name, package.version) for package in metadata.distributions(name=name))
    return found
