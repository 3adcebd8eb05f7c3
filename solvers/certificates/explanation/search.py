"""The words for `search`, which bounds the unsold items under one π."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Any

from game.wording import counted
from solvers.certificates.explanation.lines import MOST_LINES, MOST_PARTS, indented, names, the_rest

_LEVELS = 3
_RULES = {
    "duality": "weak duality",
    "dolls": "Russian doll search",
    "spectral": "the spectral bound",
}


def search_lines(
    search: dict[str, Any], buyers: list[str], pi: list[str], rows: list[list[int]]
) -> Iterator[str]:
    """`rows` holds each buyer's items, by their places in π."""
    copies, safe = search.get("runs", [1] * len(pi)), dict(search["safe"])
    labels = [
        pi[start] if end == start + 1 else f"{pi[start]} to {pi[end - 1]}"
        for start, end in pairwise([0, *accumulate(copies)])
    ]
    parts = sorted(search["parts"], key=lambda part: -len(part["items"]))
    covered = set(safe).union(*(part["items"] for part in parts))
    others = [item for item in range(len(copies)) if item not in covered]
    conceded = sum(copies[item] for item in others)
    most = conceded + sum(part["most_dead"] for part in parts)

    yield f"No arrival order leaves more than {counted(most, 'item')} unsold."
    if len(copies) < len(pi):
        yield "Items with the same buyers that are neighbours in π are treated as one run."
        yield "A run sells from its start, and is called unsold below if its last item is."
    for item in sorted(safe)[:MOST_LINES]:
        earlier = sorted({other for buyer in safe[item] for other in rows[buyer] if other < item})
        crowd, rivals = [buyers[buyer] for buyer in safe[item]], [pi[other] for other in earlier]
        yield f"Item {pi[item]} is sure to sell: {_crowding(crowd, rivals)}."
    yield from the_rest(len(safe), MOST_LINES, "sure sale")
    if others:
        listed = names([labels[item] for item in others])
        yield f"The proof allows for {conceded:,} unsold without an argument: {listed}."
    for number, part in enumerate(parts[:MOST_PARTS], start=1):
        own = [labels[item] for item in sorted(part["items"])]
        size = counted(sum(copies[item] for item in part["items"]), "item")
        yield f"Part {number} has {size}: {names(own)}."
        yield f"  At most {part['most_dead']:,} of them can stay unsold, by {_rules([part])}."
        yield from indented(_counts(part["counts"], own) if "counts" in part else _cases(part, own))
    if rest := parts[MOST_PARTS:]:
        dead, more = sum(part["most_dead"] for part in rest), counted(len(rest), "more part")
        yield f"In {more}, at most {dead:,} can stay unsold, by {_rules(rest)}."


def _crowding(crowd: list[str], rivals: list[str]) -> str:
    who = f"buyer {crowd[0]} wants it" if len(crowd) == 1 else f"buyers {names(crowd)} want it"
    if not rivals:
        return f"{who}, and nothing before it"
    return f"{who}, and they outnumber the earlier items that they want ({names(rivals)})"


def _rules(parts: list[dict[str, Any]]) -> str:
    steps = Counter(
        step.get("rule", "duality")
        for part in parts
        for step in part["counts" if "counts" in part else "steps"]
    )
    used = [f"{_RULES[rule]} ({counted(count, 'step')})" for rule, count in steps.items()]
    return " and ".join(used) or "counting those that are not sure to sell"


def _counts(steps: list[dict[str, Any]], labels: list[str]) -> Iterator[str]:
    """The last step for each size, which is its strongest."""
    strongest = sorted({step["size"]: step for step in steps}.items())
    yield "Each buyer of an unsold item takes an earlier one, so unsold items need room in π."
    if (skipped := len(strongest) - 2 * MOST_LINES) > 0:
        yield f"After {counted(skipped, 'bound')} on shorter stretches of π:"
    for size, step in strongest[-2 * MOST_LINES :]:
        where = f"Before {labels[step['end']]}" if step["end"] < len(labels) else "In all"
        yield f"  {where}, at most {size - 1:,} can stay unsold, by {_RULES[step['rule']]}."


def _cases(part: dict[str, Any], labels: list[str]) -> Iterator[str]:
    """The first levels of the case split. A step that has only its multipliers closes its case."""
    steps = part["steps"]
    yield "Each item sells once, and each buyer of an unsold item takes an earlier one."
    yield "A step adds these limits up, and closes its case if they allow no more unsold."

    def end_of(number: int) -> int:
        """The step after those that close the case of this one."""
        cases = 1
        while cases:
            forces = "dead" in steps[number] or "alive" in steps[number]
            cases += 1 if "branch" in steps[number] else forces - 1
            number += 1
        return number

    def case(number: int, assumption: str, level: int) -> Iterator[str]:
        length = end_of(number) - number
        yield f"{assumption}: closed in {counted(length, 'step')}."
        if length == 1 or level == _LEVELS:
            return
        forced: dict[str, list[int]] = {"dead": [], "alive": []}
        for last in range(number, number + length):
            for key, items in forced.items():
                items += steps[last].get(key, [])
            if "branch" in steps[last]:
                break
        for key, fate in ("dead", "stay unsold"), ("alive", "sell"):
            if forced[key]:
                listed = names([labels[item] for item in sorted(forced[key])])
                yield f"  To leave more unsold, these would have to {fate}: {listed}."
        if "branch" in steps[last]:
            label = labels[steps[last]["branch"]]
            yield from indented(case(last + 1, f"If {label} stays unsold", level + 1))
            yield from indented(case(end_of(last + 1), f"If {label} sells", level + 1))

    if len(steps) > 1:
        yield from case(0, "With nothing assumed", 0)
