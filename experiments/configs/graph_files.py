"""The graph files that an entry of a config names."""

import glob
import json
import os
import re
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from warnings import warn

from experiments.configs.toml_table import TomlTable, checked
from game.errors import InputError
from game.extension.registry import spec_text
from game.files.options import READING_OPTIONS
from game.files.per_item.copies import is_path
from game.formats import read_graph
from game.graph import Graph

_READER_KEYS = {"swap": bool} | {name: option.kind for name, option in READING_OPTIONS.items()}
# A flag in a reader's message, and the word or the quoted text after it.
_FLAG = rf"""--(no-)?({"|".join(_READER_KEYS)})\b(?: (?!--)((?:'[^']*'|"'")+|[\w=,-]*\w))?"""
# The words that follow a flag in a sentence about it, and are not its value.
_PROSE = re.compile("and|both|does|from|is|keeps|must|names|needs|picks")


def read_files(table: TomlTable, folder: Path) -> Iterator[tuple[str, Graph]]:
    """Each file's name in the report, and its graph. Paths start at `folder`."""
    table.allow(("family", "files", "label", *_READER_KEYS))
    options = {key: _option(table, key) for key in _READER_KEYS if key in table.values}
    located = {"copies": copies_of(table, folder)}
    patterns = table.listed("files")
    with table.at("files"):
        if not patterns:
            raise InputError('give family = "NAME" or files = ["PATTERN"]')
        for pattern in patterns:
            for name in _matches(checked("a pattern", pattern, str), folder):
                shown = spec_text(name, dict(sorted(options.items())))
                yield shown, _read(folder / name, options | located)


def copies_of(table: TomlTable, folder: Path) -> Any:
    """The entry's `copies` or None, with the path of a table found from `folder`."""
    copies = _option(table, "copies") if "copies" in table.values else None
    return folder / Path(str(copies)).expanduser() if is_path(copies) else copies


def as_keys(message: str) -> str:
    """A reader's message, with the flags that it names written as a config's keys."""

    def as_keys_of(run: re.Match[str]) -> str:
        return ", ".join(_as_key(*flag.groups()) for flag in re.finditer(_FLAG, run[0]))

    return re.sub(rf"(?<![^\s(]){_FLAG}(?: {_FLAG})*", as_keys_of, message)


def _as_key(negated: str | None, key: str, word: str | None) -> str:
    rest = f" {word}" if word else ""
    if _READER_KEYS[key] is bool:
        return f"{key} = {'false' if negated else 'true'}{rest}"
    if not word or _PROSE.fullmatch(word):
        return f"the key {key}{rest}"
    value = shlex.split(word)[0]
    return f"{key} = {value if _READER_KEYS[key] is int else json.dumps(value, ensure_ascii=False)}"


def _option(table: TomlTable, key: str) -> Any:
    value = table.values[key]
    if (key, type(value)) in (("copies", int), ("copies", dict), ("wanted", int)):
        return value
    return table.get(key, _READER_KEYS[key])


def _read(path: Path, options: dict[str, Any]) -> Graph:
    try:
        return read_graph(path, notify=lambda note: warn(as_keys(note), stacklevel=2), **options)
    except InputError as error:
        raise InputError(as_keys(str(error))) from None


def _matches(pattern: str, folder: Path) -> list[str]:
    written = os.path.expanduser(pattern)  # noqa: PTH111
    literal = [written] if (folder / written).is_file() else []
    matches = literal or glob.glob(written, root_dir=folder, recursive=True)  # noqa: PTH207
    names = sorted(Path(name).as_posix() for name in matches if (folder / name).is_file())
    if not names:
        raise InputError(f"no file matches {pattern!r}; paths start at the config's folder")
    return names
