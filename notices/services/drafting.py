"""From an entered event to a submitted notice."""

import hashlib
import json
from datetime import datetime
from typing import NamedTuple

from django.db import transaction

from contracts.db.remembered import remembering
from contracts.errors import InvalidRecord, Refusal
from contracts.models import User
from contracts.reference.number_patterns import NUMBER
from contracts.services import audit
from contracts.services.access import lock_companies, require
from contracts.services.records import delete_record
from events.calculation.terms import Method
from events.models import Event, InboxItem, MarketEvent
from events.services.attachments import AttachedFile
from events.services.events import save_event, save_market_event
from events.services.inbox import decide

from ..models import EventRequest, Notice, Revision
from .plan import follow_plan
from .proposal import propose
from .transitions import WrongState, expect, locked, mark_submitted, name_of, refuse_follower, revise

# Stored fingerprints were made without these fields, and a repeated request must still match its own.
_HASHED_IF_SET = (
    "date_open",
    "source",
    "source_url",
    "attachment_name",
    "attachment_sha256",
    "new_ex_date",
    "moved_from",
)


class InvalidNumber(Refusal):
    """A number that a notice cannot keep."""


@transaction.atomic
@remembering()
def enter_event(*, event: Event, attachment: AttachedFile | None = None, actor: User, now: datetime) -> Event:
    """Enter or change an event, and draft the notice that each market then needs."""
    save_event(event=event, attachment=attachment, actor=actor, now=now)
    for market_event in event.markets.all():
        follow_plan(market_event, now)
    return event


class SavedEvent(NamedTuple):
    submitted: list[Notice]
    has_volatilities: bool


@transaction.atomic
def enter_and_submit(
    *, event: Event, submit: bool, attachment: AttachedFile | None = None, actor: User, now: datetime
) -> SavedEvent:
    """Enter or change an event and, if asked, submit its notices."""
    enter_event(event=event, attachment=attachment, actor=actor, now=now)
    return submit_if_ready(event=event, submit=submit, actor=actor, now=now)


def submit_if_ready(*, event: Event, submit: bool, actor: User, now: datetime) -> SavedEvent:
    """A fair value's notices wait: its volatilities are derived in the background, and need a look first."""
    has_volatilities = any(market_event.method is Method.FAIR_VALUE for market_event in event.markets.all())
    submitted = submit_drafts(event=event, actor=actor, now=now) if submit and not has_volatilities else []
    return SavedEvent(submitted, has_volatilities)


@transaction.atomic
def enter_event_once(*, event: Event, key: str, actor: User, now: datetime) -> tuple[Event, bool]:
    """Enter a new event, unless the actor has sent it before. Gives the event, and whether it is new."""
    require(actor, "events.add_event", "enter events")
    lock_companies([event.company_id])
    User.objects.select_for_update(no_key=True).get(pk=actor.pk)  # one key may come for two companies at once
    given = {name: value for name, value in audit.snapshot(event).items() if value or name not in _HASHED_IF_SET}
    fingerprint = hashlib.sha256(json.dumps(given, sort_keys=True, default=str).encode()).hexdigest()
    where = {"user": actor, "key": hashlib.sha256(key.encode()).hexdigest() if key else fingerprint}
    if earlier := EventRequest.objects.filter(**where).first():
        if earlier.fingerprint != fingerprint:
            raise InvalidRecord({"Idempotency-Key": ["This key was used for another event."]})
        return earlier.event, False
    EventRequest.objects.create(**where, fingerprint=fingerprint, event=enter_event(event=event, actor=actor, now=now))
    return event, True


@transaction.atomic
def change_for_market(*, market_event: MarketEvent, actor: User, now: datetime) -> None:
    """Change one market's wording, method, terms or rate, and draft the notice that this calls for."""
    save_market_event(market_event=market_event, actor=actor, now=now)
    follow_plan(market_event, now)


def can_discard(event: Event) -> bool:
    """Members have been promised an event that was moved, so it can only be withdrawn."""
    return not (event.moved_from_id or Revision.objects.filter(notice__market_event__event=event).exists())


@transaction.atomic
def discard_event(*, event: Event, actor: User, now: datetime) -> None:
    """Remove an event that was entered by mistake and never put before an approver."""
    lock_companies([event.company_id])
    if not can_discard(event):
        raise WrongState(f"A notice on {event} has been submitted, so the event stays on record.")
    for item in event.inbox_items.filter(state=InboxItem.State.ACCEPTED):
        summary = f"Brought back {item}, as its event is discarded"
        decide(item, "restored", summary, actor, now, state=InboxItem.State.OPEN)
    delete_record(record=event, actor=actor, now=now)


@transaction.atomic
@remembering()
def submit_notice(*, notice: Notice, kept_number: str | None = None, actor: User, now: datetime) -> Notice:
    """A `kept_number` is set first, as by `keep_number`. If the submission is refused, that is undone too."""
    require(actor, "notices.submit_notice", "submit notices")
    if kept_number is not None:
        keep_number(notice=notice, number=kept_number.strip(), actor=actor, now=now)
    follow_plan(locked(notice).market_event, now)
    notice = locked(notice)
    expect(notice, Notice.State.DRAFT)
    refuse_follower(notice)
    revise(notice, propose(notice, now), now)
    mark_submitted(notice, actor, now)
    return notice


@transaction.atomic
def submit_drafts(*, event: Event, actor: User, now: datetime) -> list[Notice]:
    """Submit what the event calls for on every market, short of the final notices, which the cum close submits."""
    drafts = Notice.objects.filter(market_event__event=event, state=Notice.State.DRAFT, lead=None)
    return [submit_notice(notice=draft, actor=actor, now=now) for draft in drafts.exclude(kind=Notice.Kind.FINAL)]


@transaction.atomic
def keep_number(*, notice: Notice, number: str, actor: User, now: datetime) -> None:
    """Let a notice that is taken over from elsewhere keep its number. An empty one undoes that."""
    require(actor, "notices.submit_notice", "change notices")
    notice = locked(notice)
    if number == notice.kept_number:
        return
    expect(notice, Notice.State.DRAFT)
    if number and not (NUMBER.fullmatch(number) and len(number) <= 40):
        raise InvalidNumber("A number has up to 40 letters, digits and the signs / . _ -")
    others = Notice.objects.exclude(pk=notice.pk)
    if number and (others.filter(number=number) | others.filter(kept_number=number)).exists():
        raise InvalidNumber(f"Another notice has the number {number}.")
    Notice.objects.filter(pk=notice.pk).update(kept_number=number)
    audit.record(
        actor=actor,
        now=now,
        action="changed",
        subject=notice.text_subject,
        summary=f"Set the number that {name_of(notice)} keeps: {number or 'none'}",
        company_id=notice.market_event.company_key,
        before={"kept_number": notice.kept_number},
        after={"kept_number": number},
    )
