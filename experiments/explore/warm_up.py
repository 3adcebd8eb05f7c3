"""Compiles the solvers in the background, so that no later move waits for that."""

import sys
import threading
from collections.abc import Iterator
from typing import Any

from experiments.explore.request import Request
from game.compiled.jit import Kernel
from game.families.registry import generate
from solvers import solve

_done = threading.Event()
_TICK_SECONDS = 0.1


def warm_up() -> None:
    """Play a game, so that a move's kernels come first, and then compile all that are loaded."""
    try:
        solve(generate("regular:n=20"))
        for name, module in list(sys.modules.items()):
            if name.startswith(("game.", "solvers.")):
                for member in list(vars(module).values()):
                    if isinstance(member, Kernel):
                        member.compile()
    finally:
        _done.set()


def ready(request: Request) -> Iterator[dict[str, Any]]:
    """Answers once the solvers are warm. The budget's clock stands still while they compile."""
    while not _done.wait(_TICK_SECONDS) and not request.budget.expired():
        pass
    yield {}
