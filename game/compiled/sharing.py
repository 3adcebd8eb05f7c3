"""Lets processes share the compiling: one compiles a kernel, and the others load it from the cache.

A program may say which kernels tend to be needed together. While it waits for another process to
compile one of them, it then compiles the others. A kernel is named as "module:function".
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

_POLL_SECONDS = 0.02
# Another process may have been suspended. Compiling twice does no harm.
_MOST_WAITING_SECONDS = 30

_groups: list[Sequence[str]] = []
_on_first_miss: list[Callable[[], None]] = []


@contextmanager
def expecting(
    *groups: Sequence[str], on_first_miss: Callable[[], None] = lambda: None
) -> Iterator[None]:
    """`on_first_miss` is called once a kernel is needed that the cache does not hold."""
    _groups.extend(groups)
    _on_first_miss.append(on_first_miss)
    try:
        yield
    finally:
        _groups.clear()
        _on_first_miss.clear()


def companions(kernel: str) -> Iterator[str]:
    """The other kernels of the first group that has this one."""
    group = next((group for group in _groups if kernel in group), ())
    return (other for other in group if other != kernel)


@contextmanager
def claim(lock: Path, meanwhile: Callable[[], bool]) -> Iterator[None]:
    """Hold a kernel's lock. Until it is free, call `meanwhile`, which says if it had any work."""
    with ExitStack() as held:
        giving_up = time.monotonic() + _MOST_WAITING_SECONDS
        taken = _take(lock, held)
        while _on_first_miss:
            _on_first_miss.pop()()
        while not taken and time.monotonic() < giving_up:
            if not meanwhile():
                time.sleep(_POLL_SECONDS)
            taken = _take(lock, held)
        yield


def is_claimed(lock: Path) -> bool:
    with ExitStack() as held:
        return not _take(lock, held)


def _take(lock: Path, held: ExitStack) -> bool:
    """False if another process has it. Where files cannot be locked, each process goes ahead."""
    from filelock import FileLock, Timeout

    try:
        held.enter_context(FileLock(lock, timeout=0))
    except Timeout:
        return False
    except (OSError, NotImplementedError):
        pass
    return True
