"""Compiles the solvers in the background, so that no later move waits for that."""

import sys
import threading
from collections.abc import Iterator
from typing import Any

from experiments.explore.request import Request
from game.compiled.jit import Kernel
from game.families.registry import generate
from solvers import solve

_compiling, _done = threading.Event(), threading.Event()
_TICK_SECONDS = 0.1


def warm_up() -> None:
    """Play a game, so that a move's kernels come first, and then compile all that are loaded."""
    try:
        from numba.core import event

        class Watcher(event.Listener):  # type: ignore[misc]
            """numba does not call it for a kernel that it loads from its cache."""

            def on_start(self, _event: Any) -> None:
                _compiling.set()

            def on_end(self, _event: Any) -> None:
                pass

        with event.install_listener("numba:compile", Watcher()):
            solve(generate("regular:n=20"))
            _compile_all()
    finally:
        _done.set()


def _compile_all() -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith(("game.", "solvers.")):
            for member in list(vars(module).values()):
                if isinstance(member, Kernel):
                    member.compile()


def ready(request: Request) -> Iterator[dict[str, Any]]:
    """Says if the solvers must be compiled, and ends once they are warm.

    The budget's clock stands still while they compile.
    """
    announced = False
    while not _done.wait(_TICK_SECONDS) and not request.budget.expired():
        if _compiling.is_set() and not announced:
            announced = True
            yield {"compiling": True}
    yield {"compiling": False}
