"""Which checks an event gets when it is announced, and which when its figures are worked out."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from contracts.models import ClosingPrice, Listing
from contracts.queries.calendars import market_calendar
from contracts.reference.notation import trimmed

from ..calculation.price_checks.findings import Finding
from ..calculation.request import Request
from ..calculation.terms import Method
from ..inputs.gathering import Inputs
from ..models import MarketEvent
from .circumstances import check_ex_date, check_latest_close, check_live_series, check_market_open, check_other_events
from .evening_prices import check_evening
from .event_dividends import check_dividends
from .exchange_rate import check_exchange_rate
from .language import check_language
from .sources import check_sources
from .unnamed_currency import check_unnamed_currency
from .venue_rules import check_venue_rules


def check_announcement(
    market_event: MarketEvent, listing: Listing, request: Request, close: ClosingPrice | None, now: datetime
) -> Iterator[Finding]:
    """`close` is the price behind the indicative ratio, if there is one."""
    if not market_event.is_postponed:
        yield check_ex_date(market_event, now)
    yield check_live_series(market_event)
    if close:
        yield check_latest_close(market_event, close, now)
    yield from _check_terms(
        market_event, listing, replace(request, cum_price=trimmed(close.price, 2) if close else None), now
    )


def check_adjustment(inputs: Inputs, now: datetime) -> Iterator[Finding]:
    market_event = inputs.market_event
    if inputs.request.method is not Method.NONE:  # a new name rests on no price
        yield from check_evening(inputs)
    yield from _check_terms(market_event, inputs.listing, inputs.request, now)
    if market_event.applied_id is None:  # a correction is late by its nature
        yield check_market_open(market_event, now)


def _check_terms(market_event: MarketEvent, listing: Listing, request: Request, now: datetime) -> Iterator[Finding]:
    yield from check_sources(market_event)
    yield from check_dividends(market_event, listing, request)
    yield from check_unnamed_currency(market_event, listing)
    yield from check_exchange_rate(market_event, request, market_calendar(market_event.market).local_day(now))
    if not market_event.is_postponed:
        yield check_other_events(market_event)
    yield from check_venue_rules(market_event, listing, request)
    yield from check_language(market_event)
