"""The files that sources have brought. One that waits is shown with its preview."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header

from contracts.admin.base import ReadOnlyAdmin, acting, need, page
from contracts.models import Source, SourceFile
from events.admin.imports import preview_page
from events.services.source_files import dismiss_file, import_waiting_file

from .actions import key_of, reporting, routes
from .sources import uses_sources


@admin.register(SourceFile)
class SourceFileAdmin(ReadOnlyAdmin):
    list_display = ["name", "source", "day", "fetched_at", "state", "decided_by"]
    list_filter = ["state", "source"]
    search_fields = ["name", "=sha256"]

    def get_model_perms(self, request: HttpRequest) -> dict[str, bool]:
        return super().get_model_perms(request) if uses_sources() else {}

    def get_queryset(self, request: HttpRequest) -> QuerySet[SourceFile]:
        return super().get_queryset(request).select_related("source", "decided_by").defer("content")

    def get_urls(self) -> list[Any]:
        return [*routes(self, {"download": download}, {"dismiss": dismiss}), *super().get_urls()]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "contracts.view_sourcefile")
        file = get_object_or_404(SourceFile, pk=key_of(object_id))
        may_decide = file.state == SourceFile.State.WAITING and request.user.has_perm("contracts.add_import")
        context = {"file": file, "may_decide": may_decide, "is_kept": bool(file.content)}
        if not (may_decide and file.content and file.kind != Source.ANNOUNCEMENTS):
            return page(request, "desk/source_file.html", file.name, **context)
        if "kind" not in request.GET:
            return redirect(f"{request.path}?{_as_the_source_reads(file)}")
        return preview_page(
            request, file, partial(import_waiting_file, waiting=file), "desk/source_file_preview.html", **context
        )


def _as_the_source_reads(file: SourceFile) -> str:
    given = {"kind": file.kind, "market": file.source.market_id, "skip_unknown": file.source.skip_unknown and "on"}
    if file.is_dated_by_name:
        given["day"] = str(file.day)
    return urlencode({name: value for name, value in given.items() if value})


def download(request: HttpRequest, pk: int) -> HttpResponse:
    need(request, "contracts.view_sourcefile")
    file = get_object_or_404(SourceFile, pk=pk)
    if not file.content:
        raise Http404
    headers = {"Content-Disposition": content_disposition_header(True, file.name)}
    return HttpResponse(bytes(file.content), content_type="application/octet-stream", headers=headers)


def dismiss(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(SourceFile.objects.defer("content"), pk=pk)
    with reporting(request):
        dismiss_file(waiting=file, reason=request.POST.get("reason", ""), **acting(request))
        messages.success(request, f"{file} is dismissed. Nothing was imported.")
        return redirect("admin:index")
    return redirect("admin:contracts_sourcefile_change", pk)
