"""The ledger, and the review of a change to it."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from contracts.admin.base import ReadOnlyAdmin, acting, need, page
from contracts.models import AuditEntry
from events.results.wording import amount

from ..models import CashEntry, Restatement
from ..review.four_eyes import conflict_with_restatement
from ..services.restatements import approve_restatement, reject_restatement, up_to_date
from ..services.transitions import WrongState
from .actions import key_of, reporting, routes
from .confirming import changes_panel, confirm


@admin.register(CashEntry)
class CashEntryAdmin(ReadOnlyAdmin):
    when_empty = "There are no cash entries yet. Approving a final notice issues them on the cum day's positions."
    list_display = ["id", "value_date", "member", "account", "contract", "kind", "booked", "number", "reverses"]
    list_display_links = ["kind"]
    list_filter = ["kind", "account", "member", "historic"]
    list_select_related = ["member", "contract", "notice", "reverses"]
    search_fields = ["=notice__number", "=contract__code", "notice__company_name"]
    ordering = ["-id"]
    fields = ["value_date", "member", "account", "contract", "kind", "booked", "number", "reverses", "historic"]
    readonly_fields = ["booked", "number"]

    @admin.display(description="amount", ordering="amount")
    def booked(self, entry: CashEntry) -> str:
        return f"{amount(entry.amount)} {entry.currency}"

    @admin.display(description="notice")
    def number(self, entry: CashEntry) -> str | None:
        return entry.notice.number


@admin.register(Restatement)
class RestatementAdmin(ReadOnlyAdmin):
    when_empty = "There are no restatements. One appears here if positions or prices change after a final notice."
    actions = None  # each is approved on its own screen, by its revision
    list_display = ["__str__", "company", "state", "submitted_at", "approved_by"]
    list_filter = ["state"]
    search_fields = ["notice__number", "notice__company_name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Restatement]:
        return super().get_queryset(request).select_related("notice", "market_event__market", "approved_by")

    def get_urls(self) -> list[Any]:
        return [*routes(self, {}, {"approve": approve, "reject": reject, "confirm": confirm}), *super().get_urls()]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "notices.view_restatement")
        user, now = acting(request).values()
        restatement = up_to_date(get_object_or_404(self.get_queryset(request), pk=key_of(object_id)), now)
        entries = AuditEntry.objects.filter(pk__in=restatement.content["entries"]).defer("before", "after")
        return page(
            request,
            "desk/restatement.html",
            f"Restatement of cash: {restatement.notice.company_name}",
            restatement=restatement,
            conflict=conflict_with_restatement(restatement, user),
            changes=restatement.state == Restatement.State.SUBMITTED and changes_panel(request, restatement),
            content=restatement.content,
            entries=entries.select_related("actor").order_by("pk"),
        )

    def company(self, restatement: Restatement) -> str:
        return restatement.notice.company_name


def approve(request: HttpRequest, pk: int) -> HttpResponse:
    restatement, seen = get_object_or_404(Restatement, pk=pk), key_of(request.POST.get("revision", "")) or 0
    with reporting(request):
        try:
            codes = request.POST.getlist("acknowledged")
            approve_restatement(restatement=restatement, revision=seen, acknowledged=codes, **acting(request))
        except WrongState:  # the second of a double click finds its work done, which is no error
            if not Restatement.objects.filter(pk=pk, approved_by=request.user.pk, revision=seen).exists():
                raise
        messages.success(request, f"{restatement} is approved. The differences are issued, and the firms are told.")
        return redirect("admin:index")
    return redirect("admin:notices_restatement_change", pk)


def reject(request: HttpRequest, pk: int) -> HttpResponse:
    with reporting(request):
        restatement = reject_restatement(
            restatement=get_object_or_404(Restatement, pk=pk),
            revision=key_of(request.POST.get("revision", "")) or 0,
            reason=request.POST.get("reason", ""),
            **acting(request),
        )
        messages.success(request, f"{restatement} is rejected. The issued cash stands.")
        return redirect("admin:index")
    return redirect("admin:notices_restatement_change", pk)
