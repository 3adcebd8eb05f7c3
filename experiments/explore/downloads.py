"""The files that the page offers. The browser saves them; the server writes none."""

import threading
from base64 import b64encode
from collections.abc import Iterator
from typing import Any

from experiments.explore.request import Request
from game.display.matplotlib_setup import IMAGE_KINDS
from game.display.picture import picture as draw
from game.errors import unknown_name
from game.files.writers import graph_bytes
from solvers.certificates.summary import what_is_proved
from solvers.certificates.time_estimates import ANSWER_SHARE
from solvers.certificates.writer import _certify
from solvers.max_player.strategies import Pi
from solvers.play import solve_within

_drawing = threading.Lock()  # matplotlib's settings are the whole process's.


def graph(request: Request) -> Iterator[dict[str, Any]]:
    kind = request.field("kind", str)
    yield _file(f"graph.{kind}", graph_bytes(request.graph, kind))


def picture(request: Request) -> Iterator[dict[str, Any]]:
    if (kind := request.field("kind", str)) not in IMAGE_KINDS:
        raise unknown_name("kind of picture", kind, IMAGE_KINDS)
    with _drawing:
        if request.abandoned:
            return
        data = draw(request.graph, kind, request.labels("pi"), request.labels("sigma"))
    yield _file(f"game.{kind}", data)


def certificate(request: Request) -> Iterator[dict[str, Any]]:
    yield from _proof(request, "proof.json", request.labels("pi"))


def best_certificate(request: Request) -> Iterator[dict[str, Any]]:
    yield from _proof(request, "best.json", "optimal")


def _proof(request: Request, name: str, pi: Pi) -> Iterator[dict[str, Any]]:
    """Both steps spend the request's own budget, so that they stop when the page hangs up."""
    solution = solve_within(request.graph, pi, request.budget.share(ANSWER_SHARE))
    if request.abandoned:
        return
    proof = _certify(solution, request.budget)
    notes = [f"It proves {what_is_proved(proof)}.", f"To check it: maxmin verify {name}"]
    yield _file(name, proof.text.encode()) | {"notes": notes}


def _file(name: str, data: bytes) -> dict[str, Any]:
    return {"name": name, "data": b64encode(data).decode()}
