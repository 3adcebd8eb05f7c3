"""The whole argument: the checker's verdict, and then a section for each kind of evidence."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from game import checker
from game.wording import counted, printable
from solvers.certificates.explanation.ceiling import ceiling_lines
from solvers.certificates.explanation.lines import MOST_LINES, indented, names, takings, the_rest
from solvers.certificates.explanation.search import search_lines
from solvers.certificates.writer import Certificate


def explain(
    certificate: Certificate | str | os.PathLike[str],
    *,
    work_limit: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> str:
    """Check a certificate, and give its argument in words, with the graph's own labels.

    Of a large proof, it gives the start and says which rule proves what.

    Parameters:
        certificate: A result of `certify`, or the path of a certificate.
        work_limit: The most units of work for the check, or None for the checker's default.
        progress: A function that is called now and then with the work done and the limit.

    Returns:
        The lines that `maxmin verify --explain` prints below its verdict.

    Raises:
        NotACertificate: The file is no certificate.
        Refused: A step of the proof fails.
        NotChecked: The check reached its limit on work.

    >>> from solvers import certify, optimal
    >>> "Whichever 2 of these items are last" in explain(certify(optimal("fano")))
    True
    """
    if isinstance(certificate, Certificate):
        document = checker.load(certificate.text)
    else:
        document = checker.load(Path(certificate).read_bytes())
    proved = checker.check(document, work_limit=work_limit, progress=progress)
    return "\n".join(map(printable, argument(document, proved)))


def argument(document: dict[str, Any], proved: checker.Proved) -> list[str]:
    """The lines for a document that has passed the checker, which gave `proved`."""
    buyers, pi = proved.buyers, document["pi"]
    place = {item: number for number, item in enumerate(pi)}
    places = [place[item] for item in proved.items]
    rows = [sorted(places[item] for item in row) for row in document["graph"]["wants"]]
    sections = []
    if "sigma" in document:
        sections.append(_sigma_lines(document["sigma"], buyers, pi, rows))
    if "regular" in proved.lower_reason:
        sections.append(_regular_lines(len(rows[0]), proved))
    if "path_cover" in document:
        sections.append(_path_cover_lines(document["path_cover"], pi))
    if "search" in document:
        sections.append(search_lines(document["search"], buyers, pi, rows))
    if document.get("ceiling"):
        sections.append(ceiling_lines(document["ceiling"], buyers, pi, rows))
    lines = [*proved.sentences(), "", f"π is {names(pi)}."]
    for heading, *rest in sections:
        lines += ["", heading, *indented(rest)]
    return lines


def _sigma_lines(
    sigma: list[str], buyers: list[str], pi: list[str], rows: list[list[int]]
) -> Iterator[str]:
    wants = dict(zip(buyers, rows, strict=True))
    bought: dict[str, int] = {}
    sold: set[int] = set()
    for buyer in sigma:
        if (item := next((item for item in wants[buyer] if item not in sold), None)) is not None:
            bought[buyer] = item
            sold.add(item)
    unsold = [item for item in range(len(pi)) if item not in sold]
    yield f"The arrival order {names(sigma)} leaves {counted(len(unsold), 'item')} unsold."
    for item in unsold[:MOST_LINES]:
        instead = [(buyer, pi[bought[buyer]]) for buyer in sigma if item in wants[buyer]]
        if instead:
            yield f"Item {pi[item]} stays unsold. In its place, {takings(instead)}."
        else:
            yield f"Item {pi[item]} stays unsold, since no buyer wants it."
    yield from the_rest(len(unsold), MOST_LINES, "item")


def _regular_lines(degree: int, proved: checker.Proved) -> Iterator[str]:
    yield f"Each buyer wants {counted(degree, 'item')}, and each item has as many buyers."
    yield "All buyers of an unsold item have bought another."
    yield f"A buyer who has bought an item wants at most {degree - 1} of the unsold ones."
    yield f"So at least {degree}/{2 * degree - 1} of the {len(proved.items):,} items sell."


def _path_cover_lines(cover: dict[str, Any], pi: list[str]) -> Iterator[str]:
    order, paths = cover["order"], cover["paths"]
    yield f"π is the paper's order {order}, for which Lemma 2.{order + 4} gives a guarantee."
    yield "An item spoils another if that one's partner in the maximum matching wants it."
    yield f"The matched items form {counted(len(paths), 'path')}, on which each spoils the next:"
    yield from indented(names([pi[item] for item in path]) for path in paths[:MOST_LINES])
    yield from indented(the_rest(len(paths), MOST_LINES, "path"))
