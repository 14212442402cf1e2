"""Admin pages that write through the services, and show a service's refusal as a form error."""

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils import timezone

from ..errors import InvalidRecord, Refusal
from ..forms.fields import DateInput
from ..models import Record, User
from ..services.records import delete_record, save_record
from ..services.remarks import failing_checks, what_rests_on
from .form_guard import Edited, guard


def acting(request: HttpRequest) -> dict[str, Any]:
    """The `actor` and `now` that every service takes. Raises `ChangedMeanwhile` if the posted form is stale."""
    assert isinstance(request.user, User)
    if form_guard := getattr(request, "form_guard", None):
        form_guard.refuse_if_stale()
    return {"actor": request.user, "now": timezone.now()}


def need(request: HttpRequest, permission: str) -> None:
    if not request.user.has_perm(permission):
        raise PermissionDenied


def page(request: HttpRequest, template: str, title: str, **context: Any) -> TemplateResponse:
    return TemplateResponse(request, template, {**admin.site.each_context(request), "title": title, **context})


def add_refusal(form: forms.BaseForm, refusal: Refusal) -> None:
    problems = refusal.problems if isinstance(refusal, InvalidRecord) else {"": [str(refusal)]}
    for field, texts in problems.items():
        for text in texts:
            form.add_error(field if field in form.fields else None, text)


def warn_of(request: HttpRequest, sentences: Iterable[str]) -> None:
    for sentence in sentences:
        messages.warning(request, sentence)


class PlainFields:
    """The browser's own date picker, and select boxes without pop-up links."""

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.get_internal_type() == "DateField":
            kwargs["widget"] = DateInput
        field = super().formfield_for_dbfield(db_field, request, **kwargs)  # type: ignore[misc]
        for link in ("can_add_related", "can_change_related", "can_delete_related", "can_view_related"):
            if field and hasattr(field.widget, link):
                setattr(field.widget, link, False)
        return field


class HappenedFilter(admin.EmptyFieldListFilter):
    """Filters by a time that is empty until something has happened. `words` name the two states."""

    words: tuple[str, str]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.title = "status"

    def choices(self, changelist: Any) -> Iterator[Any]:
        for choice, words in zip(super().choices(changelist), ("All", *self.words), strict=True):
            yield {**choice, "display": words}


class ReadOnlyAdmin(admin.ModelAdmin[Any]):
    """Nobody writes through these pages' forms, not even a superuser."""

    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class RecordAdmin(PlainFields, admin.ModelAdmin[Any]):
    actions: Any = None
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER

    def save_model(self, request: HttpRequest, obj: Record, form: Any, change: bool) -> None:
        save_record(record=obj, **acting(request))

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        records: Iterable[Record] = formset.save(commit=False)
        for record in formset.deleted_objects:
            delete_record(record=record, **acting(request))
        for record in records:
            save_record(record=record, **acting(request))

    def delete_model(self, request: HttpRequest, obj: Record) -> None:
        delete_record(record=obj, **acting(request))

    def changeform_view(self, request: HttpRequest, object_id: Any = None, *args: Any, **kwargs: Any) -> HttpResponse:
        with transaction.atomic() if request.method == "POST" else nullcontext():
            edited = self._edited(request, object_id) if object_id else None
            return guard(request, edited, lambda: self._form_with_refusals(request, object_id, *args, **kwargs))

    def _edited(self, request: HttpRequest, object_id: str) -> Edited | None:
        """The record, and the records of its inline forms."""
        if (record := self.get_object(request, object_id)) is None:
            return None
        company_id = getattr(record, "company_key", None)
        if request.method == "POST" and not company_id:  # there is no company to lock, so lock the record itself
            list(self.model._default_manager.filter(pk=record.pk).select_for_update(no_key=True).values_list("pk"))
        rows = (
            row
            for formset, inline in self.get_formsets_with_inlines(request, record)
            for row in inline.model._default_manager.filter(**{formset.fk.name: record})
        )
        return Edited({record.subject, *(row.subject for row in rows)}, company_id)

    def _form_with_refusals(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            return super().changeform_view(request, *args, **kwargs)
        except Refusal as refusal:
            # All was rolled back. Going through the form again shows the refusal with what was typed.
            request.refusal = refusal  # type: ignore[attr-defined]
            return super().changeform_view(request, *args, **kwargs)

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form_class: Any = super().get_form(request, *args, **kwargs)
        refusal = getattr(request, "refusal", None)

        class RefusedForm(form_class):
            def full_clean(self) -> None:
                super().full_clean()
                assert refusal is not None
                add_refusal(self, refusal)

        return RefusedForm if refusal else form_class

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            with transaction.atomic():
                return super().delete_view(request, *args, **kwargs)
        except Refusal as refusal:
            messages.error(request, str(refusal))
            return redirect(request.path)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        record = get_object_or_404(self.model, pk=object_id if object_id.isdecimal() else None)
        query = urlencode({"subject": record.subject})
        return redirect(f"{reverse('admin:contracts_auditentry_changelist')}?{query}")


class InputAdmin(RecordAdmin):
    """For an input of notices. A change warns of the published notices that used it, and of checks that now fail."""

    def render_delete_form(self, request: HttpRequest, context: dict[str, Any]) -> HttpResponse:
        warn_of(request, _resting_on(context["object"]))
        return super().render_delete_form(request, context)

    def delete_model(self, request: HttpRequest, obj: Record) -> None:
        resting = _resting_on(obj)
        super().delete_model(request, obj)
        warn_of(request, resting)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        record = form.instance
        if form.has_changed():
            warn_of(request, [*_resting_on(record), *failing_checks(record.company_key, timezone.now())])


def _resting_on(record: Record) -> list[str]:
    return what_rests_on([record.company_key], [record.subject]) if record.company_key else []
