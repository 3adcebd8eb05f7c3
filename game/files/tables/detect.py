"""The rule that chooses a table's layout, and the refusal that shows each reading."""

from collections.abc import Iterable
from typing import Protocol

from game.errors import InputError
from game.files.graphs import one_mode
from game.files.headings import is_heading, role
from game.files.io.input_file import Source, shown, typed
from game.files.options import TableOptions
from game.files.tables import json_rows, unused_columns
from game.files.tables.layouts import choices, edge_list, lines, lists, matrix, values
from game.files.tables.reading import Fit, Offer, Reading, Unsure
from game.files.tables.rows import Row, read_rows
from game.files.tables.sheet import Sheet
from game.graph import Graph
from game.wording import and_more, counted


class Layout(Protocol):
    def fit(self, sheet: Sheet) -> Fit: ...
    def read(self, sheet: Sheet) -> Reading: ...


LAYOUTS: dict[str, Layout] = {
    "edges": edge_list,
    "matrix": matrix,
    "choices": choices,
    "lists": lists,
    "lines": lines,
}
_ORDINALS = ("first", "second", "third", "fourth")
# A notice's advice is tried on this many rows. More would slow the reading of a large file.
_TRIAL_ROWS = 2_000


def read(
    source: Source, options: TableOptions, index: int | None, buyers: str | int | None
) -> Graph:
    if options.top is not None and options.top < 1:
        raise InputError("--top must be at least 1")
    rows = read_rows(source, index)
    rows = values.with_plain_amounts(rows) if source.weighing else rows
    if not rows:
        raise InputError("it holds no rows")
    if options.header is None and json_rows.has_header(source):
        options = options._replace(header=True)
    try:
        reading = _choose(Sheet(source, rows, options))
    except Unsure as doubt:
        found = _working(source, rows, options, doubt.offers)
        raise InputError(f"{doubt}{_advice(found, ';' in str(doubt))}") from None
    for text, (effect, offers) in reading.notes.items():
        trials = ((offer, _tried(source, rows[:_TRIAL_ROWS], options, offer)) for offer in offers)
        flags = " or ".join(_flags(offer) for offer, trial in trials if _has_edges(trial))
        source.note(f"{text} ({flags} {effect})" if flags else text)
    labels = list(reading.buyers), list(reading.items)
    graph = source.graph(*labels, reading.starts, reading.stops, reading.weights)
    if reading.has_sides and buyers is None:
        return graph
    return one_mode.resolved(source, graph, buyers)


def _choose(sheet: Sheet) -> Reading:
    """The reading of the layout that is asked for, or of the one that fits best, alone."""
    options = sheet.options
    if options.format or options.separator is not None:
        name = options.format or ("lines" if lines.fit(sheet) else "lists")
        if options.separator is not None and name not in ("lists", "lines"):
            raise InputError(f"--separator does not apply to the format {name}; leave it out")
        return _read_as(name, sheet)
    titled = is_heading(sheet.first[0]) or role(sheet.first[0])
    if len(sheet.rows) == 1 and titled and sheet.header is None and not sheet.ends:
        raise Unsure(0, "it holds a header and no rows; add the buyers' rows")
    if choices.is_transposed(sheet):
        raise InputError("its buyers seem to head the columns; transpose it, to a row for each")
    fits = {name: layout.fit(sheet) for name, layout in LAYOUTS.items()}
    best = max(fits.values())
    tied = [name for name, fit in fits.items() if fit == best]
    if best and (len(tied) > 1 or best == Fit.POSSIBLE):
        raise Unsure(0, "its layout is ambiguous", [*tied, "matrix"] if fits["matrix"] else tied)
    try:
        reading = _read_as(tied[0], sheet)
    except Unsure as doubt:
        unfit = [{"format": name} for name, fit in fits.items() if not fit]
        doubt.offers = [offer for offer in doubt.offers if offer not in unfit]
        raise
    if best == Fit.LIKELY:
        text = f"read as {'a matrix' if tied == ['matrix'] else 'an edge list'}"
        others = [{"format": name} for name, fit in fits.items() if fit == Fit.POSSIBLE]
        reading.notes[text] = "reads it otherwise", others
    return reading


def _read_as(layout: str, sheet: Sheet) -> Reading:
    reading = LAYOUTS[layout].read(sheet)
    unused_columns.check(reading, layout)
    return reading


def _has_edges(trial: Reading | list[Offer]) -> bool:
    return isinstance(trial, Reading) and bool(trial.starts)


def _tried(
    source: Source, rows: list[Row], options: TableOptions, offer: Offer
) -> Reading | list[Offer]:
    """The reading with the offered options added, or else the offers that go a step further."""
    if not offer or any(getattr(options, name) is not None for name in offer):
        return []  # It would contradict what was asked for.
    if source.weighing and not offer.keys().isdisjoint(("wanted", "top")):
        return []  # It would drop the values.
    try:
        return _choose(Sheet(source, rows, options._replace(**offer)))
    except Unsure as doubt:
        return [offer | more for more in doubt.offers if more | offer == offer | more != offer]
    except InputError:
        return []


def _working(
    source: Source, rows: list[Row], options: TableOptions, offers: Iterable[Offer]
) -> dict[str, Reading]:
    """The offers that give different readings, by their flags."""
    found: dict[str, Reading] = {}
    seen = []
    pending = list(offers)
    while pending and len(found) < len(_ORDINALS):
        offer = {k: v for k, v in pending.pop(0).items() if v != getattr(options, k)}
        trial = _tried(source, rows, options, offer)
        if isinstance(trial, list):
            pending[:0] = trial[:2]
        elif trial.starts and (graph := _content(trial)) not in seen:
            seen.append(graph)
            found[_flags(offer)] = trial
            if offer == {"format": "choices"} and trial.may_have_header:
                pending.insert(0, offer | {"header": True})  # Headings in another language.
    return found


def _content(reading: Reading) -> tuple[object, ...]:
    weights = reading.weights if reading.sheet.source.weighing else None
    return reading.buyers, reading.items, reading.starts, reading.stops, weights


def _advice(found: dict[str, Reading], has_fix: bool) -> str:
    if not found:
        return "" if has_fix else "; give each row one buyer and what it wants"
    give = f"{', or' if has_fix else ';'} give {' or '.join(found)}"
    subjects = ["That"] if len(found) == 1 else [f"The {word}" for word in _ORDINALS]
    readings = zip(subjects, map(_described, found.values()), strict=False)
    return give + "".join(f". {subject} reads {text}" for subject, text in readings)


def _described(reading: Reading) -> str:
    counts = {"buyer": reading.buyers, "item": reading.items, "edge": reading.starts}
    sizes = ", ".join(counted(len(found), noun) for noun, found in counts.items())
    sizes += f" ({reading.dropped})" if reading.dropped else ""
    buyer, items = reading.starts[0], list(reading.items)
    pairs = zip(reading.starts, reading.stops, strict=True)
    wants = list(dict.fromkeys(items[item] for one, item in pairs if one == buyer))
    listed = ", ".join(map(shown, wants[:3])) + and_more(len(wants), 3)
    return f"{sizes}, where {shown(list(reading.buyers)[buyer])} wants {listed}"


def _flags(offer: Offer) -> str:
    """The options as they are typed."""
    words = []
    for name, value in offer.items():
        text = ",".join(value) if isinstance(value, list) else str(value)
        words.append(
            f"--{'' if value else 'no-'}{name}" if name == "header" else f"--{name} {typed(text)}"
        )
    return " ".join(words)
