"""Opens a config that is given as a file, as the name of a shipped one, or as a dict."""

import json
import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from experiments.configs.shipped import find_config
from experiments.configs.toml_table import TomlTable
from game.errors import InputError
from game.files.io.text import read_text

ConfigLike = str | os.PathLike[str] | Mapping[str, Any]


def open_config(source: ConfigLike) -> tuple[str, Path, TomlTable]:
    """The config's name, the folder at which its paths start, and its top table."""
    if isinstance(source, Mapping):
        try:
            text = json.dumps(source, indent=2, ensure_ascii=False, default=_plain)
        except TypeError as error:
            raise InputError(f"config: {error}") from None
        return "config", Path(), TomlTable(json.loads(text), "config", text)
    if not isinstance(source, str | os.PathLike):
        kind = type(source).__name__
        raise InputError(f"a config is a path, a shipped config's name or a dict, not a {kind}")
    path = find_config(source)
    text = read_text(path)
    try:
        return path.stem, path.parent, TomlTable(tomllib.loads(text), os.fspath(source), text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{os.fspath(source)} is not valid TOML: {error}") from None


def _plain(value: Any) -> Any:
    """What a TOML file would have in the place of a Python value."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "tolist"):  # From numpy or pandas.
        return value.tolist()
    raise TypeError(
        f"it can hold text, numbers, lists and dicts, but no {type(value).__name__}; "
        "put your own strategy or family in a plugin, and a graph in a file"
    )
