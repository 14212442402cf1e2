"""The inbox: its lists, the way in by hand, and an item's page with the original beside the event form."""

from typing import Any

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from contracts.admin.base import ReadOnlyAdmin, acting, add_refusal, need, page
from contracts.admin.form_guard import Edited, guard
from contracts.errors import InvalidRecord, Refusal
from contracts.models import Company
from events.forms.events import EventForm
from events.forms.inbox import AnnouncementForm, CompanyChoiceForm
from events.forms.parts import proposed_parts_formset
from events.inputs.inbox import company_mentioned, set_aside_items, waiting_items
from events.inputs.inbox_cases import Case, case_of
from events.models import Announcement, InboxItem
from events.services.filing import is_listed
from events.services.inbox import AlreadyDecided, assign_item, dismiss_item, receive_announcement, restore_item

from ..rendering.attachments import download
from ..review.inbox_questions import doubts_in
from ..review.sources import ShownItem, sources_of
from ..services.drafting import can_discard
from ..services.inbox import accept_item, close_cancellation
from .actions import back, key_of, reporting, routes
from .events import report_saved
from .home import last_change
from .inbox_rows import waiting_rows

ON_A_PAGE = 50
_ITEM_PAGE, _LIST = "admin:events_inboxitem_change", "admin:events_inboxitem_changelist"


@admin.register(InboxItem)
class InboxAdmin(ReadOnlyAdmin):
    def has_module_permission(self, request: HttpRequest) -> bool:
        return super().has_module_permission(request) and Announcement.objects.exists()

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("events.add_announcement")

    def get_urls(self) -> list[Any]:
        posts = {"dismiss": dismiss, "restore": restore, "assign": assign, "close": close}
        return [*routes(self, {"original": original}, posts), *super().get_urls()]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        need(request, "events.view_inboxitem")
        today, tab, words = timezone.localdate(), request.GET.get("show", ""), request.GET.get("q", "").strip()
        aside = set_aside_items(today)
        context = {"tab": tab, "q": words, "waiting": waiting_items(today).count(), "aside": aside.count()}
        if tab not in ("aside", "all"):
            rows = waiting_rows(today, ON_A_PAGE + 1)
            rows, context["more_wait"] = rows[:ON_A_PAGE], len(rows) > ON_A_PAGE
            return page(request, "desk/inbox.html", "Inbox", **context | {"tab": ""}, rows=rows, pulse=last_change())
        items = (aside if tab == "aside" else InboxItem.objects.all()).filter(_matching(words))
        shown = Paginator(items.shown().order_by("-pk"), ON_A_PAGE).get_page(request.GET.get("page"))
        put_aside = set(aside.filter(pk__in=[item.pk for item in shown]).values_list("pk", flat=True))
        listed = [ShownItem(item, is_set_aside=item.pk in put_aside) for item in shown]
        return page(request, "desk/inbox.html", "Inbox", **context, page=shown, listed=listed)

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "events.add_announcement")
        form = AnnouncementForm(request.POST, request.FILES) if request.method == "POST" else AnnouncementForm()
        if form.is_valid():
            try:
                announcement, is_new = receive_announcement(**form.document(), **acting(request))
            except Refusal as refusal:
                add_refusal(form, refusal)
            else:
                return _show_arrival(request, announcement, is_new)
        explanation = "Exdate reads it and fills in the event form. Nothing becomes an event until you accept it."
        return page(
            request, "desk/form.html", "Add an announcement", form=form, explanation=explanation, button="Read it"
        )

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "events.view_inboxitem")
        item = get_object_or_404(InboxItem.objects.shown(), pk=key_of(object_id))
        case = case_of(item, apart="apart" in request.GET)
        edited = Edited({case.event.subject} if case.event else (), case.company.pk) if case.company else None
        return guard(request, edited, lambda: _item_page(request, item, case))


def _matching(words: str) -> Q:
    words = words.replace("\0", "")
    companies = Company.objects.filter(name__icontains=words)
    named = Q(company__in=companies) | Q(isin__in=companies.values("isin")) | Q(reading__company__icontains=words)
    filed = Q(isin__iexact=words) | Q(reference__icontains=words) | Q(announcement__name__icontains=words)
    return named | filed if words else Q()


def _show_arrival(request: HttpRequest, announcement: Announcement, is_new: bool) -> HttpResponse:
    first, *others = announcement.items.values_list("pk", flat=True)
    if not is_new:
        messages.warning(request, "This very document has come in before, so nothing has changed.")
    if others:
        messages.success(request, f"{announcement} states {len(others) + 1} events.")
    return redirect(_LIST) if others else redirect(_ITEM_PAGE, first)


