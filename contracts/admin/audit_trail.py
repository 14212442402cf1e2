import json
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from ..models import AuditEntry
from .base import ReadOnlyAdmin

LONGEST_SHOWN = 20_000


@admin.register(AuditEntry)
class AuditEntryAdmin(ReadOnlyAdmin):
    list_display = ["at", "who", "summary", "company"]
    list_display_links = ["summary"]
    list_filter = ["at", ("actor", admin.RelatedFieldListFilter)]
    list_select_related = ["actor", "company"]
    search_fields = ["summary", "actor__username", "company__name", "company__isin"]
    fields = ["at", "who", "summary", "company", "subject", "was", "became"]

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
    return format_html("<pre>{}{}</pre>", text[:LONGEST_SHOWN], "…" * (len(text) > LONGEST_SHOWN))
