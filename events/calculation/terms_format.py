"""An event's parts as JSON, derived from their definitions in `terms`."""

from collections.abc import Callable, Iterable
from dataclasses import MISSING, fields
from decimal import Decimal
from typing import Any

from . import values
from .currency import read_currency
from .errors import InvalidInput
from .methods import check_together
from .terms import KINDS, OFFER_METHODS, PAYOUT_METHODS, PER, CashPayout, ExpectedDividend, Figure, Part

# A part as JSON. Its keys follow from its kind's fields.
PartJson = dict[str, Any]

MAX_PARTS = 20
MAX_DIVIDENDS = 60


def _read_rate(value: Any) -> Decimal:
    rate = values.signed(value)
    if abs(rate) >= 1:
        raise InvalidInput("", f"is a fraction, not a percentage: 0.025 is 2.5%. {rate:f} is out of range.")
    return rate


def _read_dividend(value: Any) -> ExpectedDividend:
    source = values.mapping(value, ExpectedDividend._fields)
    return ExpectedDividend(
        values.required(source, "ex_date", values.day),
        values.required(source, "amount", values.figure),
        values.optional(source, "currency", read_currency),
    )


def read_dividends(value: Any) -> tuple[ExpectedDividend, ...]:
    if isinstance(value, list) and len(value) > MAX_DIVIDENDS:
        raise InvalidInput("", f"must not list more than {MAX_DIVIDENDS} dividends.")
    return tuple(sorted(values.each(_read_dividend)(value), key=lambda dividend: dividend[:2]))


# The keys that are no figure.
_READERS: dict[str, Callable[[Any], Any]] = {
    "currency": read_currency,
    "per": values.one_of(PER),
    "isin": values.text,
    "name": values.text,
    "cash_in_lieu_price": values.positive,
    "valuation_date": values.day,
    "rate": _read_rate,
    "dividends": read_dividends,
}


def figures_of(kind: type[Part]) -> dict[str, Figure]:
    return {field.name: field.metadata["figure"] for field in fields(kind) if "figure" in field.metadata}


def keys_of(kind: type[Part]) -> list[str]:
    return [field.name for field in fields(kind)]


def closing_prices(parts: Iterable[Part]) -> list[tuple[Figure, Decimal]]:
    """The figures in the terms that are closing prices of other shares, with their values."""
    return [
        (figure, getattr(part, name))
        for part in parts
        for name, figure in figures_of(type(part)).items()
        if figure.symbol and getattr(part, name) is not None and f"{{{name}}}" in "".join(part.formula())
    ]


def methods_of(kind: type[Part]) -> tuple[str, ...]:
    """The methods that the desk can choose for a part that has the key `method`."""
    return PAYOUT_METHODS if issubclass(kind, CashPayout) else OFFER_METHODS


def read_part(value: Any, *, priced: bool = True) -> Part:
    """Turn `priced` off for a rulebook that puts no value on an offer."""
    if not isinstance(value, dict):
        raise InvalidInput("", f"must be an object, not {values.shown(value)}.")
    kind = KINDS[values.required(value, "kind", values.one_of(KINDS))]
    source = values.mapping(value, ["kind", *keys_of(kind)])
    figures, readers = figures_of(kind), {**_READERS, "method": values.one_of(methods_of(kind))}
    given: dict[str, Any] = {}
    for field in fields(kind):
        if field.default is not MISSING and source.get(field.name) is None:
            continue
        if field.name in figures:
            read = values.figure if figures[field.name].may_be_zero else values.positive
            given[field.name] = values.required(source, field.name, read)
        else:
            given[field.name] = values.required(source, field.name, readers[field.name])
    part = kind(**given)
    if priced:
        part.check_prices()
    return part


def read_terms(value: Any, *, priced: bool = True) -> tuple[Part, ...]:
    if isinstance(value, list) and not 1 <= len(value) <= MAX_PARTS:
        raise InvalidInput("", f"must have between 1 and {MAX_PARTS} parts.")
    parts = values.each(lambda item: read_part(item, priced=priced))(value)
    check_together(parts)
    return parts


def write_terms(parts: Iterable[Part]) -> list[PartJson]:
    return [_write_part(part) for part in parts]


def _write_part(part: Part) -> PartJson:
    given = (field.name for field in fields(part) if getattr(part, field.name) != field.default)
    return {"kind": part.kind, **{name: _written(getattr(part, name)) for name in given}}


def _written(value: Any) -> Any:
    if isinstance(value, ExpectedDividend):
        return {name: _written(item) for name, item in value._asdict().items() if item is not None}
    if isinstance(value, tuple):
        return list(map(_written, value))
    return f"{value:f}" if isinstance(value, Decimal) else str(value)
