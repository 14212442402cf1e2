"""ASX's rights style, for rights issues and demergers. It is worked after the ex date's close, on that day's prices.

    theoretical lot = old lot x (1 + n x r / S)

S is the share's VWAP on the ex date, and n the new shares or rights for each share held. In a demerger, r is the new
share's VWAP. For a right it is S - dividend disadvantage - subscription price, which may be negative.
The factor, the new lot and the strikes then follow as in `lot_first`.
"""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ..errors import InvalidInput
from ..ratio import Working, basis_of, without_ratio
from ..request import Request
from ..rounding import CENTS
from ..series import Line
from ..terms import Basis, DistributionInKind, Method, Part, RightsIssue
from .lot_first import LotFirst


class RightsStyle(LotFirst):
    name = "rights_style"
    method = Method.RIGHTS_STYLE

    def needs_cum_price(self, terms: Sequence[Part]) -> bool:
        return False

    def why_not_stored(self, terms: Sequence[Part]) -> str:
        return "The rights style needs the ex date's prices, so it cannot be carried out at the cum close."

    def work_out(self, request: Request) -> Working:
        if request.ex_price is None:
            raise InvalidInput("ex_price", "is required, because the rights style uses the VWAP of the ex date.")
        price, basis = Fraction(request.ex_price), basis_of(request)
        entitlement = sum((_entitlement(part, price, basis) for part in request.terms), Fraction(0))
        if price + entitlement <= 0:
            raise InvalidInput("ex_price", "is so far below the subscription price that no lot would be left.")
        working = replace(without_ratio(request), s1=None, right=entitlement, unrounded=price / (price + entitlement))
        return self.with_factor(working, request)

    def values(self, line: Line, price: Decimal, factor: Decimal) -> tuple[Decimal, Decimal]:
        """The option's settlement price is that of the ex date, and so is the price after."""
        before = Fraction(price) / Fraction(factor) * Fraction(line.old.lot_size)
        return CENTS.fraction(before), CENTS(price * line.lot_size)


def _entitlement(part: Part, price: Fraction, basis: Basis) -> Fraction:
    """n x r."""
    if isinstance(part, RightsIssue):
        return Fraction(part.new_shares) / Fraction(part.per_held) * (price - part.cost(basis))
    return part.value(basis) if isinstance(part, DistributionInKind) else Fraction(0)
