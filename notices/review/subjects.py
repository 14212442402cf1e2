"""The audit subjects under which an event's prices and series are on record."""

from collections.abc import Iterable

from contracts.models import ClosingPrice, Contract, Series
from contracts.models.prices import settlement_subject
from contracts.models.series import series_subject
from events.models import MarketEvent


def price_subjects(market_event: MarketEvent) -> list[str]:
    """Those of its cum price, and of each contract's settlement prices and open interest."""
    close = ClosingPrice(**market_event.listing().source, day=market_event.cum_day)
    day = market_event.settlement_day
    return [close.subject, *(settlement_subject(contract.pk, day) for contract in market_event.contracts())]


def series_subjects(market_event: MarketEvent, contracts: Iterable[Contract]) -> list[str]:
    """Withdrawn series count too: taking one out is as much an input as putting one in."""
    listed = Series.objects.filter(contract__in=contracts, expiry__gte=market_event.ex_date)
    return sorted(series_subject(*key) for key in listed.values_list("contract_id", "expiry").distinct())
