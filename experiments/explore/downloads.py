"""The files that the page offers. The browser saves them; the server writes none."""

import math
import threading
from base64 import b64encode
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from experiments.explore.child import in_child
from experiments.explore.request import Request
from game.display.matplotlib_setup import IMAGE_KINDS
from game.display.picture import picture as draw
from game.errors import unknown_name
from game.files.writers import graph_bytes
from solvers import Solution, certify
from solvers.certificates.summary import what_is_proved
from solvers.certificates.time_estimates import ANSWER_SHARE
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
    solution = solve_within(request.graph, pi, request.budget.share(ANSWER_SHARE))
    if request.abandoned:
        return
    # `certify` keeps its own time, but always goes on to write and check what it has. Only killing
    # it stops that when the page hangs up.
    until_hang_up = replace(request.budget, deadline=math.inf)
    arguments = name, solution, request.budget.remaining()
    # A proof has its own limit on size, and checking a long one takes a gigabyte.
    yield in_child(until_hang_up, (), _certified, *arguments, limit_memory=False)


def _certified(name: str, solution: Solution, seconds: float) -> dict[str, Any]:
    proof = certify(solution, time_limit=seconds)
    notes = [f"It proves {what_is_proved(proof)}.", f"To check it: maxmin verify {name}"]
    return _file(name, proof.text.encode()) | {"notes": notes}


def _file(name: str, data: bytes) -> dict[str, Any]:
    return {"name": name, "data": b64encode(data).decode()}
