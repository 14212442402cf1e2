"""A cash payout is taken off strikes and futures prices, unrounded. Lots, positions and symbols stay.

OCC takes off the special dividend alone. India takes off the whole dividend, whatever its label.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from contracts.reference.notation import plain

from ..errors import UnknownRule
from ..ratio import Working, paid_out, without_ratio
from ..request import Contract, Request
from ..rounding import expansion
from ..series import BELOW_THRESHOLD, NO_CHANGE, ContractResult, unchanged
from ..terms import Method, Role
from ..warnings import CalculationWarning, WarningCode
from .deliverable import change_deliverable, with_plain_deliveries
from .procedure import new_lines, refuse_all_but_plain, refuse_dividend_future
from .thresholds import WithThreshold


@dataclass(frozen=True, kw_only=True)
class Subtraction(WithThreshold):
    name = "subtraction"
    method = Method.SUBTRACTION

    whole_dividend: bool = False

    def work_out(self, request: Request) -> Working:
        amount = paid_out(request, Role.PAYOUT)
        # An ordinary dividend alone is extraordinary only by its size, and that takes a price to tell.
        if self.whole_dividend and (amount or self.threshold(None, request)):
            amount += paid_out(request, Role.ORDINARY)
        return replace(without_ratio(request), divisor=Decimal(1), deduction=amount)

    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        if not request.rulebook.has_multiplier:
            refuse_all_but_plain(contract, request)
            return self._subtract(contract, working, request)
        refuse_dividend_future(contract, request)
        return with_plain_deliveries(self._subtract(contract, working, request))

    def _subtract(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        amount = working.deduction
        if not amount or self.is_below(amount, contract, request):
            return ContractResult(contract, unchanged(contract), BELOW_THRESHOLD if amount else NO_CHANGE)
        if contract.weight is not None:
            return change_deliverable(contract, request)
        _refuse_if_above_a_price(amount, contract, request)
        return ContractResult(contract, new_lines(contract, request, lambda price: price - amount))

    def check(self, request: Request, working: Working) -> Iterator[CalculationWarning]:
        if working.deduction:
            yield from self.check_threshold(working.deduction, request)
            return
        message = "Nothing extraordinary is paid, so no strike changes."
        if self.whole_dividend and self.least_percent and paid_out(request, Role.ORDINARY):
            message = (
                f"No strike changes, unless the dividend is at least {plain(self.least_percent)}% of the close "
                "before its announcement. That close is not given."
            )
        yield CalculationWarning(WarningCode.NO_ADJUSTMENT, message)


def _refuse_if_above_a_price(amount: Fraction, contract: Contract, request: Request) -> None:
    prices = {old.strike or old.settlement_price for old in contract.series}
    lowest = min((price for price in prices if price is not None), default=None)
    if lowest is None or lowest > amount:
        return
    advice = ", or add the cash to the deliverable" if request.rulebook.has_multiplier else ""
    raise UnknownRule(
        "terms",
        f"the payout of {expansion(amount, 8, 2)} is not below {contract.code}'s lowest strike or price, "
        f"{plain(lowest, 2)}, and the rule of {request.rulebook.name} for that is unknown. "
        f"Check the amount and its unit{advice}.",
    )
