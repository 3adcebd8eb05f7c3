"""An entry of a config whose parameters list values, and every combination of them."""

import itertools
import json
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from experiments.configs.toml_table import TomlTable
from experiments.running.tasks import check_count
from game.errors import InputError
from game.extension.registry import Registry, written_arguments

TOP_KEYS = (
    "graphs", "strategies", "claims", "plugins", "seeds", "repeats",
    "solver", "time_limit", "threads", "certificates", "version",
)  # fmt: skip


class Setting(NamedTuple):
    """One combination: all `arguments`, defaults too, and those that are `changed` from them."""

    arguments: dict[str, Any]
    changed: dict[str, Any]


class Grid:
    """`main` is the key that holds the name, and `own` are the other keys that are no parameters.

    Without a seed of its own, a function that takes one gets each of `seeds`.
    """

    def __init__(
        self,
        table: TomlTable,
        main: str,
        registry: Registry[Any],
        own: tuple[str, ...] = (),
        seeds: Sequence[int] = (),
    ) -> None:
        self.table, self.own, self._registry = table, own, registry
        self._spec = table.get(main, str)
        with table.at(main):
            if self._spec is None:
                raise InputError(f'say which {registry.kind}, as {main} = "{next(iter(registry))}"')
            self.name = registry.name_in(self._spec)
        self._parameters = registry.parameters(self.name)
        keys = [key for key in self._parameters if key not in (main, *own)]
        refuse_top_keys(table, (*own, *keys))
        table.allow((main, *own, *keys))
        self._axes: dict[str, Sequence[Any]] = {
            key: table.listed(key) for key in keys if key in table.values
        }
        inline = [key.lower() for key, _ in written_arguments(self._spec)]
        if seeds and "seed" in self._parameters and "seed" not in inline:
            self._axes.setdefault("seed", seeds)
        with table.at():
            check_count(len(self), "split the config")

    def __len__(self) -> int:
        return min(math.prod(map(len, self._axes.values())), 2**62)

    @property
    def draws(self) -> int:
        """How many seeds each setting of the other parameters has."""
        return len(self._axes.get("seed", [None]))

    @property
    def written(self) -> set[str]:
        """The parameters to which the entry gives a value, be it the default."""
        first = {key: values[0] for key, values in self._axes.items()}
        with self.table.at():
            return set(self._registry.parse(self._spec, first)[1])

    def __iter__(self) -> Iterator[Setting]:
        for values in itertools.product(*self._axes.values()):
            with self.table.at():
                listed = dict(zip(self._axes, values, strict=True))
                given = self._registry.parse(self._spec, listed)[1]
                for key, value in given.items():
                    _check_storable(f"{self.name}: {key}", value)
            defaults = {key: known.default for key, known in self._parameters.items()}
            changed = {k: given[k] for k in defaults if k in given and given[k] != defaults[k]}
            yield Setting(defaults | given, changed)


def refuse_top_keys(table: TomlTable, allowed: tuple[str, ...] = ()) -> None:
    """TOML puts a setting at the end of a file into the last table, which is easy to miss."""
    for key in table.values:
        if key in TOP_KEYS and key not in allowed:
            with table.at(key):
                raise InputError(f"{key} is for the whole config; move it above the first [[…]]")


def _check_storable(place: str, value: Any) -> None:
    try:
        json.dumps(value, allow_nan=False)
    except ValueError:
        raise InputError(f"{place} must be finite, not {value}") from None
    except TypeError:
        raise InputError(f"{place} cannot be a date or a time; put it in quotes") from None
