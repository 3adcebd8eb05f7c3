"""`maxmin explore` in a process of its own or in this one, for the tests of server and page."""

import json
import os
import subprocess
import sys
import threading
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

from locations import ROOT

from experiments.explore import graphs, server
from experiments.explore.request import Setup
from game import generate

# A test run in the background would pass on that it ignores Ctrl-C.
_START = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
from experiments.cli.main import main
sys.exit(main())
"""
PLUGIN = '''
import os, time
from pathlib import Path

from game import family
from solvers import strategy

@strategy
def backwards(graph, *, skip: int = 0):
    """The last item first."""
    print("noise")
    items = graph.items[::-1]
    return items[skip:] + items[:skip]

@strategy
def broken(graph):
    return 1 / 0

@strategy
def endless(graph):
    Path(__file__).with_name("endless.pid").write_text(str(os.getpid()))
    time.sleep(300)

@family
def star(*, n: int, notes: str = ""):
    return {buyer: ["hub", f"own {buyer}"] for buyer in range(n)}
'''


class Served:
    def __init__(self, process):
        self.process = process
        self.address = process.stdout.readline().strip()
        self.port = urlsplit(self.address).port

    def connect(self):
        return closing(HTTPConnection("127.0.0.1", self.port, timeout=300))

    def send(self, method, path, body=None, **headers):
        """The status and the body of the reply."""
        with self.connect() as connection:
            connection.request(method, path, body, {"Content-Type": "application/json"} | headers)
            reply = connection.getresponse()
            return reply.status, reply.read()

    def ask(self, question, graph=None, **fields):
        """The last, and so the best, answer."""
        _, body = self.send("POST", f"/ask/{question}", as_json(graph, **fields))
        return json.loads(body.splitlines()[-1])


def as_json(graph=None, **fields):
    sides = graph and {"buyers": graph.buyers, "items": graph.items, "edges": graph.edges()}
    return json.dumps((sides or {}) | fields)


@contextmanager
def served(folder, *arguments, **environment):
    (folder / "mine.py").write_text(PLUGIN, encoding="utf-8")
    options = ["--no-browser", "--port", "0", "--plugin", "mine.py", *map(str, arguments)]
    with subprocess.Popen(
        [sys.executable, "-c", _START, "explore", *options],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)} | environment,
        stdout=subprocess.PIPE,
        encoding="utf-8",
    ) as process:
        try:
            yield Served(process)
        finally:
            process.kill()


@contextmanager
def in_this_process(time_limit=200):
    setup = Setup(graphs.Opening("fano", generate("fano")), time_limit, ())
    with server.Server(setup, 0) as running:
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield running
        finally:
            running.shutdown()
