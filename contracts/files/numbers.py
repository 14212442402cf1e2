"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from .errors import BadValue, RowRefused

POINT, COMMA = "point", "comma"
MARKS = {POINT: ".", COMMA: ","}
MAX_DIGITS = 15

_SIGNS = {
    "€": {"EUR"},
    "£": {"GBP"},
    "p": {"GBX"},
    "GBp": {"GBX"},
    "$": {"USD", "CAD", "AUD", "HKD"},
    "US$": {"USD"},
    "¥": {"JPY"},
    "Fr.": {"CHF"},
    "kr": {"SEK", "NOK", "DKK"},
    "kr.": {"SEK", "NOK", "DKK"},
    "zł": {"PLN"},
}
CURRENCY = "|".join([*map(re.escape, sorted(_SIGNS, key=len, reverse=True)), "[A-Z]{3}"])
_SHAPE = re.compile(
    rf"(?P<sign>[-+−(]?) ?(?P<before>{CURRENCY})? ?(?P<inner>[-+−]?)"
    rf"(?P<digits>[0-9.,]|[0-9.,][0-9.,'’ ]*[0-9.,])(?:[eE](?P<power>[-+]?[0-9]{{1,2}}))?"
    rf" ?(?P<after>{CURRENCY})?(?P<end>[-)]?)"
)
_BODIES = {
    name: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other}'’ ])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{MARKS[name]}](?P<decimals>[0-9]*))?"
    )
    for name, other in ((POINT, ","), (COMMA, "."))
}
# "6,-" is six exactly, and not minus six.
_NO_CENTS = re.compile(r"(?<=[0-9][.,])[-–—]{1,2}(?![0-9])")
_PLAIN = {name: re.compile(rf"[0-9]{{1,15}}(?:[{mark}][0-9]{{1,15}})?").fullmatch for name, mark in MARKS.items()}


class Marked(Decimal):
    """An amount that was written with a currency: one of `currencies`."""

    currencies: set[str]


def marked(value: Decimal, sign: str) -> Marked:
    amount = Marked(value)
    amount.currencies = _SIGNS.get(sign, {sign})
    return amount


def in_currency(value: Any, currency: str, key: str) -> Any:
    """The bare amount in column `key`, unless it was written in another currency: £6.12 is not 6.12 pence."""
    if not isinstance(value, Marked):
        return value
    if currency not in value.currencies:
        raise RowRefused(key, f"This is in {' or '.join(sorted(value.currencies))}, but it must be in {currency}.")
    return Decimal(value)


def plain_number(text: str, convention: str) -> Decimal | None:
    """For bare digits with at most a decimal mark, as nearly every figure is written."""
    return Decimal(text.replace(",", ".")) if _PLAIN[convention](text) else None


def plain_numbers(cells: Iterable[object], convention: str) -> dict[Any, Decimal]:
    """The `plain_number` of each of these cells that is one."""
    texts = list(filter(_PLAIN[convention], [cell for cell in cells if isinstance(cell, str)]))
    with_points = texts if convention == POINT else [text.replace(",", ".") for text in texts]
    return dict(zip(texts, map(Decimal, with_points), strict=True))


def parse_number(text: str, convention: str) -> Decimal:
    """`convention` names the decimal mark. The other mark, a space or an apostrophe may group thousands."""
    if (plain := plain_number(text, convention)) is not None:
        return plain
    shape = _SHAPE.fullmatch(_NO_CENTS.sub("", text)) if len(text) <= 60 else None
    body = shape and _BODIES[convention].fullmatch(shape["digits"])
    if not (shape and body and (body["whole"] or body["decimals"]) and _is_consistent(shape)):
        raise BadValue(f"This is not a number with a decimal {convention}, such as 1250{MARKS[convention]}75.")
    whole = re.sub(r"\D", "", body["whole"]) or "0"
    is_negative = any(shape[part] in ("-", "−", "(") for part in ("sign", "inner", "end"))
    value = Decimal(f"{whole}.{body['decimals'] or ''}e{shape['power'] or 0}")
    if value and not -MAX_DIGITS <= value.adjusted() < MAX_DIGITS:
        raise BadValue("This number is out of range.")
    value = Decimal(f"{value.copy_negate() if is_negative and value else value:f}")
    sign = shape["before"] or shape["after"]
    return marked(value, sign) if sign else value


def _is_consistent(shape: re.Match[str]) -> bool:
    signs = [shape["sign"], shape["inner"], shape["end"].replace(")", "")]
    brackets_pair = (shape["sign"] == "(") == (shape["end"] == ")")
    return brackets_pair and sum(map(bool, signs)) <= 1 and not (shape["before"] and shape["after"])


def typed(value: float | Decimal) -> Decimal:
    """The decimal that was typed into a spreadsheet, which shows and keeps 15 digits of its float."""
    return Decimal(f"{Decimal(f'{value:.15g}'):f}")
