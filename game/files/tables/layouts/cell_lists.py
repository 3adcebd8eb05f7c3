"""The items in a cell such as `tea; jam` or `['tea', 'jam']`."""

import re
from collections.abc import Collection, Sequence

from game.errors import InputError
from game.files.io.input_file import shown
from game.files.tables.rows import MISSING

# In the order in which they are tried. The weak ones also stand inside many labels.
STRONG, WEAK = ("\n", ";", "|", ","), (">", "/", "+", "&", " and ", " ")
_BRACKETED = r"(?s)(?:array\(|c(?=\())?[\[({](.*?)[\])}](?:, dtype=\w+)?\)?|set\(()\)"
_QUOTED = r"""'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)\""""


def split(cells: Collection[str], separator: str | None, surely: bool) -> dict[str, list[str]]:
    """Each cell's items. Unless they `surely` are lists, only where the pieces behave as items."""
    if separator == "":
        raise InputError("--separator is empty; give the sign that stands between two items")
    bracketed = surely and are_bracketed(cells)
    pieces = {cell: _unbracketed(cell) if bracketed else [cell] for cell in cells}
    signs: Sequence[str] = [separator] if separator else STRONG + WEAK if surely else STRONG[:3]
    if bracketed and any(re.search(_QUOTED, cell) for cell in cells):
        signs = []  # The quotes have told the items apart.
    for sign in signs:
        labels = {piece for found in pieces.values() for piece in found}
        if not any(sign in label for label in labels):
            continue
        numbers = sign in " ," and all(re.fullmatch(r"[0-9 ,]*", label) for label in labels)
        plain = surely and (sign in STRONG or bracketed or numbers)
        if separator or plain or ((surely or sign in STRONG) and moves(labels, sign)):
            pieces = {
                c: [p for old in found for p in cut(old, sign)] for c, found in pieces.items()
            }
            surely = False
    numbering = [(k, p) for found in pieces.values() for k, p in enumerate(found, 1) if p]
    if any(k > 1 for k, _ in numbering) and all(re.match(rf"{k}[.)] ", p) for k, p in numbering):
        pieces = {c: [p.partition(" ")[2] for p in found] for c, found in pieces.items()}
    blank = {"", "-", *MISSING}
    return {cell: [] if cell.lower() in blank else [*filter(None, pieces[cell])] for cell in cells}


def items_in(cells: Collection[str]) -> set[str]:
    """The items that the cells would give as lists."""
    try:
        return {item for items in split(cells, None, surely=True).values() for item in items}
    except InputError:
        return set(cells)


def comma_label(pieces: dict[str, list[str]]) -> str | None:
    """A label such as `Monday, March 4`, if the lists were cut at commas and come only in pairs."""
    lists = [found for cell, found in pieces.items() if found and not are_bracketed([cell])]
    if any(len(found) % 2 or ", ".join(found) not in pieces for found in lists):
        return None
    odd, even = ([piece for found in lists for piece in found[k::2]] for k in (0, 1))
    paired = len(lists) < len(odd) > len(set(odd)) and set(odd).isdisjoint(even)
    return ", ".join(min(lists)[:2]) if paired else None


def cut(cell: str, sign: str) -> list[str]:
    """The pieces between the signs that stand outside brackets."""
    cell = re.sub(r"\b([0-9]+)\) ", r"\1. ", cell) if cell.startswith("1) ") else cell
    parts = re.split(rf"{re.escape(sign)}(?![^()]{{0,200}}\))", cell)
    return [piece for piece in map(str.strip, parts) if piece]


def moves(cells: Collection[str], sign: str) -> bool:
    """Whether the pieces behave as items do, and not as the parts of `Lyon, France`.

    An item stands now first and now later, or now alone and now with others.
    """
    seen: dict[str, set[int]] = {}
    for pieces in (cut(cell, sign) for cell in cells):
        for place, piece in enumerate(pieces):
            seen.setdefault(piece, set()).add(min(place, 1) if len(pieces) > 1 else -1)
    moving = sum(len(places) > 1 for places in seen.values())
    return moving > 0 and (sign in STRONG or 4 * moving >= len(seen))


def are_bracketed(cells: Collection[str]) -> bool:
    filled = [cell for cell in cells if cell and cell.lower() not in MISSING]
    return bool(filled) and all(re.fullmatch(_BRACKETED, cell) for cell in filled)


def _unbracketed(cell: str) -> list[str]:
    """The items of a list as Python, numpy, R or JSON prints it, or else its inside."""
    found = re.fullmatch(_BRACKETED, cell)
    inside = (found[1] or "").strip() if found else ""
    if re.search(r"[\[({:]", re.sub(_QUOTED, "", inside)) and re.search(r"[\[({]|['\"]:", inside):
        raise InputError(f"the list {shown(cell)} holds more than labels; list only the items")
    if not re.search(_QUOTED, inside):
        return [inside]
    from ast import literal_eval

    try:
        words = (word[0] for word in re.finditer(rf"{_QUOTED}|[^\s,]+", inside))
        return [str(literal_eval(word)) if word[0] in "'\"" else word for word in words]
    except (SyntaxError, ValueError):
        raise InputError(f"a quote in the list {shown(cell)} is never closed") from None
