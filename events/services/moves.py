"""Moving an event whose series have been adjusted: a copy of it takes its place on the new ex date."""

from copy import copy
from datetime import date, datetime
from typing import TypeVar

from django.db.models import Model

from contracts.models import User
from contracts.queries.calendars import NoCalendar
from contracts.reference.notation import long_date
from contracts.services import audit
from contracts.services.records import store

from ..checks.validation import problem_with_ex_date
from ..models import Event, MarketEvent
from .events import reach_markets

M = TypeVar("M", bound=Model)


def problem_with_move(event: Event, ex_date: date) -> str | None:
    """Why the event could not go ex on that day, once its own adjustments are undone."""
    if ex_date == event.ex_date:
        return "This is the ex date that the event has now."
    if ex_date < event.announced_on:
        return f"The ex date cannot come before the announcement of {long_date(event.announced_on)}."
    if Event.objects.filter(company=event.company_id, ex_date=ex_date, withdrawal="").exists():
        return f"{event.company} has another event on this day. Withdraw this event, and add its terms to that one."
    listings = []
    for market_event in event.markets.all():
        listing = market_event.listing()
        applied = market_event.siblings().filter(state=MarketEvent.State.APPLIED)
        listing.last_ex_date = max((other.ex_date for other in applied), default=None)
        listings.append(listing)
    try:
        return problem_with_ex_date(listings, ex_date)
    except NoCalendar as refusal:
        return str(refusal)


def enter_moved_event(*, old: Event, actor: User | None, now: datetime) -> Event:
    """Enter the copy, with each market's choices. Call this under the company's lock, once `old` is cancelled."""
    assert old.new_ex_date is not None
    # The day may have been taken or closed since the move was asked for. That must not hold up the cancellation.
    problem = problem_with_move(old, old.new_ex_date)
    event = _copy(old, withdrawal="", withdrawal_wordings={}, new_ex_date=None, moved_from=old)
    event.ex_date, event.date_open = (None, True) if problem else (old.new_ex_date, False)
    store(event, None, actor=actor, now=now)
    if problem:
        summary = f"Left the ex date open, as {long_date(old.new_ex_date)} is no longer possible. {problem}"
        audit.record(
            actor=None, now=now, action="rescheduled", subject=event.subject, summary=summary, company_id=old.company_id
        )
    for attachment in old.attachments.filter(sha256=old.attachment_sha256):
        _copy(attachment, event=event).save()
    reach_markets(event, now)
    for market_event in event.markets.all():
        if before := old.markets.filter(market=market_event.market_id).first():
            _keep_choices(before, market_event, actor, now)
    return event


def _keep_choices(old: MarketEvent, new: MarketEvent, actor: User | None, now: datetime) -> None:
    """How series at zero are settled is left out, because that rests on the prices of the cum day."""
    stored = copy(new)
    for field in MarketEvent._meta.concrete_fields:
        if field.editable and not (field.primary_key or field.is_relation):
            setattr(new, field.name, getattr(old, field.name))
    store(new, stored, actor=actor, now=now)
    for succession in old.successions.all():
        kept = _copy(succession, market_event=new)
        if kept.first_day and kept.first_day < new.ex_date:
            kept.first_day = None
        store(kept, None, actor=actor, now=now)
    for override in old.volatility_overrides.all():
        store(_copy(override, market_event=new), None, actor=actor, now=now)


def _copy(record: M, **changes: object) -> M:
    fields = (field for field in record._meta.concrete_fields if not field.primary_key)
    return type(record)(**{field.name: getattr(record, field.name) for field in fields} | changes)
