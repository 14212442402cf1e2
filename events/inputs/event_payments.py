"""Recognising an event's own payments in the dividend calendar, so that each counts once."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property

from contracts.models import AuditEntry, Dividend, Listing

from ..calculation.currency import Converter, main_unit
from ..calculation.errors import InvalidInput
from ..calculation.ratio import basis_of
from ..calculation.request import Request
from ..calculation.terms import CashPayout, OrdinaryDividend
from ..models import MarketEvent

# No company pays the same dividend twice within this time. Monthly payers are further apart.
A_FEW_DAYS = timedelta(days=10)
# The calendar and the event may have converted one amount at the rates of different days.
CONVERSION_NOISE = Fraction(2, 100)


@dataclass(frozen=True)
class EventPayments:
    """What an event pays for each share, in the contracts' currency."""

    market_event: MarketEvent
    ex_date: date
    ordinary: Fraction
    specials: tuple[Fraction, ...]
    is_converted: bool = False

    @property
    def special(self) -> Fraction:
        return sum(self.specials, Fraction(0))

    @cached_property
    def former_ex_dates(self) -> set[date]:
        events = [self.market_event.event]
        while earlier := events[-1].moved_from:
            events.append(earlier)
        changes = AuditEntry.objects.filter(subject__in=[event.subject for event in events], action="changed")
        days = (before.get("ex_date") for before in changes.values_list("before", flat=True) if before)
        moved = {event.ex_date for event in events[1:] if event.ex_date}
        return ({date.fromisoformat(day) for day in days if day} | moved) - {self.ex_date}

    def is_near(self, day: date) -> bool:
        """Whether `day` is within a few days of the ex date, or of one that the event had before it was moved."""
        return any(abs(day - ex_date) <= A_FEW_DAYS for ex_date in (self.ex_date, *self.former_ex_dates))

    def is_alike(self, amount: Fraction, own: Fraction) -> bool:
        return bool(own) and abs(amount - own) <= (own * CONVERSION_NOISE if self.is_converted else 0)

    def includes_a_special(self, amount: Fraction) -> bool:
        """Whether the amount is a special payment of the event, alone or together with the rest."""
        return bool(self.special) and any(
            self.is_alike(amount, own) for own in (*self.specials, self.special, self.special + self.ordinary)
        )

    def covers(self, day: date, amount: Fraction) -> bool:
        """Whether this entry of the calendar is a payment that the event accounts for."""
        if self.is_alike(amount, self.ordinary) or self.includes_a_special(amount):
            return self.is_near(day)
        return bool(self.ordinary) and (day == self.ex_date or day in self.former_ex_dates)


def payments_of(market_event: MarketEvent, request: Request, ex_date: date | None = None) -> EventPayments:
    """An amount whose exchange rate is still missing counts as nothing."""
    basis, ordinary, specials = basis_of(request), Fraction(0), []
    paying = [part for part in request.terms if isinstance(part, OrdinaryDividend | CashPayout)]
    for part in paying:
        try:
            amount = part.value(basis)
        except InvalidInput:
            continue
        if isinstance(part, OrdinaryDividend):
            ordinary += amount
        else:
            specials.append(amount)
    is_converted = any(main_unit(part.currency or request.currency) != main_unit(request.currency) for part in paying)
    return EventPayments(market_event, ex_date or market_event.ex_date, ordinary, tuple(specials), is_converted)


def calendar_of(listing: Listing, until: date = date.max) -> Iterator[tuple[date, Fraction]]:
    """The ordinary dividends on record, oldest first, in the listing's currency."""
    dividends = Dividend.objects.filter(company_id=listing.company_id, ex_date__lte=until)
    return in_currency_of(listing, dividends.order_by("ex_date"))


def in_currency_of(listing: Listing, dividends: Iterable[Dividend]) -> Iterator[tuple[date, Fraction]]:
    """The ex date and amount of each dividend that needs no exchange rate."""
    convert = Converter(listing.currency)
    for dividend in dividends:
        if main_unit(dividend.currency) == main_unit(listing.currency):
            yield dividend.ex_date, convert(dividend.amount, dividend.currency)
