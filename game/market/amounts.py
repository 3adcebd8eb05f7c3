"""Values and prices as exact fractions: from numbers, from what people type, and back to text."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import NamedTuple

import numpy as np

from game.errors import InputError, unknown_name
from game.wording import short

DECIMAL_SIGNS = {"point": ".", "comma": ","}

# So that 1e999999999 is refused before it is built.
_MOST_DIGITS = 400
# Any other word may be a unit that changes the amount, as in "5 k".
_CURRENCY = re.compile(
    r"(?i)(?:US|AU|CA|NZ|HK|MX|[ACRS])\$|(?<![a-z])(?:USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|SEK|NOK"
    r"|DKK|PLN|CZK|HUF|ILS|NIS|INR|BRL|MXN|ZAR|KRW|kr\.?|zł|Kč|Ft|S?Fr\.|Rs\.?)(?![a-z])|[円元]"
)
_SAME_CURRENCY = {"USD": "$", "US$": "$", "EUR": "€", "GBP": "£"}
# Full-width digits and signs. NFKC would also turn ½ and ² into digits.
_NARROWED = str.maketrans("０１２３４５６７８９．，－−", "0123456789.,--")
_GROUPING = " '’"


class BadAmount(InputError):
    """`cell` is the text at fault, by which a reader finds its line."""

    def __init__(self, cell: str, cause: str) -> None:
        super().__init__(f"{short(cell)!r} {cause}")
        self.cell = cell


class _Typed(NamedTuple):
    """A cell's amount under each decimal sign with which it is a number."""

    readings: dict[str, Fraction]
    currency: str


def exact(number: object, what: str) -> Fraction:
    """An amount of 0 or more. A float is the decimal that it prints as, so 0.1 is a tenth."""
    if isinstance(number, Rational):
        amount = Fraction(int(number.numerator), int(number.denominator))
        if amount < 0:
            raise InputError(f"{what}: {amount} is negative; it must be 0 or more")
        return amount
    if isinstance(number, np.bool_):
        return Fraction(int(number))
    if not isinstance(number, str | float | np.floating | Decimal):
        raise InputError(f"{what} must be a number, not {short(repr(number))}")
    text = str(number)
    try:
        sign = None if isinstance(number, str) else "point"
        return read_amounts([text], sign, plain="point", fix="pass a number")[text]
    except BadAmount as error:
        raise InputError(f"{what}: {error}") from None


def read_amounts(
    cells: Iterable[str],
    decimal: str | None = None,
    *,
    plain: str | None = None,
    fix: str = "give --decimal point or --decimal comma",
) -> dict[str, Fraction]:
    """The amount in each of the cells of one table. Raises `BadAmount`.

    A cell such as 1,250 has two readings. `decimal` settles it, or else the cells that have only
    one. `plain` is the sign that the table's format implies, which counts in a cell with no
    currency unless other cells speak against it.
    """
    if decimal is not None and decimal not in DECIMAL_SIGNS:
        raise unknown_name("decimal sign", decimal, DECIMAL_SIGNS)
    typed = {cell: _parse(cell) for cell in dict.fromkeys(cells)}
    _check_one_currency(typed)
    shown = {sign for one in typed.values() if len(one.readings) == 1 for sign in one.readings}
    amounts = {}
    for cell, (readings, currency) in typed.items():
        is_plain = plain is not None and not currency and DECIMAL_SIGNS[plain] in cell
        if decimal is not None:
            if decimal not in readings:
                raise BadAmount(cell, f"is no number with a decimal {decimal}; correct it")
            amounts[cell] = readings[decimal]
        elif len(set(readings.values())) == 1:
            amounts[cell] = next(iter(readings.values()))
        elif len(shown) == 1 and not (is_plain and plain not in shown):
            amounts[cell] = readings[next(iter(shown))]
        elif plain and is_plain and not shown:
            amounts[cell] = readings[plain]
        else:
            low, high = map(amount_text, sorted(readings.values()))
            raise BadAmount(cell, f"may be {low} or {high}; {fix}")
    return amounts


def looks_like_amount(cell: str) -> bool:
    """Whether the cell is written as an amount, be it negative or ambiguous."""
    return bool(_readings(_unsigned(cell)))


def is_currency(cell: str) -> bool:
    rest, currency = _split(cell)
    return bool(currency) and not rest


def is_unit(cell: str) -> bool:
    """Whether the cell could be the end of an amount: a currency, or a scale such as k."""
    return cell in ("k", "K", "M", "%") or is_currency(cell)


