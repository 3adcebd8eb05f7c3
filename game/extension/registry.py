"""Named functions with parameters, as written in `regular:n=300,d=3`.

A registered function's keyword-only arguments are its parameters, and the first paragraph of its
docstring is its entry in `maxmin list`.
"""

import inspect
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from numbers import Integral, Real
from types import NoneType
from typing import Any, TypeVar, cast, get_args

from game.errors import InputError, unknown_name
from game.extension.plugins import OwnFunction, Plugin, declare, declared

Product = TypeVar("Product")

_WORDS = {int: "a whole number", float: "a number", bool: "true or false", str: "text"}
_TRUTHS = {"true": True, "false": False}


class Registry(Mapping[str, Callable[..., Product]]):
    """The functions of one kind ("family", "strategy") by name: the built-in, then a user's own."""

    def __init__(
        self, kind: str, functions: Mapping[str, Callable[..., Product]], pluggable: bool = False
    ) -> None:
        self.kind = kind
        self._pluggable = pluggable
        self._functions = dict(functions)

    def __getitem__(self, name: str) -> Callable[..., Product]:
        if name in self._functions:
            return self._functions[name]
        return cast(Callable[..., Product], declared(self.kind)[name])

    def __iter__(self) -> Iterator[str]:
        return iter([*self._functions, *declared(self.kind)])

    def __len__(self) -> int:
        return len(self._functions) + len(declared(self.kind))

    def add(self, own: OwnFunction) -> None:
        if own.name.lower() in self._functions:
            raise InputError(f"{own.name} is a built-in {self.kind}; give yours another name")
        declare(own)

    def find(self, spec: str) -> str | None:
        """The registered name with which `spec` starts, in any case."""
        written = spec.partition(":")[0].strip().lower()
        if written in self._functions:
            return written
        return next((name for name in declared(self.kind) if name.lower() == written), None)

    def name_in(self, spec: str) -> str:
        """As `find`, but an unknown name is an error."""
        if not isinstance(spec, str):
            raise unknown_name(self.kind, spec, self)
        if (name := self.find(spec)) is None:
            error = unknown_name(self.kind, spec.partition(":")[0].strip().lower(), self)
            if self._pluggable and "did you mean" not in str(error):
                error.args = (f"{error}, or give the plugin that defines it",)
            raise error
        return name

    def plugin(self, name: str) -> Plugin | None:
        """The file that defines the function, if that is a plugin."""
        function = self[name]
        return function.plugin if isinstance(function, OwnFunction) else None

    def parameters(self, name: str) -> dict[str, inspect.Parameter]:
        return _parameters(self[name])

    def summary(self, name: str) -> str:
        return " ".join(inspect.cleandoc(self[name].__doc__ or "").split("\n\n")[0].split())

    def usage(self, name: str) -> str:
        """The name with its parameters, such as `regular:n=…,d=3`."""
        return _usage(name, self.parameters(name))

    def parse(
        self, spec: str, extra: Mapping[str, Any] | None = None, seed: int | None = None
    ) -> tuple[str, dict[str, Any]]:
        """The name in `spec`, and its checked arguments together with those in `extra`.

        A function with a parameter `seed` that neither sets is given `seed`.
        """
        name = self.name_in(spec)
        return name, arguments_for(name, self[name], extra, written_arguments(spec), seed)


def written_arguments(spec: str) -> list[tuple[str, str]]:
    """The (key, text) pairs after the colon."""
    parts = (part.partition("=") for part in spec.partition(":")[2].split(",") if part.strip())
    return [(key.strip(), text) for key, _, text in parts]


def spec_text(name: str, arguments: Mapping[str, Any]) -> str:
    """A name with its arguments, such as `regular:n=300,d=3`."""
    listed = ",".join(f"{key}={str(value).removesuffix('.0')}" for key, value in arguments.items())
    return f"{name}:{listed}" if listed else name


def arguments_for(
    name: str,
    function: Any,
    values: Mapping[str, Any] | None,
    texts: list[tuple[str, str]] | None = None,
    seed: int | None = None,
) -> dict[str, Any]:
    """The checked arguments of a call, from Python `values` and from `texts` that were typed."""
    parameters = _parameters(function)
    typed = [(key, text, True) for key, text in texts or ()]
    arguments: dict[str, Any] = {}
    for written, value, is_text in [*typed, *((k, v, False) for k, v in (values or {}).items())]:
        alike = (key for key in parameters if key.lower() == written.strip().lower())
        key = written if written in parameters else next(alike, None)
        if key is None:
            usage = _usage(name, parameters)
            raise InputError(f"{name} has no parameter {written.lower()!r}; write {usage}")
        if key in arguments:
            raise InputError(f"{name} is given {key} twice; keep one")
        parameter = parameters[key]
        if is_text and parameter.annotation is parameter.empty:
            arguments[key] = _guess(value.strip(), parameter.default, f"{name}: {key}")
        else:
            arguments[key] = _convert(value, parameter.annotation, f"{name}: {key}")
    if seed is not None and "seed" in parameters:
        arguments.setdefault("seed", seed)
    for key, parameter in parameters.items():
        if key not in arguments and parameter.default is parameter.empty:
            raise InputError(f"{name} needs the parameter {key}; write {_usage(name, parameters)}")
    return arguments


def _parameters(function: Any) -> dict[str, inspect.Parameter]:
    return function.parameters if isinstance(function, OwnFunction) else _keywords(function)


@cache
def _keywords(function: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    parameters = inspect.signature(function, eval_str=True).parameters
    return {key: value for key, value in parameters.items() if value.kind is value.KEYWORD_ONLY}


def _usage(name: str, parameters: Mapping[str, inspect.Parameter]) -> str:
    shown = ",".join(
        f"{key}={'…' if known.default is known.empty or known.default is None else known.default}"
        for key, known in parameters.items()
    )
    return f"{name}:{shown}" if shown else name


def _guess(text: str, default: Any, place: str) -> Any:
    """The value that was typed for a parameter with no annotation."""
    if isinstance(default, str | bool):
        return _convert(text, type(default), place)
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    if isinstance(default, Real):
        raise InputError(f"{place} must be {_WORDS[float]}, not {text!r}")
    return _TRUTHS.get(text.lower(), text)


def _convert(value: Any, annotation: Any, place: str) -> Any:
    options = get_args(annotation)
    optional = NoneType in options and len(options) == 2
    kind = next(option for option in options if option is not NoneType) if optional else annotation
    if not isinstance(kind, type) or kind not in _WORDS or (value is None and optional):
        return value
    with suppress(KeyError, ValueError):
        if isinstance(value, str):
            text = value.strip()
            return _TRUTHS[text.lower()] if kind is bool else kind(text)
        accepted = {int: Integral, float: Real}.get(kind, kind)
        if isinstance(value, accepted) and isinstance(value, bool) == (kind is bool):
            return kind(value)
    raise InputError(f"{place} must be {_WORDS[kind]}, not {value!r}")
