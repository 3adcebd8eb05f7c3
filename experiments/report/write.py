"""Turns a run's folder into tables, figures and one self-contained page."""

import base64
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, product
from pathlib import Path
from typing import Any

import jinja2

from experiments.report.figures import style
from experiments.report.figures.grids import figures
from experiments.report.figures.style import Size
from experiments.report.results import Results, read_results
from experiments.report.selection import Pick, Selection, select
from experiments.report.tables import tables
from experiments.running.store import Folder, open_store
from game.display.matplotlib_setup import IMAGE_KINDS, image, own_style
from game.files.io.text import csv_text
from game.wording import printable

_NAMES = (
    "claims", "summary", "sizes", "pairs", "shortfall", "differences", "worst", "games",
    "trends", "ratio", "guarantee", "wins", "time",
)  # fmt: skip


def write_report(
    folder: Folder,
    out: Folder | None = None,
    *,
    brief: bool = False,
    strategies: Pick = None,
    groups: Pick = None,
    baseline: str | None = None,
    size: float | Sequence[float] | None = None,
) -> list[Path]:
    """Write the tables, the figures and the web page of a run, as `maxmin report` does.

    Parameters:
        folder: The run's folder.
        out: Where to write. By default it is the subfolder `report`.
        brief: Whether to write only the small files: tables as Markdown and CSV, and figures as
            PNG.
        strategies: The strategies to show, in order. A dict also renames them.
        groups: The groups of graphs to show, likewise.
        baseline: The strategy that the others are set against. By default it is the first.
        size: The figures' width, or their width and height, in inches.

    Returns:
        The paths of the files that were written.

    Raises:
        InputError: The folder holds no run, or a name or the size is wrong.

    >>> from pathlib import Path
    >>> from experiments import run_config
    >>> _ = Path("mine.toml").write_text('strategies = ["paper", "peel"]\\ngraphs = ["fano"]')
    >>> _ = run_config("mine.toml", "mine", jobs=1)
    >>> files = write_report("mine", brief=True, strategies={"peel": "Peeling"}, size=(4, 3))
    >>> Path("mine/report/ratio.png") in files
    True
    """
    results = read_results(folder)
    selection, inches = select(results, strategies, groups, baseline), Size.checked(size)
    results = replace(results, games=selection.games)
    target = Path(folder, "report") if out is None else Path(out)
    if out is None:
        # What an earlier config left here would pass for part of this report.
        earlier = product(_NAMES, (*IMAGE_KINDS, "csv", "md", "tex"))
        names = ["index.html", *map(".".join, earlier)]
        patterns = ["certificates/*.json", *(f"sweep-*.{kind}" for kind in IMAGE_KINDS)]
        for path in chain((target / name for name in names), *map(target.glob, patterns)):
            path.unlink(missing_ok=True)
    files = _files(results, selection, brief, inches)
    written = []
    for name, content in files if brief else chain(files, _certificates(folder, results)):
        path = target / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
        written.append(path)
    return written


def _files(
    results: Results, selection: Selection, brief: bool, size: Size
) -> Iterator[tuple[str, str | bytes]]:
    shown = tables(selection)
    for table in shown:
        yield f"{table.name}.md", table.markdown()
        yield f"{table.name}.csv", _csv(table.records())
        if not brief:
            yield f"{table.name}.tex", table.latex()
    embedded = []
    with own_style(style.SETTINGS):
        for plot in figures(selection, size):
            images = {kind: _image(plot, kind) for kind in (["png"] if brief else IMAGE_KINDS)}
            yield from ((f"{plot.name}.{kind}", data) for kind, data in images.items())
            svg = base64.b64encode(images.get("svg", b"")).decode()
            width = round(135 * plot.figure.get_figwidth())
            embedded.append(plot._asdict() | {"svg": svg, "width": width})
    if brief:
        return
    if results.games:
        yield "games.csv", _csv(results.games)
    source = Path(__file__).with_name("page.html").read_text(encoding="utf-8")
    page = jinja2.Template(source, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    yield "index.html", page.render(results=results, tables=shown, figures=embedded)


def _image(plot: style.Plot, kind: str) -> bytes:
    data = image(plot.figure, kind)
    # Laying out is the slow part, and once serves every format.
    plot.figure.set_layout_engine("none")
    return data


def _csv(records: Sequence[Mapping[str, Any]]) -> str:
    def cell(value: Any) -> Any:
        if isinstance(value, list):
            return json.dumps(value, ensure_ascii=False)
        return "\n".join(map(printable, value.split("\n"))) if isinstance(value, str) else value

    return csv_text([list(records[0]), *([*map(cell, record.values())] for record in records)])


def _certificates(folder: Folder, results: Results) -> Iterator[tuple[str, str]]:
    """One at a time, since each can be large, and without holding the store in between."""
    for key in {game["id"] for game in results.games if game["certified_lower"] is not None}:
        with open_store(folder) as store:
            text = store.result(key)["certificate"]
        yield f"certificates/{key}.json", text
