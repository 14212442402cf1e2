"""Amounts in another currency, converted without rounding."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from . import values
from .errors import InvalidInput
from .rounding import CENTS, EXACT

# Units that exchanges quote prices in, each with its currency and how many make one.
SUBUNITS = {"GBX": ("GBP", Decimal(100))}


def read_currency(value: Any) -> str:
    # Never upper-cased for the user: "GBp" means pence, and "GBP" a hundred times as much.
    if not isinstance(value, str) or not re.fullmatch("[A-Z]{3}", value):
        raise InvalidInput(
            "", f"must be three capital letters, such as EUR, or GBX for pence, not {values.shown(value)}."
        )
    return value


def main_unit(currency: str) -> str:
    return SUBUNITS[currency][0] if currency in SUBUNITS else currency


@dataclass(frozen=True)
class ExchangeRate:
    """One `base` costs `rate` of `quote`."""

    base: str
    quote: str
    rate: Decimal


def read_exchange_rate(value: Any) -> ExchangeRate:
    source = values.mapping(value, ("base", "quote", "rate"))
    base = values.required(source, "base", read_currency)
    quote = values.required(source, "quote", read_currency)
    if main_unit(base) == main_unit(quote):
        raise InvalidInput("quote", f"must be another currency than {main_unit(base)}.")
    return ExchangeRate(base, quote, values.required(source, "rate", values.positive))


class ConversionStep(NamedTuple):
    """One multiplication or division of a conversion, kept apart so that a notice can print it."""

    divide: bool
    by: Decimal


@dataclass(frozen=True)
class Converter:
    """Turns amounts into the currency of the share price."""

    currency: str
    fx: ExchangeRate | None = None

    def __call__(self, amount: Decimal, currency: str | None) -> Fraction:
        value = Fraction(amount)
        for step in self.steps(currency):
            value = value / Fraction(step.by) if step.divide else value * Fraction(step.by)
        return value

    def steps(self, currency: str | None) -> list[ConversionStep]:
        source, target, fx = currency or self.currency, self.currency, self.fx
        if main_unit(source) == main_unit(target):
            return _change_unit(source, target)
        if fx and {main_unit(fx.base), main_unit(fx.quote)} == {main_unit(source), main_unit(target)}:
            backwards = main_unit(fx.quote) == main_unit(source)
            start, end = (fx.quote, fx.base) if backwards else (fx.base, fx.quote)
            return [*_change_unit(source, start), ConversionStep(backwards, fx.rate), *_change_unit(end, target)]
        given = f"the rate given is for {fx.base}/{fx.quote}" if fx else "no exchange rate is given"
        raise InvalidInput(
            "fx",
            f"an amount is in {source} and the share is priced in {target}, but {given}. "
            f"Give the rate between {main_unit(source)} and {main_unit(target)}.",
        )


def _change_unit(source: str, target: str) -> list[ConversionStep]:
    if source == target:
        return []
    return (
        [ConversionStep(True, SUBUNITS[source][1])]
        if source in SUBUNITS
        else [ConversionStep(False, SUBUNITS[target][1])]
    )


def as_paid(amount: Decimal, currency: str) -> Decimal:
    """An amount in the main unit of its currency, rounded to cents. Pence are paid as pounds."""
    return CENTS(EXACT.divide(amount, SUBUNITS[currency][1]) if currency in SUBUNITS else amount)
