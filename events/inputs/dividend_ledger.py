"""The ordinary dividends and the ratios that a dividend future's final settlement price is made of."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from contracts.models import Contract, Dividend, Listing
from contracts.queries.deliverables import companies_behind

from ..calculation.currency import Converter, main_unit
from ..calculation.dividends import LedgerEntry, ledger
from ..calculation.errors import InvalidInput
from ..calculation.request import Request
from ..calculation.series import NEW_TERMS
from ..calculation.terms import Basis, CashPayout, OrdinaryDividend, Role
from ..models import Adjustment, MarketEvent
from .snapshot import request_of


def ordinary_dividend(request: Request) -> Fraction:
    basis = Basis(Converter(request.currency, request.fx))
    return sum((part.value(basis) for part in request.terms if part.role is Role.ORDINARY), Fraction(0))


def cash_paid(market_event: MarketEvent) -> Fraction:
    """All of an event's cash per share. Without its exchange rate it is unknown, and must be entered as a dividend."""
    basis = Basis(Converter(market_event.listing().currency, market_event.rate_source.own_rate))
    cash = (part for part in market_event.parts if isinstance(part, OrdinaryDividend | CashPayout))
    try:
        return sum((part.value(basis) for part in cash), Fraction(0))
    except InvalidInput:
        return Fraction(0)


def dividends_paid(listing: Listing, adjustments: Sequence[Adjustment], until: date) -> dict[date, Fraction]:
    """By ex date, in the listing's currency. An approved event's ordinary dividend overrules an entered one."""
    convert = Converter(listing.currency)
    paid = {
        dividend.ex_date: convert(dividend.amount, dividend.currency)
        for dividend in Dividend.objects.filter(company_id=listing.company_id, ex_date__lte=until)
        if main_unit(dividend.currency) == main_unit(listing.currency)
    }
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


def dividends_of(contract: Contract, adjustments: Sequence[Adjustment], until: date) -> dict[date, Fraction]:
    """What the contract's deliverable was paid: each share's dividends, times its weight on their eve."""
    rows = list(contract.constituents.exclude(company=None))
    if not rows:
        return dividends_paid(contract.listing(), adjustments, until)
    paid: dict[date, Fraction] = defaultdict(Fraction)
    for row in rows:
        listing = Listing.objects.get(company=row.company_id, market=contract.market_id)
        for day, amount in dividends_paid(listing, adjustments, until).items():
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
