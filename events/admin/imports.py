"""Uploading a file, its preview, and the record of past imports."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin, messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.html import format_html_join

from contracts.admin.base import ReadOnlyAdmin, acting, need, page
from contracts.errors import Refusal
from contracts.files.errors import Problem
from contracts.files.responses import file_response
from contracts.files.writing import write_csv, write_xlsx
from contracts.models import Import, SavedMapping, SourceFile, Upload
from contracts.progress.board import posted

from ..forms.imports import AboutTheFile, ReadingForm, UploadForm
from ..imports import KINDS
from ..imports.job import ADDED, CHANGED, LEFT, Job
from ..imports.outcome import Outcome
from ..models import ImportTask
from ..services.import_tasks import forget_previews, keep_upload, queue_import, reading_of, tasks_on, unseen_tasks
from ..services.imports import GivenFile, import_file, outcome_of_preview

PROBLEMS_ON_THE_PAGE = 200


@admin.register(Import)
class ImportAdmin(ReadOnlyAdmin):
    list_display = ["name", "kind", "at", "actor", "added", "changed", "left"]
    list_filter = ["kind"]
    search_fields = ["name", "=sha256"]
    fields = ["name", "sha256", "kind", "at", "imported_by", "added", "changed", "left", "how_it_was_read"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("contracts.add_import")

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view
        return [
            path("upload/<int:pk>/", view(preview), name="contracts_import_preview"),
            path("task/<int:pk>/", view(task_page), name="contracts_import_task"),
            path("template/<slug:kind>.<slug:form>", view(template), name="contracts_import_template"),
            *super().get_urls(),
        ]

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "contracts.add_import")
        form = UploadForm(request.POST or None, request.FILES or None, initial=request.GET.dict())
        if not form.is_valid():
            tasks = unseen_tasks(acting(request)["actor"])
            return page(
                request, "desk/import.html", "Import a file", form=form, kinds=KINDS.values(), import_tasks=tasks
            )
        file = form.cleaned_data["file"]
        upload = keep_upload(name=file.name, content=file.read(), **acting(request))
        query = urlencode({name: request.POST.get(name, "") for name in AboutTheFile.base_fields})
        return redirect(f"{reverse('admin:contracts_import_preview', args=[upload.pk])}?{query}")

    def imported_by(self, record: Import) -> str:
        """Not the admin's usual link, which leads to a page that only an administrator may open."""
        return str(record.actor)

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
    form, actor = ReadingForm(request.GET), acting(request)["actor"]
    if under_way := tasks_on(upload, actor).filter(stores=True, state=ImportTask.State.PENDING).first():
        return redirect("admin:contracts_import_task", under_way.pk)
    if "kind" in request.POST:
        sent = ReadingForm(request.POST)
        if "again" in request.POST or not sent.says_the_same_as(form):
            if "again" not in request.POST:
                messages.warning(
                    request, "Nothing was imported, as you changed the settings. Look at this new preview."
                )
            forget_previews(kept=upload, actor=actor)
            return redirect(f"{request.path}?{sent.as_query()}")
        form = sent
    context: dict[str, Any] = {}
    if form.is_valid():
        file = form.given(upload)
        if file.is_large and actor.has_perm(KINDS[file.kind].permission):
            task = _task_for(request, upload, file, f"{request.path}?{form.as_query()}")
            if task.is_pending:
                return redirect("admin:contracts_import_task", task.pk)
            context = {**_preview(request, file, Outcome.unpacked(task.outcome)), "checked_at": task.ended_at}
        elif request.method == "POST" and _import(request, file, run_import):
            return redirect("admin:index")
        else:
            context = _preview(request, file, outcome_of_preview(file=file, **acting(request)))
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


def _task_for(request: HttpRequest, upload: Upload | SourceFile, file: GivenFile, address: str) -> ImportTask:
    """The import that is posted, or else the preview with these settings, which is made only once."""
    given = {"kept": upload, "file": file, "address": address, **acting(request)}
    if request.method == "POST":
        return queue_import(stores=True, **_decision(request), **given)
    previews = tasks_on(upload, given["actor"]).filter(stores=False, reading=reading_of(file))
    return previews.last() or queue_import(stores=False, **given)


def task_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Shows a large file's progress, and then leads to where a small file would have at once."""
    need(request, "contracts.add_import")
    own = ImportTask.objects.filter(pk=pk, owner=acting(request)["actor"]).exclude(address="")
    if (task := own.first()) is None:
        messages.info(request, "That preview or import has been replaced by a later one, or is more than a day old.")
        return redirect("admin:contracts_import_add")
    if task.is_pending:
        # Any message is kept for the page that follows, as this one is gone in a moment.
        shown = {"task": task, "headway": posted(task.work), "messages": ()}
        response = page(request, "desk/import_task.html", str(task), **shown)
        response.status_code, response["Refresh"] = 202, "2"
        return response
    own.update(is_seen=True)
    is_imported = task.stores and _tell(request, task.name, Outcome.unpacked(task.outcome))
    is_kept = task.upload_id or task.source_file_id
    return redirect(task.address if is_kept and not is_imported else "admin:index")


def _decision(request: HttpRequest) -> dict[str, Any]:
    return {"confirmed": "confirmed" in request.POST, "previewed": request.POST.get("outline", "")}


def _import(request: HttpRequest, file: GivenFile, run_import: Callable[..., Job]) -> bool:
    try:
        outcome = Outcome.of_job(run_import(file=file, **_decision(request), **acting(request)), file.sha256, "")
    except Refusal as refusal:
        outcome = Outcome.of_refusal(refusal, file.sha256)
    return _tell(request, file.name, outcome)


def _tell(request: HttpRequest, name: str, outcome: Outcome) -> bool:
    """Whether the file was imported."""
    if outcome.refusal:
        cause = "The file now has errors." if outcome.problems else outcome.refusal.partition("\n")[0]
        messages.error(request, f"Nothing was imported. {cause}")
        return False
    messages.success(request, " ".join([f"Imported {name}: {outcome.summary}.", *outcome.remarks]))
    return True


def _preview(request: HttpRequest, file: GivenFile, outcome: Outcome) -> dict[str, Any]:
    shared = {
        "keys": list(KINDS[file.kind].layout.by_key),
        "repeat": Import.objects.filter(sha256=outcome.sha256, kind=file.kind).first(),
        "saved": SavedMapping.objects.filter(pk=outcome.saved_mapping or 0).first(),
    }
    if outcome.refusal:
        answers = []
        for value, label in outcome.choices.items():
            query = request.GET.copy()
            query[outcome.option] = value
            answers.append((label, query.urlencode()))
        return {
            **shared,
            "refusal": outcome.refusal,
            "answers": answers,
            "headings": outcome.headings or dict.fromkeys(file.choices.mapping),
            "must_map": bool(outcome.headings),
        }
    labels = {ADDED: "To be added", CHANGED: "To be changed", LEFT: "Left as they are"}
    return {
        **shared,
        "day": file.day,
        "market": file.market,
        "notes": outcome.notes,
        "headings": outcome.headings,
        "problems": outcome.problems,
        "doubts": sorted(outcome.doubts),
        "remarks": outcome.remarks,
        "skipped": outcome.skipped,
        "outcomes": [(label, outcome.counts[what], outcome.examples[what]) for what, label in labels.items()],
        "outline": outcome.outline,
    }
