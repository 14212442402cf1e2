"""The basket method: strikes and lots stay, and what a contract delivers changes."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from .closing_out import share_value
from .errors import InvalidInput
from .methods import bidder_of, ending_of
from .ratio import basis_of
from .request import Contract, Request
from .rounding import CENTS, EXACT, Rounding
from .series import BASKET, NO_OPEN_INTEREST, RATIO_IS_ONE, ContractResult, Portion, is_skipped_as_empty, unchanged
from .terms import Method, SpinOff

QUANTITY = Rounding(4)


def change_basket(contract: Contract, ratio: Decimal, request: Request) -> ContractResult:
    """The contract's new basket after a spin-off, or after any event on a share that is in its basket."""
    lines = unchanged(contract)
    # A basket is kept whole even if nobody holds it, as it cannot be listed afresh.
    if contract.weight is None and is_skipped_as_empty(contract, request):
        return ContractResult(contract, lines, NO_OPEN_INTEREST)
    if ratio == 1 and request.method in (Method.RATIO, Method.NONE) and not bidder_of(request.terms):
        return ContractResult(contract, lines, RATIO_IS_ONE)
    portions = tuple(_portions(Fraction(contract.weight or 1), ratio, request))
    if not all(portion.weight or portion.is_cash for portion in portions):
        raise InvalidInput(
            "terms", f"a share's weight in the basket of {contract.code} rounds to 0. Check the figures."
        )
    return ContractResult(contract, lines, None, BASKET, portions)


def _portions(weight: Fraction, ratio: Decimal, request: Request) -> Iterator[Portion]:
    rounded = Rounding(request.rulebook.weight_decimals).fraction
    if ending_of(request.terms):
        yield Portion(rounded(weight * share_value(request)), is_cash=True)
        return
    bidder = bidder_of(request.terms)
    own = rounded(weight / Fraction(ratio))
    yield Portion(own, bidder.isin, bidder.name) if bidder else Portion(own, is_own=True)
    spin_offs = [part for part in request.terms if isinstance(part, SpinOff)]
    for part in spin_offs:
        yield Portion(rounded(weight * Fraction(part.shares) / Fraction(part.per_held)), part.isin, part.name)
    if cash := sum(basis_of(request).convert(part.cash, part.currency) for part in spin_offs if part.cash):
        yield Portion(rounded(weight * cash), is_cash=True)


def quantity(weight: Decimal, lot: Decimal) -> Decimal:
    """The shares in one contract. Rounded, so that a third of 300 shares is 100 and not 99 and a fraction."""
    return QUANTITY(EXACT.multiply(weight, lot))


def basket_cash(cash: Decimal, lot: Decimal) -> Decimal:
    return CENTS(EXACT.multiply(cash, lot))
