"""A real Dask scheduler and workers, on loopback."""

import logging
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from processes import python, wait_for
from toy_tasks import announce, calls, run, squares

from experiments.running.runner import Tally
from experiments.running.store import read_rows
from experiments.running.tasks import Task
from game import InputError

pytest.importorskip("distributed")
pytestmark = pytest.mark.slow
NODE = """
import asyncio, sys
from distributed import Scheduler, Worker

async def main():
    local = dict(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0")
    if sys.argv[1:]:
        node = Worker(sys.argv[1], nthreads=1, local_directory=".", death_timeout=60, **local)
    else:
        node = Scheduler(idle_timeout=300, **local)
    async with node:
        print(node.address, flush=True)
        await node.finished()

asyncio.run(main())
"""


@pytest.fixture
def cluster(tmp_path_factory):
    with ExitStack() as stack:

        def start(*arguments):
            streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
            folder = tmp_path_factory.mktemp("node")
            process = stack.enter_context(python(NODE, *arguments, cwd=folder, **streams))
            stack.callback(process.kill)
            return process, process.stdout.readline().strip()

        scheduler, address = start()
        assert address.startswith("tcp://127.0.0.1:")
        workers = [start(address)[0] for _ in range(2)]
        yield SimpleNamespace(scheduler=scheduler, address=address, workers=workers)


def test_losing_a_worker_midway_gives_the_rows_of_a_local_run(tmp_path, cluster):
    from experiments.configs.plan import read_config

    config = tmp_path / "games.toml"
    config.write_text(
        'strategies = ["paper", "random"]\ngraphs = ["regular:n=8"]\nseeds = 5', encoding="utf-8"
    )
    games = [entry.task for entry in read_config(config).entries]
    tasks = games[:4] + squares(tmp_path, held=[3]) + games[4:]
    tasks += squares(tmp_path / "missing", 9)[8:]  # It raises, for lack of its log's folder.
    with ThreadPoolExecutor() as pool:
        running = pool.submit(run, tmp_path / "dask", tasks, scheduler=cluster.address)
        try:
            victim = wait_for(lambda: dict(calls(tmp_path)).get(3))
            next(worker for worker in cluster.workers if worker.pid == victim).kill()
            wait_for(lambda: dict(calls(tmp_path))[3] != victim)
        finally:
            (tmp_path / "gate").touch()
        assert running.result() == Tally(19, 0, 18, 1)
    run(tmp_path / "local", tasks, jobs=1)

    def timeless(folder):
        rows = read_rows(folder)
        times = dict.fromkeys(("seconds", "strategy_seconds", "overrun"))
        return [(row.id, row.error, (row.result or {}) | times) for row in rows]

    assert timeless(tmp_path / "dask") == timeless(tmp_path / "local")


def test_losing_the_scheduler_ends_the_run_and_keeps_its_results(tmp_path, cluster):
    import dask

    def kill_scheduler(tally):
        if tally.ran == 3:
            cluster.scheduler.kill()

    def refusal():
        with pytest.raises(InputError) as error:
            run(tmp_path, tasks, scheduler=cluster.address, progress=kill_scheduler)
        return str(error.value)

    tasks = squares(tmp_path, held=[7])
    with dask.config.set({"distributed.comm.timeouts.connect": "2s"}):
        # On a busy machine, even a live scheduler may not answer so soon. Then nothing has run.
        wait_for(lambda: "lost the Dask scheduler" in refusal())
        assert "no Dask scheduler answers" in refusal()
    rows = read_rows(tmp_path)
    assert len(rows) >= 3 and all(row.result for row in rows)


def test_a_plugin_travels_with_its_tasks(tmp_path, cluster):
    from experiments.configs.plan import read_config

    plugin = tmp_path / "mine.py"
    plugin.write_text(
        "from solvers import strategy\n@strategy\ndef back(graph):\n    return graph.items[::-1]",
        encoding="utf-8",
    )
    config = tmp_path / "games.toml"
    config.write_text(
        'plugins = ["mine.py"]\nstrategies = ["back"]\ngraphs = ["figure1"]', encoding="utf-8"
    )
    tasks = [entry.task for entry in read_config(config).entries]
    plugin.unlink()
    assert run(tmp_path, tasks, scheduler=cluster.address) == Tally(1, 0, 1)
    assert read_rows(tmp_path)[0].result["pi"] == ["3", "2", "1"]


@pytest.mark.parametrize("remote", [False, True])
def test_what_a_worker_logs_reaches_the_caller(remote, tmp_path, request, caplog):
    caplog.set_level(logging.INFO, "maxmin")
    scheduler = request.getfixturevalue("cluster").address if remote else None

    def heard(tally):
        if tally.ran:
            wait_for(lambda: "news from a worker" in caplog.messages)

    tally = run(tmp_path, [Task("news", announce, {})], scheduler=scheduler, progress=heard)
    assert tally.ran == 1
