"""Handing out an event's attachment, or an announcement as it came."""

from io import BytesIO

from django.http import FileResponse
from django.shortcuts import get_object_or_404

from events.models import Event


def attachment_download(event: Event, sha256: str = "") -> FileResponse:
    """The present attachment, or the earlier one with that hash."""
    attachment = get_object_or_404(event.attachments, sha256=sha256 or event.attachment_sha256)
    return download(bytes(attachment.content), attachment.name)


def download(content: bytes, name: str) -> FileResponse:
    """The file can hold anything, so no browser may show it."""
    response = FileResponse(
        BytesIO(content), as_attachment=True, filename=name, content_type="application/octet-stream"
    )
    response["X-Content-Type-Options"] = "nosniff"
    return response
