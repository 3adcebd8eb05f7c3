"""Native solvers, which Ctrl-C and the end of the program must still stop."""

import signal
import subprocess
import threading

import pytest
from processes import python

from solvers.runtime.background import supervised
from solvers.runtime.budget import Budget


@pytest.mark.slow
def test_ctrl_c_does_not_wait_for_a_deaf_solver():
    release = threading.Event()
    assert supervised(release.wait, lambda: None, Budget(interrupts=[signal.SIGINT])) is None
    release.set()


def test_leaving_python_waits_for_a_native_solver_to_stop():
    code = """
import atexit, sys, threading, time
atexit.register(lambda: print("running" if running.is_set() else "ended"))
from solvers.runtime.background import supervised
from solvers.runtime.budget import Budget
running, stop = threading.Event(), threading.Event()
def solver():
    running.set(); stop.wait(60); time.sleep(0.3); running.clear()
supervised(solver, stop.set, Budget(), tick=lambda: running.is_set() and sys.exit(5))
"""
    process = python(code, stdout=subprocess.PIPE)
    assert (process.communicate(timeout=120)[0], process.returncode) == ("ended\n", 5)
