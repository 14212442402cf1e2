"""An event's dividends, held against the dividend calendar."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from fractions import Fraction

from contracts.models import Dividend, Listing
from contracts.queries.calendars import exchange_calendar
from contracts.reference.notation import long_date, plain

from ..calculation.currency import main_unit
from ..calculation.price_checks.findings import Finding, Outcome, Topic
from ..calculation.price_checks.stakes import effect_on_ratio
from ..calculation.ratio import needs_cum_price
from ..calculation.request import Request
from ..calculation.rounding import expansion
from ..calculation.terms import CashPayout, OrdinaryDividend, Part, SpecialDividend
from ..inputs.event_payments import A_FEW_DAYS, EventPayments, calendar_of, payments_of
from ..models import MarketEvent
from .stored_evidence import PRICE


def check_dividends(market_event: MarketEvent, listing: Listing, request: Request) -> Iterator[Finding]:
    """The request's cum price and contracts, if it has them, tell what is at stake."""
    payments = payments_of(market_event, request)
    if market_event.is_postponed or not (payments.ordinary or needs_cum_price(request.terms)):
        return
    calendar = exchange_calendar(listing.exchange)
    adjacent = (calendar.before(payments.ex_date), calendar.after(payments.ex_date))
    entries = (_Entry(day, amount, payments, request) for day, amount in calendar_of(listing))
    found = [finding for entry in entries if (finding := entry.finding() or entry.left_out(adjacent))]
    found += _in_other_currencies(listing, payments, request)
    near = f"The dividend calendar has no payment on {long_date(payments.ex_date)}"
    yield from found or [Finding(Topic.DIVIDENDS, Outcome.UNCHECKED, f"{near} to hold the terms against.")]


def _in_other_currencies(listing: Listing, payments: EventPayments, request: Request) -> Iterator[Finding]:
    """Their amounts cannot be compared, but an event that has no dividend at all on that day leaves one out."""
    has_ordinary = any(isinstance(part, OrdinaryDividend) for part in request.terms)
    days = (payments.ex_date - A_FEW_DAYS, payments.ex_date + A_FEW_DAYS)
    for dividend in Dividend.objects.filter(company_id=listing.company_id, ex_date__range=days).order_by("ex_date"):
        if main_unit(dividend.currency) == main_unit(listing.currency):
            continue
        listed = _listed(f"{dividend.currency} {plain(dividend.amount, 2)}", dividend.ex_date)
        if dividend.ex_date == payments.ex_date and not has_ordinary:
            yield Finding(Topic.DIVIDENDS, Outcome.FAILED, f"{listed}, but the event has none.")
        else:
            message = f"{listed}. It is not in {listing.currency}, so compare it with the terms yourself."
            yield Finding(Topic.DIVIDENDS, Outcome.UNCHECKED, message)


def _listed(amount: str, day: date) -> str:
    return f"The dividend calendar has an ordinary dividend of {amount} on {long_date(day)}"


class _Entry:
    """One ordinary dividend of the calendar, beside the event."""

    def __init__(self, day: date, amount: Fraction, payments: EventPayments, request: Request) -> None:
        self.day, self.amount, self.payments, self.request = day, amount, payments, request
        self.listed = _listed(self._money(amount), day)

    def finding(self) -> Finding | None:
        payments, is_on_the_day = self.payments, self.day == self.payments.ex_date
        ordinary, special = self._money(payments.ordinary), self._money(payments.special)
        if payments.is_alike(self.amount, payments.ordinary) and payments.is_near(self.day):
            if is_on_the_day:
                return Finding(Topic.DIVIDENDS, Outcome.AGREED, f"{self.listed}, and the event has {ordinary}.")
            said = f"but the event has it on {long_date(payments.ex_date)}. It is counted once, on the event's day."
            return self._failed(said, Fraction(0), payments.special, "Without it")
        if payments.includes_a_special(self.amount) and payments.is_near(self.day):
            if payments.ordinary and payments.is_alike(self.amount, payments.special):
                said = f"but the event has {ordinary} as ordinary and {special} as special. Are the two swapped?"
                return self._failed(said, payments.special, payments.ordinary, "The other way round")
            said = f"but the event has {special} of that as special. No dividend future will count that part."
            return self._failed(said, self.amount, max(payments.ordinary + payments.special - self.amount, Fraction(0)))
        if payments.ordinary and (
            abs(self.day - payments.ex_date) <= A_FEW_DAYS or payments.covers(self.day, self.amount)
        ):
            said = f"but the event has {ordinary} on {long_date(payments.ex_date)}."
            return self._failed(said, self.amount, payments.special)
        return self._failed("but the event has none.", self.amount, payments.special) if is_on_the_day else None

    def left_out(self, adjacent: tuple[date, date]) -> Finding | None:
        """Two payments seldom go ex on `adjacent` trading days. A little further apart, they are only mentioned."""
        ex_date = self.payments.ex_date
        if adjacent[0] <= self.day <= adjacent[1]:
            said = f"but the event has none on {long_date(ex_date)}. Do both go ex on the same day?"
            return self._failed(said, self.amount, self.payments.special, "With it")
        if abs(self.day - ex_date) <= A_FEW_DAYS:
            return Finding(Topic.DIVIDENDS, Outcome.UNCHECKED, f"{self.listed}. It is taken to be a separate payment.")
        return None

    def _money(self, amount: Fraction) -> str:
        return f"{self.request.currency} {expansion(amount, 6, at_least=2)}"

    def _failed(self, said: str, ordinary: Fraction, special: Fraction, opening: str = "By the calendar") -> Finding:
        """`ordinary` and `special` are what the event would pay if the calendar were right."""
        others = (part for part in self.request.terms if not isinstance(part, OrdinaryDividend | CashPayout))
        terms: tuple[Part, ...] = (
            *others,
            OrdinaryDividend(amount=PRICE.fraction(ordinary)),
            SpecialDividend(amount=PRICE.fraction(special)),
        )
        stake = effect_on_ratio(self.request, replace(self.request, terms=terms), opening)
        return Finding(Topic.DIVIDENDS, Outcome.FAILED, f"{self.listed}, {said} {stake}".strip())
