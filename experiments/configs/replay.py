"""The words by which a command names a config's graph or strategy, so that a game can be replayed.

A path is a `Path` from the working folder. None stands for what no command line can say.
"""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from game.errors import InputError
from game.extension.registry import Registry, spec_text

Words = Sequence[str | Path] | None


def named(registry: Registry[Any], name: str, arguments: Mapping[str, Any]) -> Words:
    """A family or a strategy with these arguments, and its plugin."""
    spec = spec_text(name, arguments)
    try:
        if registry.parse(spec)[1] != arguments:
            return None
    except InputError:  # Such as a list, or text with a comma.
        return None
    plugin = registry.plugin(name)
    return [spec, "--plugin", Path(plugin.path)] if plugin else [spec]


def with_options(words: Words, options: Mapping[str, Any]) -> Words:
    """A graph's words, followed by the flags for reading it."""
    if words is None or any(isinstance(value, dict) for value in options.values()):
        return None
    flags: list[str | Path] = []
    for key, value in options.items():
        if value is True:
            flags.append(f"--{key}")
        elif value is False:
            flags += [] if key == "swap" else [f"--no-{key}"]
        elif value is not None:
            flags += [f"--{key}", value if isinstance(value, Path) else str(value)]
    return [*words, *flags]


def storable(words: Words, folder: Path) -> list[str | dict[str, str]] | None:
    """As JSON, with each path from the run's folder, so that the two can be moved together."""
    if words is None:
        return None
    return [word if isinstance(word, str) else {"path": _from(folder, word)} for word in words]


def _from(folder: Path, path: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # On another drive.
        return path.resolve().as_posix()
