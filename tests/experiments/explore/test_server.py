"""The server behind `maxmin explore`: its answers, its limits and its refusals."""

import errno
import gzip
import io
import json
import re
import signal
import socket
import subprocess
import sys
import time
from base64 import b64decode, b64encode
from urllib.parse import quote

import oracles
import psutil
import pytest
from processes import posix, wait_for
from served import as_json, in_this_process, served

from experiments.cli.commands import explore
from experiments.explore import child, downloads, server
from experiments.explore.graphs import MOST_A_SIDE
from experiments.explore.request import MOST_BYTES
from game import Graph, InputError, checker, generate, read_graph
from solvers import order
from solvers.runtime.budget import Budget

FANO = generate("fano")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("explore")


@pytest.fixture(scope="module")
def site(folder):
    with served(folder, "fano", "--time-limit", 200) as running:
        yield running


def post(port, question, body):
    """An open connection on which the question has been sent."""
    connection = socket.create_connection(("127.0.0.1", port), timeout=100)
    connection.sendall(
        f"POST /ask/{question} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
        f"Content-Length: {len(body)}\r\n\r\n{body}".encode()
    )
    return connection


def upload(site, name, data):
    return site.ask("upload", name=name, data=b64encode(data).decode())


def test_it_prints_its_address_and_listens_on_loopback_only(site):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/", site.address)
    started = psutil.Process(site.process.pid)  # On Windows it may be only a launcher.
    sockets = [s for process in (started, *started.children()) for s in process.net_connections()]
    assert [s.laddr for s in sockets if s.status == "LISTEN"] == [("127.0.0.1", site.port)]
    assert Graph(**site.ask("start")["graph"]) == FANO


@pytest.mark.parametrize("seed", range(25))
def test_answers_agree_with_the_oracles(site, seed):
    graph = oracles.random_graph(seed, most=5)
    pi, sigma = oracles.shuffled(graph.items, seed), oracles.shuffled(graph.buyers, seed)
    worst, played = site.ask("worst", graph, pi=pi), site.ask("play", graph, pi=pi, sigma=sigma)
    assert worst["lower"] == worst["upper"] == worst["sold"] == oracles.value(graph, pi)
    assert played["sigma"] == sigma
    for outcome in (worst, played):
        matching = oracles.play(graph, pi, outcome["sigma"])
        arrivals = [(arrival["buyer"], arrival["item"]) for arrival in outcome["arrivals"]]
        assert arrivals == [(buyer, matching.get(buyer)) for buyer in outcome["sigma"]]
        assert outcome["unsold"] == [item for item in pi if item not in matching.values()]

    best, paper = site.ask("best", graph), site.ask("paper", graph)
    assert best["lower"] == best["upper"] == oracles.best_value(graph)
    assert oracles.value(graph, best["pi"]) == best["lower"]
    assert paper["guarantee"] <= oracles.value(graph, paper["pi"])
    for name, stated in paper["orders"].items():
        assert stated == site.ask("strategy", graph, spec=name, seed=0)
        assert stated["guarantee"] <= oracles.value(graph, stated["pi"])
    wants = graph.to_dict()
    assert sum(map(len, paper["paths"])) == graph.max_matching
    for path in paper["paths"]:
        for place, stop in enumerate(path):  # Its partner wants it, and the item before it.
            assert {stop["item"], path[max(0, place - 1)]["item"]} <= set(wants[stop["partner"]])


def test_every_entry_of_the_menus_works_as_it_stands(site):
    def spec(entry):
        return f"{entry['name']}:{entry['parameters']}"

    start = site.ask("start")
    assert {"name": "backwards", "parameters": "skip=0", "summary": "The last item first."} in (
        start["strategies"]
    )
    for entry in start["families"]:
        if entry["name"] != "star":
            graph = generate(spec(entry))
            assert max(len(graph.buyers), len(graph.items)) <= MOST_A_SIDE, entry
    cycle = generate("cycle:n=3")
    for entry in start["strategies"]:
        if entry["name"] not in ("backwards", "broken", "endless"):
            answer = site.ask("strategy", cycle, spec=spec(entry), seed=3)
            try:
                assert answer["pi"] == list(order(cycle, spec(entry), seed=3).pi)
            except KeyError:
                with pytest.raises(InputError, match=re.escape(answer["error"])):
                    order(cycle, spec(entry))


