"""Sources and saved mappings: setting them up, and confirming them."""

from typing import Any

from django.conf import settings
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone

from contracts.admin.base import ReadOnlyAdmin, RecordAdmin, acting, need, page
from contracts.models import SavedMapping, Source
from contracts.queries.change_descriptions import described
from events.forms.sources import SourceForm
from events.imports.sources.status import TO_CONFIRM, all_sources, troubles, unconfirmed_changes
from events.services.mappings import forget_mapping
from events.services.sources import SOURCE_KINDS, save_source

from .actions import key_of, reporting, routes
from .confirming import confirm, confirmable_by

FILES_SHOWN = 10
ALL_VALUES = 50
_INTERNAL = ("Actor", "Layout")


def uses_sources() -> bool:
    return bool(settings.SOURCES) or Source.objects.exists()


def _confirming(request: HttpRequest, record: Source | SavedMapping) -> dict[str, Any]:
    user = acting(request)["actor"]
    changes = [
        change._replace(values=[value for value in change.values if value.what not in _INTERNAL])
        for change in described(unconfirmed_changes(record), most=ALL_VALUES)
    ]
    return {
        "changes": changes,
        "confirmable": confirmable_by(user, changes),
        "confirm_url": reverse(f"admin:contracts_{record._meta.model_name}_confirm", args=[record.pk]),
    }


@admin.register(Source)
class SourceAdmin(RecordAdmin):
    form = SourceForm
    change_form_template = "desk/source.html"
    list_display = ["name", "holds", "address", "pattern", "expected_by", "standing"]
    fieldsets = [
        (None, {"fields": ["name", "kind", "folder", "pattern", "is_active"]}),
        ("On an SFTP server", {"fields": ["host", "port", "username", "secret_name", "host_key"]}),
        ("When files are expected", {"fields": ["calendar", "expected_by", "is_for_day_before"]}),
        ("How files are read", {"fields": ["market", "skip_unknown"]}),
    ]

    def get_model_perms(self, request: HttpRequest) -> dict[str, bool]:
        return super().get_model_perms(request) if uses_sources() else {}

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # its imports refer to it: switch it off instead

    def get_queryset(self, request: HttpRequest) -> QuerySet[Source]:
        return all_sources()

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["name"] if obj else []

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        has_sftp = obj is not None and obj.host
        may_get_sftp = self.has_change_permission(request) and settings.SOURCES and settings.SOURCES.secrets
        general, sftp, *others = super().get_fieldsets(request, obj)
        if not self.has_change_permission(request):
            general = (None, {"fields": ["name", "holds", "folder", "pattern", "is_active"]})
        return [general, sftp, *others] if has_sftp or may_get_sftp else [general, *others]

    def get_urls(self) -> list[Any]:
        return [*routes(self, {}, {"confirm": confirm}), *super().get_urls()]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        save_source(source=obj, **acting(request))
        if obj.is_active and unconfirmed_changes(obj):
            messages.warning(request, f"{obj} fetches nothing until another analyst or approver has confirmed this.")

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        if source := kwargs.get("obj") and all_sources().filter(pk=kwargs["obj"].pk).first():
            context |= {
                **_confirming(request, source),
                "stored": source,
                "troubles": [found for found in troubles(source, timezone.now()) if found.title != TO_CONFIRM],
                "files": source.files.defer("content")[:FILES_SHOWN],
            }
        return super().render_change_form(request, context, *args, **kwargs)

    @admin.display(description="Its files hold")
    def holds(self, source: Source) -> str:
        return SOURCE_KINDS[source.kind]

    @admin.display(description="State")
    def standing(self, source: Source) -> str:
        titles = dict.fromkeys(trouble.title for trouble in troubles(source, timezone.now()))
        return "; ".join(titles) or ("Running" if source.is_active else "Switched off")


@admin.register(SavedMapping)
class SavedMappingAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "reading", "is_confirmed"]

    def get_model_perms(self, request: HttpRequest) -> dict[str, bool]:
        return super().get_model_perms(request) if SavedMapping.objects.exists() else {}

    def get_urls(self) -> list[Any]:
        return [*routes(self, {}, {"confirm": confirm, "forget": forget}), *super().get_urls()]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "contracts.view_savedmapping")
        mapping = get_object_or_404(SavedMapping, pk=key_of(object_id))
        title = f"Saved mapping: {SOURCE_KINDS[mapping.kind].lower()}"
        return page(request, "desk/mapping.html", title, mapping=mapping, **_confirming(request, mapping))

    def reading(self, mapping: SavedMapping) -> str:
        return mapping.in_words or "Forgotten"

    @admin.display(description="Confirmed")
    def is_confirmed(self, mapping: SavedMapping) -> str:
        return "Not yet" if unconfirmed_changes(mapping) else "Yes"


def forget(request: HttpRequest, pk: int) -> HttpResponse:
    with reporting(request):
        forget_mapping(mapping=get_object_or_404(SavedMapping, pk=pk), **acting(request))
        messages.success(request, "The mapping is forgotten. Files with these headings are read by their names.")
    return redirect("admin:contracts_savedmapping_change", pk)
