"""The frozen result of `welfare`, and how one or several of them read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from game.market.amounts import amount_text
from game.market.by_item import groups_of, own_labels, sales_by_item, unsold_fields
from game.market.copied_values import CopiedValuations, top_values
from game.market.valuations import Valuations, describe_market
from game.wording import listing, percent


@dataclass(frozen=True, repr=False)
class Welfare:
    """The result of `welfare`: prices, and the adversary's answer to them. Amounts are fractions.

    Attributes:
        valuations: The market that was played.
        rule: The name of the rule that set the prices, or "custom".
        prices: Each item's price.
        sigma: The worst arrival order found.
        matching: Buyer → item, for those who buy in that order.
        lower: No arrival order and no way to break the ties gives less welfare than this.
        upper: The welfare of `matching`.
        basis: What `lower` rests on: a solver or a theorem.
        best_possible: No prices of 0 or more guarantee more than this. None if it is not known.
        solver: The solver that was asked for.
        seconds: The time taken.

    >>> from solvers import welfare
    >>> result = welfare({"ann": {"tea": 3, "jam": 2}, "bob": {"tea": 2}}, {"tea": 1, "jam": 1})
    >>> result
    <Welfare: custom guarantees 3 of 4>
    >>> result.sigma, result.matching, result.ratio
    (('ann', 'bob'), {'ann': 'tea'}, Fraction(3, 4))
    """

    valuations: Valuations
    rule: str
    prices: Mapping[str, Fraction]
    sigma: tuple[str, ...]
    matching: Mapping[str, str]
    lower: Fraction
    upper: Fraction
    basis: str
    best_possible: Fraction | None
    solver: str
    seconds: float

    @property
    def max_welfare(self) -> Fraction:
        """The value of a best matching."""
        return self.valuations.max_welfare

    @property
    def optimal(self) -> bool:
        """Whether the bounds meet. The prices are the best if `best_possible` is `lower`."""
        return self.lower == self.upper

    @property
    def value(self) -> Fraction | None:
        """The least welfare, or None while the bounds differ."""
        return self.upper if self.optimal else None

    @property
    def ratio(self) -> Fraction | None:
        """The least welfare over the most (1 if that is 0), or None while the bounds differ."""
        return _ratio(self.upper, self.max_welfare) if self.optimal else None

    @property
    def by_item(self) -> dict[str, dict[str, Any]]:
        """For each whole item: its `copies`, how many are `sold`, and their one `price` or None."""
        sales = sales_by_item(self.valuations.graph, self.matching.values())
        for item, copies in groups_of(self.valuations.graph).items():
            first = self.prices[copies[0]]
            same = all(self.prices[copy] is first or self.prices[copy] == first for copy in copies)
            sales[item]["price"] = first if same else None
        return sales

    @property
    def unserved(self) -> tuple[str, ...]:
        """The buyers who get nothing under `sigma`."""
        return tuple(buyer for buyer in self.valuations.buyers if buyer not in self.matching)

    def _with_copies(self) -> dict[str, Any]:
        if not isinstance(self.valuations, CopiedValuations):
            return {}
        by_item = self.by_item
        for row in by_item.values():
            row["price"] = None if row["price"] is None else amount_text(row["price"])
        return {"by_item": by_item, "unserved": list(self.unserved)}

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line writes it with `--json`."""
        ceiling = self.best_possible
        return market_counts(self.valuations) | {
            "rule": self.rule,
            "prices": _price_texts(self.prices),
            "lower": amount_text(self.lower),
            "upper": amount_text(self.upper),
            "optimal": self.optimal,
            "ratio": str(self.ratio) if self.optimal else None,
            "basis": self.basis,
            "best_possible": None if ceiling is None else amount_text(ceiling),
            "solver": self.solver,
            "sigma": list(self.sigma),
            "matching": dict(self.matching),
            "seconds": self.seconds,
            **self._with_copies(),
        }

    def __repr__(self) -> str:
        return f"<Welfare: {self.rule} guarantees {_span(self)}>"

    def _repr_html_(self) -> str:
        from game.wording import table_html

        return table_html(welfare_fields(self))


