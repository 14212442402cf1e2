"""Which adjusted futures get a new standard contract."""

from decimal import Decimal
from typing import Any

from contracts.models import Contract, Market

from .calculation.request import OPTION
from .models import MarketEvent


def may_get_successor(market_event: MarketEvent) -> list[Contract]:
    """The contracts for which the desk should give a new code before the cum day."""
    if market_event.market.futures == Market.Futures.CARRY_ON:
        return []
    return list(market_event.contracts().exclude(kind=OPTION))


def gets_successor(policy: str, contract: dict[str, Any]) -> bool:
    """`contract` is from an adjustment's summary."""
    if contract["kind"] == OPTION or contract["left_alone"]:
        return False
    standard = Decimal(contract["standard_lot"])
    lots = [Decimal(row["lot_size"]) for row in contract["lots"]]
    if policy == Market.Futures.NEW_IF_ABOVE:
        return any(lot > standard for lot in lots)
    if policy == Market.Futures.NEW_IF_DIFFERENT:
        return any(lot != standard for lot in lots)
    return policy == Market.Futures.SUCCESSOR
