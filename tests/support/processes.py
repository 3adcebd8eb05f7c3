"""Starting real processes, and watching them."""

import os
import subprocess
import sys
import time

import psutil
import pytest
from locations import ROOT, SUPPORT

MAIN = "import sys; from experiments.cli.main import main; sys.exit(main(sys.argv[1:]))"
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, links and modes")
_PATH = {"PYTHONPATH": os.pathsep.join([str(SUPPORT), str(ROOT)])}
_LISTING_MODULES = """
import json, sys
from experiments.cli.main import main
status = main(sys.argv[1:])
print(json.dumps(sorted(sys.modules)))
sys.exit(status)
"""


def fresh(command, **environment):
    """The command in a new process. Its last line of output lists the modules that it loaded."""
    return subprocess.run(
        [sys.executable, "-c", _LISTING_MODULES, *command.split()],
        env=os.environ | _PATH | {key: str(setting) for key, setting in environment.items()},
        capture_output=True,
        encoding="utf-8",
        timeout=400,
    )


def python(code, *arguments, **settings):
    """Start a Python that can import the project and the tests' helpers."""
    command = [sys.executable, "-P", "-c", code, *map(str, arguments)]
    return subprocess.Popen(command, env=os.environ | _PATH, encoding="utf-8", **settings)


def wait_for(condition):
    """The first true value that the function returns."""
    deadline = time.monotonic() + 180
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return found


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
