"""What the desk decides for an event on one market: its own settings, its dates, and its series at zero."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin, messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from contracts.admin.base import ReadOnlyAdmin, acting, add_refusal, need, page
from contracts.admin.form_guard import guarded
from contracts.errors import Refusal
from events.forms.events import MarketEventForm, SuccessorForm, ZeroSettlementForm
from events.forms.parts import parts_formset
from events.instructions.required import series_at_zero
from events.instructions.successors import may_need_a_code
from events.models import MarketEvent
from events.results.lines import formatted_lines
from events.services.decisions import name_successor, settle_at_zero

from ..services.changes import confirm_new_dates
from ..services.cum_close import accept_ex_date_close
from ..services.drafting import change_for_market
from . import changes, offers
from .actions import back, key_of, reporting, routes
from .edited import the_market_event
from .prices import prices


@admin.register(MarketEvent)
class MarketEventAdmin(ReadOnlyAdmin):
    def has_module_permission(self, request: HttpRequest) -> bool:
        return False  # reached from the event's page

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:events_event_changelist")

    def get_urls(self) -> list[Any]:
        return [
            *routes(
                self,
                {
                    "prices": prices,
                    "ordinary": changes.ordinary,
                    "correct": changes.correct,
                    "zeros": zeros,
                    "volatilities": offers.volatilities,
                },
                {"dates": accept_dates, "accept_close": accept_close},
            ),
            *super().get_urls(),
        ]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "events.change_marketevent")
        return own_settings(request, key_of(object_id) or 0)


@guarded(the_market_event)
def own_settings(request: HttpRequest, pk: int) -> HttpResponse:
    market_event, data = get_object_or_404(MarketEvent, pk=pk), request.POST or None
    parts = parts_formset(data, market_event.terms)
    if parts.is_valid():
        market_event.terms = parts.terms
    form = MarketEventForm(data, instance=market_event)
    successors = [SuccessorForm(data, market_event, contract) for contract in may_need_a_code(market_event)]
    if (
        parts.is_valid()
        and all(each_form.is_valid() for each_form in (form, *successors))
        and _save(request, form, successors)
    ):
        messages.success(request, f"Saved for {market_event.market}.")
        return redirect("admin:events_event_change", market_event.event_id)
    title = f"{market_event.event.company} on {market_event.market}"
    context = {"form": form, "parts": parts, "successors": successors, "company": market_event.company_key}
    return page(request, "desk/market_form.html", title, market_event=market_event, **context)


def _save(request: HttpRequest, form: MarketEventForm, successors: Sequence[SuccessorForm]) -> bool:
    current: Any = form
    try:
        with transaction.atomic():
            for current in successors:
                if code := current.cleaned_data["code"]:
                    where = {"contract": current.contract, "market_event": form.instance}
                    name_successor(
                        code=code, first_day=current.cleaned_data.get("first_day"), **where, **acting(request)
                    )
            current = form
            change_for_market(market_event=form.instance, **acting(request))
    except Refusal as refusal:
        add_refusal(current, refusal)
        return False
    return True


def accept_dates(request: HttpRequest, pk: int) -> HttpResponse:
    market_event = get_object_or_404(MarketEvent, pk=pk)
    with reporting(request):
        confirm_new_dates(market_event=market_event, **acting(request))
        messages.success(request, "The new cum day is confirmed.")
    return redirect("admin:events_event_change", market_event.event_id)


def accept_close(request: HttpRequest, pk: int) -> HttpResponse:
    market_event = get_object_or_404(MarketEvent, pk=pk)
    with reporting(request):
        accept_ex_date_close(market_event=market_event, **acting(request))
        messages.success(request, "Recorded that the share really moved so far.")
    return back(request, "admin:events_event_change", market_event.event_id)


@guarded(the_market_event)
def zeros(request: HttpRequest, pk: int) -> HttpResponse:
    need(request, "events.add_zerosettlement")
    market_event = get_object_or_404(MarketEvent, pk=pk)
    adjustment = market_event.adjustments.order_by("revision").last()
    lines = (
        formatted_lines(adjustment, adjustment.lines.filter(series_id__in=series_at_zero(adjustment)).order_by("id"))
        if adjustment
        else ()
    )
    rows = [ZeroSettlementForm(request.POST or None, market_event, line) for line in lines]
    if request.method == "POST" and all(form.is_valid() for form in rows):
        with reporting(request), transaction.atomic():
            for form in rows:
                settle_at_zero(market_event=market_event, series=form.series, **form.cleaned_data, **acting(request))
            messages.success(request, "Recorded. The final notice now states it.")
            return redirect("admin:events_event_change", market_event.event_id)
    return page(request, "desk/zeros.html", f"Series at zero: {market_event}", rows=rows)
