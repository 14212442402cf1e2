"""What is usual on each venue. None of it enters a result, so it is no part of a stored rulebook."""

from decimal import Decimal
from typing import NamedTuple

from contracts.reference import expiries

# A day's VWAP can lie this share of itself from the close, on which options settle.
VWAP_GAP = Decimal("0.03")


class Customs(NamedTuple):
    # No interest rate is given. It may be anything from 0 to this much a year.
    highest_rate: Decimal = Decimal("0.06")
    # How far the share price that adjustments use may lie from the close, as a share of it.
    gap_to_close: Decimal = Decimal(0)
    # The step of options' prices, which on a cheap share is no longer small beside it.
    price_step: Decimal = Decimal(0)
    # The exchange revises lots for new expiries only, so that each expiry may have its own.
    lots_by_expiry: bool = False
    # The share's symbol names both its options and its futures.
    one_symbol: bool = False
    # The exchange publishes open interest in shares.
    counts_shares: bool = False
    # For a request, which comes without a market.
    expiry_days: expiries.ExpiryDays = expiries.THIRD_FRIDAY


_BY_VENUE = {
    "occ": Customs(price_step=Decimal("0.01")),
    "asx": Customs(gap_to_close=VWAP_GAP, price_step=Decimal("0.005"), expiry_days=expiries.ASX),
    "nse": Customs(
        highest_rate=Decimal("0.10"),
        price_step=Decimal("0.05"),
        lots_by_expiry=True,
        one_symbol=True,
        counts_shares=True,
        expiry_days=expiries.NSE,
    ),
}


def customs_of(rulebook_name: str | None) -> Customs:
    return _BY_VENUE.get((rulebook_name or "").rpartition("-")[0], Customs())
