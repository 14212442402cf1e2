"""The panel of checks: what agreed, what did not, and what could not be checked."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from django.urls import reverse

from contracts.db.remembered import remembering
from events.calculation.price_checks.findings import Finding, Outcome, Topic
from events.calculation.warnings import WarningCode
from events.checks.all_checks import check_adjustment, check_announcement
from events.inputs.gathering import NoRulebook, gather
from events.models import MarketEvent
from events.results.indicative import close_for_indication

from ..models.content import Check, LinkedWarning
from .codes import ReviewCode

SERIES_KEPT = 500


class _Kind(NamedTuple):
    label: str
    code: WarningCode | ReviewCode


_KINDS = {
    Topic.CUM_PRICE: _Kind("Cum price", WarningCode.UNUSUAL_PRICES),
    Topic.PREVIOUS_CLOSE: _Kind("Previous close", ReviewCode.PRICE_MOVE),
    Topic.SETTLEMENT_PRICES: _Kind("Settlement prices", WarningCode.UNUSUAL_PRICES),
    Topic.STRIKES_AND_LOTS: _Kind("Strikes and lots", WarningCode.UNUSUAL_PRICES),
    Topic.OPEN_INTEREST: _Kind("Open interest", ReviewCode.UNUSUAL_OPEN_INTEREST),
    Topic.DIVIDENDS: _Kind("Dividends", ReviewCode.DIVIDEND_MISMATCH),
    Topic.EXCHANGE_RATE: _Kind("Exchange rate", ReviewCode.UNUSUAL_EXCHANGE_RATE),
    Topic.AGE_OF_RATE: _Kind("Date of the rate", ReviewCode.STALE_EXCHANGE_RATE),
    Topic.EX_DATE: _Kind("Ex date", ReviewCode.EX_DATE_PASSED),
    Topic.MARKET_OPEN: _Kind("Time", ReviewCode.AFTER_THE_OPEN),
    Topic.OTHER_EVENTS: _Kind("Other events", ReviewCode.SIMILAR_EVENT),
    Topic.LIVE_SERIES: _Kind("Series", ReviewCode.NO_LIVE_SERIES),
    Topic.LATEST_CLOSE: _Kind("Latest close", ReviewCode.STALE_PRICE),
    Topic.LANGUAGE: _Kind("Language", ReviewCode.UNTRANSLATED),
    Topic.SOURCES: _Kind("Sources", ReviewCode.SOURCE_DISAGREES),
    Topic.ASSUMPTIONS: _Kind("Assumed rule", ReviewCode.ASSUMED_RULE),
}


def _link(finding: Finding, market_event: MarketEvent) -> str:
    """The page on which the input is mended."""
    topic, own_page = finding.topic, reverse("admin:events_marketevent_change", args=[market_event.pk])
    if topic in (Topic.CUM_PRICE, Topic.PREVIOUS_CLOSE, Topic.SETTLEMENT_PRICES, Topic.OPEN_INTEREST):
        return reverse("admin:events_marketevent_prices", args=[market_event.pk])
    if topic is Topic.STRIKES_AND_LOTS:
        return f"{reverse('admin:contracts_series_changelist')}?q={market_event.event.company.isin}&life=alive"
    if topic is Topic.SOURCES:
        return f"{reverse('admin:events_event_change', args=[market_event.event_id])}#sources"
    if topic is Topic.LIVE_SERIES:
        return reverse("admin:contracts_series_add")
    if topic is Topic.LATEST_CLOSE:
        return f"{reverse('admin:contracts_closingprice_add')}?listing={market_event.listing().pk}"
    is_its_own = {
        Topic.LANGUAGE: True,
        Topic.DIVIDENDS: bool(market_event.terms),
        Topic.EXCHANGE_RATE: bool(market_event.fx_rate),
        Topic.AGE_OF_RATE: bool(market_event.fx_rate),
    }
    return own_page if is_its_own.get(topic) else reverse("admin:events_event_edit", args=[market_event.event_id])


def as_checks(findings: Iterable[Finding], market_event: MarketEvent) -> list[Check]:
    return [
        {
            "code": str(_KINDS[finding.topic].code),
            "label": _KINDS[finding.topic].label,
            "outcome": str(finding.outcome),
            "message": finding.message,
            "series": [outlier.series.id for outlier in finding.outliers[:SERIES_KEPT]],
            "link": _link(finding, market_event),
        }
        for finding in findings
    ]


def failed(checks: Iterable[Check]) -> list[Check]:
    return [check for check in checks if check["outcome"] == Outcome.FAILED]


def as_warnings(checks: Iterable[Check]) -> list[LinkedWarning]:
    return [{"code": check["code"], "message": check["message"], "link": check["link"]} for check in failed(checks)]


@remembering()
def checks_now(market_event: MarketEvent, now: datetime) -> list[Check]:
    """What the next review would show, for the analyst who is entering the inputs."""
    if market_event.is_called_off or market_event.state not in (MarketEvent.State.OPEN, MarketEvent.State.APPLIED):
        return []
    try:
        inputs = gather(market_event)
    except NoRulebook:
        return []
    has_prices = any(
        row.settlement_price is not None for contract in inputs.request.contracts for row in contract.series
    )
    if not market_event.is_postponed and (now >= market_event.due_at or has_prices or inputs.request.cum_price):
        return as_checks(check_adjustment(inputs, now), market_event)
    close = close_for_indication(market_event, inputs.request)
    return as_checks(check_announcement(market_event, inputs.listing, inputs.request, close, now), market_event)


class Panel(NamedTuple):
    failed: list[Check]
    agreed: list[Check]
    unchecked: list[Check]


def panel_of(checks: Sequence[Check]) -> Panel | None:
    outcomes = (Outcome.FAILED, Outcome.AGREED, Outcome.UNCHECKED)
    groups = ([check for check in checks if check["outcome"] == outcome] for outcome in outcomes)
    return Panel(*groups) if checks else None
