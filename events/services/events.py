"""Entering an event and keeping its markets and their dates in step with it."""

from datetime import date, datetime

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from contracts import audit
from contracts.calendars import NoCalendar, exchange_calendar, long_date
from contracts.errors import InvalidRecord, Refusal
from contracts.models import Company, Contract, Listing, User
from contracts.services.access import announce_change, lock_companies, require
from contracts.services.records import save_record, store, validate

from ..models import Event, MarketEvent, Succession
from ..schedule import schedule_for, stored_schedule


class AlreadyApplied(Refusal):
    """The series have been adjusted for this event."""


def listings_with_contracts(company: Company) -> QuerySet[Listing]:
    contracts = Contract.objects.filter(company=company, market=OuterRef("market"))
    return company.listings.filter(Exists(contracts)).select_related("market")


def problems_with(event: Event) -> dict[str, list[str]]:
    """By field, why the event cannot be entered as it is."""
    listings = list(listings_with_contracts(event.company))
    if not listings:
        return {"company": [f"No market lists contracts on {event.company}. Add them to the company first."]}
    if event.announced_on > event.ex_date:
        return {"announced_on": ["The announcement cannot come after the ex date."]}
    try:
        problem = _problem_with_ex_date(listings, event.ex_date)
    except NoCalendar as refusal:
        problem = str(refusal)
    return {"ex_date": [problem]} if problem else {}


def _problem_with_ex_date(listings: list[Listing], ex_date: date) -> str | None:
    sources = [exchange_calendar(listing.exchange) for listing in listings]
    if not any(source.is_open(ex_date) for source in sources):
        closed, following = f"{ex_date:%A} {long_date(ex_date)}", long_date(sources[0].after(ex_date))
        return f"{sources[0].name} is closed on {closed}. Its next trading day is {following}."
    for listing in listings:
        if listing.last_ex_date and ex_date < listing.last_ex_date:
            adjusted = f"{listing} is already adjusted for {long_date(listing.last_ex_date)}"
            return f"{adjusted}, and events apply in the order of their ex dates."
        if not listing.market.rulebook_on(ex_date):
            return f"{listing.market} has no rulebook for this day. An administrator adds one to the market."
    return None


@transaction.atomic
def save_event(*, event: Event, actor: User, now: datetime) -> Event:
    """Enter or change an event, and bring it to every market that lists contracts on the company."""
    require(actor, "events.change_event" if event.pk else "events.add_event", "enter events")
    lock_companies([event.company_id])
    stored = Event.objects.filter(pk=event.pk).first()
    if stored and stored.markets.filter(state=MarketEvent.State.APPLIED).exists():
        raise AlreadyApplied(f"{stored} has been applied, so its terms can no longer be changed.")
    if stored and stored.company_id != event.company_id:
        raise InvalidRecord({"company": ["An event cannot move to another company."]})
    if not event.terms:
        raise InvalidRecord({"terms": ["An event needs at least one part."]})
    validate(event)
    if problems := problems_with(event):
        raise InvalidRecord(problems)
    store(event, stored, actor=actor, now=now)
    if stored and stored.ex_date != event.ex_date:
        for market_event in event.markets.all():
            _reschedule(market_event, actor, now)
    reach_markets(event, now)
    return event


@transaction.atomic
def record_condition_met(*, event: Event, actor: User, now: datetime) -> None:
    lock_companies([event.company_id])
    event = Event.objects.get(pk=event.pk)
    event.condition_met = True
    save_record(record=event, actor=actor, now=now)


def reach_markets(event: Event, now: datetime) -> None:
    """Add the markets that list contracts on the company and do not have the event yet."""
    for listing in listings_with_contracts(event.company).exclude(market__market_events__event=event):
        schedule = schedule_for(listing, event.ex_date)._asdict()
        market_event = MarketEvent.objects.create(event=event, market=listing.market, **schedule)
        audit.record(
            actor=None,
            now=now,
            action="reached",
            subject=market_event.subject,
            summary=f"Found contracts on {listing.market}; the cum day is {long_date(market_event.cum_day)}",
            company_id=event.company_id,
            after=schedule,
        )


@transaction.atomic
def save_market_event(*, market_event: MarketEvent, actor: User, now: datetime) -> MarketEvent:
    """Change one market's wording, or its own terms or exchange rate."""
    _lock_open(market_event)
    return save_record(record=market_event, actor=actor, now=now)


@transaction.atomic
def confirm_dates(*, market_event: MarketEvent, actor: User, now: datetime) -> None:
    """Take over the cum day that the calendars now give for the same ex date."""
    require(actor, "events.change_event", "change events")
    _lock_open(market_event)
    _reschedule(fresh(market_event), actor, now)


@transaction.atomic
def name_successor(
    *, contract: Contract, market_event: MarketEvent, code: str, first_day: date | None, actor: User, now: datetime
) -> Succession:
    """Give the code, and the first trading day if it is known, of the contract that follows `contract`."""
    lock_companies([market_event.company_key])
    succession = market_event.successions.filter(contract=contract).first()
    succession = succession or Succession(market_event=market_event, contract=contract)
    succession.code, succession.first_day = code, first_day
    if problems := problems_with_successor(succession):
        raise InvalidRecord(problems)
    return save_record(record=succession, actor=actor, now=now)


def problems_with_successor(succession: Succession) -> dict[str, list[str]]:
    market, code = succession.market_event.market, succession.code
    reserved = Succession.objects.filter(market_event__market=market, code=code).exclude(pk=succession.pk)
    if market.contracts.filter(code=code).exists() or reserved.exists():
        return {"code": [f"{code} is already taken on {market}."]}
    if succession.first_day and succession.first_day < succession.market_event.ex_date:
        return {"first_day": ["A successor cannot start before the ex date."]}
    return {}


def fresh(market_event: MarketEvent) -> MarketEvent:
    """The market event as it is stored now. Read it again after taking the company's lock."""
    return MarketEvent.objects.select_related("event__company", "market").get(pk=market_event.pk)


def _lock_open(market_event: MarketEvent) -> None:
    lock_companies([market_event.company_key])
    if fresh(market_event).state != MarketEvent.State.OPEN:
        raise AlreadyApplied(f"{market_event} has been applied, so it can no longer be changed.")


def _reschedule(market_event: MarketEvent, actor: User, now: datetime) -> None:
    before, after = stored_schedule(market_event), schedule_for(market_event.listing(), market_event.ex_date)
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
