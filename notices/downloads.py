"""Sending a stored file."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import get_conditional_response
from django.utils.http import content_disposition_header

from .models import Document, Notice


def file_response(content: bytes, name: str, media_type: str, *, attach: bool = True) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(attach, name), "Cache-Control": "private, no-cache"}
    return HttpResponse(content, content_type=media_type, headers=headers)


def document_response(request: HttpRequest, notice: Notice, kind: str) -> HttpResponse:
    """The file exactly as it was published, with its SHA-256 as the ETag."""
    document = get_object_or_404(Document.objects.defer("content"), notice=notice, kind=kind)
    etag = f'"{document.sha256}"'
    response = get_conditional_response(request, etag=etag) or file_response(
        bytes(document.content), document.name, Document.MEDIA_TYPES[kind]
    )
    response["ETag"] = etag
    return response
