"""Sources, the files that they have brought, and the saved mappings."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s
from rest_framework.response import Response

from contracts import models
from contracts.queries.change_descriptions import described
from events.imports.sources.days import overdue
from events.imports.sources.status import all_sources, unconfirmed_changes
from events.services.source_files import dismiss_file
from events.services.sources import SOURCE_KINDS

from ..endpoint import PageQuery, Strict, checked, documented, key_field, narrowed, page_of
from .base import DeskEndpoint
from .confirmations import UnconfirmedChange

_STATES = models.SourceFile.State.values


class Confirmable(s.Serializer):
    id = s.IntegerField()
    kind = s.CharField(help_text=", ".join(f"`{kind}`" for kind in SOURCE_KINDS))
    unconfirmed = s.SerializerMethodField(help_text="Until these are confirmed, nothing is imported by itself.")

    @extend_schema_field(UnconfirmedChange(many=True))
    def get_unconfirmed(self, record: models.Source | models.SavedMapping) -> Any:
        return UnconfirmedChange(described(unconfirmed_changes(record)), many=True).data


class Source(Confirmable):
    name = s.CharField()
    active = s.BooleanField(source="is_active")
    address = s.CharField(help_text="A folder, or an `sftp://` address.")
    pattern = s.CharField()
    calendar = s.CharField()
    expected_by = s.TimeField(allow_null=True, help_text="In the calendar's time zone.")
    looked_at = s.DateTimeField(source="state.looked_at", allow_null=True)
    problem = s.CharField(source="state.problem", allow_blank=True, help_text="Why the last look failed.")
    late_for = s.SerializerMethodField(help_text="The day whose file is late, or null.")

    @extend_schema_field(s.DateField(allow_null=True))
    def get_late_for(self, source: models.Source) -> str | None:
        late = overdue(source, self.context["now"])
        return late.day.isoformat() if late else None


class SavedMapping(Confirmable):
    headings = s.ListField(child=s.CharField())
    columns = s.DictField(child=s.CharField(), help_text="By heading, the column that it is read as, or `ignore`.")
    decimal = s.CharField(allow_blank=True)
    dates = s.CharField(allow_blank=True)
    sheet = s.CharField(allow_blank=True)
    encoding = s.CharField(allow_blank=True)


class FetchedFile(s.Serializer):
    id = s.IntegerField()
    source_id = s.IntegerField()
    name = s.CharField()
    size = s.IntegerField()
    sha256 = s.CharField(allow_blank=True, help_text="Empty if it was too large to fetch.")
    modified_at = s.DateTimeField()
    fetched_at = s.DateTimeField()
    day = s.DateField(allow_null=True, help_text="The day that it is for, once that is known.")
    state = s.CharField(help_text=", ".join(f"`{state}`" for state in _STATES))
    reason = s.CharField(allow_blank=True, help_text="Why it waits, or what became of it.")
    decided_by = s.CharField(allow_null=True)


class FetchedFileQuery(PageQuery):
    source_id = key_field(required=False)
    state = s.ChoiceField(_STATES, required=False)


class FileDismissal(Strict):
    reason = s.CharField(max_length=500)


class SourceList(DeskEndpoint):
    @documented("desk_sources_list", "Sources, and how each stands", page_of(Source), query=PageQuery)
    def get(self, request: Any) -> Response:
        return self.page(all_sources(), self.query(PageQuery), Source)


class MappingList(DeskEndpoint):
    @documented("desk_mappings_list", "The mappings saved for layouts", page_of(SavedMapping), query=PageQuery)
    def get(self, request: Any) -> Response:
        return self.page(models.SavedMapping.objects.all(), self.query(PageQuery), SavedMapping)


class FileList(DeskEndpoint):
    @documented("desk_source_files_list", "Fetched files, newest first", page_of(FetchedFile), query=FetchedFileQuery)
    def get(self, request: Any) -> Response:
        wanted = self.query(FetchedFileQuery)
        files = models.SourceFile.objects.select_related("decided_by").defer("content")
        return self.page(narrowed(files, wanted, source_id="source", state="state"), wanted, FetchedFile, "-pk")


class Dismiss(DeskEndpoint):
    @documented("desk_source_files_dismiss", "Dismiss a file that waits", FetchedFile, body=FileDismissal)
    def post(self, request: Any, id: int) -> Response:
        file = get_object_or_404(models.SourceFile.objects.defer("content"), pk=id)
        dismiss_file(waiting=file, **checked(FileDismissal, request.data), **self.acting)
        file.refresh_from_db()
        return self.one(file, FetchedFile)