def _item_page(request: HttpRequest, item: InboxItem, case: Case) -> HttpResponse:
    is_open = item.state == InboxItem.State.OPEN and not item.is_replaced
    is_unlisted = not (case.event or (case.company and is_listed(case.company)))
    verdicts = {shown.item: shown.verdict for shown in sources_of(case.event)} if case.event else {}
    in_order = [item, *(other for other in case.items if other != item)] if is_open else [item]
    aside = is_open and is_unlisted and bool(item.isin or item.company_id)
    sources = [ShownItem(one, verdicts.get(one), aside) for one in in_order]
    context = {"item": item, "case": case, "sources": sources, "is_open": is_open, "is_set_aside": aside}
    may_decide = is_open and request.user.has_perm("events.change_inboxitem")
    has_form = may_decide and not is_unlisted and not case.is_called_off
    if request.method == "POST" and not has_form:
        need(request, "events.change_inboxitem")
        messages.error(request, "Something has changed on this share and day since you looked. Nothing is saved.")
        return redirect(_ITEM_PAGE, item.pk)
    if has_form:
        form_context = _event_form(request, item, case)
        if isinstance(form_context, HttpResponse):
            return form_context
        context |= form_context
    if may_decide and (case.company is None or item.company_id):
        suggested = item.company_id or (None if item.isin else company_mentioned(item.announcement.text))
        context["choice"] = CompanyChoiceForm(initial={"company": suggested}, auto_id="about_%s")
    if case.event:
        context["can_discard"] = can_discard(case.event)
    name = case.company or item.stated.company or item.isin or item.announcement.name
    return page(request, "desk/inbox_item.html", str(name), **context)


def _event_form(request: HttpRequest, item: InboxItem, case: Case) -> dict[str, Any] | HttpResponse:
    event, data = case.proposed(timezone.localdate()), request.POST or None
    parts = proposed_parts_formset(data, event.terms)
    event.terms = parts.terms if parts.is_valid() else []
    form = EventForm(data, request.FILES or None, instance=event)
    form.fields["company"].disabled = True
    is_stale = bool(data) and request.POST.get("version") != case.version
    if is_stale or (form.is_valid() and parts.is_valid()):
        try:
            saved = accept_item(
                item=item,
                event=event,
                submit="submit" in request.POST,
                version=request.POST.get("version", ""),
                apart="apart" in request.GET,
                attachment=None if is_stale else form.attached_file(),
                **acting(request),
            )
        except Refusal as refusal:
            if is_stale or isinstance(refusal, AlreadyDecided):
                messages.error(request, str(refusal))
                return redirect(request.get_full_path())
            event.pk = case.event.pk if case.event else None  # the event was rolled back
            add_refusal(form, refusal)
        else:
            return report_saved(request, event, saved)
    return {"form": form, "parts": parts, "company": event.company_id, "doubts": doubts_in(case)}


def original(request: HttpRequest, pk: int) -> FileResponse:
    need(request, "events.view_inboxitem")
    announcement = get_object_or_404(InboxItem, pk=pk).announcement
    return download(bytes(announcement.content), announcement.name)


def dismiss(request: HttpRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(InboxItem, pk=pk)
    with reporting(request):
        dismiss_item(item=item, reason=request.POST.get("reason", ""), **acting(request))
        again = " What it replaced counts again." if item.replaces.exists() else ""
        messages.success(request, f"{item} is dismissed.{again}")
        return back(request, _LIST)
    return redirect(_ITEM_PAGE, pk)


def restore(request: HttpRequest, pk: int) -> HttpResponse:
    with reporting(request):
        restore_item(item=get_object_or_404(InboxItem, pk=pk), **acting(request))
    return redirect(_ITEM_PAGE, pk)


def assign(request: HttpRequest, pk: int) -> HttpResponse:
    item, form = get_object_or_404(InboxItem, pk=pk), CompanyChoiceForm(request.POST)
    with reporting(request):
        if not form.is_valid():
            raise InvalidRecord({"__all__": ["Choose the company."]})
        assign_item(item=item, company=form.cleaned_data["company"], **acting(request))
    return redirect(_ITEM_PAGE, pk)


def close(request: HttpRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(InboxItem, pk=pk)
    with reporting(request):
        close_cancellation(item=item, version=request.POST.get("version"), **acting(request))
        messages.success(request, "The cancellation is accepted. There was no event to withdraw.")
        return redirect(_LIST)
    return redirect(_ITEM_PAGE, pk)
