"""`maxmin explore` in a process of its own, for the tests of its server and of its page."""

import json
import os
import signal
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

from locations import ROOT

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
def served(folder, *arguments):
    (folder / "mine.py").write_text(PLUGIN)
    start = "import sys; from experiments.cli.main import main; sys.exit(main())"
    options = ["--no-browser", "--plugin", "mine.py", *map(str, arguments)]
    with subprocess.Popen(
        [sys.executable, "-c", start, "explore", *options],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        text=True,
        # A test run in the background would pass on that it ignores Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield Served(process)
        finally:
            process.kill()
