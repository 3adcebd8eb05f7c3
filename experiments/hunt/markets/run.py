"""A whole weighted hunt: tasks on the runner, and the lowest find in the folder's table."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from experiments.hunt.markets.task import Matrix, hunt_markets, rank
from experiments.hunt.schedule import check_time_limit, task_efforts
from experiments.running.collect import results_of
from experiments.running.runner import Tally
from experiments.running.store import Folder, Store, damaged_note, open_store
from experiments.running.tasks import Task
from game.errors import InputError
from game.files.io.atomic_write import write_whole
from game.files.io.text import csv_text
from game.wording import markdown_table
from solvers.weighted.max_player.regions import fits
from solvers.weighted.play import welfare

# The numbers are the versions of what a task stores, and of the note that lists a folder's finds.
_KIND = _NOTE = "hunt-weighted/1"
# A longer task loses more when it is interrupted, and finishes more of its walks.
_TASK_SECONDS, _TASK_MARKETS = 10, 20_000
# Not table.md, which a 0-1 hunt in the same folder writes.
_TABLE = "weighted.md"
_LEAD = (
    "Written by `maxmin hunt --weighted`. Each ratio is exact for its market, over all prices of 0 "
    "or more. Each row is only the hardest market found; harder may exist."
)


@dataclass(frozen=True)
class WeightedFind:
    """Of the `markets` tried, the `values` whose best prices guarantee the lowest `ratio`."""

    buyers: int
    items: int
    ratio: str
    values: Matrix
    markets: int
    cpu_seconds: float

    @property
    def file(self) -> str:
        return f"weighted-{self.buyers}x{self.items}.csv"

    @property
    def ratio_text(self) -> str:
        return f"{self.ratio} = {float(Fraction(self.ratio)):.3f}"

    @property
    def rows_text(self) -> str:
        return "; ".join(" ".join(map(str, row)) for row in self.values)


def hunt_weighted(
    buyers: int,
    items: int,
    *,
    out: Folder,
    time_limit: float = 60,
    markets: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Tally], None] | None = None,
) -> WeightedFind:
    """Search for `time_limit` seconds in all, or through so many `markets`, for a low ratio.

    The folder keeps finished tasks, so a larger limit goes on where a smaller one ended.
    """
    if min(buyers, items) < 1 or not fits(buyers, items):
        raise InputError(
            f"a weighted hunt takes from 1 to about 10 buyers and items, not {buyers} and {items}"
        )
    check_time_limit(time_limit)
    efforts = task_efforts(
        time_limit, markets, seconds_each=_TASK_SECONDS, tries_each=_TASK_MARKETS
    )
    tasks = []
    for number, (seconds, count) in enumerate(efforts):
        content = {"buyers": buyers, "items": items, "seed": seed, "number": number}
        tasks.append(Task(_KIND, hunt_markets, content | {"seconds": seconds, "markets": count}))
    with open_store(out, write=True) as store:
        results = list(results_of(tasks, store, jobs, scheduler, progress))
        bests = [result["best"] for result in results if result["best"]]
        if not bests:
            raise InputError("no market was settled; allow more time, or fewer buyers and items")
        ratio, _, _, values = min(rank(Fraction(best["ratio"]), best["values"]) for best in bests)
        _confirm(values, ratio)
        tried, spent = (
            sum(result[key] for result in results) for key in ("markets", "cpu_seconds")
        )
        find = WeightedFind(buyers, items, str(ratio), values, tried, spent)
        _publish(find, store, Path(out))
    return find


def _confirm(values: Matrix, ratio: Fraction) -> None:
    """Search again from the start that `optimal` takes, and let CP-SAT attack its prices."""
    best = welfare(values, "optimal", solver="cpsat")
    if best.ratio != ratio or best.best_possible != best.value:
        raise RuntimeError(f"optimal gives {best.ratio} for a find of {ratio}; please report it")


def _publish(find: WeightedFind, store: Store, folder: Path) -> None:
    """Keep the find, unless the folder holds a harder one of its size, and rewrite the files."""
    try:
        known = [WeightedFind(**entry) for entry in store.note(_NOTE) or []]
        ranked = sorted([*known, find], key=_hardness, reverse=True)
    except (TypeError, ValueError, ZeroDivisionError):
        raise damaged_note(_NOTE) from None
    by_size = {(one.items, one.buyers): one for one in ranked}
    finds = [by_size[size] for size in sorted(by_size)]
    store.set_note(_NOTE, [asdict(one) for one in finds])
    kept = by_size[find.items, find.buyers]
    header = ["", *(f"i{item}" for item in range(1, kept.items + 1))]
    rows = ([f"b{buyer}", *row] for buyer, row in enumerate(kept.values, 1))
    write_whole(folder / kept.file, csv_text([header, *rows]).encode())
    write_whole(folder / _TABLE, _table(finds).encode())


def _hardness(find: WeightedFind) -> tuple[Any, ...]:
    return *rank(Fraction(find.ratio), find.values)[:3], -find.markets


def _table(finds: list[WeightedFind]) -> str:
    header = ["buyers", "items", "lowest ratio found", "values by buyer", "markets tried", "CPU s"]
    rows = [header, ["---"] * len(header)]
    for find in finds:
        market = [str(find.buyers), str(find.items), find.ratio_text]
        effort = [f"{find.markets:,}", f"{find.cpu_seconds:,.0f}"]
        rows.append([*market, f"[{find.rows_text}]({find.file})", *effort])
    return f"{_LEAD}\n\n{markdown_table(rows)}"
