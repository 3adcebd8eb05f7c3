"""What a computation may spend, and how it reports and stops."""

import _signal as signal  # type: ignore[import-not-found]
import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeVar

from game.compiled.jit import clock
from game.errors import InputError
from solvers.runtime.methods import Method

Result = TypeVar("Result")


class Progress(NamedTuple):
    """A report from a running computation, which its `progress` function receives.

    Attributes:
        stage: What the computation is doing.
        lower: Its present lower bound, in sales.
        upper: Its present upper bound, in sales.

    >>> from solvers import order
    >>> reports = []
    >>> _ = order("fano", "iterative", progress=reports.append)
    >>> reports[0]
    Progress(stage='round 1', lower=5, upper=7)
    """

    stage: str
    lower: int
    upper: int


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a computation. `result` is what it would have returned at a time limit.

    >>> from solvers import solve
    >>> try:
    ...     solution = solve("fano")
    ... except Interrupted as interruption:
    ...     solution = interruption.result
    >>> solution.lower, solution.upper
    (5, 5)
    """

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result


@dataclass(frozen=True, slots=True)
class Budget:
    """A deadline on `game.compiled.jit.clock`, a seed, threads, and where progress goes."""

    deadline: float = math.inf
    seed: int = 0
    threads: int = 1
    progress: Callable[[Progress], None] | None = None
    # A list, so that the budgets made by `share` see the same Ctrl-C.
    interrupts: list[int] = field(default_factory=list)
    without: frozenset[Method] = frozenset()

    @classmethod
    def start(
        cls,
        time_limit: float | None = None,
        seed: int = 0,
        threads: int = 1,
        progress: Callable[[Progress], None] | None = None,
    ) -> "Budget":
        """Check a caller's settings and start the clock."""
        limit = math.inf if time_limit is None else time_limit
        if not isinstance(limit, float | Real) or not limit >= 0:
            raise InputError(f"the time limit must be 0 or more seconds, not {limit!r}")
        if not isinstance(seed, int | Integral) or seed < 0:
            raise InputError(f"the seed must be a whole number from 0 up, not {seed!r}")
        if not isinstance(threads, int | Integral) or not 1 <= threads <= 1024:
            raise InputError(f"threads must be a whole number from 1 to 1024, not {threads!r}")
        return cls(clock() + limit, int(seed), int(threads), progress)

    def allows(self, method: Method) -> bool:
        """Ask this only where the method would run, since the benchmark notes the question."""
        return method not in self.without

    def remaining(self) -> float:
        """Seconds left: infinite without a limit, and 0 after Ctrl-C."""
        return 0.0 if self.interrupts else max(0.0, self.deadline - clock())

    def expired(self) -> bool:
        return bool(self.interrupts) or clock() >= self.deadline

    def share(self, fraction: float, most: float = math.inf) -> "Budget":
        """A budget for one step: `fraction` of the time left, and at most `most` seconds."""
        if self.deadline == most == math.inf:
            return self
        return replace(self, deadline=clock() + min(most, fraction * self.remaining()))

    def less(self, seconds: float) -> "Budget":
        """A budget that ends earlier, to leave time for what must follow."""
        return replace(self, deadline=self.deadline - seconds)

    def silent(self) -> "Budget":
        return replace(self, progress=None)

    def report(self, stage: str, lower: int, upper: int) -> None:
        if self.progress is not None:
            self.progress(Progress(stage, lower, upper))

    def run(self, work: Callable[[], Result]) -> Result:
        """Run `work` with Ctrl-C ending the budget, then raise `Interrupted` with its result.

        A second Ctrl-C stops at once. A program's own signal handler is left in place.
        """
        # `signal` wraps `_signal` in enum look-ups that would be a quarter of a small game's time.
        in_main_thread = threading.current_thread() is threading.main_thread()
        if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            return work()

        def wind_down(number: int, _frame: object) -> None:
            self.interrupts.append(number)
            if len(self.interrupts) > 1:
                raise KeyboardInterrupt

        signal.signal(signal.SIGINT, wind_down)
        try:
            result = work()
        except InputError:  # Such as a strategy that was stopped before it had an order.
            if self.interrupts:
                raise KeyboardInterrupt from None
            raise
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        if self.interrupts:
            raise Interrupted(result)
        return result
