"""How long the server of `maxmin explore` takes over a move, once its solvers are warm."""

import json
import random
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import closing
from http.client import HTTPConnection
from statistics import median

from experiments.benchmark.measure import Row
from experiments.explore.graphs import Opening, fitting
from experiments.explore.request import Setup
from experiments.explore.server import Server
from experiments.explore.warm_up import warm_up
from game.graph import Graph

FAMILIES = ["regular:n=20,d=3", "regular:n=20,d=6", "planted:n=20,d=2", "random-trap:n=20"]
_MOVES = 200


def moves(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """Milliseconds from sending a random π to the last answer. CPU time includes the client's."""
    warm_up()
    for name, graph in graphs.items():
        with Server(Setup(Opening(name, fitting(graph)), time_limit, ()), port=0) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            try:
                rng = random.Random(0)
                timings = [_move(server.server_address[1], graph, rng) for _ in range(_MOVES)]
            finally:
                server.shutdown()
        wall, cpu, exact = zip(*timings, strict=True)
        yield {
            "graph": name,
            "moves": _MOVES,
            "exact": sum(exact),
            "median_ms": median(wall),
            "most_ms": max(wall),
            "median_cpu_ms": median(cpu),
            "most_cpu_ms": max(cpu),
        }


def _move(port: int, graph: Graph, rng: random.Random) -> tuple[float, float, bool]:
    pi = rng.sample(graph.items, len(graph.items))
    body = {"buyers": graph.buyers, "items": graph.items, "edges": graph.edges(), "pi": pi}
    began, cpu_began = time.perf_counter(), time.process_time()
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        json_type = {"Content-Type": "application/json"}
        connection.request("POST", "/ask/worst", json.dumps(body), json_type)
        worst = json.loads(connection.getresponse().read().splitlines()[-1])
    wall, cpu = time.perf_counter() - began, time.process_time() - cpu_began
    return 1000 * wall, 1000 * cpu, worst["lower"] == worst["upper"]
