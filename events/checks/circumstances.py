"""An event held against today, the company's other events and the market's series."""

from datetime import datetime, timedelta

from django.utils import timezone

from contracts.models import AuditEntry, ClosingPrice
from contracts.queries.calendars import market_calendar
from contracts.reference.notation import grouped, long_date, plain

from ..calculation.price_checks.findings import Finding, Outcome, Topic
from ..calculation.terms import KINDS, CashPayout, Part, Role, SpecialDividend
from ..inputs.gathering import affected_terms
from ..models import Event, MarketEvent

A_FEW_WEEKS, STALE_AFTER = timedelta(weeks=5), timedelta(weeks=2)
# The audit action with which the demo marks an evening that it has set up in the middle of a trading day.
STAGED = "staged"


def check_ex_date(market_event: MarketEvent, now: datetime) -> Finding:
    """For a notice that announces the event."""
    day = long_date(market_event.ex_date)
    if now >= market_event.opens_at:
        message = f"The ex date, {day}, has begun or passed, so members get no warning. Is the date right?"
        return Finding(Topic.EX_DATE, Outcome.FAILED, message)
    return Finding(Topic.EX_DATE, Outcome.AGREED, f"The ex date, {day}, is still to come.")


def check_market_open(market_event: MarketEvent, now: datetime) -> Finding:
    """For a final notice."""
    opens = timezone.localtime(market_event.opens_at)
    when = f"{opens:%H:%M} on {long_date(opens.date())}"
    if now < opens:
        return Finding(Topic.MARKET_OPEN, Outcome.AGREED, f"{market_event.market} does not open until {when}.")
    if AuditEntry.objects.filter(subject=market_event.outcome_subject, action=STAGED).exists():
        return Finding(Topic.MARKET_OPEN, Outcome.UNCHECKED, "The demo plays this evening whatever the time is.")
    message = f"{market_event.market} opened at {when}, so the series may have traded on their old terms since."
    return Finding(Topic.MARKET_OPEN, Outcome.FAILED, message)


def _kinds(parts: tuple[Part, ...]) -> set[str]:
    """One source calls a payment a special dividend, and another a capital return."""
    adjusting = (part for part in parts if part.role is not Role.ORDINARY)
    return {SpecialDividend.kind if isinstance(part, CashPayout) else part.kind for part in adjusting}


def check_other_events(market_event: MarketEvent) -> Finding:
    event, ex_date = market_event.event, market_event.ex_date
    others = Event.objects.filter(company=event.company_id, withdrawal="").exclude(pk=event.pk)
    for other in others.filter(ex_date__range=(ex_date - A_FEW_WEEKS, ex_date + A_FEW_WEEKS)).order_by("ex_date"):
        if other.ex_date and (shared := _kinds(other.own_parts) & _kinds(event.own_parts)):
            message = (
                f"{event.company} has another {KINDS[min(shared)].label.lower()} on {long_date(other.ex_date)}, "
                f"and this one goes ex on {long_date(ex_date)}. Was one event entered twice?"
            )
            return Finding(Topic.OTHER_EVENTS, Outcome.FAILED, message)
    message = f"{event.company} has no event of the same kind within five weeks."
    return Finding(Topic.OTHER_EVENTS, Outcome.AGREED, message)


def check_live_series(market_event: MarketEvent) -> Finding:
    if count := affected_terms(market_event).count():
        return Finding(
            Topic.LIVE_SERIES, Outcome.AGREED, f"The event reaches {grouped(count)} series on {market_event.market}."
        )
    message = f"{market_event.market} has no series that will still be trading on the ex date. Are they listed yet?"
    return Finding(Topic.LIVE_SERIES, Outcome.FAILED, message)


def check_latest_close(market_event: MarketEvent, close: ClosingPrice, now: datetime) -> Finding:
    """For the close behind an indicative ratio."""
    today = min(market_calendar(market_event.market).local_day(now), market_event.cum_day)
    rests = f"The indicative ratio rests on the close of {long_date(close.day)}, {plain(close.price, 2)}"
    if today - close.day > STALE_AFTER:
        return Finding(
            Topic.LATEST_CLOSE, Outcome.FAILED, f"{rests}, which is more than two weeks old. Enter a newer one."
        )
    return Finding(Topic.LATEST_CLOSE, Outcome.AGREED, f"{rests}, which is recent.")
