"""How a child process starts, and what keeps it from outliving its work."""

import ctypes
import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

_PR_SET_PDEATHSIG = 1
# Looked up now, since little is safe between a fork and an exec.
_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None


def python_command(module: str, function: str) -> list[str]:
    """The command line of a new interpreter that calls one of our functions."""
    # With -P and the parent's own path, a game.py in the working folder cannot shadow our packages.
    start = (
        "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
        f"from {module} import {function}; {function}()"
    )
    return [sys.executable, "-P", "-c", start, json.dumps([str(entry) for entry in sys.path])]


def end_with_parent() -> None:
    """In a child on Linux: die with the parent, even while native code is running."""
    if _prctl is not None:
        _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def take_input() -> int:
    """In a child: move standard input to a new descriptor, and return that.

    On Windows, loading numpy hangs while a thread reads descriptor 0 (numpy #24290).
    """
    from_parent = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return from_parent


def kill_with_children(leader: "subprocess.Popen[bytes]") -> None:
    """Kill a process that leads its own session, and what it has started."""
    if leader.returncode is not None:
        return
    if hasattr(os, "killpg"):
        with suppress(OSError):
            os.killpg(leader.pid, signal.SIGKILL)
    else:  # On Windows the leader may be only the launcher of a virtual environment.
        import psutil

        with suppress(psutil.Error):
            for child in psutil.Process(leader.pid).children(recursive=True):
                with suppress(psutil.Error):
                    child.kill()
    leader.kill()
