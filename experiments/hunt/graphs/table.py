"""The finds of a folder: their files, the note that lists them, and their table."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from experiments.hunt.graphs.confirm import Verdict
from experiments.hunt.graphs.finds import Find
from experiments.running.store import Store, damaged_note
from experiments.small_graphs.publish import links, save_graph, write_table
from game.wording import markdown_text
from solvers.max_player.strategies import STRATEGIES

# The number is the version of the note that lists a folder's finds.
_NOTE = "hunt/1"
_LEAD = "Written by `maxmin hunt`. Each row is only the hardest graph found; harder may exist."
_LOWER_BOUNDS = ' "At least" marks a graph with no certificate that its order is the best.'
_MEANS = " A mean is over all π: a fraction is exact, and a range is a 95% confidence interval."


def publish(find: Find, verdict: Verdict, store: Store, folder: Path, plugin: str | None) -> None:
    """Save the find, unless the folder holds a harder one of its kind, and rewrite the table."""
    entries = store.note(_NOTE) or {}
    known = entries.get(find.stem)
    # A find against an earlier version of a plugin says nothing about this one.
    if not known or known.get("plugin") != plugin or _replaces(find, _as_find(known)):
        title = f"{find.among}, {find.measure}: {find.ratio_text()}"
        save_graph(find.graph6, verdict.shown, folder, find.stem, title)
        proof = folder / f"{find.stem}.json"
        if verdict.certificate:
            verdict.certificate.write(proof)
        elif known and _as_find(known).is_certified:
            proof.unlink(missing_ok=True)  # It is about the graph that this one replaces.
        entries[find.stem] = asdict(find) | ({"plugin": plugin} if plugin else {})
        store.set_note(_NOTE, entries)
    finds = filter(_is_shown, map(_as_find, entries.values()))
    rows = sorted(finds, key=lambda one: (one.pi, one.among, one.n))
    any_bounds, means = (
        any(f.is_only_a_lower_bound for f in rows),
        any(f.mean_interval for f in rows),
    )
    write_table(
        folder,
        _LEAD + (_LOWER_BOUNDS if any_bounds else "") + (_MEANS if means else ""),
        ["π", "class", "N", "lowest ratio found", "edges", "graphs tried", "CPU s", "files"],
        map(_row, rows),
    )


def _as_find(entry: Mapping[str, Any]) -> Find:
    try:
        return Find(**{key: value for key, value in entry.items() if key != "plugin"})
    except (AttributeError, TypeError):
        raise damaged_note(_NOTE) from None


def _replaces(find: Find, known: Find) -> bool:
    # A lower bound may have risen since, so it gives way to any hunt that was as long.
    if known.is_only_a_lower_bound and find.graphs >= known.graphs:
        return True
    if find.is_only_a_lower_bound and find.value == known.value and known.confirmed:
        return False
    return (find.value, find.edges, -find.graphs) <= (known.value, known.edges, -known.graphs)


def _is_shown(find: Find) -> bool:
    if STRATEGIES.find(find.pi) == "random":
        # Without a mean, the entry is from a hunt of kind hunt/1, against a single order.
        return find.mean_interval is not None
    return find.confirmed or find.is_only_a_lower_bound


def _row(find: Find) -> list[object]:
    effort = f"{find.graphs:,}", f"{find.cpu_seconds:,.0f}"
    what = markdown_text(find.measure), find.among, find.n
    files = links(find.stem) + (f", [certificate]({find.stem}.json)" if find.is_certified else "")
    return [*what, find.ratio_text(), find.edges, *effort, files]
