"""The graph files that an entry of a config names."""

import glob
import json
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from warnings import warn

from experiments.configs.toml_table import TomlTable, checked
from game.errors import InputError
from game.extension.registry import spec_text
from game.files.options import READING_OPTIONS, Offer, flags, option_text
from game.files.per_item.copies import is_path
from game.formats import read_graph
from game.graph import Graph

_READER_KEYS = {"swap": bool} | {name: option.kind for name, option in READING_OPTIONS.items()}
_FLAG = re.compile(rf"(?<![^\s(])--(no-)?({'|'.join(_READER_KEYS).replace('_', '-')})(?![\w-])")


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


def as_keys(message: str, offers: Sequence[Offer] = ()) -> str:
    """A reader's message, with its offers and any other flags written as a config's keys."""
    for offer in sorted(offers, key=lambda offer: -len(flags(offer))):
        keys = (f"{key} = {_toml(value)}" for key, value in offer.items())
        message = message.replace(flags(offer), ", ".join(keys))
    return _FLAG.sub(_as_key, message)


def _toml(value: object) -> str:
    return json.dumps(value if isinstance(value, int) else option_text(value), ensure_ascii=False)


def _as_key(flag: re.Match[str]) -> str:
    key = flag[2].replace("-", "_")
    return f"{key} = {_toml(not flag[1])}" if _READER_KEYS[key] is bool else f"the key {key}"


def _option(table: TomlTable, key: str) -> Any:
    value = table.values[key]
    if (key, type(value)) in (("copies", int), ("copies", dict), ("wanted", int)):
        return value
    return table.get(key, _READER_KEYS[key])


def _read(path: Path, options: dict[str, Any]) -> Graph:
    def notify(notice: str) -> None:
        warn(as_keys(notice, getattr(notice, "offers", ())), stacklevel=2)

    try:
        return read_graph(path, notify=notify, **options)
    except InputError as error:
        raise InputError(as_keys(str(error), error.offers)) from None


def _matches(pattern: str, folder: Path) -> list[str]:
    written = os.path.expanduser(pattern)  # noqa: PTH111
    literal = [written] if (folder / written).is_file() else []
    matches = literal or glob.glob(written, root_dir=folder, recursive=True)  # noqa: PTH207
    names = sorted(Path(name).as_posix() for name in matches if (folder / name).is_file())
    if not names:
        raise InputError(f"no file matches {pattern!r}; paths start at the config's folder")
    return names
