"""A finished census, and the files that it leaves in its folder."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from experiments.running.store import Folder, Store
from experiments.small_graphs.classes import GraphClass
from experiments.small_graphs.publish import file_stem, fraction, links, save_graph, write_table

# The number is the version of the note that lists a folder's censuses.
_NOTE = "census/1"
COVERAGE = {
    "genbg": "all, up to isomorphism",
    "input": "only those of the input",
    "extensions": "only the input's extensions, with repeats",
}


@dataclass(frozen=True)
class Census:
    """The result of `census`: the graphs of one size and class, counted by their best value.

    Attributes:
        n: The number of buyers, and of items.
        within: The class.
        source: Where the graphs came from: "genbg", "input" or "extensions".
        graphs: How many were in the class.
        values: The best π's value → how many graphs with a perfect matching have it.
        hardest: The sparsest 1,000 graphs of the lowest value, in graph6, sparsest first.
        cpu_seconds: The processor time of all workers together.

    >>> from io import BytesIO
    >>> from experiments.census import census
    >>> counted = census(3, stream=BytesIO(b"EEh_\\n"))
    >>> counted.ratio, counted.exhaustive
    (Fraction(2, 3), False)
    """

    n: int
    within: GraphClass
    source: str
    graphs: int
    values: Mapping[int, int]
    hardest: tuple[str, ...] = field(repr=False)
    cpu_seconds: float

    @property
    def exhaustive(self) -> bool:
        """Whether this is the whole class. No stream can show that it is whole."""
        return self.source == "genbg"

    @property
    def ratio(self) -> Fraction | None:
        """The lowest ρ, or None if no graph has a perfect matching."""
        return Fraction(min(self.values), self.n) if self.values else None

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line writes it with `--json`."""
        return {
            "n": self.n,
            "class": str(self.within),
            "source": self.source,
            "exhaustive": self.exhaustive,
            "graphs": self.graphs,
            "values": {str(value): count for value, count in self.values.items()},
            "ratio": self.ratio and str(self.ratio),
            "hardest": list(self.hardest),
            "cpu_seconds": self.cpu_seconds,
        }


def _stem(within: GraphClass, n: int, source: str) -> str:
    return file_stem(within, n, *([] if source == "genbg" else [source]))


def published_files(within: GraphClass, n: int, source: str) -> list[str]:
    return ["table.md", *(f"{_stem(within, n, source)}.{end}" for end in ("g6", "mtx", "png"))]


def publish(census: Census, store: Store, folder: Folder) -> None:
    """List the hardest graphs, save the first, and add a row to the folder's table."""
    stem = _stem(census.within, census.n, census.source)
    Path(folder, f"{stem}.g6").write_bytes("".join(f"{line}\n" for line in census.hardest).encode())
    if census.hardest:
        title = f"{census.within}: ρ = {min(census.values)}/{census.n}"
        save_graph(census.hardest[0], "optimal", folder, stem, title)
    entries = (store.note(_NOTE) or {}) | {stem: census.to_dict() | {"hardest": None}}
    store.set_note(_NOTE, entries)
    ordered = sorted(entries.items(), key=lambda entry: (entry[1]["class"], entry[1]["n"]))
    write_table(
        folder,
        "Written by `maxmin census`. Values are exact, and count graphs with a perfect matching.",
        ["class", "N", "graphs", "which", "best value: count", "lowest ρ", "hardest", "CPU s"],
        (_row(stem, entry) for stem, entry in ordered),
    )


def _row(stem: str, entry: Mapping[str, Any]) -> list[object]:
    values = entry["values"]
    return [
        entry["class"],
        entry["n"],
        f"{entry['graphs']:,}",
        COVERAGE[entry["source"]],
        "; ".join(f"{value}: {count:,}" for value, count in values.items()),
        fraction(min(map(int, values)), entry["n"]) if values else "",
        f"[list]({stem}.g6), {links(stem)}" if values else "",
        f"{entry['cpu_seconds']:,.0f}",
    ]
