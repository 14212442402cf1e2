import json
from itertools import chain
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import HttpRequest, StreamingHttpResponse
from django.urls import path
from django.utils.html import format_html

from ..files.writing import write_csv
from ..models import AuditEntry
from .base import ReadOnlyAdmin, need

LONGEST_SHOWN = 20_000


@admin.register(AuditEntry)
class AuditEntryAdmin(ReadOnlyAdmin):
    when_empty = "Nothing is on record yet. Every change is listed here, with who made it and when."
    counted_as = "audit entry,audit entries"
    list_display = ["at", "who", "summary", "company"]
    list_display_links = ["summary"]
    list_filter = ["at", ("actor", admin.RelatedFieldListFilter)]
    list_select_related = ["actor", "company"]
    search_fields = ["summary", "actor__username", "company__name", "company__isin"]
    fields = ["at", "who", "summary", "company", "subject", "was", "became"]

    def get_urls(self) -> list[Any]:
        return [
            path("export/", self.admin_site.admin_view(self.export), name="contracts_auditentry_export"),
            *super().get_urls(),
        ]

    def export(self, request: HttpRequest) -> StreamingHttpResponse:
        """Every entry that the list's search and filters find."""
        need(request, "contracts.view_auditentry")
        try:
            entries = self.get_changelist_instance(request).queryset.defer(None).order_by("id")
        except IncorrectLookupParameters:
            raise BadRequest("The list has no such filter.") from None
        rows = (
            (
                entry.pk,
                entry.at.isoformat(),
                entry.who,
                entry.action,
                entry.subject,
                entry.company.name if entry.company else None,
                entry.summary,
                *(
                    None if values is None else json.dumps(values, ensure_ascii=False)
                    for values in (entry.before, entry.after)
                ),
            )
            for entry in entries.iterator(chunk_size=200)
        )
        header = ("id", "at", "who", "action", "subject", "company", "summary", "before", "after")
        disposition = {"Content-Disposition": 'attachment; filename="audit-trail.csv"'}
        return StreamingHttpResponse(
            chain("\ufeff", [write_csv(header, [])], (write_csv((), [row]).lstrip() for row in rows)),
            content_type="text/csv; charset=utf-8",
            headers=disposition,
        )

    def get_queryset(self, request: HttpRequest) -> QuerySet[AuditEntry]:
        return super().get_queryset(request).defer("before", "after")

    @admin.display(description="Before")
    def was(self, entry: AuditEntry) -> str:
        return _shown(entry.before)

    @admin.display(description="After")
    def became(self, entry: AuditEntry) -> str:
        return _shown(entry.after)


def _shown(values: Any) -> str:
    if isinstance(values, dict):
        text = "\n".join(f"{name}: {json.dumps(value, ensure_ascii=False)}" for name, value in values.items())
    else:
        text = "–" if values is None else json.dumps(values, ensure_ascii=False)
    return format_html("<pre>{}{}</pre>", text[:LONGEST_SHOWN], ("…" if len(text) > LONGEST_SHOWN else ""))
