"""The ratio R = S3 / S2 x (shares before / shares after), worked in fractions and rounded once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import prod

from .currency import Converter
from .errors import InvalidInput
from .methods import ending_of
from .request import Request
from .rounding import Rounding, expansion
from .terms import Basis, Delisting, Part, Role

MAX_RATIO = 1_000_000


@dataclass(frozen=True)
class Working:
    """S1 is the cum price, S2 is net of ordinary dividends, and S3 of everything paid out."""

    s1: Fraction | None
    s2: Fraction | None
    s3: Fraction | None
    right: Fraction | None
    share_factor: Fraction
    unrounded: Fraction
    ratio: Decimal  # 1 where the method has none
    # Each of these belongs to one method.
    divisor: Decimal | None = None
    deduction: Fraction | None = None
    theoretical_lot: Decimal | None = None


def without_ratio(request: Request) -> Working:
    price, one = None if request.cum_price is None else Fraction(request.cum_price), Fraction(1)
    return Working(price, None, None, None, one, one, Decimal(1))


def needs_cum_price(terms: Iterable[Part]) -> bool:
    """Whether the ratio formula needs it. `Request.needs_cum_price` answers for the request's own rulebook."""
    return any(
        part.role in (Role.PAYOUT, Role.RIGHT) or (isinstance(part, Delisting) and not part.price) for part in terms
    )


def basis_of(request: Request) -> Basis:
    shares = prod((part.shares_per_old() for part in request.terms), start=Fraction(1))
    return Basis(Converter(request.currency, request.fx), shares)


def paid_out(request: Request, *roles: Role) -> Fraction:
    """The sum of the parts with these roles, for each old share and in the share's currency."""
    return sum(_values(request.terms, basis_of(request), *roles), Fraction(0))


def work_out_ratio(request: Request) -> Working:
    """The ratio, or whatever takes its place under the rulebook's method for the event."""
    return request.procedure.work_out(request)


def by_formula(request: Request) -> Working:
    for place, part in enumerate(request.terms):
        try:
            part.check_prices()
        except InvalidInput as error:
            raise error.within(f"terms[{place}]") from None
    basis = basis_of(request)
    factors = [] if ending_of(request.terms) else _values(request.terms, basis, Role.SHARE_CHANGE, Role.GIVEN)
    unrounded = share_factor = prod(factors, start=Fraction(1))
    s1 = s2 = s3 = right = None
    if request.cum_price is not None:
        s1 = Fraction(request.cum_price)
        s2 = s1 - sum(_values(request.terms, basis, Role.ORDINARY))
        s3 = s2 - sum(_values(request.terms, basis, Role.PAYOUT))
        if s3 <= 0:
            raise InvalidInput(
                "cum_price",
                f"{request.cum_price:f} is not above the {expansion(s1 - s3, 8)} {request.currency} paid "
                "out, so nothing of the share would be left. Check the price, the amounts and their units.",
            )
        net = replace(basis, net_price=s3 if request.rulebook.right_is_net_of_payouts else s2)
        for right in _values(request.terms, net, Role.RIGHT):
            s3 -= right
        unrounded = s3 / s2 * share_factor
    elif needs_cum_price(request.terms):
        raise InvalidInput("cum_price", "is required, because the result of these terms depends on it.")
    return Working(s1, s2, s3, right, share_factor, unrounded, rounded_ratio(unrounded, request))


def _values(terms: Sequence[Part], basis: Basis, *roles: Role) -> list[Fraction]:
    return [part.value(basis) for part in terms if part.role in roles]


def rounded_ratio(unrounded: Fraction, request: Request) -> Decimal:
    decimals = request.rulebook.ratio_decimals
    if unrounded > MAX_RATIO:
        raise InvalidInput("terms", f"the ratio is above {MAX_RATIO:,}. Check the figures.")
    ratio = Rounding(decimals).fraction(unrounded)
    if ratio <= 0:
        raise InvalidInput("terms", f"the ratio rounds to 0 at {decimals} decimals. Check the figures.")
    return ratio
