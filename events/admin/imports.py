"""Uploading a file, its preview, and the record of past imports."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin, messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.html import format_html_join

from contracts.admin.base import ReadOnlyAdmin, acting, need, page
from contracts.errors import Refusal
from contracts.files.errors import Ambiguous, BadRows, Problem, UnreadableFile
from contracts.files.responses import file_response
from contracts.files.writing import write_csv, write_xlsx
from contracts.models import Import, SourceFile, Upload

from ..forms.imports import AboutTheFile, ReadingForm, UploadForm
from ..imports import KINDS
from ..imports.job import ADDED, CHANGED, LEFT, Job
from ..services.imports import GivenFile, import_file, mapping_for, outline, preview_import

KEPT_FOR = timedelta(days=1)
PROBLEMS_ON_THE_PAGE = 200


@admin.register(Import)
class ImportAdmin(ReadOnlyAdmin):
    list_display = ["name", "kind", "at", "actor", "added", "changed", "left"]
    list_filter = ["kind"]
    search_fields = ["name", "=sha256"]
    fields = ["name", "sha256", "kind", "at", "actor", "added", "changed", "left", "how_it_was_read"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("contracts.add_import")

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view
        return [
            path("upload/<int:pk>/", view(preview), name="contracts_import_preview"),
            path("template/<slug:kind>.<slug:form>", view(template), name="contracts_import_template"),
            *super().get_urls(),
        ]

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "contracts.add_import")
        form = UploadForm(request.POST or None, request.FILES or None, initial=request.GET.dict())
        if not form.is_valid():
            return page(request, "desk/import.html", "Import a file", form=form, kinds=KINDS.values())
        (owner, now), file = acting(request).values(), form.cleaned_data["file"]
        Upload.objects.filter(at__lt=now - KEPT_FOR).delete()
        upload = Upload.objects.create(owner=owner, at=now, name=file.name, content=file.read())
        query = urlencode({name: request.POST.get(name, "") for name in AboutTheFile.base_fields})
        return redirect(f"{reverse('admin:contracts_import_preview', args=[upload.pk])}?{query}")

    def how_it_was_read(self, record: Import) -> str:
        return format_html_join("", "<div>{}</div>", ((note,) for note in record.reading))


def template(request: HttpRequest, kind: str, form: str) -> HttpResponse:
    if kind not in KINDS or form not in ("csv", "xlsx"):
        raise Http404
    header = KINDS[kind].layout.template
    return file_response(
        write_csv(header, []).encode() if form == "csv" else write_xlsx(header, [], kind), f"{kind}.{form}"
    )


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    need(request, "contracts.add_import")
    upload = get_object_or_404(Upload, pk=pk, owner=request.user)

    def import_upload(**arguments: Any) -> Job:
        job = import_file(**arguments)
        upload.delete()
        return job

    return preview_page(request, upload, import_upload, "desk/import_preview.html")


def preview_page(
    request: HttpRequest, upload: Upload | SourceFile, run_import: Callable[..., Job], template: str, **more: Any
) -> HttpResponse:
    """The settings travel in the address, so the import that is posted reads the file just as the preview did."""
    form = ReadingForm(request.GET)
    if "kind" in request.POST:
        posted = ReadingForm(request.POST)
        if "again" in request.POST or not posted.says_the_same_as(form):
            if "again" not in request.POST:
                messages.warning(
                    request, "Nothing was imported, as you changed the settings. Look at this new preview."
                )
            return redirect(f"{request.path}?{posted.as_query()}")
        form = posted
    context: dict[str, Any] = {}
    if form.is_valid():
        file = form.given(upload)
        if request.method == "POST" and _import(request, file, run_import):
            return redirect("admin:index")
        context = _preview(request, file)
        if "errors" in request.GET:
            return file_response(
                write_csv(Problem._fields, context.get("problems", [])).encode("utf-8-sig"), "errors.csv"
            )
        saved = context["saved"].columns if context["saved"] else {}
        context["columns"] = [
            (heading, key, form.mapping.get(heading, ""), saved.get(heading))
            for heading, key in context["headings"].items()
        ]
    return page(
        request,
        template,
        f"Preview of {upload.name}",
        form=form,
        limit=PROBLEMS_ON_THE_PAGE,
        **context,
        **more,
    )


def _import(request: HttpRequest, file: GivenFile, run_import: Callable[..., Job]) -> bool:
    try:
        job = run_import(
            file=file,
            confirmed="confirmed" in request.POST,
            previewed=request.POST.get("outline", ""),
            **acting(request),
        )
    except Refusal as refusal:
        cause = "The file now has errors." if isinstance(refusal, BadRows) else str(refusal).partition("\n")[0]
        messages.error(request, f"Nothing was imported. {cause}")
        return False
    messages.success(request, " ".join([f"Imported {file.name}: {job.summary}.", *job.remarks]))
    return True


def _preview(request: HttpRequest, file: GivenFile) -> dict[str, Any]:
    shared = {
        "keys": list(KINDS[file.kind].layout.by_key),
        "repeat": Import.objects.filter(sha256=file.sha256, kind=file.kind).first(),
        "saved": mapping_for(file, acting(request)["actor"]),
    }
    try:
        job = preview_import(file=file, **acting(request))
    except Ambiguous as question:
        answers = []
        for value, label in question.choices.items():
            query = request.GET.copy()
            query[question.option] = value
            answers.append((label, query.urlencode()))
        return {**shared, "refusal": question, "answers": answers, "headings": dict.fromkeys(file.choices.mapping)}
    except Refusal as refusal:
        headings = refusal.headings if isinstance(refusal, UnreadableFile) else ()
        return {
            **shared,
            "refusal": refusal,
            "headings": dict.fromkeys(headings or file.choices.mapping),
            "must_map": bool(headings),
        }
    outcomes = (("To be added", ADDED), ("To be changed", CHANGED), ("Left as they are", LEFT))
    return {
        **shared,
        "day": job.day,
        "market": job.market,
        "notes": job.table.notes,
        "headings": job.table.headings,
        "problems": sorted(job.table.problems),
        "doubts": sorted(job.doubts),
        "remarks": job.remarks,
        "skipped": job.skipped,
        "outcomes": [(label, job.counts[outcome], job.examples[outcome]) for label, outcome in outcomes],
        "outline": outline(job),
    }
