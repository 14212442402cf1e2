"""The document that an event was entered from."""

from typing import Any

from django.db import transaction
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers as s
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from events import models
from events.models.attachments import MAX_ATTACHMENT_BYTES
from events.services.attachments import AttachedFile

from ...rendering.attachments import attachment_download
from ...services.drafting import enter_event
from ..endpoint import MEGABYTE, Strict, checked, documented
from .events import DeskEvent, EventEndpoint


class AttachmentUpload(Strict):
    attachment = s.FileField(help_text=f"Up to {MAX_ATTACHMENT_BYTES // MEGABYTE} MB.")


class Attachment(EventEndpoint):
    parser_classes = [MultiPartParser]
    largest_body = MAX_ATTACHMENT_BYTES + MEGABYTE

    @documented(
        "desk_events_attachment_read",
        "Download an event's attachment",
        {(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    def get(self, request: Any, id: int) -> FileResponse:
        return attachment_download(get_object_or_404(models.Event, pk=id))

    @documented(
        "desk_events_attach",
        "Attach a file to an event, in place of any other",
        DeskEvent,
        body={"multipart/form-data": AttachmentUpload},
    )
    def post(self, request: Any, id: int) -> Response:
        upload = checked(AttachmentUpload, request.data)["attachment"]
        file = AttachedFile(upload.name, upload.read())
        with transaction.atomic():
            return self.answer(enter_event(event=self.locked(id), attachment=file, **self.acting))

    @documented("desk_events_detach", "Take the attachment off an event", DeskEvent)
    @transaction.atomic
    def delete(self, request: Any, id: int) -> Response:
        event = self.locked(id)
        event.attachment_name = event.attachment_sha256 = ""
        return self.answer(enter_event(event=event, **self.acting))
