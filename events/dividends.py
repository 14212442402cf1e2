"""The ordinary dividends and the ratios that a dividend future's final settlement price is made of."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from contracts.models import Dividend, Listing

from .calculation.currency import Converter, main_unit
from .calculation.request import Request
from .calculation.terms import Basis, Role
from .models import Adjustment
from .stored_request import request_of


def ordinary_dividend(request: Request) -> Fraction:
    basis = Basis(Converter(request.currency, request.fx))
    return sum((part.value(basis) for part in request.terms if part.role is Role.ORDINARY), Fraction(0))


def dividends_paid(listing: Listing, adjustments: Sequence[Adjustment], until: date) -> dict[date, Fraction]:
    """By ex date, in the listing's currency. An approved event's ordinary dividend overrules an entered one."""
    convert = Converter(listing.currency)
    paid = {
        dividend.ex_date: convert(dividend.amount, dividend.currency)
        for dividend in Dividend.objects.filter(company_id=listing.company_id, ex_date__lte=until)
        if main_unit(dividend.currency) == main_unit(listing.currency)
    }
    for adjustment in adjustments:
        if amount := ordinary_dividend(request_of(adjustment.inputs)):
            paid[date.fromisoformat(adjustment.inputs["ex_date"])] = amount
    return paid


def ratios_applied(contract_id: int, adjustments: Sequence[Adjustment]) -> dict[date, Decimal]:
    """By ex date, for the adjustments that changed this contract."""
    return {
        date.fromisoformat(adjustment.inputs["ex_date"]): adjustment.shown_ratio
        for adjustment in adjustments
        for contract in adjustment.summary["contracts"]
        if contract["id"] == contract_id and not contract["left_alone"]
    }
