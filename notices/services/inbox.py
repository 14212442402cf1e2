"""From the inbox to an event. Whoever accepts is its author, as if they had typed it."""

from datetime import datetime

from django.db import transaction

from contracts.errors import InvalidRecord
from contracts.models import User
from contracts.services.access import lock_companies, require
from events.inputs.inbox import company_of
from events.inputs.inbox_cases import Case, case_of
from events.models import Event, InboxItem
from events.services.attachments import AttachedFile
from events.services.inbox import AlreadyDecided, decide

from .drafting import SavedEvent, enter_event, submit_if_ready

State = InboxItem.State


def open_case(item: InboxItem, version: str | None, actor: User, *, apart: bool = False) -> Case:
    """The item's case under its company's lock, unless it has changed since the actor saw that `version`."""
    require(actor, "events.change_inboxitem", "work on the inbox")
    lock_companies(company.pk for company in [company_of(item)] if company)
    item = InboxItem.objects.shown().get(pk=item.pk)
    if item.is_replaced:
        raise AlreadyDecided(f"A later version of {item} has arrived. Nothing is saved: look at that one first.")
    if item.state != State.OPEN:
        raise AlreadyDecided(f"{item} no longer waits. Nothing is saved.")
    case = case_of(item, apart=apart)
    if version is not None and version != case.version:
        raise AlreadyDecided("Something has changed on this share and day since you looked. Nothing is saved.")
    if case.company is None:
        raise InvalidRecord({"company": ["Say first which company the announcement is about."]})
    return case


@transaction.atomic
def accept_item(
    *,
    item: InboxItem,
    event: Event,
    submit: bool,
    version: str | None = None,
    apart: bool = False,
    attachment: AttachedFile | None = None,
    actor: User,
    now: datetime,
) -> SavedEvent:
    """Enter or change the event, and accept with the item all that waits on its share and day."""
    case = open_case(item, version, actor, apart=apart)
    if case.is_called_off:
        raise AlreadyDecided("This is a cancellation. Withdraw the event, or dismiss the cancellation.")
    if event.company != case.company or event.pk != (case.event.pk if case.event else None):
        raise AlreadyDecided("The announcement is about another event. Nothing is saved.")
    enter_event(event=event, attachment=attachment, actor=actor, now=now)
    for one in case.open:
        decide(one, "accepted", f"Accepted {one}", actor, now, state=State.ACCEPTED, event=event)
    # Only now, so that the notices' checks find the sources.
    return submit_if_ready(event=event, submit=submit, actor=actor, now=now)


@transaction.atomic
def close_cancellation(*, item: InboxItem, version: str | None = None, actor: User, now: datetime) -> None:
    """Accept the cancellation of something that the desk never entered."""
    case = open_case(item, version, actor)
    if not case.is_called_off:
        raise AlreadyDecided(f"{item} is no cancellation of a whole event. Nothing was done.")
    if case.event and not case.event.withdrawal:
        raise AlreadyDecided(f"A cancellation withdraws nothing by itself. Withdraw {case.event}, or dismiss this.")
    for one in case.cancellations:
        decide(one, "accepted", f"Accepted the cancellation {one}", actor, now, state=State.ACCEPTED)
