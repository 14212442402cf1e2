"""Holding a file's dividends against the calendar, the company's events and its share price."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from contracts.models import Dividend, Listing
from contracts.queries.calendars import Calendar, NoCalendar, exchange_calendar
from contracts.reference.notation import long_date, plain

from ..calculation.currency import Converter, main_unit
from ..calculation.errors import InvalidInput
from ..calculation.terms import CashPayout, OrdinaryDividend
from ..checks.price_tolerance import ratios_of
from ..models import MarketEvent
from .directory import Directory
from .job import Job
from .share_prices import price_around

# Even monthly dividends are four weeks apart.
NEAR = timedelta(days=14)
NEAR_IF_EQUAL = timedelta(days=24)
LARGEST_YIELD = Fraction(1, 4)
# Pounds for pence make a usual yield smaller than this.
SMALLEST_YIELD_IN_PENCE = Fraction(1, 1000)
# Cents for euros, with room for a real rise or cut.
UNIT_MIX_UP = 30
# An amount that was converted at another rate, or rounded, is still the same payment.
SAME_AMOUNT = Fraction(1, 100)


class Entered(NamedTuple):
    row: int
    dividend: Dividend
    is_new: bool


def doubt_dividends(job: Job, directory: Directory, entered: Sequence[Entered]) -> None:
    """The dividends are saved already, so each is also held against the file's others."""
    if not job.is_file:
        return
    is_one_correction = len(entered) == 1 and not entered[0].is_new
    calendars, events = cache(exchange_calendar), cache(ratios_of)
    stored = cache(lambda company_id: list(Dividend.objects.filter(company=company_id)))
    rows = {entry.dividend.pk: entry.row for entry in entered}
    for row, dividend, _ in entered:
        listings = _listings(directory, dividend)
        others = [other for other in stored(dividend.company_id) if _is_comparable(other, dividend)]
        if size := _odd_size(dividend, listings[0], [other for other in others if other.pk not in rows]):
            job.doubt_file(job.table.problem(row, "amount", size))
        earlier = [other for other in others if rows.get(other.pk, 0) < row]
        market_events = [market_event for listing in listings for market_event in events(listing)]
        found = [
            *_closed_day(dividend.ex_date, [calendars(listing.exchange) for listing in listings]),
            *_entered_twice(dividend, earlier),
            *(slip for market_event in market_events for slip in _against_event(dividend, market_event)),
        ]
        for key, message in dict.fromkeys(found):
            if is_one_correction:
                job.remarks.append(message)
            else:
                job.doubt_file(job.table.problem(row, key, message))


def _listings(directory: Directory, dividend: Dividend) -> list[Listing]:
    listings = directory.listings[dividend.company_id]
    return [listing for listing in listings if main_unit(listing.currency) == main_unit(dividend.currency)]


def _is_comparable(other: Dividend, dividend: Dividend) -> bool:
    return other.pk != dividend.pk and main_unit(other.currency) == main_unit(dividend.currency)


def _amount(dividend: Dividend, currency: str) -> Fraction:
    return Converter(currency)(dividend.amount, dividend.currency)


def _money(currency: str, amount: Fraction) -> str:
    return f"{currency} {plain(round(Decimal(amount.numerator) / amount.denominator, 4), 2)}"


def _is_same(first: Fraction, second: Fraction) -> bool:
    return abs(first - second) <= max(first, second) * SAME_AMOUNT


def _odd_size(dividend: Dividend, listing: Listing, others: Sequence[Dividend]) -> str | None:
    question = f"Is it in {dividend.currency}, per share, and ordinary?"
    if price := price_around(listing, dividend.ex_date - timedelta(days=1)):
        share = _amount(dividend, listing.currency) / Fraction(price)
        if share > LARGEST_YIELD or (dividend.currency == "GBX" and share < SMALLEST_YIELD_IN_PENCE):
            return f"This is {float(share):.2%} of the share price, {listing.currency} {price:.2f}. {question}"
    if others:
        nearest = min(others, key=lambda other: abs(other.ex_date - dividend.ex_date))
        before = _amount(nearest, dividend.currency)
        factor = Fraction(dividend.amount) / before
        if max(factor, 1 / factor) >= UNIT_MIX_UP:
            return f"The dividend of {long_date(nearest.ex_date)} is {_money(dividend.currency, before)}. {question}"
    return None


def _closed_day(ex_date: date, calendars: Sequence[Calendar]) -> Iterator[tuple[str, str]]:
    try:
        is_open = any(calendar.is_open(ex_date) for calendar in calendars)
    except NoCalendar:
        return
    if not is_open:
        yield "ex_date", f"{calendars[0].name} is closed on {ex_date:%A} {long_date(ex_date)}. Is this the ex date?"


def _entered_twice(dividend: Dividend, others: Sequence[Dividend]) -> Iterator[tuple[str, str]]:
    for other in others:
        amount, gap = _amount(other, dividend.currency), abs(other.ex_date - dividend.ex_date)
        if gap <= (NEAR_IF_EQUAL if _is_same(amount, Fraction(dividend.amount)) else NEAR):
            message = (
                f"{dividend.company} also has a dividend of {_money(dividend.currency, amount)} on "
                f"{long_date(other.ex_date)}. Is this the same payment? It would count twice."
            )
            yield "ex_date", message
            return


def _against_event(dividend: Dividend, market_event: MarketEvent) -> Iterator[tuple[str, str]]:
    gap = abs(market_event.ex_date - dividend.ex_date)
    if gap > NEAR_IF_EQUAL or not (cash := _cash_of(market_event, dividend.currency)):
        return
    ordinary, payouts = cash
    amount, currency = Fraction(dividend.amount), dividend.currency
    event = f"The event of {dividend.company} on {long_date(market_event.ex_date)}"
    has_ordinary = f"{event} has an ordinary dividend of {_money(currency, ordinary)}."
    is_the_ordinary = _is_same(amount, ordinary)
    totals = [*payouts, sum(payouts, Fraction()), sum(payouts, ordinary)] if payouts else []
    if not is_the_ordinary and any(_is_same(amount, total) for total in totals):
        special = _money(currency, sum(payouts, Fraction()))
        yield "amount", f"{event} pays {special} that is not ordinary, and this amount seems to be or include that."
    elif ordinary and gap and (is_the_ordinary or gap <= NEAR):
        yield "ex_date", f"{has_ordinary} Is this the same payment on another day?"
    elif ordinary and not gap and not is_the_ordinary:
        yield "amount", f"{has_ordinary} Which amount is right?"
    elif payouts and not ordinary and not gap:
        yield "amount", f"{event} has no ordinary dividend. If this one is right, it belongs in that event's terms too."


def _cash_of(market_event: MarketEvent, currency: str) -> tuple[Fraction, list[Fraction]] | None:
    """The event's ordinary dividend and its other cash payments, or None if they cannot be converted."""
    convert = Converter(currency, market_event.rate_source.own_rate)
    own_currency = market_event.listing().currency
    ordinary, payouts = Fraction(), []
    for part in market_event.parts:
        if not isinstance(part, OrdinaryDividend | CashPayout):
            continue
        try:
            amount = convert(part.amount, part.currency or own_currency)
        except InvalidInput:
            return None
        if isinstance(part, OrdinaryDividend) or market_event.ruled_ordinary:
            ordinary += amount
        else:
            payouts.append(amount)
    return ordinary, payouts
