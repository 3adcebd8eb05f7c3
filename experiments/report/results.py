"""The results in a run's folder, under the names of its config."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from experiments.report.replay import Arguments, located
from experiments.report.selection import select
from experiments.report.tables import overview
from experiments.running.store import FILE, Folder, damaged_note, open_store
from experiments.running.tasks import Row
from game.errors import InputError
from game.wording import counted, printable, table_html
from solvers.results import ceiling

COLUMNS = (
    "group", "graph", "strategy", "repeat", "status",
    "buyers", "items", "edges", "max_matching",
    "guarantee", "lower", "upper", "best_possible", "certified_lower",
    "seconds", "strategy_seconds", "adversary_seconds", "overrun",
    "solver", "time_limit", "threads", "seed",
    "basis", "note", "pi", "sigma", "versions", "fingerprint", "id",
)  # fmt: skip
_WORDING = {
    "holds": "confirmed",
    "FAILS": "FALSE",
    "erratum": "with a known erratum",
    "interval": "with bounds only",
}


@dataclass(frozen=True, repr=False)
class Results:
    """What a folder holds for the config that last ran in it, in the config's order.

    Attributes:
        name: The config's name.
        config: The config's text.
        games: A dict for each game, whose keys are the columns of a report's games.csv.
        claims: A dict for each checked claim of the paper, with source, claim, computed, evidence,
            verdict and series.
        failures: The name and the error of each task that failed.
        pending: How many tasks have no result yet.
        versions: The versions of the software that computed the results.
        damaged: The tasks whose stored row is damaged. They count as pending.
        arguments: Under "graph" and "strategy", the words that stand for each name in a command.
        aliases: The name of each swept strategy, by its shorter name without the defaults.

    >>> from pathlib import Path
    >>> from experiments import read_results, run_config
    >>> _ = Path("one.toml").write_text('strategies = ["paper", "perfect"]\\ngraphs = ["fano"]')
    >>> _ = run_config("one.toml", "one", jobs=1)
    >>> results = read_results("one")
    >>> results, results.sound
    (<Results of one: 2 games: 1 exact, 1 not applicable>, True)
    """

    name: str
    config: str
    games: list[dict[str, Any]]
    claims: list[dict[str, Any]]
    failures: list[tuple[str, str]]
    pending: int
    versions: list[str]
    damaged: list[str] = field(default_factory=list)
    arguments: Arguments = field(default_factory=dict)
    aliases: dict[str, str] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Results of {self.name}: {self.outline()}>"

    def _repr_html_(self) -> str:
        lines = [[line] for line in (f"{self.name}: {self.outline()}", *self.warnings())]
        tables = (table_html(table.texts(), table.header) for table in overview(select(self)))
        return table_html(lines) + "".join(tables)

    @property
    def sound(self) -> bool:
        """Whether no task failed and no claim is false, apart from the known errata."""
        return not self.failures and all(claim["verdict"] != "FAILS" for claim in self.claims)

    def outline(self) -> str:
        """What there is, such as "60 games: 57 exact, 3 not applicable"."""
        parts = []
        for noun, rows, key in (("claim", self.claims, "verdict"), ("game", self.games, "status")):
            if rows:
                states = Counter(row[key] for row in rows).most_common()
                listed = ", ".join(
                    f"{count:,} {_WORDING.get(state, state)}" for state, count in states
                )
                parts.append(f"{counted(len(rows), noun)}: {listed}")
        return "; ".join(parts)

    def warnings(self, most: int = 5) -> list[str]:
        """A line for each thing that keeps the results from being complete, or fair."""
        lines = [f"the stored row of {name} is damaged" for name in self.damaged[:most]]
        shown = set()
        for name, error in self.failures[:most]:
            cause, *traceback = error.split("\n")
            lines += [f"{name} failed: {cause}", *([] if error in shown else traceback)]
            shown.add(error)
        if len(self.failures) > most:
            lines.append(
                f"{len(self.failures) - most:,} more failed; the report's games.csv says why"
            )
        if late := sum(game["status"] == "out of time" for game in self.games):
            lines.append(
                f"games in which time ran out before there was an order: {late:,}; "
                "the means leave them out, so raise time_limit"
            )
        slow = Counter(game["strategy"] for game in self.games if game.get("overrun"))
        lines += [
            f"{strategy} overran its share of the time limit in {counted(count, 'game')}; "
            "the adversary still had its own"
            for strategy, count in slow.items()
        ]
        if missing := len(self.failures) + self.pending:
            lines.append(f"tasks without a result: {missing:,}; run the config again to do them")
        return [printable(line) for line in lines]


def read_results(folder: Folder) -> Results:
    """Read the results that `run_config` or `maxmin run` stored. The run may still be going.

    Parameters:
        folder: The run's folder.

    Returns:
        The `Results` of the config that last ran there.

    Raises:
        InputError: No config has run in the folder, or its store cannot be read.

    >>> from pathlib import Path
    >>> from experiments import run_config
    >>> _ = Path("two.toml").write_text('strategies = ["paper", "degree"]\\ngraphs = ["fano"]')
    >>> _ = run_config("two.toml", "two", jobs=1)
    >>> [(game["strategy"], game["lower"]) for game in read_results("two").games]
    [('paper', 5), ('degree', 5)]
    """
    with open_store(folder) as store:
        plan = store.note("config")
        if plan is None:
            raise InputError(f"no config has run in {folder}; give the --out folder of maxmin run")
        try:
            names = {entry["id"]: _task_name(entry) for entry in plan["entries"]}
            title, text = plan["name"], plan["text"]
            arguments = located(plan.get("arguments", {}), folder)
            aliases = dict(plan.get("aliases", {}))
        except (AttributeError, KeyError, TypeError, ValueError):
            raise damaged_note("config") from None
        rows = {row.id: _light(row) for row in store.rows() if row.id in names}
    games, claims = [], []
    for entry in plan["entries"]:
        if "claim" in entry:
            claims += _findings(entry["claim"], rows.get(entry["id"]))
        else:
            games.append(_game(entry, rows.get(entry["id"])))
    errors = {key: row.error for key, row in rows.items() if row.error}
    return Results(
        name=title,
        config=text,
        games=games,
        claims=claims,
        failures=[(name, errors[key]) for key, name in names.items() if key in errors],
        pending=len(names) - len(rows),
        versions=sorted({_versions(row) for row in rows.values() if row.result}),
        damaged=[f"{names[key]} (id {key} in {FILE})" for key in store.damaged if key in names],
        arguments=arguments,
        aliases=aliases,
    )


def _task_name(entry: dict[str, str]) -> str:
    if "claim" in entry:
        return entry["claim"]
    strategy, graph, _ = entry["strategy"], entry["graph"], entry["group"]
    return f"{strategy} on {graph}"


def _light(row: Row) -> Row:
    if row.result:
        row.result.pop("certificate", None)
    return row


def _versions(row: Row) -> str:
    return ", ".join(f"{name} {version}" for name, version in row.versions.items())


def _game(entry: dict[str, str], row: Row | None) -> dict[str, Any]:
    known: dict[str, Any] = {"status": "pending"}
    if row is not None:
        result = row.result or {}
        if row.result is None:
            status = "failed"
        elif "not_applicable" in result:
            status = "not applicable"
        elif "out_of_time" in result:
            status = "out of time"
        else:
            status = "exact" if result["lower"] == ceiling(result) else "interval"
        note = row.error or result.get("not_applicable") or result.get("out_of_time")
        known = row.content | result | {"status": status, "note": note, "versions": _versions(row)}
        if "strategy_seconds" in result:
            known["adversary_seconds"] = result["seconds"] - result["strategy_seconds"]
    known |= entry
    return {column: known.get(column) for column in COLUMNS}


def _findings(name: str, row: Row | None) -> list[dict[str, Any]]:
    if row is None or row.result is None:
        blank = {"source": name, "claim": "", "evidence": "", "series": None}
        computed, verdict = ("", "not run") if row is None else (row.error, "error")
        return [blank | {"computed": computed, "verdict": verdict}]
    return [
        {key: value for key, value in finding.items() if key not in ("holds", "erratum")}
        | {"verdict": _verdict(finding)}
        for finding in row.result["findings"]
    ]


def _verdict(finding: dict[str, Any]) -> str:
    return "holds" if finding["holds"] else "erratum" if finding.get("erratum") else "FAILS"
