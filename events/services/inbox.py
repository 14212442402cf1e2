"""Taking announcements into the inbox. Nothing here enters, changes or cancels an event."""

import hashlib
import re
from datetime import datetime
from typing import Any

from django.db import transaction

from contracts.errors import InvalidRecord
from contracts.models import User
from contracts.services import audit
from contracts.services.access import require

from ..announcements.reader import LARGEST_FILE, read_announcement
from ..announcements.reading import Reading, UnreadableAnnouncement
from ..models import Announcement, InboxItem

# PostgreSQL stores neither in text. One character stands in for each, so that every origin keeps its place.
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def receive_announcement(*, content: bytes, name: str, actor: User, now: datetime) -> tuple[Announcement, bool]:
    """Keep a document, readable or not. Gives the announcement, and whether these bytes are new.

    Only an empty file and one beyond the size limit are refused, with `InvalidRecord`.
    """
    require(actor, "events.add_announcement", "add announcements")
    if not content:
        raise InvalidRecord({"file": ["The file is empty."]})
    if len(content) > LARGEST_FILE:
        raise InvalidRecord({"file": [f"An announcement may have up to {LARGEST_FILE // 1_000_000} MB."]})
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
            for stated in [_storable(event.as_json()) for event in reading.events] or [None]:
                InboxItem.objects.create(announcement=announcement, reading=stated)
            audit.record(
                actor=actor,
                now=now,
                action="received",
                subject=announcement.subject,
                summary=f"Received the announcement {announcement}",
                after={"sha256": sha256},
            )
    return announcement, is_new


def _storable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _storable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_storable(item) for item in value]
    return _UNSTORABLE.sub("\ufffd", value) if isinstance(value, str) else value
