"""ASX: the lot is worked out first, and the factor for strikes follows from it.

1. theoretical lot = old lot / R, at 4 decimals. R is the usual formula on the cum day's VWAP, unrounded.
2. factor = 100 / the theoretical lot of a lot of 100, at 6 decimals.
3. new lot = 100 if the theoretical lot is at least 100 and below 102, and otherwise its whole part.
4. new strike = old strike x factor.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from fractions import Fraction

from ..errors import InvalidInput
from ..ratio import Working, by_formula, needs_cum_price, rounded_ratio
from ..request import OPTION, Contract, Request
from ..rounding import CENTS, EXACT, Rounding
from ..series import NO_OPEN_INTEREST, RATIO_IS_ONE, ContractResult, Line, is_skipped_as_empty, unchanged
from ..terms import Method, Part, Role, ShareExchange
from .procedure import MERGER_OR_SPIN_OFF, Procedure, new_lines, refuse_all_but_plain


@dataclass(frozen=True, kw_only=True)
class LotFirst(Procedure):
    name = "lot_first"
    method = Method.LOT_FIRST

    lot_decimals: int = 4
    standard_lot: int = 100
    # From the standard lot up to this, a theoretical lot falls back to the standard one.
    band_ends: int = 102

    def needs_cum_price(self, terms: Sequence[Part]) -> bool:
        return needs_cum_price(terms)

    def why_not_stored(self, terms: Sequence[Part]) -> str | None:
        return MERGER_OR_SPIN_OFF if any(isinstance(part, ShareExchange) for part in terms) else None

    def work_out(self, request: Request) -> Working:
        return self.with_factor(by_formula(request), request)

    def with_factor(self, working: Working, request: Request) -> Working:
        """Step 2. A ratio that the market gives is the factor itself."""
        lot = self.theoretical_lot(Decimal(self.standard_lot), working)
        if not lot:
            raise InvalidInput("terms", f"a lot of {self.standard_lot} would round to 0. Check the figures.")
        is_given = any(part.role is Role.GIVEN for part in request.terms)
        factor = working.ratio if is_given else rounded_ratio(self.standard_lot / Fraction(lot), request)
        return replace(working, ratio=factor, theoretical_lot=lot)

    def theoretical_lot(self, old: Decimal, working: Working) -> Decimal:
        """Step 1."""
        return Rounding(self.lot_decimals).fraction(Fraction(old) / working.unrounded)

    def new_lot(self, theoretical: Decimal) -> Decimal:
        """Step 3."""
        return Decimal(self.standard_lot if self.standard_lot <= theoretical < self.band_ends else int(theoretical))

    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        refuse_all_but_plain(contract, request)
        if working.ratio == 1:
            return ContractResult(contract, unchanged(contract), RATIO_IS_ONE)
        if is_skipped_as_empty(contract, request):
            return ContractResult(contract, unchanged(contract), NO_OPEN_INTEREST)
        factor = Fraction(working.ratio)
        lots = {lot: self.theoretical_lot(lot, working) for lot in {old.lot_size for old in contract.series}}
        lines = new_lines(contract, request, lambda price: price * factor, lambda lot: self.new_lot(lots[lot]))
        if contract.kind == OPTION:
            with localcontext(EXACT):
                lines = [self._equalised(line, working.ratio) for line in lines]
        return ContractResult(contract, lines, theoretical_lots=lots)

    def values(self, line: Line, price: Decimal, factor: Decimal) -> tuple[Decimal, Decimal]:
        """One contract before and after, each to the cent. `price` is the option's settlement price."""
        return CENTS(price * line.old.lot_size), CENTS(price * factor * line.lot_size)

    def _equalised(self, line: Line, factor: Decimal) -> Line:
        """ASX credits the holder with before - after. Here a positive amount is one that the holder pays."""
        old, payment = line.old, None
        if old.settlement_price is not None:
            before, after = self.values(line, old.settlement_price, factor)
            payment = after - before
        if not (old.lepo and old.strike and line.strike is not None):
            return line._replace(equalisation=payment)
        # A LEPO goes back to its strike, and the holder pays for what that saves at exercise.
        saved = CENTS((line.strike - old.strike) * line.lot_size)
        return line._replace(strike=old.strike, equalisation=None if payment is None else payment + saved)
