"""The documents that events were entered from."""

import hashlib
from collections.abc import Iterator

from django.db.models import F

from events.models import Attachment, Event


def altered_attachments() -> Iterator[str]:
    for attachment in Attachment.objects.select_related("event__company").order_by("pk").iterator(chunk_size=5):
        if hashlib.sha256(attachment.content).hexdigest() != attachment.sha256:
            yield f"{attachment.event}: the attachment {attachment} does not match its SHA-256."
    present = Attachment.objects.filter(sha256=F("event__attachment_sha256")).values("event")
    for event in Event.objects.exclude(attachment_sha256="").exclude(pk__in=present).order_by("pk"):
        yield f"{event}: the attachment {event.attachment_name} is missing."
