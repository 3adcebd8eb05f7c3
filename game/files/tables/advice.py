"""The options that a message about a table suggests. Each is tried first."""

from collections.abc import Iterable

from game.errors import InputError
from game.files.io.input_file import shown
from game.files.options import Offer, flags
from game.files.tables import proposals, sense
from game.files.tables.choose import Table
from game.files.tables.reading import Reading, Unsure
from game.files.tables.rows import as_written, mark
from game.wording import and_more, counted, short

COLUMNS = ". Its columns are "  # Where a refusal starts to list them.
_ORDINALS = ("first", "second")  # As many readings as a refusal offers.
_TRIAL_ROWS = 2_000  # An offer is first tried on so many rows, to spare time on a large file.
_TRIALS = 40
_WIDE = 6
_LISTED_COLUMNS = 12


def note(table: Table, text: str, effect: str, offers: Iterable[Offer]) -> str:
    """The note, with those of its offers that work."""
    trials = ((offer, _tried(_head(table), offer)) for offer in offers)
    working = [offer for offer, trial in trials if isinstance(trial, Reading) and trial.starts]
    typed = " or ".join(table.source.offer(**offer) for offer in working)
    return f"{text} ({typed} {effect})" if typed else text


def refusal(table: Table, error: InputError) -> InputError:
    """The error, with the readings that make sense, the columns, and where to see more."""
    message = str(error)
    message += _advice(table, _best(table, _candidates(table, error)), ";" in message)
    try:
        names = table.sheet({"columns": None}).first
    except InputError:
        names = table.rows[0].cells
    listed = (
        f"{k} {short(as_written(name), 24)!r}" for k, name in enumerate(names[:_LISTED_COLUMNS], 1)
    )
    columns = ", ".join(listed) + and_more(len(names), _LISTED_COLUMNS)
    return InputError(f"{message}{COLUMNS}{columns}; 'maxmin inspect' shows them")


def content(reading: Reading) -> tuple[object, ...]:
    """Equal for two readings that give the same market."""
    weights = reading.weights if reading.sheet.source.weighing else None
    return list(reading.buyers), list(reading.items), reading.starts, reading.stops, weights


def _head(table: Table) -> Table:
    return table._replace(rows=table.rows[:_TRIAL_ROWS])


def _candidates(table: Table, error: InputError) -> list[Offer]:
    """A question about the layout is answered by the headings first, and any other by its own."""
    offers = list(error.offers)
    try:
        sheet = _head(table).sheet()
    except InputError:
        return offers
    if len(sheet.rows) < 2:
        return offers
    if getattr(error, "line", 0) == sheet.rows[1].line:
        offers += proposals.longer_header(sheet)
    if sheet.picked or not isinstance(error, Unsure):
        return offers
    own = [offer for offer in offers if offer.keys().isdisjoint(("format", "columns"))]
    early = own if offers[:1] == own[:1] else []
    # In a wide survey, the refusal's own offers mostly take in columns that do not belong.
    by_cells = list(proposals.by_cells(sheet))
    is_survey = sheet.width > _WIDE and any(map(sheet.is_text, range(1, _WIDE)))
    late = by_cells + offers if is_survey else offers + by_cells
    return [*early, *proposals.by_headings(sheet), *late]


def _tried(table: Table, offer: Offer) -> Reading | list[Offer]:
    """The reading with the offered options added, or else the offers that go a step further."""
    if not offer or any(getattr(table.options, name) is not None for name in offer):
        return []  # It would contradict what was asked for.
    if table.source.weighing and not offer.keys().isdisjoint(("wanted", "top")):
        return []  # It would drop the values.
    try:
        return table.read(offer)
    except Unsure as doubt:
        return [offer | more for more in doubt.offers if more | offer == offer | more != offer]
    except InputError:
        return []


def sensible(table: Table, offer: Offer) -> Reading | list[Offer]:
    """As `_tried`, but a reading that makes no sense is none."""
    trial = _tried(_head(table), offer)
    if isinstance(trial, Reading) and not sense.makes_sense(trial):
        return []
    if isinstance(trial, Reading) and len(table.rows) > _TRIAL_ROWS:
        trial = _tried(table, offer)
    if isinstance(trial, Reading) and _has_rival_values(trial):
        return [offer | {"duplicates": "max"}]
    return trial


def _has_rival_values(reading: Reading) -> bool:
    if not reading.sheet.source.weighing or reading.sheet.options.duplicates:
        return False
    triples = set(zip(reading.starts, reading.stops, reading.weights, strict=True))
    return len({triple[:2] for triple in triples}) < len(triples)


def _best(table: Table, offers: list[Offer]) -> list[tuple[Offer, Reading]]:
    """The first offers that give different readings, each in its shortest form."""
    found: list[tuple[Offer, Reading]] = []
    pending = list(offers)
    tried: list[Offer] = []
    while pending and len(tried) < _TRIALS and len(found) < len(_ORDINALS):
        offer = {k: v for k, v in pending.pop(0).items() if v != getattr(table.options, k)}
        if offer in tried:
            continue
        tried.append(offer)
        trial = sensible(table, offer)
        if isinstance(trial, list):
            pending = trial[:1] + pending + trial[1:]
            continue
        same = [k for k, (_, reading) in enumerate(found) if content(reading) == content(trial)]
        if not same:
            found.append((offer, trial))
        elif len(flags(offer)) < len(flags(found[same[0]][0])):
            found[same[0]] = offer, trial
        if offer == {"format": "choices"} and trial.may_have_header:
            pending.insert(0, offer | {"header": True})  # Headings in another language.
    return found


def _advice(table: Table, found: list[tuple[Offer, Reading]], has_fix: bool) -> str:
    if not found:
        return "" if has_fix else "; give each row one buyer and what it wants"
    typed = " or ".join(table.source.offer(**offer) for offer, _ in found)
    subjects = ["That"] if len(found) == 1 else [f"The {word}" for word in _ORDINALS]
    readings = zip(subjects, (described(reading) for _, reading in found), strict=True)
    give = f"{', or' if has_fix else ';'} give {typed}"
    return give + "".join(f". {subject} reads {text}" for subject, text in readings)


def described(reading: Reading) -> str:
    """Its sizes, and what one buyer wants."""
    weighing = reading.sheet.source.weighing
    listed = zip(reading.starts, reading.stops, reading.weights, strict=True)
    edges = {(u, v): x for u, v, x in listed if not (weighing and x and mark(x) is False)}
    counts = {"buyer": len(reading.buyers), "item": len(reading.items), "edge": len(edges)}
    sizes = ", ".join(counted(count, noun) for noun, count in counts.items())
    sizes += f" ({reading.dropped})" if reading.dropped else ""
    if not edges:
        return sizes
    (buyer, _), items = next(iter(edges)), list(reading.items)
    own = [(items[v], weight) for (u, v), weight in edges.items() if u == buyer]
    priced = weighing and not reading.sheet.options.duplicates
    wants = (shown(item) + (f" for {short(x)}" if priced and x else "") for item, x in own[:3])
    name = shown(list(reading.buyers)[buyer])
    return f"{sizes}, where {name} wants {', '.join(wants)}{and_more(len(own), 3)}"
