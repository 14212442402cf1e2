"""OCC's method for a split or a stock dividend, with d = shares after / shares before.

Strikes are divided by d. If d is whole, positions are multiplied by it, and the multiplier and the symbol stay.
Otherwise positions stay, the multiplier and the deliverable are multiplied by d, and the symbol changes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import prod

from contracts.reference.notation import plain, trimmed

from ..errors import UnknownRule
from ..ratio import Working
from ..request import Contract, Request
from ..rounding import expansion
from ..series import NO_CHANGE, ContractResult, unchanged
from ..terms import Method, Part
from .deliverable import change_deliverable, is_adjusted, with_plain_deliveries
from .divisor import Divisor
from .procedure import new_lines, refuse_dividend_future


@dataclass(frozen=True, kw_only=True)
class StrikeDivisor(Divisor):
    """The divisor is printed rounded, and applied exactly."""

    name = "strike_divisor"
    method = Method.DIVISOR
    keeps_futures_value = False

    def changes_symbol(self, terms: Sequence[Part]) -> bool:
        return prod((part.shares_per_old() for part in terms), start=Fraction(1)).denominator != 1

    def work_out(self, request: Request) -> Working:
        working = super().work_out(request)
        return replace(working, divisor=working.divisor and trimmed(working.divisor, 2))

    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        refuse_dividend_future(contract, request)
        divisor = 1 / working.share_factor
        if divisor == 1:
            return with_plain_deliveries(ContractResult(contract, unchanged(contract), NO_CHANGE))
        is_whole = divisor.denominator == 1
        lots = {old.lot_size: Fraction(old.lot_size) * divisor for old in contract.series}
        uneven = [] if is_whole else [old for old, new in lots.items() if new.denominator != 1]
        if contract.weight is not None or (uneven and is_adjusted(contract)):
            return change_deliverable(contract, request)
        if uneven:
            old = min(uneven)
            raise UnknownRule(
                "terms",
                f"a multiplier of {plain(old)} would become {expansion(lots[old], 4)}, and the rule of "
                f"{request.rulebook.name} for one that is not whole is unknown.",
            )
        lines = new_lines(
            contract,
            request,
            lambda price: price / divisor,
            lambda lot: lot if is_whole else Decimal(int(lots[lot])),
            position_factor=int(divisor) if is_whole else 1,
        )
        changes_symbol = not (is_whole or is_adjusted(contract))
        return with_plain_deliveries(ContractResult(contract, lines), changes_symbol=changes_symbol)
