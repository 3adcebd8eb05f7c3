"""Compiles the kernels of `jit` with numba, or loads them from its cache."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import count
from pathlib import Path
from pkgutil import resolve_name
from types import FunctionType
from typing import Any, get_args, get_type_hints

import numba
from numba.core import event

from game.compiled import sharing
from game.compiled.cache import cached_name, is_sound, remove_damaged, remove_stale, seal
from game.compiled.collector import without_collector
from game.compiled.instructions import INSTRUCTIONS

_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}
_INNER_OPTIONS = {
    "forceinline": True,
    "_nrt": False,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}
_log, _parts = logging.getLogger("maxmin"), count(1)
_statuses = [""]  # A stack, since a process that waits for one kernel compiles others.


def compile_kernel(function: Callable[..., Any]) -> Callable[..., Any] | None:
    """The compiled function, or None if NUMBA_DISABLE_JIT is set."""
    return None if numba.config.DISABLE_JIT else _kernel(function)


@cache
def _kernel(function: Callable[..., Any]) -> Any:
    compiled = _compile_with_cache(function)
    if compiled is None:
        compiled = _dispatcher(function)
        with _status(function, kept=False):
            compiled.compile(_signature(function))
    compiled.disable_compile()
    return compiled


def compile_next(kernels: Iterator[str]) -> bool:
    """Compile or load the next of these that no process is at. False if none is left."""
    for name in kernels:
        function = resolve_name(name).function
        with suppress(RuntimeError):  # No cache folder is writable.
            if not sharing.is_claimed(_lock_file(function)):
                _kernel(function)
                return True
    return False


def _compile_with_cache(function: Callable[..., Any]) -> Any:
    """None if no cache folder is writable, or the disk is full."""
    compiled = _dispatcher(function)
    try:
        compiled.enable_caching()
        folder = Path(compiled.stats.cache_path)
        if is_sound(folder, compiled.py_func) and _load(compiled, function):
            return compiled
        others = sharing.companions(f"{function.__module__}:{function.__name__}")
        claim = sharing.claim(_lock_file(function), meanwhile=lambda: compile_next(others))
        with _status(function, kept=True), claim:
            remove_stale(folder, compiled.py_func)
            remove_damaged(folder, compiled.py_func)
            compiled.compile(_signature(function))  # It loads what another process has just made.
            seal(folder, compiled.py_func)
    except (RuntimeError, OSError):
        return None
    return compiled


def _load(compiled: Any, function: Callable[..., Any]) -> bool:
    """False if the cache does not hold it. numba has no call that only loads."""
    try:
        with event.install_listener("numba:compile", _NoCompiling()):
            compiled.compile(_signature(function))
    except _NotCachedError:
        return False
    return True


def _lock_file(function: Callable[..., Any]) -> Path:
    folder = Path(numba.njit(cache=True)(function).stats.cache_path)
    return folder / f"{_module_of(function)}.{function.__name__}.lock"


def _module_of(function: Callable[..., Any]) -> str:
    return Path(function.__code__.co_filename).stem


def _dispatcher(function: Callable[..., Any]) -> Any:
    linked = _linked(function)
    linked.__qualname__ = cached_name(function)  # numba names the cache's files after it.
    return numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(linked)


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


class _NotCachedError(Exception):
    pass


class _NoCompiling(event.Listener):  # type: ignore[misc]
    """Stops this thread's compiling before it begins. Other threads may be a user's own."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()

    def on_start(self, _event: Any) -> None:
        if threading.get_ident() == self._thread:
            raise _NotCachedError

    def on_end(self, _event: Any) -> None:
        pass


@contextmanager
def _status(function: Callable[..., Any], kept: bool) -> Iterator[None]:
    """Log what is being compiled, and then an empty status."""
    _announce(kept)
    name = _module_of(function).replace("_", " ")
    _statuses.append(f"compiling part {next(_parts)}: {name}")
    _log.debug(_statuses[-1])
    try:
        with without_collector():
            yield
    finally:
        _statuses.pop()
        _log.debug(_statuses[-1])


@cache
def _announce(kept: bool) -> None:
    sequel = (
        "later runs reuse them"
        if kept
        else "every run will, until NUMBA_CACHE_DIR names a writable folder"
    )
    _log.info(f"compiling solvers, which can take a minute; {sequel}")