@pytest.mark.slow
def test_a_users_own_code_runs_and_its_errors_have_their_lines(site):
    star = Graph(**site.ask("family", spec="star:n=2")["graph"])
    assert star.to_dict() == {"0": ["hub", "own 0"], "1": ["hub", "own 1"]}
    answer = site.ask("strategy", star, spec="backwards:skip=1", seed=0)
    assert answer["pi"] == ["own 0", "hub", "own 1"]
    error = site.ask("strategy", star, spec="broken", seed=0)["error"]
    assert "ZeroDivisionError" in error and "return 1 / 0" in error


def test_downloads_read_back(site):
    def download(question, **fields):
        return b64decode(site.ask(question, FANO, pi=FANO.items, **fields)["data"])

    for kind in ("csv", "json", "mtx"):
        assert read_graph(io.BytesIO(download("graph", kind=kind)), notify=print) == FANO
    sold = len(oracles.play(FANO, FANO.items, FANO.buyers))
    assert f"{sold} of 7 sold".encode() in download("picture", kind="svg", sigma=FANO.buyers)
    for question in ("certificate", "best_certificate"):
        proved = checker.check(checker.load(download(question)))
        assert (proved.lower, proved.upper) == (5, 5)
    assert proved.best_possible == 5
    claim = "It proves that π's value is exactly 5, and that no π does better."
    assert claim in site.ask("best_certificate", FANO)["notes"]


def test_an_upload_is_read_from_its_bytes_and_says_what_was_dropped(site):
    answer = upload(site, "mine.py", gzip.compress(b"buyer,item\nann,tea\nann,tea\nbob,jam\n"))
    assert answer["graph"]["edges"] == [["ann", "tea"], ["bob", "jam"]]
    assert answer["notes"] == ["mine.py: dropped 1 repeated edge"]


def test_no_field_is_taken_for_a_path(site, folder):
    (folder / "cycle.txt").write_text("1\n2\n3\n", encoding="utf-8")
    for name in ("market.csv", "fano"):
        (folder / name).write_text("buyer,item\nann,tea\nbob,jam\n", encoding="utf-8")
    cycle, spec = generate("cycle:n=3"), "hamiltonian:cycle=cycle.txt"
    assert Graph(**site.ask("family", spec="fano")["graph"]) == FANO
    for answer, reason in [
        (site.ask("family", spec="market.csv"), "unknown family"),
        (site.ask("family", spec="star:n=2,notes=market.csv"), "only numbers"),
        (site.ask("strategy", cycle, spec=spec, seed=0), "only numbers"),
        (site.ask("worst", cycle, pi=spec), "needs 'pi'"),
        (site.ask("certificate", cycle, pi=spec), "needs 'pi'"),
        (site.ask("paper", buyers="market.csv"), "needs 'buyers'"),
        (upload(site, "market.csv", b""), "it is empty"),
    ]:
        assert reason in answer["error"]
    for path in ("/mine.py", "/../server.py", "/%2e%2e/server.py", quote(f"/{folder}/mine.py")):
        assert site.send("GET", path)[0] == 404


@pytest.mark.parametrize(
    ("spec", "reason"),
    [
        ("hypercube:d=22", "past the limit of 96"),
        ("planted:n=10,d=4000000", "past the limit of 1,000,000"),
        ("star:n=48", "at most 48 a side, not 49"),
    ],
)
def test_a_family_must_fit(site, spec, reason):
    assert reason in site.ask("family", spec=spec)["error"]


