"""Compiles the kernels of `jit` with numba, or loads them from its cache."""

import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, get_args, get_type_hints

import numba
from numba.core import event

from game.compiled.cache import cached_name, remove_damaged, remove_stale, seal
from game.compiled.instructions import INSTRUCTIONS

_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}
_INNER_OPTIONS = {
    "forceinline": True,
    "_nrt": False,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}


def compile_kernel(function: Callable[..., Any]) -> Callable[..., Any] | None:
    """The compiled function, or None if NUMBA_DISABLE_JIT is set."""
    return None if numba.config.DISABLE_JIT else _kernel(function)


@cache
def _kernel(function: Callable[..., Any]) -> Any:
    compiled = _compile_with_cache(function)
    if compiled is None:
        _announce(kept=False)
        compiled = _dispatcher(function)
        compiled.compile(_signature(function))
    compiled.disable_compile()
    return compiled


def _compile_with_cache(function: Callable[..., Any]) -> Any:
    """None if no cache folder is writable, or the disk is full."""
    compiled = _dispatcher(function)
    try:
        compiled.enable_caching()
        folder = Path(compiled.stats.cache_path)
        remove_stale(folder, compiled.py_func)
        remove_damaged(folder, compiled.py_func)
        with event.install_listener("numba:compile", _Announcer()):
            compiled.compile(_signature(function))
        if compiled.stats.cache_misses:
            seal(folder, compiled.py_func)
    except (RuntimeError, OSError):
        return None
    return compiled


def _dispatcher(function: Callable[..., Any]) -> Any:
    linked = _linked(function)
    linked.__qualname__ = cached_name(function)  # numba names the cache's files after it.
    return numba.njit(nogil=True, error_model="numpy")(linked)


@cache
def _inner(function: Callable[..., Any]) -> Any:
    return numba.njit(error_model="numpy", **_INNER_OPTIONS)(_linked(function))


def _linked(function: Callable[..., Any]) -> Callable[..., Any]:
    """A copy that calls compiled forms. The original stays as it is, for plain calls."""
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        callee: Any = names.get(name)
        match getattr(callee, "compiled_as", None):
            case "kernel":
                names[name] = _kernel(callee.function)
            case "inner":
                names[name] = _inner(callee)
            case "instruction":
                names[name] = INSTRUCTIONS[callee.__name__]
    return FunctionType(function.__code__, names, function.__name__, function.__defaults__)


def _signature(function: Callable[..., Any]) -> tuple[Any, ...]:
    hints = get_type_hints(function, include_extras=True)
    return tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")


def _numba_type(hint: Any) -> Any:
    if hint in _SCALARS:
        return _SCALARS[hint]
    if hasattr(hint, "_fields"):
        return numba.types.BaseTuple.from_types(_signature(hint), hint)
    *qualifiers, element = get_args(hint)[1].split()
    dimensions = 3 if "3-d" in qualifiers else 2 if "2-d" in qualifiers else 1
    readonly = "const" in qualifiers
    return numba.types.Array(getattr(numba, element), dimensions, "C", readonly=readonly)


class _Announcer(event.Listener):  # type: ignore[misc]
    def on_start(self, _event: Any) -> None:
        _announce(kept=True)

    def on_end(self, _event: Any) -> None:
        pass


@cache
def _announce(kept: bool) -> None:
    sequel = (
        "later runs reuse them"
        if kept
        else "every run will, until NUMBA_CACHE_DIR names a writable folder"
    )
    logging.getLogger("maxmin").info(f"compiling solvers, which can take a minute; {sequel}")
