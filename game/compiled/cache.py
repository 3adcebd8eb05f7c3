"""Names a kernel's cached machine code after all that goes into it, and keeps the cache sound.

numba itself notices only a change to the kernel's own file. It would go on running the old code
after an edit to a helper, a constant or a named tuple in another file. Nor does it check what it
loads, so damaged machine code would crash the process.
"""

import hashlib
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_DIGITS, _SEAL_BYTES = 12, 32
# numba's file names: module, function, our digest, line, Python version, and an ending.
_ENTRY = re.compile(r"(?P<module>\w+)\.(?P<name>(?P<kernel>\w+)[.\w]*-\d+)\.py(?P<python>\d+).*")


def cached_name(kernel: Callable[..., Any]) -> str:
    """The kernel's name, with a digest of its code and of everything that the code refers to."""
    digest = hashlib.sha256(_compiler_source())
    for ingredient in _ingredients(kernel, set()):
        digest.update(f"{ingredient!r}\n".encode())
    return f"{kernel.__name__}.{digest.hexdigest()[:_DIGITS]}"


def remove_stale(folder: Path, kernel: Callable[..., Any]) -> None:
    """Delete the kernel's former entries, and those of kernels and modules that are gone.

    `kernel` has its `cached_name`, and `folder` is the cache of its source folder. The entries of
    other versions of Python stay, since their digests differ from ours.
    """
    source = Path(kernel.__code__.co_filename)
    current = f"{kernel.__qualname__}-{kernel.__code__.co_firstlineno}"
    for path in folder.glob("*.nb[ic]"):
        entry = _ENTRY.fullmatch(path.name)
        if entry is None or entry["python"] != "{}{}".format(*sys.version_info):
            continue
        if entry["module"] != source.stem:
            stale = not source.with_stem(entry["module"]).exists()
        elif entry["kernel"] == kernel.__name__:
            stale = entry["name"] != current
        else:
            stale = entry["kernel"] not in kernel.__globals__
        if stale:
            with suppress(OSError):  # Another process may be doing the same.
                path.unlink()


def is_sound(folder: Path, kernel: Callable[..., Any]) -> bool:
    """Whether each of the kernel's files ends in the digest of the rest."""
    try:
        return all(_is_sealed(path.read_bytes()) for path in _files(folder, kernel))
    except OSError:  # Another process is removing or replacing them.
        return False


def remove_damaged(folder: Path, kernel: Callable[..., Any]) -> None:
    if not is_sound(folder, kernel):
        for path in _files(folder, kernel):
            path.unlink(missing_ok=True)


def seal(folder: Path, kernel: Callable[..., Any]) -> None:
    """Append a digest to the files that numba has just written. Its pickles ignore what follows."""
    for path in _files(folder, kernel):
        with suppress(OSError):  # It then counts as damaged, and is compiled again.
            if not _is_sealed(data := path.read_bytes()):
                draft = path.with_name(f"{path.name}.draft")
                draft.write_bytes(data + hashlib.sha256(data).digest())
                draft.replace(path)


def _files(folder: Path, kernel: Callable[..., Any]) -> list[Path]:
    return list(folder.glob(f"*.{kernel.__qualname__}-*.nb[ic]"))


def _is_sealed(data: bytes) -> bool:
    return hashlib.sha256(data[:-_SEAL_BYTES]).digest() == data[-_SEAL_BYTES:]


@cache
def _compiler_source() -> bytes:
    """It decides the options, the types and the instructions of every kernel."""
    files = "compiler.py", "instructions.py", "arrays.py"
    return b"".join(Path(__file__).with_name(name).read_bytes() for name in files)


def _ingredients(value: Any, seen: set[object]) -> Iterator[object]:
    """What decides the machine code of a value, as objects with the same `repr` in every run."""
    if hasattr(value, "compiled_as"):
        yield value.compiled_as
        value = getattr(value, "function", value)
    if isinstance(value, FunctionType):
        yield value.__module__, value.__name__
        if value not in seen:
            seen.add(value)
            yield from _ingredients((value.__defaults__, *value.__annotations__.values()), seen)
            yield from _code_ingredients(value.__code__, value.__globals__, seen)
    elif isinstance(value, type) and hasattr(value, "_fields"):
        yield value.__module__, value.__name__
        yield from _ingredients(tuple(value.__annotations__.items()), seen)
    elif isinstance(value, tuple):
        yield len(value)
        for member in value:
            yield from _ingredients(member, seen)
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, value.tobytes()
    else:
        yield value


def _code_ingredients(code: CodeType, names: dict[str, Any], seen: set[object]) -> Iterator[object]:
    yield code.co_code, code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_ingredients(constant, names, seen)
        else:
            yield constant
    for value in (names[name] for name in code.co_names if name in names):
        if isinstance(value, ModuleType):  # For constants that are written `module.NAME`.
            members = (vars(value).get(name) for name in code.co_names)
            yield value.__name__, [m for m in members if isinstance(m, int | float | str | tuple)]
        else:
            yield from _ingredients(value, seen)
