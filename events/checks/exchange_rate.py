"""An event's exchange rate, held against the reference rates on record and against its own age."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from math import prod
from typing import NamedTuple

from django.db.models import Q

from contracts.models import ReferenceRate
from contracts.reference.notation import long_date, plain

from ..calculation.currency import SUBUNITS, ExchangeRate, main_unit
from ..calculation.price_checks.findings import Finding, Outcome, Topic
from ..calculation.price_checks.stakes import effect_on_ratio
from ..calculation.request import Request
from ..models import MarketEvent
from .stored_evidence import PRICE

REACH = timedelta(days=7)
# Fixings of one day differ a little, and a rate moves a little more with each day between.
SAME_DAY_NOISE, NOISE_A_DAY = Fraction(15, 1000), Fraction(3, 1000)


class KnownRate(NamedTuple):
    day: date
    rate: Fraction
    records: tuple[ReferenceRate, ...]


def _in_main_units(base: str, quote: str) -> Fraction:
    """What a rate between these must be multiplied by, to be one between their main units."""
    per_unit = {code: Fraction(SUBUNITS[code][1]) if code in SUBUNITS else Fraction(1) for code in (base, quote)}
    return per_unit[base] / per_unit[quote]


def reference_rate(fx: ExchangeRate, day: date) -> KnownRate | None:
    """The rate of the nearest day that gives this pair: directly, inverted, or through a third currency."""
    start, end = main_unit(fx.base), main_unit(fx.quote)
    codes = {start, end, *(code for code in SUBUNITS if main_unit(code) in (start, end))}
    days = (day - min(REACH, day - date.min), day + min(REACH, date.max - day))
    by_day: dict[date, dict[tuple[str, str], tuple[Fraction, ReferenceRate]]] = {}
    for record in ReferenceRate.objects.filter(Q(base__in=codes) | Q(quote__in=codes), day__range=days).order_by("pk"):
        rate = Fraction(record.rate) * _in_main_units(record.base, record.quote)
        base, quote = main_unit(record.base), main_unit(record.quote)
        by_day.setdefault(record.day, {}).update({(base, quote): (rate, record), (quote, base): (1 / rate, record)})
    for own_day in sorted(by_day, key=lambda other: (abs(other - day), other)):
        known = by_day[own_day]
        routes = [[known[start, end]]] if (start, end) in known else []
        routes += [[known[start, via], known[via, end]] for base, via in known if base == start and (via, end) in known]
        if routes:
            rates, records = zip(*routes[0], strict=True)
            return KnownRate(own_day, prod(rates) / _in_main_units(fx.base, fx.quote), records)
    return None


def check_exchange_rate(market_event: MarketEvent, request: Request, today: date) -> Iterator[Finding]:
    day, announced = market_event.rate_source.fx_date, market_event.event.announced_on
    if request.fx is None or day is None:
        return
    yield _against_reference(request, request.fx, day)
    dated = f"The exchange rate is that of {long_date(day)}"
    if day < announced:
        message = f"{dated}, which is before the announcement of {long_date(announced)}. Enter a current one."
        yield Finding(Topic.AGE_OF_RATE, Outcome.FAILED, message)
    elif day > today:
        yield Finding(Topic.AGE_OF_RATE, Outcome.FAILED, f"{dated}, which is still to come.")
    else:
        yield Finding(Topic.AGE_OF_RATE, Outcome.AGREED, f"{dated}. The event was announced on {long_date(announced)}.")


def _against_reference(request: Request, fx: ExchangeRate, day: date) -> Finding:
    pair, known = f"{fx.base}/{fx.quote}", reference_rate(fx, day)
    if known is None:
        message = f"No reference rate for {pair} is on record within a week of {long_date(day)}."
        return Finding(Topic.EXCHANGE_RATE, Outcome.UNCHECKED, message)
    rate, reference = Fraction(fx.rate), PRICE.fraction(known.rate)
    noise = SAME_DAY_NOISE + NOISE_A_DAY * abs((known.day - day).days)
    given, on_record = (
        f"The {pair} rate is {fx.rate:f}",
        f"the reference rate of {long_date(known.day)} is {plain(reference)}.",
    )
    if abs(rate / known.rate - 1) <= noise:
        return Finding(Topic.EXCHANGE_RATE, Outcome.AGREED, f"{given}, and {on_record}")
    sentences = [f"{given}, but {on_record}"]
    if abs(rate * known.rate - 1) <= noise:
        sentences.append("Is the pair the wrong way round?")
    if reference:
        sentences.append(effect_on_ratio(request, replace(request, fx=replace(fx, rate=reference)), "At that rate"))
    return Finding(Topic.EXCHANGE_RATE, Outcome.FAILED, " ".join(filter(None, sentences)))
