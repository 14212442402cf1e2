"""India's method for a bonus issue, a split or a consolidation.

d = shares after / shares before, at 6 decimals. Strikes and futures prices are divided by d and rounded to the tick.
Lots are multiplied by d and rounded to whole shares. The number of contracts stays, and nothing is paid.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from ..errors import InvalidInput
from ..ratio import MAX_RATIO, Working, basis_of, without_ratio
from ..request import Contract, Request
from ..rounding import EXACT, WHOLE, Rounding
from ..series import NO_CHANGE, ContractResult, unchanged
from ..terms import Method
from ..warnings import CalculationWarning, WarningCode
from .procedure import Procedure, new_lines, refuse_all_but_plain


@dataclass(frozen=True, kw_only=True)
class Divisor(Procedure):
    name = "divisor"
    method = Method.DIVISOR
    keeps_futures_value = True

    decimals: int = 6

    def work_out(self, request: Request) -> Working:
        shares = basis_of(request).shares_per_old
        divisor = Rounding(self.decimals).fraction(shares)
        if not 0 < divisor <= MAX_RATIO:
            raise InvalidInput("terms", f"the divisor rounds to 0 or is above {MAX_RATIO:,}. Check the figures.")
        return replace(without_ratio(request), share_factor=1 / shares, divisor=divisor)

    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        refuse_all_but_plain(contract, request)
        divisor = working.divisor
        assert divisor is not None
        if divisor == 1:
            return ContractResult(contract, unchanged(contract), NO_CHANGE)
        lines = new_lines(
            contract, request, lambda price: price / Fraction(divisor), lambda lot: WHOLE(EXACT.multiply(lot, divisor))
        )
        return ContractResult(contract, lines)

    def check(self, request: Request, working: Working) -> Iterator[CalculationWarning]:
        if working.divisor == 1:
            yield CalculationWarning(WarningCode.NO_ADJUSTMENT, "The divisor is 1, so no strike or lot changes.")
