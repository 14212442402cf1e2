"""Sending a stored file."""

from pathlib import Path

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import get_conditional_response

from contracts.files.responses import file_response

from ..models import Document, Notice
from .series_file import series_xlsx


def document_response(request: HttpRequest, notice: Notice, kind: str) -> HttpResponse:
    """The file exactly as it was published, with its SHA-256 as the ETag."""
    if kind == "xlsx":
        csv = get_object_or_404(Document, notice=notice, kind=Document.Kind.CSV)
        return file_response(series_xlsx(bytes(csv.content)), f"{Path(csv.name).stem}.xlsx")
    document = get_object_or_404(Document.objects.defer("content"), notice=notice, kind=kind)
    etag = f'"{document.sha256}"'
    response = get_conditional_response(request, etag=etag) or file_response(bytes(document.content), document.name)
    response["ETag"] = etag
    return response
