"""Serves the page and its questions to this machine's own browser.

A question is a POST of one JSON object to /ask/NAME. Its reply has a JSON object on each line, each
a better answer than the last. The page supersedes a question by hanging up, which ends its budget.
"""

import json
import re
import select
import socket
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from contextvars import copy_context
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from importlib.resources import files
from socketserver import ThreadingTCPServer
from typing import Any

from experiments.explore import downloads, moves, starts, warm_up
from experiments.explore.request import MOST_BYTES, Request, Setup
from game.errors import InputError, with_notes
from solvers.runtime.budget import Budget

QUESTIONS: dict[str, Callable[[Request], Iterator[dict[str, Any]]]] = {
    f"/ask/{question.__name__}": question
    for question in (
        *(warm_up.ready, starts.start, starts.family, starts.upload),
        *(moves.worst, moves.best, moves.play, moves.paper, moves.strategy),
        *(downloads.graph, downloads.picture, downloads.certificate, downloads.best_certificate),
    )
}
# How long a client may take to send its request, or to accept a line of the reply.
SENDING_SECONDS = 10.0
# Superseded questions count until their solvers stop, so a fast drag needs some room.
MOST_AT_ONCE = 32
_TICK_SECONDS, _PARTING_SECONDS = 0.1, 2.0
# With any port, so that an SSH tunnel may use another.
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]+)?")
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Server(ThreadingTCPServer):
    daemon_threads = True
    allow_reuse_address = sys.platform != "win32"  # There it would share a port that is in use.
    request_queue_size = MOST_AT_ONCE

    def __init__(self, setup: Setup, port: int) -> None:
        self.setup = setup
        self.seats = threading.Semaphore(MOST_AT_ONCE)
        self.closing = threading.Event()
        # Read now, so that a request's path is only ever a key.
        self.files = {
            f"/{file.name}": file.read_bytes() for file in (files(__package__) / "page").iterdir()
        }
        self._context = copy_context()  # The plugins' names, which a new thread does not inherit.
        super().__init__(("127.0.0.1", port), _Handler)

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.server_address[1]}/"

    def server_close(self) -> None:
        """Let the solvers stop, since one that outlives the interpreter may abort the process."""
        self.closing.set()
        super().server_close()
        for _ in range(MOST_AT_ONCE):
            if not self.seats.acquire(timeout=_PARTING_SECONDS):
                break

    def finish_request(self, request: Any, client_address: Any) -> None:
        with suppress(OSError, _HungUp):  # Not only ConnectionError: Windows may raise EINVAL.
            self._context.copy().run(super().finish_request, request, client_address)


class _Refusal(Exception):
    def __init__(self, status: HTTPStatus, reason: str) -> None:
        super().__init__(reason)
        self.status = status


class _HungUp(Exception):
    """The reply cannot be sent. An OSError from an answer itself is a fault, and this is none."""


class _Handler(BaseHTTPRequestHandler):
    server: Server
    disable_nagle_algorithm = True

    def handle(self) -> None:
        self._replying = False
        self.connection.settimeout(SENDING_SECONDS)
        # The socket's own timeout starts again with each byte.
        self._patience = threading.Timer(SENDING_SECONDS, self._hang_up)
        self._patience.daemon = True
        self._patience.start()
        try:
            super().handle()
        except _Refusal as refusal:
            self._say({"error": str(refusal)}, refusal.status)
            self._drain()
        finally:
            self._patience.cancel()

    def do_GET(self) -> None:
        self._check_sender()
        path = self.path.partition("?")[0]
        path = "/index.html" if path == "/" else path
        if path not in self.server.files:
            raise _Refusal(HTTPStatus.NOT_FOUND, "there is no such page")
        self._begin(HTTPStatus.OK, _TYPES.get(path.rpartition(".")[2], "text/plain"))
        self.wfile.write(self.server.files[path])

    def do_POST(self) -> None:
        self._check_sender()
        if self.path not in QUESTIONS:
            raise _Refusal(HTTPStatus.NOT_FOUND, "there is no such question")
        fields = self._read_fields()
        if not self.server.seats.acquire(blocking=False):
            raise _Refusal(HTTPStatus.SERVICE_UNAVAILABLE, "too many questions at once; try again")
        try:
            self._patience.cancel()
            self._answer(fields)
        finally:
            self.server.seats.release()

    def _check_sender(self) -> None:
        """Another site's page can reach loopback too, but its browser says where it is from."""
        host = ",".join(self.headers.get_all("Host", []))
        if not _OWN_HOST.fullmatch(host):
            raise _Refusal(HTTPStatus.FORBIDDEN, f"foreign Host; open {self.server.address}")
        if any(origin != f"http://{host}" for origin in self.headers.get_all("Origin", [])):
            raise _Refusal(HTTPStatus.FORBIDDEN, f"foreign Origin; open {self.server.address}")

    def _read_fields(self) -> dict[str, Any]:
        if self.headers.get_content_type() != "application/json":
            raise _Refusal(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "send application/json")
        if not re.fullmatch("[0-9]{1,18}", length := self.headers.get("Content-Length", "")):
            raise _Refusal(HTTPStatus.LENGTH_REQUIRED, "send a Content-Length")
        if int(length) > MOST_BYTES:
            raise _Refusal(
                HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
                f"a request holds at most {MOST_BYTES:,} bytes; run 'maxmin explore FILE' instead",
            )
        with suppress(ValueError, RecursionError):
            if isinstance(fields := json.loads(self.rfile.read(int(length))), dict):
                return fields
        raise _Refusal(HTTPStatus.BAD_REQUEST, "send one JSON object")

    def _answer(self, fields: dict[str, Any]) -> None:
        budget = Budget.start(self.server.setup.time_limit)
        threading.Thread(target=self._watch, args=[budget], daemon=True).start()
        try:
            for answer in QUESTIONS[self.path](Request(fields, budget, self.server.setup)):
                self._say(answer)
        except InputError as error:
            self._say({"error": "\n".join(with_notes(error))}, HTTPStatus.BAD_REQUEST)
        except _HungUp:
            raise
        except Exception:
            with suppress(OSError):  # The terminal may be a closed pipe.
                traceback.print_exc()
            fault = "this is a fault of maxmin; please report it, with the lines in the terminal"
            self._say({"error": fault}, HTTPStatus.INTERNAL_SERVER_ERROR)

    def _watch(self, budget: Budget) -> None:
        """End the budget when the connection ends, which is all that is left to read on it."""
        with suppress(OSError, ValueError):  # This side has closed it.
            while not self.server.closing.is_set():
                if select.select([self.connection], [], [], _TICK_SECONDS)[0]:
                    break
        budget.interrupts.append(0)

    def _say(self, answer: dict[str, Any], status: HTTPStatus = HTTPStatus.OK) -> None:
        try:
            if not self._replying:
                self._begin(status, "application/x-ndjson")
            self.wfile.write(json.dumps(answer).encode() + b"\n")
        except OSError as error:
            raise _HungUp from error

    def _begin(self, status: HTTPStatus, content_type: str) -> None:
        self._replying = True
        self.send_response(status)
        for name, value in (_HEADERS | {"Content-Type": f"{content_type}; charset=utf-8"}).items():
            self.send_header(name, value)
        self.end_headers()

    def _drain(self) -> None:
        """Closing on unread bytes would reset the connection before the client reads why."""
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_WR)
            while self.connection.recv(1 << 16):
                pass

    def _hang_up(self) -> None:
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_RDWR)

    def log_message(self, format: str, *arguments: Any) -> None:
        """A line for each move would bury the address."""
