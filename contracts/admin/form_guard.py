"""No lost edits: a form carries the version of its records, and may not act if that is no longer theirs.

A view that is `guarded` gives its form the version through `desk/parts/form_guard.html`. When a stale form is posted,
`acting` refuses, so the view shows the refusal with what was typed, as it does for any other. The form then carries the
new version, and saving it again is a choice.
"""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any, NamedTuple

from django.db import transaction
from django.http import HttpRequest, HttpResponse

from ..services.access import lock_companies
from ..services.versions import ChangedMeanwhile, changed_since, version_of

FIELD = "record_version"
_WHAT_NOW = (
    "What you typed is kept. Saving again stores the whole form as it stands, so first copy in the changes that you "
    "want to keep."
)


class Edited(NamedTuple):
    """What a form changes."""

    subjects: Collection[str]
    company_id: int | None = None


class FormGuard:
    def __init__(self, request: HttpRequest, edited: Edited) -> None:
        self.company_id, posted = edited.company_id, request.POST.get(FIELD, "")
        self._current = version_of(edited.subjects)
        is_given = posted.isascii() and posted.isdecimal() and len(posted) < 18
        self.version = int(posted) if is_given else self._current
        self._refusal = changed_since(edited.subjects, self.version) if self.version < self._current else None

    def refuse_if_stale(self) -> None:
        if self._refusal:
            self.version = self._current
            raise ChangedMeanwhile(f"{self._refusal} {_WHAT_NOW}")


def guard(request: HttpRequest, edited: Edited | None, view: Callable[[], HttpResponse]) -> HttpResponse:
    if edited is None:
        return view()
    if request.method != "POST":
        request.form_guard = FormGuard(request, edited)  # type: ignore[attr-defined]
        return view()
    with transaction.atomic():
        lock_companies([edited.company_id] if edited.company_id else [])
        request.form_guard = FormGuard(request, edited)  # type: ignore[attr-defined]
        return view()


def guarded(find: Callable[[int], Edited]) -> Callable[[Callable[..., HttpResponse]], Callable[..., HttpResponse]]:
    """For a view of `(request, pk)`."""

    def decorate(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
        @wraps(view)
        def guarded_view(request: HttpRequest, pk: int, **kwargs: Any) -> HttpResponse:
            return guard(request, find(pk), lambda: view(request, pk, **kwargs))

        return guarded_view

    return decorate
