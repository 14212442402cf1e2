"""The price checks on a request alone, as the warning `unusual_prices`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ..ratio import basis_of
from ..request import Request
from ..rounding import Rounding
from ..series import ContractResult
from ..terms import Role
from ..warnings import CalculationWarning, WarningCode
from .customs import customs_of
from .evidence import Evidence
from .findings import Finding, Outcome, about
from .run import check_prices
from .stakes import CashPerPoint, effect_on_ratio

_PRICE = Rounding(8)


def evidence_in(request: Request, results: Sequence[ContractResult], ratio: Decimal) -> Evidence:
    basis = basis_of(request)
    dividend = sum((part.value(basis) for part in request.terms if part.role is Role.ORDINARY), Fraction(0))
    return Evidence(
        request.contracts,
        request.currency,
        request.cum_price,
        _PRICE.fraction(dividend),
        cash_per_point=CashPerPoint(lambda: (results, ratio)),
        customs=customs_of(request.rulebook.name),
    )


def with_its_stake(finding: Finding, request: Request) -> str:
    """The finding's message, and for a cum price that failed, what the implied one would change."""
    if finding.implied_price is None:
        return finding.message
    effect = effect_on_ratio(
        request, replace(request, cum_price=Decimal(about(finding.implied_price))), "At that price"
    )
    return f"{finding.message} {effect}".strip()


def unusual_prices(request: Request, results: Sequence[ContractResult], ratio: Decimal) -> Iterator[CalculationWarning]:
    for finding in check_prices(evidence_in(request, results, ratio)):
        if finding.outcome is Outcome.FAILED:
            series = tuple(outlier.series.id for outlier in finding.outliers)
            yield CalculationWarning(WarningCode.UNUSUAL_PRICES, with_its_stake(finding, request), series)
