"""Giving an event the document that it was entered from."""

import hashlib
from typing import NamedTuple

from contracts.errors import InvalidRecord

from ..models import Attachment, Event
from ..models.attachments import MAX_ATTACHMENT_BYTES


class AttachedFile(NamedTuple):
    name: str
    content: bytes


def name_attachment(event: Event, file: AttachedFile) -> None:
    """Make the event, which is not saved yet, refer to the file."""
    if not file.content:
        raise InvalidRecord({"attachment": ["The file is empty."]})
    if len(file.content) > MAX_ATTACHMENT_BYTES:
        limit = MAX_ATTACHMENT_BYTES // 1024**2
        raise InvalidRecord({"attachment": [f"The file is larger than {limit} MB. Give a link to it instead."]})
    event.attachment_name = "".join(filter(str.isprintable, file.name))[-200:] or "attachment"
    event.attachment_sha256 = hashlib.sha256(file.content).hexdigest()


def keep_attachment(event: Event, file: AttachedFile) -> None:
    Attachment.objects.update_or_create(
        event=event,
        sha256=event.attachment_sha256,
        defaults={"name": event.attachment_name},
        create_defaults={"name": event.attachment_name, "content": file.content},
    )