def test_other_graphs_must_fit(site):
    declared = b"%%MatrixMarket matrix coordinate pattern general\n400000 400000 0\n"
    assert "past the limit of 96" in upload(site, "wide.mtx", declared)["error"]
    assert "at most 48 a side" in site.ask("paper", generate("cycle:n=49"))["error"]
    assert len(site.ask("family", spec="cycle:n=48")["graph"]["items"]) == 48


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:9", "Origin": "http://localhost:9"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "127.0.0.1.other.example"}, 403),
        ({"Host": ""}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:9"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_foreign_senders_are_refused(site, headers, status):
    assert site.send("GET", "/", **headers)[0] == status
    assert site.send("POST", "/ask/start", "{}", **headers)[0] == status


@pytest.mark.parametrize(
    ("question", "body", "headers", "status"),
    [
        ("start", "{}", {"Content-Type": "text/plain"}, 415),
        ("start", "{}", {"Content-Length": "-1"}, 411),
        ("start", " " * MOST_BYTES + "{}", {}, 413),
        ("start", "[]", {}, 400),
        ("start", "[" * 100_000, {}, 400),
        ("nothing", "{}", {}, 404),
        ("paper", '{"buyers": ["a"], "items": ["b"], "edges": ["ab"]}', {}, 400),
        ("paper", '{"buyers": [1], "items": [], "edges": []}', {}, 400),
        ("worst", as_json(FANO, pi=["1"]), {}, 400),
        ("strategy", as_json(FANO, spec="random", seed=-1), {}, 400),
        ("picture", as_json(FANO, kind="gif"), {}, 400),
        ("upload", as_json(name="a", data="π"), {}, 400),
    ],
    ids=range(12),
)
def test_a_bad_request_gets_a_reason(site, question, body, headers, status):
    reply = site.send("POST", f"/ask/{question}", body, **headers)
    assert reply[0] == status and json.loads(reply[1])["error"]


def test_a_slow_solve_gives_bounds_until_its_time_ends():
    body = as_json(generate("regular:n=48,d=8"))
    with in_this_process(0.3) as running, post(running.server_address[1], "best", body) as reply:
        lines = reply.makefile().read().partition("\n\n")[2].splitlines()
    assert lines
    for answer in map(json.loads, lines):
        assert 24 <= answer["lower"] < answer["upper"] <= 48


def test_hanging_up_ends_a_questions_budget_and_frees_its_seat(monkeypatch):
    budgets = []

    def slow(request):
        budgets.append(request.budget)
        wait_for(request.budget.expired)
        yield {}

    monkeypatch.setitem(server.QUESTIONS, "/ask/slow", slow)
    monkeypatch.setattr(server, "MOST_AT_ONCE", 1)
    with in_this_process() as running:

        def status():
            with post(running.server_address[1], "start", "{}") as connection:
                return int(connection.makefile().readline().split()[1])

        with post(running.server_address[1], "slow", "{}"):
            wait_for(lambda: budgets)
            assert status() == 503 and not budgets[0].expired()
        wait_for(lambda: status() == 200)
        assert budgets[0].interrupts


def test_hanging_up_kills_a_users_endless_strategy(site, folder):
    file = folder / "endless.pid"
    with post(site.port, "strategy", as_json(FANO, spec="endless", seed=0)):
        pid = int(wait_for(lambda: file.exists() and file.read_text(encoding="utf-8")))
        assert psutil.pid_exists(pid)
    wait_for(lambda: not psutil.pid_exists(pid))


def test_a_child_is_held_to_its_time_and_memory(monkeypatch):
    with pytest.raises(InputError, match="time ran out"):
        child.in_child(Budget.start(0.1), (), time.sleep, 300)
    monkeypatch.setattr(child, "MOST_MEGABYTES", 1)
    with pytest.raises(InputError, match="over 1 MB"):
        child.in_child(Budget.start(200), (), time.sleep, 300)
    assert child.in_child(Budget.start(200), (), abs, -3, limit_memory=False) == 3


def test_the_memory_of_a_launchers_child_counts(monkeypatch):
    """As in a virtual environment on Windows, where the process that we start only waits."""
    command = child.python_command
    launcher = [sys.executable, "-c", "import subprocess, sys; subprocess.call(sys.argv[1:])"]
    monkeypatch.setattr(child, "python_command", lambda *names: launcher + command(*names))
    monkeypatch.setattr(child, "MOST_MEGABYTES", 200)
    assert child.in_child(Budget.start(200), (), abs, -3) == 3
    hog = "import time; held = b'x' * 220_000_000; time.sleep(300)"
    with pytest.raises(InputError, match="over 200 MB"):
        child.in_child(Budget.start(100), (), exec, hog, {})


def test_the_tests_server_starts_where_preexec_fn_is_refused(tmp_path, monkeypatch):
    popen = subprocess.Popen

    def as_on_windows(*arguments, preexec_fn=None, **settings):
        assert preexec_fn is None
        return popen(*arguments, **settings)

    monkeypatch.setattr(subprocess, "Popen", as_on_windows)
    with served(tmp_path, "fano") as site:
        assert site.ask("start")["name"] == "fano"


@pytest.mark.parametrize("path", ["/ask/start", "/ask/nothing", "/"])
def test_a_closed_socket_that_raises_einval_is_no_fault(monkeypatch, capsys, path):
    def closed(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("socketserver._SocketWriter.write", closed)
    with in_this_process() as running, socket.create_connection(running.server_address) as client:
        verb, body = ("GET", "") if path == "/" else ("POST", "{}")
        fields = "Host: localhost\r\nContent-Type: application/json\r\nContent-Length: 2"
        client.sendall(f"{verb} {path} HTTP/1.1\r\n{fields}\r\n\r\n{body}".encode())
        assert client.recv(1) == b""
    assert capsys.readouterr().err == ""


def test_a_fault_is_reported_though_the_terminal_is_a_closed_pipe(monkeypatch):
    def closed(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setitem(server.QUESTIONS, "/ask/faulty", closed)
    monkeypatch.setattr("traceback.print_exc", closed)
    with in_this_process() as running, post(running.server_address[1], "faulty", "{}") as reply:
        assert "a fault of maxmin" in reply.makefile().read()


@pytest.mark.slow
def test_hanging_up_stops_the_search_for_a_download(monkeypatch):
    solve_within, steps = downloads.solve_within, []

    def watched(*arguments):
        steps.append("began")
        solution = solve_within(*arguments)
        steps.append("ended")
        return solution

    monkeypatch.setattr(downloads, "solve_within", watched)
    body = as_json(generate("regular:n=48,d=8"))
    with in_this_process(10**6) as running:
        with post(running.server_address[1], "best_certificate", body):
            wait_for(lambda: steps)
        wait_for(lambda: "ended" in steps)


def test_hanging_up_kills_the_writing_of_a_proof(monkeypatch, tmp_path):
    file = tmp_path / "stuck.pid"
    stuck = "import os, sys, time; print(os.getpid(), file=open(sys.argv[1], 'w'), flush=True)"
    command = [sys.executable, "-c", f"{stuck}; time.sleep(300)", str(file)]
    monkeypatch.setattr(child, "python_command", lambda *_: command)
    with in_this_process(10**6) as running:
        with post(running.server_address[1], "certificate", as_json(FANO, pi=FANO.items)):
            pid = int(wait_for(lambda: file.exists() and file.read_text(encoding="utf-8")))
            assert psutil.pid_exists(pid)
        wait_for(lambda: not psutil.pid_exists(pid))


@pytest.mark.slow
def test_only_real_compiling_is_announced(site, tmp_path):
    site.ask("ready")  # The cache is warm from here on.
    with served(tmp_path, "--time-limit", 200) as warm:
        assert warm.send("POST", "/ask/ready", "{}")[1] == b'{"compiling": false}\n'
    empty = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    with served(tmp_path, "--time-limit", 200, **empty) as cold, cold.connect() as connection:
        connection.request("POST", "/ask/ready", "{}", {"Content-Type": "application/json"})
        assert json.loads(connection.getresponse().readline()) == {"compiling": True}


def test_a_story_keeps_similar_labels_apart(site):
    items = [f"Topics in Mechanism Design, {time}, with a laboratory" for time in ("am", "pm")]
    graph = Graph.from_dict({"ann": items})
    story = site.ask("play", graph, pi=items, sigma=["ann"])["arrivals"][0]["story"]
    assert story.endswith(f"{items[1]}, and takes {items[0]}.")


def test_a_client_that_never_finishes_its_request_is_dropped(monkeypatch):
    monkeypatch.setattr(server, "SENDING_SECONDS", 0.3)
    with in_this_process() as running, socket.create_connection(running.server_address) as client:
        client.sendall(b"GET / HTTP/1.1\r\nHost: localhost\r\nSlow: ")
        with pytest.raises(OSError):
            wait_for(lambda: client.sendall(b"x"))


@posix
@pytest.mark.slow
def test_ctrl_c_ends_it_in_the_middle_of_a_search(tmp_path):
    with served(tmp_path, "--time-limit", 200) as site:
        assert site.ask("start")["name"] == explore.FIRST_GRAPH
        with post(site.port, "best", as_json(generate("regular:n=48,d=8"))) as connection:
            assert connection.recv(1)
            site.process.send_signal(signal.SIGINT)
            assert site.process.wait(100) == 130


def test_the_command_refuses_what_cannot_work(maxmin, site):
    for arguments, reason in [
        (["cycle:n=49"], "at most 48 a side"),
        (["--port", site.port], "--port 0 picks a free one"),
        (["--time-limit", "inf"], "positive number of seconds"),
    ]:
        run = maxmin("explore", "--no-browser", *arguments)
        assert (run.status, run.out) == (2, "") and reason in run.err
