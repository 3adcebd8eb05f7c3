"""Named rules. A guess is the verdict of the first that holds, and `inspect` shows its name."""

from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import Generic, NamedTuple, TypeVar

Facts = TypeVar("Facts")
Verdict = TypeVar("Verdict")


class Fit(IntEnum):
    """How strongly a table suggests a layout."""

    NO = 0
    POSSIBLE = 1  # Worth offering, but never taken unasked.
    LIKELY = 2  # By its shape alone, so the notice names the others.
    CLEAR = 3  # By the kinds of cell.
    MARKED = 4  # By what only this layout has, such as `2nd choice` or `tea;jam`.
    SPELLED = 5  # By the punctuation of every line.


class Finding(NamedTuple):
    fit: Fit
    rule: str = ""


class Rule(NamedTuple, Generic[Facts, Verdict]):
    verdict: Verdict
    name: str
    holds: Callable[[Facts], object] = lambda _: True


def first_rule(rules: Iterable[Rule[Facts, Verdict]], facts: Facts) -> Rule[Facts, Verdict]:
    """The last of the rules must always hold."""
    return next(rule for rule in rules if rule.holds(facts))


def finding(rules: Iterable[Rule[Facts, Fit]], facts: Facts) -> Finding:
    rule = first_rule(rules, facts)
    return Finding(rule.verdict, rule.name)
