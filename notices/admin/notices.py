"""The notice list, a draft's preview, and the review screen."""

from collections import Counter
from typing import Any

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from contracts.admin.base import ReadOnlyAdmin, acting, need, page
from contracts.files.responses import file_response
from contracts.models import Member
from events.calculation.currency import main_unit
from events.models import Adjustment
from events.results.lines import formatted_lines

from ..document.payment_rows import Source
from ..models import DraftPdf, Notice
from ..models.restatements import OPEN_STATES
from ..rendering.downloads import document_response
from ..rendering.layout import for_page
from ..rendering.series_file import series_csv
from ..review import screen
from ..review.chain_chart import chain_charts
from ..review.checks import failed, panel_of
from ..review.four_eyes import conflict_of
from ..review.next_step import flags
from ..review.sources import sources_panel
from ..services.approval import approve_notice, blockers, reject_notice
from ..services.cash import note_positions_shown
from ..services.changes import give_up_correction
from ..services.cum_close import as_of_now
from ..services.drafting import submit_notice
from ..services.preview import previewing
from ..services.transitions import WrongState
from ..statements.balance import balance_of, issued_balance
from ..statements.figures import notice_in_force
from .actions import back, key_of, reporting, routes
from .confirming import changes_panel, confirm
from .home import waiting_for_approval

LINES_ON_A_PAGE = 25


@admin.register(Notice)
class NoticeAdmin(ReadOnlyAdmin):
    when_empty = "There are no notices yet. Entering an event drafts its first notice."
    actions = None  # each notice is approved on its own screen, by its revision
    list_display = ["company", "kind", "state", "number", "market", "issue_date"]
    list_filter = ["state", "kind", "market_event__market"]
    search_fields = ["number", "company_name", "isin", "market_event__event__company__name"]
    ordering = ["-id"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Notice]:
        return super().get_queryset(request).select_related("market_event__event__company", "market_event__market")

    def get_urls(self) -> list[Any]:
        posts = {"submit": submit, "approve": approve, "reject": reject, "give_up": give_up, "confirm": confirm}
        return [*routes(self, {"pdf": pdf, "csv": csv}, posts), *super().get_urls()]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "notices.view_notice")
        notice = as_of_now(get_object_or_404(self.get_queryset(request), pk=key_of(object_id)), timezone.now())
        title = f"{notice.get_kind_display()}: {notice.company_name or notice.market_event.event.company}"
        if notice.lead and notice.is_pending:
            return redirect("admin:notices_notice_change", notice.lead_id)
        if notice.state == Notice.State.DRAFT or notice.revision is None:
            return page(request, "desk/draft.html", title, notice=notice, **_preview(notice))
        return page(request, "desk/review.html", title, notice=notice, **_review(request, notice))

    def company(self, notice: Notice) -> str:
        return notice.company_name or notice.market_event.event.company.name

    def market(self, notice: Notice) -> str:
        return notice.market_event.market.name


def _document(source: Source) -> dict[str, Any]:
    return {"content": source.content, "sections": for_page(source)}


def _preview(notice: Notice) -> dict[str, Any]:
    """The draft as it would be submitted now. Looking at it stores nothing."""
    with previewing(notice, timezone.now()) as (proposal, waits):
        if proposal is None:
            return {"waits": waits}
        return {**_document(proposal), "warnings": proposal.warnings, "checks": panel_of(proposal.checks)}


def _review(request: HttpRequest, notice: Notice) -> dict[str, Any]:
    revision, is_waiting = notice.current, notice.state == Notice.State.SUBMITTED
    note_positions_shown(notice=notice, actor=acting(request)["actor"])
    figures = revision.adjustment or revision.replaces
    context = {
        **_document(revision),
        "payment_currency": figures and main_unit(figures.inputs["currency"]),
        "issued_cash": figures and notice == notice_in_force(notice.market_event) and issued_balance(notice),
        "revision": revision,
        "inputs": screen.inputs_with_authors(revision.inputs, notice.approved_at),
        "difference": screen.difference(revision, key_of(request.GET.get("seen", ""))),
        "followers": [
            {"notice": follower, **_document(follower.current)}
            for follower in notice.followers.exclude(state=Notice.State.VOID).order_by("market_event__ex_date")
        ],
        "replaced": screen.replaced_lines(revision),
        "deliveries": Counter(mail.state for mail in notice.deliveries.defer("body")).items(),
        "acknowledged": notice.acknowledgements.select_related("member", "user").order_by("at"),
        "unacknowledged": Member.objects.filter(is_active=True).exclude(acknowledgements__notice=notice),
        "checks": panel_of(notice.checks),
        **(sources_panel(notice.market_event.event, notice.market_event) if is_waiting else {}),
        "flags": notice.is_public
        and not notice.superseded_by_id
        and revision.adjustment_id
        and flags(notice.market_event),
        "ends": notice.method.ends_contracts,
        "is_waiting": is_waiting,
        "conflict": is_waiting and conflict_of(notice, acting(request)["actor"]),
        "restatement": notice.market_event.restatements.filter(state__in=OPEN_STATES).first(),
        "changes": is_waiting and changes_panel(request, notice),
        "blockers": is_waiting and blockers(notice),
    }
    return {**context, **_figures(request, notice, revision.adjustment)} if revision.adjustment else context


