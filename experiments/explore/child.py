"""Runs what heeds no budget, such as a file's reader or a user's code, where it can be killed."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryFile
from typing import TYPE_CHECKING, Any, TypeVar

import psutil

from experiments.running.processes import end_with_parent, kill_with_children, python_command
from game.errors import InputError
from game.extension.plugins import Plugin, loaded

if TYPE_CHECKING:
    from solvers.runtime.budget import Budget

Result = TypeVar("Result")

# Room for a plugin's heavy imports, and far from a laptop's whole memory.
MOST_MEGABYTES = 1000
_TICK_SECONDS = 0.02


def in_child(
    budget: "Budget",
    plugins: tuple[Plugin, ...],
    function: Callable[..., Result],
    *arguments: Any,
    limit_memory: bool = True,
) -> Result:
    """Call a module's function in a new process, which first runs the plugins."""
    with TemporaryFile() as call, TemporaryFile() as reply:
        pickle.dump((plugins, function, arguments), call)
        call.seek(0)
        command = python_command(__name__, "main")
        with subprocess.Popen(command, stdin=call, stdout=reply, start_new_session=True) as child:
            try:
                _wait(child, budget, limit_memory)
            finally:
                kill_with_children(child)
        reply.seek(0)
        if child.returncode or not (pickled := reply.read()):
            raise InputError("its process ended with no answer; the terminal may say why")
    result: Result | InputError = pickle.loads(pickled)
    if isinstance(result, InputError):
        raise result
    return result


def _wait(child: "subprocess.Popen[bytes]", budget: "Budget", limit_memory: bool) -> None:
    while child.poll() is None:
        if budget.expired():
            raise InputError("time ran out; try something smaller, or a longer --time-limit")
        if limit_memory and _bytes_in_use(child.pid) > MOST_MEGABYTES * 10**6:
            raise InputError(f"it needs over {MOST_MEGABYTES:,} MB; try something smaller")
        with suppress(subprocess.TimeoutExpired):
            child.wait(_TICK_SECONDS)


def _bytes_in_use(pid: int) -> int:
    """With all that it started: on Windows, a virtual environment's python.exe only launches."""
    total = 0
    with suppress(psutil.Error):
        leader = psutil.Process(pid)
        for process in (leader, *leader.children(recursive=True)):
            with suppress(psutil.Error):  # One may have ended meanwhile.
                total += process.memory_info().rss
    return total


def main() -> None:
    end_with_parent()
    plugins, function, arguments = pickle.load(sys.stdin.buffer)
    with os.fdopen(os.dup(1), "wb") as reply:
        os.dup2(2, 1)  # What a plugin prints must not enter the reply.
        try:
            with loaded(plugins):
                result = function(*arguments)
        except InputError as error:
            result = InputError(str(error))  # A subclass may not survive pickling.
            result.__notes__ = getattr(error, "__notes__", [])
        pickle.dump(result, reply)
