"""The facts that members have been told about an event, and which of them have changed since."""

from collections import Counter
from dataclasses import fields, replace
from decimal import Decimal
from typing import Any

from events.calculation.methods import ending_of
from events.calculation.terms import Method, Part
from events.calculation.terms_format import figures_of, read_dividends, read_terms, write_terms
from events.inputs.volatilities import volatilities_of
from events.models import MarketEvent

from ..models.content import Facts

# Before the final notice these need no update of their own, since that notice will give them.
_LATE_DETAILS = ("successors",)
_FACTS_OF_THEIR_OWN = ("method", "rate", "dividends", "valuation_date")


def facts_of(market_event: MarketEvent) -> Facts:
    event, is_dated = market_event.event, not market_event.is_postponed
    parts = market_event.parts
    ending = ending_of(parts)
    valuation = write_terms([ending])[0] if ending else {}
    method = market_event.method
    volatilities = volatilities_of(market_event) if method is Method.FAIR_VALUE else {}
    return {
        "terms": write_terms(parts),
        "method": method.value,
        "rate": valuation.get("rate"),
        "dividends": [valuation.get("currency") if "dividends" in valuation else None, valuation.get("dividends", [])],
        "valuation_date": valuation.get("valuation_date"),
        "volatilities": {
            str(key): [f"{volatility.value:f}", volatility.source] for key, volatility in volatilities.items()
        },
        "ex_date": str(market_event.ex_date) if is_dated else None,
        "cum_day": str(market_event.cum_day) if is_dated else None,
        "settlement_day": str(market_event.settlement_day) if is_dated else None,
        # Another event can bring contracts under this one, or make baskets of them.
        "changed_contracts": list(
            market_event.contracts()
            .filter(constituents__origin__isnull=False, constituents__valid_from__lt=market_event.ex_date)
            .values_list("code", flat=True)
            .distinct()
        ),
        "condition": market_event.condition,
        "new_name": event.new_name,
        "new_isin": event.new_isin,
        "multiply_positions": market_event.multiply_positions,
        "ruled_ordinary": market_event.ruled_ordinary,
        "successors": {
            succession.contract.code: [succession.code, str(succession.first_day) if succession.first_day else None]
            for succession in market_event.successions.select_related("contract")
        },
    }


def last_told(market_event: MarketEvent) -> Facts | None:
    notice = market_event.notices.issued().select_related("revision").order_by("approved_at", "pk").last()
    return notice.current.announced if notice else None


def unannounced_changes(market_event: MarketEvent) -> list[str]:
    """The facts that call for an update. After the final notice, any other change needs a correction instead."""
    told, facts = last_told(market_event), facts_of(market_event)
    if told is None:
        return []
    changed = differences(told, facts)
    return [name for name in changed if (name in _LATE_DETAILS) == bool(market_event.applied_id)]


def differences(old: Facts, new: Facts) -> list[str]:
    changed = [
        name
        for name in new
        if name != "volatilities" and _comparable(name, old.get(name)) != _comparable(name, new.get(name))
    ]
    return [*changed, "volatilities"] if changed_volatilities(old, new) else changed


def changed_volatilities(old: Facts, new: Facts) -> list[str]:
    """The series whose published volatility has changed. A series that was listed later needs no update."""
    told, now = old["volatilities"], new["volatilities"]
    return [key for key in told.keys() & now.keys() if told[key][0] != now[key][0]]


def _comparable(name: str, value: Any) -> Any:
    if name == "rate":
        return value and Decimal(value)
    if name == "dividends":
        return value[0], read_dividends(value[1])
    return Counter(map(_as_announced, read_terms(value))) if name == "terms" else value


def _as_announced(part: Part) -> Part:
    """The part without its closing prices. A first notice only names those, so learning them needs no update."""
    ignored: dict[str, Any] = {name: Decimal(1) for name, figure in figures_of(type(part)).items() if figure.symbol}
    ignored |= {field.name: field.default for field in fields(part) if field.name in _FACTS_OF_THEIR_OWN}
    return replace(part, **ignored)