class Comparison(tuple[Welfare, ...]):
    """A tuple that Jupyter shows as a table."""

    def _repr_html_(self) -> str:
        from game.wording import table_html

        header, rows = comparison_table(self)
        return table_html(rows, header)


def market_counts(valuations: Valuations) -> dict[str, Any]:
    """What opens every JSON answer."""
    return {
        "buyers": len(valuations.buyers),
        "items": len(valuations.items),
        "edges": valuations.graph.edge_count,
        "max_welfare": amount_text(valuations.max_welfare),
    }


def welfare_fields(result: Welfare) -> list[tuple[str, str]]:
    """The (name, text) lines that the command line and a notebook show."""
    copied = isinstance(result.valuations, CopiedValuations)
    own, tops = own_labels(result.valuations.graph), top_values(result.valuations)
    top_of = dict(zip(result.valuations.items, tops, strict=True))
    sales, tags = result.by_item, []
    for item, copies in groups_of(result.valuations.graph).items():
        one = sales[item]["price"]
        prices = [result.prices[copy] for copy in copies] if one is None else [one]
        span = " to ".join(map(amount_text, dict.fromkeys([min(prices), max(prices)])))
        tags.append(
            f"{item} {span}{' (too dear for all)' if min(prices) > top_of[copies[0]] else ''}"
        )
    taken = {buyer: own[item] for buyer, item in result.matching.items()}
    turns = [f"{buyer} takes {taken.get(buyer, 'nothing')}" for buyer in result.sigma]
    if result.optimal:
        worst = f"{_share(result)} in the worst case; no σ gives less, by {result.basis}"
    else:
        worst = f"{_share(result)}, not settled; the lower end rests on {result.basis}"
    return [
        ("market", describe_market(result.valuations)),
        ("prices", f"{_rule(result)}: {listing(tags)}"),
        ("welfare", worst),
        *([("other prices", verdict)] if (verdict := _other_prices(result)) else []),
        ("worst σ" if result.optimal else "worst σ found", listing(turns, 8)),
        *(unsold_fields(sales, result.unserved) if copied else []),
    ]


def _price_texts(prices: Mapping[str, Fraction]) -> dict[str, str]:
    """Copies mostly share their price, which is then worded once."""
    texts = {id(price): price for price in prices.values()}
    worded = {key: amount_text(price) for key, price in texts.items()}
    return {item: worded[id(price)] for item, price in prices.items()}


def comparison_table(results: Sequence[Welfare]) -> tuple[list[str], list[list[str]]]:
    """A header, and each row's cells."""
    rows = [
        [_rule(one), _share(one), one.basis, _other_prices(one) or "–", f"{one.seconds:.2f}"]
        for one in results
    ]
    return ["prices", "worst case", "lower bound by", "other prices", "seconds"], rows


def _rule(result: Welfare) -> str:
    unfinished = result.rule == "optimal" and result.best_possible != result.lower
    return f"{result.rule} (unfinished)" if unfinished else result.rule


def _other_prices(result: Welfare) -> str:
    if result.best_possible is None or result.lower == result.max_welfare:
        return ""
    if result.best_possible == result.lower:
        return "none guarantee more"
    return f"not ruled out; they may guarantee up to {amount_text(result.best_possible)}"


def _ratio(amount: Fraction, most: Fraction) -> Fraction:
    return amount / most if most else Fraction(1)


def _span(result: Welfare) -> str:
    bounds = " to ".join(map(amount_text, dict.fromkeys([result.lower, result.upper])))
    return f"{bounds} of {amount_text(result.max_welfare)}"


def _share(result: Welfare) -> str:
    ratios = (_ratio(bound, result.max_welfare) for bound in (result.lower, result.upper))
    percents = dict.fromkeys(map(percent, ratios))
    return f"{_span(result)} ({' to '.join(percents)})"
