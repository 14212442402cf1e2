"""The facts that members have been told about an event, and which of them have changed since."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from typing import Any

from events.calculation.terms import Part
from events.calculation.terms_format import figures_of, read_terms, write_terms
from events.models import MarketEvent

Facts = dict[str, Any]
# Before the final notice these need no update of their own, since that notice will give them.
_LATE_DETAILS = ("successors",)


def facts_of(market_event: MarketEvent) -> Facts:
    event, is_dated = market_event.event, not market_event.is_postponed
    return {
        "terms": write_terms(market_event.parts),
        "ex_date": str(market_event.ex_date) if is_dated else None,
        "cum_day": str(market_event.cum_day) if is_dated else None,
        "settlement_day": str(market_event.settlement_day) if is_dated else None,
        "condition": market_event.condition,
        "new_name": event.new_name,
        "new_isin": event.new_isin,
        "multiply_positions": market_event.multiply_positions,
        "ruled_ordinary": market_event.ruled_ordinary,
        "successors": {
            one.contract.code: [one.code, one.first_day and str(one.first_day)]
            for one in market_event.successions.select_related("contract")
        },
    }


def last_told(market_event: MarketEvent) -> Facts | None:
    notice = market_event.notices.issued().select_related("revision").order_by("approved_at", "pk").last()
    return notice.current.announced if notice else None


def untold(market_event: MarketEvent) -> list[str]:
    """The facts that call for an update. After the final notice, any other change needs a correction instead."""
    told, facts = last_told(market_event), facts_of(market_event)
    if told is None:
        return []
    changed = differences(told, facts)
    return [name for name in changed if (name in _LATE_DETAILS) == bool(market_event.applied_id)]


def differences(old: Facts, new: Facts) -> list[str]:
    return [name for name in new if _comparable(name, old[name]) != _comparable(name, new[name])]


def _comparable(name: str, value: Any) -> Any:
    return Counter(map(_without_closing_prices, read_terms(value))) if name == "terms" else value


def _without_closing_prices(part: Part) -> Part:
    """A first notice only names them, so it stays true when they become known."""
    prices: dict[str, Any] = {name: Decimal(1) for name, figure in figures_of(type(part)).items() if figure.symbol}
    return replace(part, **prices)
