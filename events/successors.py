"""Which adjusted futures get a new standard contract."""

from decimal import Decimal
from typing import Any

from django.db.models import Q

from contracts.models import Contract, Market

from .calculation.request import OPTION
from .models import Instruction, MarketEvent


def may_get_successor(market_event: MarketEvent) -> list[Contract]:
    """The contracts for which the desk should give a new code before the cum day."""
    if market_event.market.futures == Market.Futures.CARRY_ON:
        return []
    earlier = Instruction.objects.standing().filter(
        kind=Instruction.Kind.INTRODUCE_CONTRACT, market_event__ex_date__lt=market_event.ex_date
    )
    futures = market_event.contracts().exclude(kind=OPTION).filter(retired_on=None)
    # A contract is succeeded once, and not before it has traded.
    yet_to_trade = Q(predecessor__isnull=False) & (Q(first_day=None) | Q(first_day__gte=market_event.ex_date))
    return list(futures.exclude(instructions__in=earlier).exclude(yet_to_trade))


def succeeded(market_event: MarketEvent, contracts: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Those of an adjustment's summary that get a new contract."""
    eligible = {contract.pk for contract in may_get_successor(market_event)}
    return [one for one in contracts if one["id"] in eligible and _gets_successor(market_event.market.futures, one)]


def empty_expiries(contract: dict[str, Any]) -> list[str]:
    held = {future["expiry"] for future in contract["futures"] if future["open_interest"] != 0}
    return sorted({future["expiry"] for future in contract["futures"]} - held)


def _gets_successor(policy: str, contract: dict[str, Any]) -> bool:
    if contract["kind"] == OPTION or contract["left_alone"]:
        return False
    standard = Decimal(contract["standard_lot"])
    lots = [Decimal(row["lot_size"]) for row in contract["lots"]]
    if policy == Market.Futures.NEW_IF_ABOVE:
        return any(lot > standard for lot in lots)
    if policy == Market.Futures.NEW_IF_DIFFERENT:
        return any(lot != standard for lot in lots)
    return policy == Market.Futures.SUCCESSOR
