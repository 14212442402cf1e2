"""Taking announcements into the inbox, and sorting them. Nothing here enters, changes or cancels an event."""

import hashlib
import json
import re
from datetime import datetime
from typing import Any

from django.db import transaction

from contracts.errors import InvalidRecord, Refusal
from contracts.models import Company, User
from contracts.services import audit
from contracts.services.access import announce_change, lock_companies, require

from ..announcements.reader import LARGEST_FILE, TOO_LARGE, read_announcement
from ..announcements.reading import Reading, UnreadableAnnouncement
from ..inputs.inbox import company_of, event_of
from ..models import Announcement, InboxItem
from ..models.related_companies import company_with
from .filing import file_item, is_listed

State = InboxItem.State
# PostgreSQL stores neither in text. One character stands in for each, so that every origin keeps its place.
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class AlreadyDecided(Refusal):
    """The inbox has moved on since the actor saw it."""


def receive_announcement(*, content: bytes, name: str, actor: User, now: datetime) -> tuple[Announcement, bool]:
    """Keep a document, readable or not. Gives the announcement, and whether these bytes are new.

    Only an empty file and one beyond the size limit are refused, with `InvalidRecord`.
    """
    require(actor, "events.add_announcement", "add announcements")
    if not content:
        raise InvalidRecord({"file": ["The file is empty."]})
    if len(content) > LARGEST_FILE:
        raise InvalidRecord({"file": [TOO_LARGE]})
    sha256 = hashlib.sha256(content).hexdigest()
    if known := Announcement.objects.filter(sha256=sha256).first():
        return known, False
    try:
        reading, problem = read_announcement(content), ""
    except UnreadableAnnouncement as refusal:
        reading, problem = Reading("", "", []), str(refusal)
    fields = {
        "name": "".join(filter(str.isprintable, name))[-200:] or "announcement",
        "content": content,
        "received_at": now,
        "received_by": actor,
        "format": reading.format[:60],
        "text": _storable(reading.text),
        "problem": _storable(problem),
    }
    with transaction.atomic():
        announcement, is_new = Announcement.objects.get_or_create(sha256=sha256, defaults=fields)
        if is_new:
            _file(announcement, reading, now)
    return announcement, is_new


def _file(announcement: Announcement, reading: Reading, now: datetime) -> None:
    readings = [_storable(event.as_json()) for event in reading.events] or [None]
    items = [InboxItem(announcement=announcement, reading=one) for one in readings]
    companies = filter(None, map(company_with, {item.stated.isin for item in items if item.stated.isin}))
    lock_companies(company.pk for company in companies)
    audit.record(
        actor=announcement.received_by,
        now=now,
        action="received",
        subject=announcement.subject,
        summary=f"Received the announcement {announcement}",
        after=digests_of(announcement, readings),
    )
    for item in items:
        file_item(item, now)


def digests_of(announcement: Announcement, readings: list[Any]) -> dict[str, str]:
    """What the audit trail keeps of a document and of what was read in it."""
    read = json.dumps([announcement.text, readings], sort_keys=True)
    return {
        "sha256": hashlib.sha256(announcement.content).hexdigest(),
        "reading": hashlib.sha256(read.encode()).hexdigest(),
    }


@transaction.atomic
def dismiss_item(*, item: InboxItem, reason: str, actor: User, now: datetime) -> None:
    """No event is held against it any more. If it replaced or cancelled another, that one stands again."""
    item = _locked(item, actor)
    reason = " ".join(_storable(reason).split())
    if not 0 < len(reason) <= 500:
        raise InvalidRecord({"reason": ["Give the reason, in at most 500 characters. The approver sees it."]})
    if item.is_replaced or item.state not in (State.OPEN, State.ACCEPTED):
        raise AlreadyDecided(f"{item} no longer counts, so there is nothing to dismiss.")
    decide(item, "dismissed", f"Dismissed {item}: {reason}", actor, now, state=State.DISMISSED, reason=reason)


@transaction.atomic
def restore_item(*, item: InboxItem, actor: User, now: datetime) -> None:
    """Let an item wait again that was dismissed, or was taken for no event."""
    item = _locked(item, actor)
    if item.state not in (State.DISMISSED, State.NO_EVENT):
        raise AlreadyDecided(f"{item} has not been dismissed. Nothing was done.")
    decide(item, "restored", f"Brought back {item}", actor, now, state=State.OPEN, reason="")


@transaction.atomic
def assign_item(*, item: InboxItem, company: Company, actor: User, now: datetime) -> None:
    """Say which company an item is about, if it gives no ISIN that the desk knows."""
    item = _locked(item, actor, company)
    if item.state != State.OPEN:
        raise AlreadyDecided(f"{item} no longer waits. Nothing was done.")
    if known := item.isin and company_with(item.isin):
        raise InvalidRecord({"company": [f"The announcement gives the ISIN of {known}."]})
    item.event = None
    event = event_of(item, list(company.events.all()))
    if item.company_id:
        announce_change([item.company_id])
    changes = {"company": company, "event": event, "arrived_unlisted": not is_listed(company)}
    decide(item, "assigned", f"Filed {item} under {company}", actor, now, **changes)


def _locked(item: InboxItem, actor: User, *others: Company) -> InboxItem:
    require(actor, "events.change_inboxitem", "work on the inbox")
    lock_companies(company.pk for company in (company_of(item), *others) if company)
    return InboxItem.objects.select_for_update(no_key=True).get(pk=item.pk)


def decide(item: InboxItem, action: str, summary: str, actor: User, now: datetime, **changes: Any) -> None:
    """Change an item under its company's lock, and put that on record."""
    before = audit.snapshot(item)
    for name, value in {**changes, "decided_by": actor, "decided_at": now}.items():
        setattr(item, name, value)
    item.save(update_fields=[*changes, "decided_by", "decided_at"])
    after = {name: value for name, value in audit.snapshot(item).items() if name in changes and value != before[name]}
    company = company_of(item)
    audit.record(
        actor=actor,
        now=now,
        action=action,
        subject=item.subject,
        summary=summary,
        company_id=company.pk if company else None,
        before={name: before[name] for name in after},
        after=after,
    )
    if company:
        announce_change([company.pk])


def _storable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _storable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_storable(item) for item in value]
    return _UNSTORABLE.sub("\ufffd", value) if isinstance(value, str) else value
