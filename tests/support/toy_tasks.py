"""Task functions that worker processes import, and what became of them."""

import logging
import os
import time
from pathlib import Path

from experiments.running.runner import run_tasks
from experiments.running.store import open_store, read_rows
from experiments.running.tasks import Task


def square(n, log=None, gate=None, fate=None, padding=0):
    """Note the call in `log`. While the file `gate` is missing, meet `fate` or else wait."""
    if log:
        with Path(log).open("a") as calls:
            calls.write(f"{n} {os.getpid()}\n")
    while gate and not Path(gate).exists():
        if fate == "raise":
            raise ValueError("no luck")
        if fate == "die":
            os._exit(3)
        if fate == "hog":
            sum(range(10**15))  # Never lets another thread run.
        time.sleep(0.01)
    print("noise", flush=True)
    return {"square": n * n, "padding": "x" * padding}


def announce():
    logging.getLogger("maxmin").info("news from a worker")
    return {}


def squares(folder, count=8, held=(), **settings):
    """Tasks that log to the folder. Those in `held` stop at its file "gate"."""
    log, gate = str(Path(folder, "log")), str(Path(folder, "gate"))
    return [
        Task("square", square, {"n": n}, {"log": log, "gate": n in held and gate, **settings})
        for n in range(count)
    ]


def run(folder, tasks, **settings):
    with open_store(folder, write=True) as store:
        return run_tasks(tasks, store, **settings)


def calls(folder):
    """The (n, process id) of every call so far."""
    log = Path(folder, "log")
    lines = log.read_text(encoding="utf-8").split("\n")[:-1] if log.exists() else []
    return [tuple(map(int, line.split())) for line in lines]


def stored(folder):
    return {row.content["n"]: row.result["square"] for row in read_rows(folder) if row.result}


def environment():
    return {name: value for name, value in os.environ.items() if "THREADS" in name}
