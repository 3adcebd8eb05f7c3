"""JSON whose values lie deeper than `{"buyer": {"item": 2.5}}` has them."""

import json
from typing import Any

from game.errors import InputError
from game.files.graphs.edge_data import EdgeData
from game.files.io.input_file import Source, nonzero, shown
from game.files.io.json_document import is_object, parse
from game.files.options import NO_VALUES

_VALUATIONS = "valuations"  # The key of fairpyx, beside its capacities and conflicts.


def narrow(source: Source, key: str | None) -> bool:
    """Make the part under `key`, or under fairpyx's, the whole file. Says whether `key` is used."""
    asked = key not in (None, NO_VALUES)
    path = key if key and asked else _VALUATIONS
    if not is_object(source) or (not asked and f'"{path}"' not in source.text):
        return False
    document = part = parse(source)
    for step in [path] if path in document else path.split("."):
        part = part.get(step) if isinstance(part, dict) else None
    if not _is_nested(part):
        return False
    if path.endswith(_VALUATIONS):
        part = _with_numbered_items(part)
    others = [name for name in document if not path.startswith(name)]
    if others or not asked:
        source.note(f"read only its key {shown(path)}")
    if "item_capacities" in others:
        source.note(f"left out its capacities ({source.offer(copies=source.name)} reads them)")
    source.document, source.text = part, json.dumps(part)
    return asked


def plain_values(source: Source, document: dict[str, Any], key: str | None) -> dict[str, Any]:
    """Buyer → item → value, where each value may be one attribute of an object."""
    rows = list(document.values())
    if source.weighing and _may_be_matrix(source, document):
        matrix, items = source.offer(format="matrix"), source.offer(values=NO_VALUES)
        raise InputError(f"its lists may be values or items; give {matrix} or {items}")
    nested = [name for name, row in document.items() if _is_nested(row)]
    pairs = [cell for row in rows if isinstance(row, dict) for cell in row.values()]
    has_attributes = nested and all(isinstance(x, dict) for x in rows + pairs)
    if has_attributes and all((key or "weight") in cell for cell in pairs):
        data = EdgeData(source, key)
        for cell in pairs:
            data.add(cell)
        weights = iter(data.weights())
        return {buyer: {item: next(weights) for item in row} for buyer, row in document.items()}
    shared = [
        name for name in (pairs[0] if has_attributes else ()) if all(name in c for c in pairs)
    ]
    keys = (shared if len(rows) > 1 else []) + nested
    if keys or key not in (None, NO_VALUES):
        cause = f"no key {shown(key)} holds values" if key else "its values lie under a key"
        offers = " or ".join(source.offer(values=name) for name in keys[:2])
        raise InputError(f"{cause}; {f'give {offers}' if offers else 'leave --values out'}")
    return document


def _is_nested(part: Any) -> bool:
    entries = part.values() if isinstance(part, dict) else part if isinstance(part, list) else ()
    return bool(entries) and all(isinstance(entry, dict | list) for entry in entries)


def _with_numbered_items(part: Any) -> Any:
    """fairpyx may list each buyer's values, and the buyers too."""
    rows = part if isinstance(part, dict) else {str(k): row for k, row in enumerate(part, 1)}
    if not all(isinstance(row, list) for row in rows.values()):
        return part
    return {buyer: {str(k): cell for k, cell in enumerate(row, 1)} for buyer, row in rows.items()}


def _may_be_matrix(source: Source, document: dict[str, Any]) -> bool:
    """Whether all buyers list equally many numbers, and these are not plainly items."""
    rows = list(document.values())
    if not all(isinstance(row, list) for row in rows) or len(set(map(len, rows))) != 1:
        return False
    if '"' in source.text.partition("[")[2].partition("]")[0]:
        return False
    if len(rows[0]) < 2 or any(nonzero(str(cell)) is None for row in rows for cell in row):
        return False
    ids = all(len(set(row)) == len(row) and all(str(c).isdigit() for c in row) for row in rows)
    return not (ids and all(map(str.isdigit, document)))
