"""The ordinary dividends and the ratios that a dividend future's final settlement price is made of."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.db.models import Q

from contracts.models import Contract, Listing
from contracts.queries.deliverables import companies_behind

from ..calculation.currency import Converter
from ..calculation.dividends import LedgerEntry, ledger
from ..calculation.errors import InvalidInput
from ..calculation.ratio import paid_out
from ..calculation.request import Request
from ..calculation.series import NEW_TERMS
from ..calculation.terms import Basis, CashPayout, OrdinaryDividend, Role
from ..models import Adjustment, MarketEvent
from .event_payments import EventPayments, calendar_of, payments_of
from .snapshot import request_of


def ordinary_dividend(request: Request) -> Fraction:
    return paid_out(request, Role.ORDINARY)


def cash_paid(market_event: MarketEvent) -> Fraction:
    """All of an event's cash per share. Without its exchange rate it is unknown, and must be entered as a dividend."""
    basis = Basis(Converter(market_event.listing().currency, market_event.rate_source.own_rate))
    cash = (part for part in market_event.parts if isinstance(part, OrdinaryDividend | CashPayout))
    try:
        return sum((part.value(basis) for part in cash), Fraction(0))
    except InvalidInput:
        return Fraction(0)


def _approved_payments(listing: Listing, pending: EventPayments | None) -> Iterator[EventPayments]:
    """The payments of the listing's approved events. `pending` stands in for those of its own event."""
    settled = MarketEvent.objects.filter(
        Q(applied__isnull=False) | ~Q(announced_as_ordinary=""),
        event__company=listing.company_id,
        market=listing.market_id,
    )
    for market_event in settled.select_related("event", "market", "applied"):
        if pending and pending.market_event.pk == market_event.pk:
            continue
        if market_event.applied:
            yield payments_of(market_event, request_of(market_event.applied.inputs))
        elif rulebook := market_event.rulebook:
            rate = market_event.rate_source.own_rate
            request = Request(rulebook, listing.currency, None, market_event.parts, fx=rate)
            yield payments_of(market_event, request, market_event.announced_ex_date)
    if pending and pending.market_event.company_key == listing.company_id:
        yield pending


def dividends_paid(
    listing: Listing, adjustments: Sequence[Adjustment], until: date, pending: EventPayments | None = None
) -> dict[date, Fraction]:
    """The ordinary dividends by ex date, in the listing's currency.

    A payment counts once. Where it is both in the calendar and in an approved or the `pending` event, the event decides
    its day, its amount and whether it is ordinary.
    """
    calendar = dict(calendar_of(listing, until))
    paid = dict(calendar)
    for payments in _approved_payments(listing, pending) if calendar else ():
        covered = [day for day, amount in calendar.items() if payments.covers(day, amount)]
        for day in covered:
            paid.pop(day, None)
        if covered and payments.ordinary and payments.ex_date <= until:
            paid[payments.ex_date] = payments.ordinary
    ruled_ordinary = MarketEvent.objects.filter(event__company=listing.company_id, market=listing.market_id).exclude(
        announced_as_ordinary=""
    )
    for ex_date, written in ruled_ordinary.values_list("announced_ex_date", "announced_as_ordinary"):
        if ex_date and ex_date <= until:
            paid[ex_date] = Fraction(written)
    for adjustment in adjustments:
        is_own = adjustment.market_event.company_key == listing.company_id
        if is_own and (amount := ordinary_dividend(request_of(adjustment.inputs))):
            paid[date.fromisoformat(adjustment.inputs["ex_date"])] = amount
    return paid


def dividends_of(
    contract: Contract, adjustments: Sequence[Adjustment], until: date, pending: EventPayments | None = None
) -> dict[date, Fraction]:
    """What the contract's deliverable was paid: each share's dividends, times its weight on their eve."""
    rows = list(contract.constituents.exclude(company=None))
    if not rows:
        return dividends_paid(contract.listing(), adjustments, until, pending)
    paid: dict[date, Fraction] = defaultdict(Fraction)
    for row in rows:
        listing = Listing.objects.get(company=row.company_id, market=contract.market_id)
        for day, amount in dividends_paid(listing, adjustments, until, pending).items():
            if row.valid_from < day <= row.valid_until:
                paid[day] += amount * Fraction(row.weight)
    return paid


def ratios_applied(contract_id: int, adjustments: Sequence[Adjustment]) -> dict[date, Decimal]:
    """By ex date, for the adjustments that changed this contract."""
    return {
        date.fromisoformat(adjustment.inputs["ex_date"]): adjustment.shown_ratio
        for adjustment in adjustments
        for contract in adjustment.summary["contracts"]
        if contract["id"] == contract_id and contract["outcome"] == NEW_TERMS
    }


def running_ledgers(contract: Contract, expiries: Sequence[date], day: date) -> dict[date, list[LedgerEntry]]:
    """By expiry, the dividends that have gone ex by `day`, each with the ratios applied to it by then."""
    applied = Adjustment.objects.filter(
        applied_to__event__company__in=companies_behind([contract])[contract.pk],
        applied_to__market=contract.market_id,
        applied_to__ex_date__lte=day,
    )
    adjustments = list(applied)
    paid, ratios = dividends_of(contract, adjustments, day), ratios_applied(contract.pk, adjustments)
    return {expiry: ledger(expiry, paid, ratios) for expiry in expiries}
