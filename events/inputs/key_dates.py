"""The days and times that follow from an ex date."""

from datetime import date, datetime
from typing import NamedTuple

from contracts.models import Holiday, Listing
from contracts.queries.calendars import Calendar, exchange_calendar, listing_calendar, market_calendar

from ..models import MarketEvent


class Schedule(NamedTuple):
    ex_date: date
    # The share's exchange and the market can have different holidays, so their last days can differ.
    cum_day: date
    settlement_day: date
    due_at: datetime
    opens_at: datetime


def schedule_for(listing: Listing, ex_date: date) -> Schedule:
    source, market = exchange_calendar(listing.exchange), listing_calendar(listing)
    cum_day, settlement_day = source.before(ex_date), market.before(ex_date)
    due_at = max(source.closes(cum_day), market.closes(settlement_day))
    return Schedule(ex_date, cum_day, settlement_day, due_at, market.opens(market.after(settlement_day)))


def stored_schedule(market_event: MarketEvent) -> Schedule:
    return Schedule(*(getattr(market_event, name) for name in Schedule._fields))


def equalisation_day(market_event: MarketEvent) -> date:
    calendar, day = market_calendar(market_event.market), first_trading_day(market_event)
    for _ in range(market_event.market.equalisation_lag):
        day = calendar.after(day)
    return day


def first_trading_day(market_event: MarketEvent) -> date:
    """The contracts' first day on the new terms. It is the ex date, unless they do not trade then."""
    return listing_calendar(market_event.listing()).after(market_event.settlement_day)


def margin_day(market_event: MarketEvent) -> date:
    """When the variation margin of the first day on the new terms is paid."""
    return market_calendar(market_event.market).after(first_trading_day(market_event))


def calendar_changes(market_event: MarketEvent) -> list[Holiday]:
    """The days that the desk has closed or reopened, from the cum day to the event's last payment."""
    exchanges = (market_event.listing().exchange, market_event.market.calendar)
    first = min(market_event.cum_day, market_event.settlement_day)
    changes = list(Holiday.objects.filter(exchange__in=exchanges, day__gte=first).order_by("day", "exchange"))
    last = max(equalisation_day(market_event), margin_day(market_event)) if changes else first
    return [change for change in changes if change.day <= last]


def not_yet_begun(day: date, calendar: Calendar, now: datetime) -> date:
    """Nothing is dated a day that has begun in the market's time zone. It takes the next trading day instead."""
    today = calendar.local_day(now)
    return day if day > today else calendar.after(today)
