"""Entering an event and keeping its markets and their dates in step with it."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone

from contracts.errors import InvalidRecord, Refusal
from contracts.models import Company, Listing, User
from contracts.queries.calendars import market_calendar
from contracts.reference.notation import long_date
from contracts.services import audit
from contracts.services.access import announce_change, lock_companies, require
from contracts.services.records import save_record, store, validate

from ..calculation.terms_format import write_terms
from ..checks.validation import listings_with_contracts, problem_with_ex_date, problem_with_terms, problems_with
from ..inputs.key_dates import Schedule, schedule_for, stored_schedule
from ..models import Event, MarketEvent, Terms
from ..models.related_companies import delivered_companies, with_names
from .attachments import AttachedFile, keep_attachment, name_attachment
from .deliverables import join_family


class AlreadyApplied(Refusal):
    """The series have been adjusted for this event."""


class Closed(Refusal):
    """The event has been withdrawn."""


def _name_other_shares(record: Terms, company: Company) -> None:
    if any(getattr(part, "isin", None) for part in record.own_parts):
        record.terms = write_terms(with_names(record.own_parts))
        join_family([company, *delivered_companies(record.own_parts)])


@transaction.atomic
def save_event(*, event: Event, attachment: AttachedFile | None = None, actor: User, now: datetime) -> Event:
    """Enter or change an event, and bring it to every market that lists contracts on the company."""
    require(actor, "events.change_event" if event.pk else "events.add_event", "enter events")
    lock_companies([event.company_id])
    stored = Event.objects.filter(pk=event.pk).first()
    if stored and stored.withdrawal and (event.withdrawal or stored.markets.filter(state=MarketEvent.State.CANCELLED)):
        if stored.new_ex_date:
            raise Closed(f"{stored} has been moved to {long_date(stored.new_ex_date)}, and can no longer be changed.")
        raise Closed(f"{stored} has been withdrawn. If it goes ahead after all, enter it as a new event.")
    if stored and stored.company_id != event.company_id:
        raise InvalidRecord({"company": ["An event cannot move to another company."]})
    if not event.terms:
        raise InvalidRecord({"terms": ["An event needs at least one part."]})
    if attachment:
        name_attachment(event, attachment)
    event.date_open = _has_open_date(event, stored)
    validate(event)
    if problems := problems_with(event, stored, timezone.localdate(now)):
        raise InvalidRecord(problems)
    _name_other_shares(event, event.company)
    store(event, stored, actor=actor, now=now)
    if attachment:
        keep_attachment(event, attachment)
    if stored and event.ex_date and stored.ex_date != event.ex_date:
        for market_event in event.markets.all():
            _reschedule(market_event, actor, now)
    reach_markets(event, now)
    return event


def _has_open_date(event: Event, stored: Event | None) -> bool:
    """To take away a date postpones the event only if members have been told that date."""
    if event.ex_date or stored is None:
        return event.ex_date is None
    if stored.ex_date is None:
        return stored.date_open
    return not stored.markets.exclude(announced_ex_date=None).exists()


@transaction.atomic
def record_condition_met(*, event: Event, actor: User, now: datetime) -> None:
    lock_companies([event.company_id])
    event = Event.objects.get(pk=event.pk)
    event.condition_met = True
    if event.ex_date is None and event.is_offer:
        raise InvalidRecord({"ex_date": ["An offer is declared unconditional together with its ex date."]})
    save_record(record=event, actor=actor, now=now)


def reach_markets(event: Event, now: datetime) -> None:
    """Add the markets that list contracts on the company and do not have the event yet."""
    if event.withdrawal or not (event.ex_date or event.goes_ahead_undated):
        return
    for market_event in event.markets.filter(state=MarketEvent.State.OPEN) if event.ex_date is None else ():
        schedule = _schedule(event, market_event.listing(), now)._asdict()
        MarketEvent.objects.filter(pk=market_event.pk).exclude(**schedule).update(**schedule)
    for listing in listings_with_contracts(event.company).exclude(market__market_events__event=event):
        schedule = _schedule(event, listing, now)._asdict()
        market_event = MarketEvent.objects.create(event=event, market=listing.market, **schedule)
        audit.record(
            actor=None,
            now=now,
            action="reached",
            subject=market_event.subject,
            summary=f"Found contracts on {listing.market}"
            + (f"; the cum day is {long_date(market_event.cum_day)}" if event.ex_date else ""),
            company_id=event.company_id,
            after=schedule,
        )


def _schedule(event: Event, listing: Listing, now: datetime) -> Schedule:
    calendar = market_calendar(listing.market)
    return schedule_for(listing, event.ex_date or calendar.after(max(calendar.local_day(now), event.announced_on)))


@transaction.atomic
def save_market_event(*, market_event: MarketEvent, actor: User, now: datetime) -> MarketEvent:
    """Change one market's wording, method, or own terms or exchange rate."""
    lock_companies([market_event.company_key])
    stored = fresh(market_event)
    if stored.state == MarketEvent.State.CANCELLED:
        raise Closed(f"{market_event} has been cancelled.")
    validate(market_event)
    if problem := problem_with_terms(market_event.own_parts, market_event.listing(), stored.ex_date):
        raise InvalidRecord({"terms": [problem]})
    _name_other_shares(market_event, stored.event.company)
    save_record(record=market_event, actor=actor, now=now)
    if stored.state == MarketEvent.State.NOT_ADJUSTED and not market_event.ruled_ordinary:
        if problem := problem_with_ex_date([market_event.listing()], market_event.ex_date):
            raise InvalidRecord({"ruled_ordinary": [problem]})
        MarketEvent.objects.filter(pk=market_event.pk).update(state=MarketEvent.State.OPEN)
    return market_event


@transaction.atomic
def confirm_dates(*, market_event: MarketEvent, actor: User, now: datetime) -> None:
    """Take over the cum day that the calendars now give for the same ex date."""
    require(actor, "events.change_event", "change events")
    _lock_open(market_event)
    _reschedule(fresh(market_event), actor, now)


def fresh(market_event: MarketEvent) -> MarketEvent:
    """The market event as it is stored now. Read it again after taking the company's lock."""
    return MarketEvent.objects.select_related("event__company", "market").get(pk=market_event.pk)


def _lock_open(market_event: MarketEvent) -> None:
    lock_companies([market_event.company_key])
    if fresh(market_event).state != MarketEvent.State.OPEN:
        raise AlreadyApplied(f"{market_event} has been applied, so it can no longer be changed.")


def _reschedule(market_event: MarketEvent, actor: User, now: datetime) -> None:
    before, after = (
        stored_schedule(market_event),
        schedule_for(market_event.listing(), market_event.event.ex_date or market_event.ex_date),
    )
    if before == after:
        return
    MarketEvent.objects.filter(pk=market_event.pk).update(**after._asdict())
    audit.record(
        actor=actor,
        now=now,
        action="rescheduled",
        subject=market_event.subject,
        summary=f"Moved the cum day on {market_event.market} to {long_date(after.cum_day)}",
        company_id=market_event.company_key,
        before=before._asdict(),
        after=after._asdict(),
    )
    announce_change([market_event.company_key])
