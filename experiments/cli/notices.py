"""Shows what the library logs: each notice once, and on a terminal what is being compiled."""

import logging
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from experiments.cli.output import notice, progress_line


class _Notices(logging.Handler):
    """A record of the level DEBUG is a status, which the next replaces. An empty one ends it."""

    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()
        self._open, self._since = ExitStack(), 0.0
        self._line: Any = None
        self.seconds = 0.0

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if record.levelno == logging.DEBUG:
            self.show_status(message)
        elif message not in self._said:  # Many workers may log the same.
            self._said.add(message)
            notice(message)

    def show_status(self, status: str) -> None:
        if status and self._line is None and sys.stderr.isatty():
            line = progress_line(bar_format="{desc}  {elapsed}", desc=status, leave=False)
            self._line, self._since = self._open.enter_context(line), time.perf_counter()
        elif status and self._line is not None:
            self._line.set_description_str(status)
        elif self._line is not None:
            self._open.close()
            self._line = None
            self.seconds += time.perf_counter() - self._since


@contextmanager
def showing_notices() -> Iterator[None]:
    logger, handler = logging.getLogger("maxmin"), _Notices()
    handlers, level = logger.handlers, logger.level
    logger.handlers = [handler]
    logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        logger.handlers = handlers
        logger.setLevel(level)
        handler.show_status("")


def compiling_seconds() -> float:
    """For how long the terminal has shown a status."""
    handlers = logging.getLogger("maxmin").handlers
    return sum(handler.seconds for handler in handlers if isinstance(handler, _Notices))