def _figures(request: HttpRequest, notice: Notice, adjustment: Adjustment) -> dict[str, Any]:
    lines = Paginator(adjustment.lines.order_by("id"), LINES_ON_A_PAGE).get_page(request.GET.get("page"))
    return {
        "adjustment": adjustment,
        "balance": balance_of(adjustment),
        "charts": chain_charts(adjustment, {int(key) for check in failed(notice.checks) for key in check["series"]}),
        "price": screen.price_check(adjustment),
        "page": lines,
        "lines": list(formatted_lines(adjustment, lines.object_list)),  # type: ignore[arg-type]
    }


def pdf(request: HttpRequest, pk: int) -> HttpResponse:
    need(request, "notices.view_notice")
    notice = get_object_or_404(Notice.objects.exclude(state__in=(Notice.State.DRAFT, Notice.State.VOID)), pk=pk)
    if notice.is_public:
        return document_response(request, notice, "pdf")
    draft = DraftPdf.objects.filter(revision=notice.current).first()
    if draft and notice.is_pending:
        return file_response(bytes(draft.content), f"{notice.file_stem}.pdf", attach=False)
    response = page(request, "desk/rendering.html", "The PDF is on its way")
    response.status_code, response["Refresh"] = 202, "2"
    return response


def csv(request: HttpRequest, pk: int) -> HttpResponse:
    need(request, "notices.view_notice")
    notice = get_object_or_404(Notice.objects.exclude(state__in=(Notice.State.DRAFT, Notice.State.VOID)), pk=pk)
    if notice.is_public:
        return document_response(request, notice, "csv")
    return file_response(series_csv(notice), f"{notice.file_stem}.csv")


def submit(request: HttpRequest, pk: int) -> HttpResponse:
    notice = get_object_or_404(Notice, pk=pk)
    with reporting(request):
        submit_notice(notice=notice, kept_number=request.POST.get("kept_number"), **acting(request))
        messages.success(request, f"{notice} is submitted. Someone else must now approve it.")
        return back(request, "admin:events_event_change", notice.market_event.event_id)
    return redirect("admin:notices_notice_change", pk)


def give_up(request: HttpRequest, pk: int) -> HttpResponse:
    notice = get_object_or_404(Notice, pk=pk)
    with reporting(request):
        give_up_correction(notice=notice, **acting(request))
        messages.success(request, "The correction is given up.")
    return redirect("admin:events_event_change", notice.market_event.event_id)


def approve(request: HttpRequest, pk: int) -> HttpResponse:
    seen = key_of(request.POST.get("revision", "")) or 0
    with reporting(request):
        notice = _approved(request, get_object_or_404(Notice, pk=pk), seen)
        event = reverse("admin:events_event_change", args=[notice.market_event.event_id])
        news = '{}: {} is approved, and is being published. <a href="{}">See the event</a>'
        messages.success(request, format_html(news, notice.company_name, notice, event))
        return _to_next_approval(request)
    return redirect(f"{reverse('admin:notices_notice_change', args=[pk])}?seen={seen}")


def _approved(request: HttpRequest, notice: Notice, seen: int) -> Notice:
    """The second of a double click finds its work done, which is no error."""
    try:
        codes = request.POST.getlist("acknowledged")
        return approve_notice(notice=notice, revision=seen, acknowledged=codes, **acting(request))
    except WrongState:
        if done := Notice.objects.filter(pk=notice.pk, approved_by=request.user.pk, revision__number=seen).first():
            return done
        raise


def reject(request: HttpRequest, pk: int) -> HttpResponse:
    seen = key_of(request.POST.get("revision", "")) or 0
    with reporting(request):
        notice = get_object_or_404(Notice, pk=pk)
        reject_notice(notice=notice, revision=seen, reason=request.POST.get("reason", ""), **acting(request))
        messages.success(request, f"{notice} is rejected, and back with the analyst.")
        return _to_next_approval(request)
    return redirect(f"{reverse('admin:notices_notice_change', args=[pk])}?seen={seen}")


def _to_next_approval(request: HttpRequest) -> HttpResponse:
    for notice in waiting_for_approval():
        if not conflict_of(notice, acting(request)["actor"]) and not blockers(notice):
            messages.warning(request, f"Below is the next one that waits for you: {notice.company_name}.")
            return redirect("admin:notices_notice_change", notice.pk)
    return redirect("admin:index")