def plain_amount(cell: str) -> str:
    """One reading of a cell that `looks_like_amount`, for telling a table's layout only."""
    reading = min(_readings(_unsigned(cell)).values())
    return f"{Decimal(reading.numerator) / reading.denominator:.6e}"


def amount_text(amount: Fraction) -> str:
    """A decimal if one is exact, and else a fraction such as 1/3. `Fraction` reads both."""
    rest, places = amount.denominator, 0
    while rest % 2 == 0 or rest % 5 == 0:
        rest //= 10 if rest % 10 == 0 else 2 if rest % 2 == 0 else 5
        places += 1
    if rest > 1 or not places:
        return str(amount)
    whole, part = divmod(int(abs(amount) * 10**places), 10**places)
    return f"{'-' if amount < 0 else ''}{whole}.{part:0{places}}"


def _unsigned(cell: str) -> str:
    return _split(cell)[0].strip("()").lstrip("+-").strip()


def _parse(cell: str) -> _Typed:
    text, currency = _split(cell)
    negative = text.startswith("-") or (text.startswith("(") and text.endswith(")"))
    digits = text[1:].removesuffix(")").strip() if negative else text.removeprefix("+")
    if not (readings := _readings(digits)):
        raise BadAmount(cell, "is not a number; write one such as 12.5")
    if negative and any(readings.values()):
        raise BadAmount(cell, "is negative; it must be 0 or more")
    return _Typed(readings, currency)


def _split(cell: str) -> tuple[str, str]:
    """The cell without its currency, and the currency."""
    text = " ".join(cell.translate(_NARROWED).split())
    signs = [char for char in text if unicodedata.category(char) == "Sc"]
    found = _CURRENCY.search(text)
    currency = found[0] if found else "".join(signs[:1])
    before, _, after = text.partition(currency) if currency else (text, "", "")
    if re.search("[0-9]", before) and re.search("[0-9]", after):
        return text, ""
    rest = re.sub(r"(?<=[0-9])[.,][-–—]{1,2}$", "", (before + after).strip())  # As in 5,- €.
    return rest, _SAME_CURRENCY.get(currency.upper(), currency.upper())


def _readings(digits: str) -> dict[str, Fraction]:
    if len(digits) > _MOST_DIGITS:
        return {}
    if re.fullmatch(r"[0-9]+(/0*[1-9][0-9]*)?", digits):
        return dict.fromkeys(DECIMAL_SIGNS, Fraction(digits))
    if _is_printed_float(digits):
        return {"point": Fraction(repr(float(digits)))}
    found = {name: _with_sign(digits, sign) for name, sign in DECIMAL_SIGNS.items()}
    return {name: amount for name, amount in found.items() if amount is not None}


def _is_printed_float(digits: str) -> bool:
    """As numpy and scipy save 0.1, with 17 digits or more: 1.000000000000000056e-01."""
    match = re.fullmatch(r"[0-9]\.([0-9]{16,})e[-+][0-9]{2,3}", digits.lower())
    return match is not None and f"{float(digits):.{len(match[1])}e}" == match[0]


def _with_sign(digits: str, sign: str) -> Fraction | None:
    """The amount, if the digits are a number with this decimal sign."""
    marks = _GROUPING + ",.".replace(sign, "")
    thousands = rf"[1-9][0-9]{{0,2}}(?P<mark>[{marks}])[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*"
    lakhs = r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if sign == "." else ""
    part = rf"(?:[{sign}](?P<part>[0-9]*))?"
    match = re.fullmatch(rf"(?P<whole>[0-9]*){part}(?:[eE](?P<power>[-+]?[0-9]{{1,3}}))?", digits)
    power = int(match["power"] or 0) if match else 0
    match = match or re.fullmatch(rf"(?P<whole>{thousands}{lakhs}){part}", digits)
    if not match or not (match["whole"] or match["part"]) or abs(power) > _MOST_DIGITS:
        return None
    decimals = match["part"] or ""
    number = int(re.sub("[^0-9]", "", match["whole"]) + decimals)
    return number * Fraction(10) ** (power - len(decimals))


def _check_one_currency(typed: dict[str, _Typed]) -> None:
    marked = {one.currency: cell for cell, one in typed.items() if one.currency}
    if "¢" in marked and any(
        not one.currency and any(one.readings.values()) for one in typed.values()
    ):
        raise BadAmount(marked["¢"], "is in cents, and other amounts are not; convert it")
    if len(marked) > 1:
        one, other, *_ = marked.values()
        raise BadAmount(other, f"and {short(one)!r} are in two currencies; convert to one")
