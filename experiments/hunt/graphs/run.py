"""A whole hunt: tasks on the runner, and a confirmed best find in the folder's table."""

import logging
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from experiments.hunt.graphs.confirm import (
    Candidate,
    confirm_value,
    measure_mean,
    settle_best_order,
)
from experiments.hunt.graphs.finds import Find
from experiments.hunt.graphs.table import publish
from experiments.hunt.graphs.task import hunt_graphs
from experiments.hunt.schedule import check_time_limit, task_efforts
from experiments.running.collect import results_of
from experiments.running.runner import Tally
from experiments.running.store import Folder, open_store
from experiments.running.tasks import Task
from experiments.small_graphs.classes import ANY, MOST_A_SIDE, GraphClass
from game.errors import InputError
from solvers.max_player.bitset_search import WIDEST
from solvers.max_player.strategies import STRATEGIES

# The numbers are the versions of what a task means and stores.
_KIND, _SYMMETRIC_KIND, _MEAN_KIND = "hunt/1", "hunt-symmetric/1", "hunt-mean/1"
# A longer task loses more when it is interrupted, and spends less on its first, easy records.
_TASK_SECONDS, _SYMMETRIC_TASK_SECONDS, _TASK_GRAPHS = 5, 10, 5000
_LEAST_CONFIRMING_SECONDS = 10


def hunt(
    n: int,
    within: GraphClass = ANY,
    *,
    out: Folder,
    pi: str = "optimal",
    symmetric: bool = False,
    time_limit: float = 60,
    confirm_limit: float | None = None,
    graphs: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Tally], None] | None = None,
) -> Find:
    """Search for `time_limit` seconds in all, or through so many `graphs`, for a low value.

    The folder keeps finished tasks, so a larger limit goes on where a smaller one ended.
    """
    if not symmetric and isinstance(n, int) and MOST_A_SIDE < n <= WIDEST:
        raise InputError(f"N must be at most {MOST_A_SIDE}, not {n}; --symmetric goes to {WIDEST}")
    within.check(n, WIDEST if symmetric else MOST_A_SIDE)
    name, _ = STRATEGIES.parse(pi)
    pi = name if ":" not in pi or name in ("optimal", "random") else pi
    check_time_limit(time_limit)
    if confirm_limit is None:
        confirm_limit = max(time_limit, _LEAST_CONFIRMING_SECONDS)
    elif not confirm_limit > 0:
        raise InputError(f"the confirm limit must be above 0 seconds, not {confirm_limit}")
    tasks = _tasks(n, within, pi, symmetric, seed, time_limit, graphs)
    with open_store(out, write=True) as store:
        results = list(results_of(tasks, store, jobs, scheduler, progress))
        offered = (result.get(key) for result in results for key in ("best", "open"))
        candidates = [Candidate(*candidate) for candidate in offered if candidate]
        if not candidates:
            raise InputError(f"no graph was evaluated; allow more time, or a class that {pi} fits")
        logging.getLogger("maxmin").info("confirming the find with the general solvers")
        if pi == "random":
            verdict = measure_mean(candidates, seed, confirm_limit)
        elif pi == "optimal" and (symmetric or 3 * min(candidates).value < 2 * n):
            # A ρ below 2/3 would answer the paper's main question, so it needs a certificate.
            verdict = settle_best_order(candidates, confirm_limit)
        else:
            verdict = confirm_value(candidates, pi, confirm_limit)
        effort = {key: sum(result[key] for result in results) for key in ("graphs", "cpu_seconds")}
        found: dict[str, Any] = verdict.candidate._asdict() | verdict.fields | effort
        find = Find(n, str(within), pi, symmetric=symmetric, **found)
        plugin = tasks[0].plugin
        publish(find, verdict, store, Path(out), plugin.digest if plugin else None)
    return find


def _tasks(
    n: int,
    within: GraphClass,
    pi: str,
    symmetric: bool,
    seed: int,
    time_limit: float,
    graphs: int | None,
) -> list[Task]:
    kind = _MEAN_KIND if pi == "random" else _SYMMETRIC_KIND if symmetric else _KIND
    shared = {"n": n, "within": asdict(within), "pi": pi, "seed": seed}
    shared |= {"symmetric": True} if symmetric else {}
    length = _SYMMETRIC_TASK_SECONDS if symmetric else _TASK_SECONDS
    efforts = task_efforts(time_limit, graphs, seconds_each=length, tries_each=_TASK_GRAPHS)
    plugin = STRATEGIES.plugin(STRATEGIES.name_in(pi))
    tasks = []
    for number, (seconds, count) in enumerate(efforts):
        content = shared | {"number": number, "seconds": seconds, "graphs": count}
        tasks.append(Task(kind, hunt_graphs, content, plugin=plugin))
    return tasks
