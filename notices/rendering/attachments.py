"""Handing out an event's attachment."""

from io import BytesIO

from django.http import FileResponse
from django.shortcuts import get_object_or_404

from events.models import Event


def attachment_download(event: Event, sha256: str = "") -> FileResponse:
    """The present attachment, or the earlier one with that hash. It can hold anything, so no browser may show it."""
    attachment = get_object_or_404(event.attachments, sha256=sha256 or event.attachment_sha256)
    response = FileResponse(
        BytesIO(attachment.content),
        as_attachment=True,
        filename=attachment.name,
        content_type="application/octet-stream",
    )
    response["X-Content-Type-Options"] = "nosniff"
    return response
