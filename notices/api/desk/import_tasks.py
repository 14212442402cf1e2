"""Importing a file in the background: the request ends at once, and the caller asks how it went."""

from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.urls import reverse
from rest_framework import serializers as s
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from contracts.progress.board import posted
from events.imports.outcome import Outcome
from events.models import ImportTask
from events.services.import_tasks import keep_upload, queue_import

from ..endpoint import checked, documented
from ..errors import ErrorItem, errors_of
from .base import DeskEndpoint
from .imports import KIND, Import, Imported, ImportFile, imported, known_kind, uploaded


class ImportProgress(s.Serializer):
    stage = s.CharField(help_text="For people to read. Each stage goes through the rows anew.")
    done = s.IntegerField()
    total = s.IntegerField(allow_null=True, help_text="Null while the file is being read.")


class BackgroundImport(s.Serializer):
    id = s.IntegerField()
    url = s.URLField(help_text="Ask here until `state` is no longer `pending`.")
    state = s.CharField(help_text="`pending`, `done` or `refused`.")
    progress = ImportProgress(allow_null=True, help_text="Null unless a worker is at it.")
    result = Imported(allow_null=True, help_text="Once it is `done`.")

    def get_fields(self) -> dict[str, Any]:
        # A serializer has an attribute of this name.
        return {**super().get_fields(), "errors": ErrorItem(many=True, help_text="Why it was `refused`.")}


def _shown(task: ImportTask, request: Any) -> dict[str, Any]:
    outcome = None if task.is_pending else Outcome.unpacked(task.outcome)
    return {
        "id": task.pk,
        "url": request.build_absolute_uri(reverse("api:desk-import-task", args=[task.pk])),
        "state": task.state,
        "progress": posted(task.work) if task.is_pending else None,
        "result": imported(outcome, stored=task.stores) if outcome and task.state == task.State.DONE else None,
        "errors": errors_of(outcome) if outcome else [],
    }


class StartImport(DeskEndpoint):
    parser_classes = [MultiPartParser]
    largest_body = Import.largest_body

    @documented(
        "desk_import_in_background",
        "Have a worker import a file, without waiting for it",
        {202: BackgroundImport},
        body={"multipart/form-data": ImportFile},
        more=[KIND],
    )
    def post(self, request: Any, kind: str) -> Response:
        known_kind(kind)
        given = checked(ImportFile, request.data)
        file = uploaded(kind, given)
        with transaction.atomic():
            kept = keep_upload(name=file.name, content=file.content, **self.acting)
            task = queue_import(
                kept=kept, file=file, stores=not given["dry_run"], confirmed=given["confirm"], **self.acting
            )
        response = self.one(_shown(task, request), BackgroundImport, 202)
        response["Location"] = response.data["url"]
        return response


class ImportTaskDetail(DeskEndpoint):
    @documented("desk_import_task", "How far your import in the background is, or how it ended", BackgroundImport)
    def get(self, request: Any, id: int) -> Response:
        task = get_object_or_404(ImportTask, pk=id, owner=request.user)
        return self.one(_shown(task, request), BackgroundImport)
