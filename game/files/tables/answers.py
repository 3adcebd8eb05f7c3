"""Which cells of a grid, or of a column of weights, count as wanted."""

import csv
import operator
import re
from collections.abc import Collection, Iterable
from functools import lru_cache

from game.errors import InputError
from game.files.headings import ordinal
from game.files.io.input_file import nonzero, shown
from game.files.io.text import csv_text
from game.files.options import Wanted
from game.files.tables.rows import MISSING, mark

# A poll's words count only in a grid, since elsewhere OK is a state and Free a label.
_YES = {"ok", "okay", "free", "available", "preferred", "interested", "sí", "si", "✔️", "👍"}
_NO = {"busy", "conflict", "unknown", "✗", "✘", "❌"}
_REFUSAL = re.compile(r"(?:not |un)(?:available|interested|willing|wanted|possible)|declined?")
_CROSSES, _CHECKS = {"x", "X", "×"}, {"✓", "✔", "✔️", "✅", "☑"}
ANY = "any"  # As a term of --wanted: every cell that is neither empty nor a no.
ANSWERS = 8  # More different words than this are labels, among which NO is Norway.
_NUMBER = r"-?[0-9]+(?:\.[0-9]+)?"
_COMPARISONS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}


@lru_cache(maxsize=4096)
def answer(cell: str) -> bool | None:
    """Whether a cell of a grid is an edge, or None if only `--wanted` can tell."""
    if (known := mark(cell)) is not None:
        return known
    word = cell.lower()
    if word in _NO or _REFUSAL.fullmatch(word):
        return False
    return True if word in _YES or ordinal(cell) else None


def answers(cells: Collection[str]) -> dict[str, bool | None]:
    """The `answer` of each cell. A cross is unclear beside ✓, or if it alone could mean no."""
    found = {cell: answer(cell) for cell in cells}
    others = {cell for cell in cells if cell not in _CROSSES}
    if others & _CHECKS or (others and all(map(str.isalpha, others)) and all(map(answer, others))):
        found |= dict.fromkeys(_CROSSES.intersection(cells))
    return found


def says_no(cell: str) -> bool:
    """Whether the cell is a word for no, and not a gap, a zero or a code such as F."""
    return answer(cell) is False and cell[1:2].isalpha() and cell.lower() not in MISSING


def has_refusals(cells: Collection[str]) -> bool:
    """Whether a column holds answers, and some say no. Beside no yes, `unknown` is a status."""
    found = {cell.lower() for cell in cells if says_no(cell)} if len(cells) <= ANSWERS else set()
    return bool(found) and (found != {"unknown"} or any(map(answer, cells)))


def are_ranks(rows: Iterable[Iterable[str]]) -> bool:
    """Whether the buyers' cells count up from 1, as scores do not. A few may skip a rank."""
    ranks = [sorted(number(cell) or 0 for cell in row if answer(cell)) for row in rows]
    counting = [all(0 < rank <= k for k, rank in enumerate(row, 1)) for row in ranks if row]
    tied = sum(len(set(row)) < len(row) for row in ranks)
    return 3 * sum(counting) >= 2 * len(counting) > 4 * tied


def is_vote(cell: str) -> bool:
    """Whether the cell is an answer in a poll, even if an unclear one."""
    unclear = r"(?i)maybe|perhaps|if.?need.?be|under reserve|\(ok\)|\?"
    return answer(cell) is not None or bool(re.fullmatch(unclear, cell))


def number(cell: str) -> float | None:
    """The score or rank in a cell, for comparing."""
    if re.search(r"[0-9],[0-9]{3}\b", cell):
        raise InputError(f"the comma in {shown(cell)} may mark thousands or decimals; remove it")
    try:
        return float(cell.strip("%$€£ ").replace(",", "."))
    except ValueError:
        return ordinal(cell)


def verdicts(
    cells: Collection[str], wanted: Wanted | None, top: int | None
) -> dict[str, bool | None]:
    """Whether each of the distinct cells is wanted: as the options say, or else by `answer`."""
    if top is not None:
        if wanted is not None:
            raise InputError("--top and --wanted both pick the cells that count; give only one")
        return {cell: answer(cell) and 0 < (number(cell) or 0) <= top for cell in cells}
    if wanted is None:
        return answers(cells)
    if not (terms := terms_of(wanted)):
        raise InputError("--wanted is empty; list the words or scores that count")
    matching = {cell for term in terms for cell in _matching(term, cells)}
    return {cell: cell in matching for cell in cells}


def guesses(cells: Iterable[str]) -> list[str]:
    """Values for `--wanted` over cells of which some are unclear: a narrow one and a wide one."""
    found = answers(dict.fromkeys(cells))
    wide = [cell for cell in found if found[cell] is not False and not re.match("-[0-9]", cell)]
    narrow = [cell for cell in wide if found[cell] and cell not in _CROSSES]
    if narrow and all(nonzero(cell) for cell in narrow):
        return [">0"]
    lists = [narrow, wide] if narrow else [wide[:1], wide, wide[1:2]]
    if not narrow and "" in found:  # The gaps say no, so each word may well say yes.
        lists.insert(0, lists.pop(1))
    return [csv_text([words]).strip() if len(words) <= 4 else ANY for words in lists if words]


def terms_of(option: Wanted) -> list[str]:
    """The entries of an option's list, which may be text with commas."""
    if isinstance(option, str):
        option = next(csv.reader([option.replace("\n", " ")], skipinitialspace=True), [])
    listed = [option] if isinstance(option, int | float) else option
    return [term for term in (str(term).strip() for term in listed) if term]


def _matching(term: str, cells: Collection[str]) -> set[str]:
    """The cells that match a word, a number, a comparison such as >=3, or a range such as 1-3."""
    spellings = {cell for cell in cells if " ".join(cell.casefold().split()) == term.casefold()}
    bounds = []
    if compared := re.fullmatch(rf"([<>]=?)\s*({_NUMBER})", term):
        bounds = [(_COMPARISONS[compared[1]], float(compared[2]))]
    elif span := re.fullmatch(rf"({_NUMBER})(?:(?:-|\.\.)({_NUMBER}))?", term):
        bounds = [(operator.ge, float(span[1])), (operator.le, float(span[2] or span[1]))]
    values = {cell: value for cell in cells if bounds and (value := number(cell)) is not None}
    if values:
        within = (c for c in values if all(holds(values[c], bound) for holds, bound in bounds))
        return spellings.union(within)
    if not spellings and term.lower() == ANY:
        return {cell for cell in cells if answer(cell) is not False}
    if not spellings:
        known = ", ".join(map(shown, sorted(filter(None, cells))[:8]))
        raise InputError(f"no cell matches {term!r} of --wanted; the cells say {known}")
    return spellings
