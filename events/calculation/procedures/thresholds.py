"""The smallest cash payout that a venue adjusts for."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from contracts.reference.notation import plain

from ..request import Contract, Request
from ..rounding import expansion
from ..warnings import CalculationWarning, WarningCode
from .procedure import Procedure

USUAL_LOT = Decimal(100)


@dataclass(frozen=True, kw_only=True)
class WithThreshold(Procedure):
    # For a contract that was listed with up to 100 shares, this is measured on 100.
    least_per_contract: Decimal | None = None
    # Of the close before the announcement. Where that is not given, the cum price stands in.
    least_percent: Decimal | None = None

    def needs_announcement_price(self) -> bool:
        return self.least_percent is not None

    def threshold(self, contract: Contract | None, request: Request) -> Fraction | None:
        """For each share. None if there is none, or if it depends on a price that is not given."""
        if self.least_per_contract:
            return Fraction(self.least_per_contract) / Fraction(max(USUAL_LOT, listed_lot(contract)))
        price = request.announcement_price or request.cum_price
        return Fraction(self.least_percent) / 100 * Fraction(price) if self.least_percent and price else None

    def is_below(self, amount: Fraction, contract: Contract | None, request: Request) -> bool:
        return amount < (self.threshold(contract, request) or 0)

    def check_threshold(self, amount: Fraction, request: Request) -> Iterator[CalculationWarning]:
        contracts: tuple[Contract | None, ...] = request.contracts or (None,)
        below = [contract for contract in contracts if self.is_below(amount, contract, request)]
        if not (amount and below):
            return
        limit = expansion(self.threshold(below[0], request) or Fraction(0), 8, 2)
        if self.least_percent:
            price = "the close before the announcement" if request.announcement_price else "the cum price"
            limit += f", which is {plain(self.least_percent)}% of {price}"
        codes = ", ".join(contract.code for contract in below if contract)
        yield CalculationWarning(
            WarningCode.NO_ADJUSTMENT,
            f"The payout of {expansion(amount, 8, 2)} a share is below the threshold of {limit}. "
            f"No adjustment is proposed{'' if len(below) == len(contracts) else f' for {codes}'}.",
        )


def listed_lot(contract: Contract | None) -> Decimal:
    """The shares with which the contract was listed, before any adjustment."""
    if contract is None or contract.is_adjusted_class:
        return USUAL_LOT
    return contract.standard_lot or min((old.lot_size for old in contract.series), default=USUAL_LOT)
