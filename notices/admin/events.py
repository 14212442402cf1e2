"""The event list, the event form and an event's page."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils import timezone
from django.utils.html import format_html_join
from django.views.decorators.http import require_POST

from contracts.admin.base import ReadOnlyAdmin, acting, add_refusal, need, page, warn_of
from contracts.admin.form_guard import guarded
from contracts.errors import Refusal
from contracts.models import Listing
from contracts.progress.board import posted
from contracts.progress.reporting import Headway
from contracts.services.remarks import what_rests_on
from events.calculation.terms import Method
from events.checks.readiness import missing_volatilities
from events.forms.events import EventForm
from events.forms.parts import parts_formset
from events.inputs.gathering import NoRulebook, gather
from events.instructions.successors import may_need_a_code
from events.models import Event, Instruction, MarketEvent
from events.models.records import (
    ContractSummary,
)
from events.results.indicative import Indication, indicate
from events.results.read_back import read_back
from events.results.summary import summarise_contracts
from events.results.wording import action_name
from events.services.events import record_condition_met
from events.services.volatilities import deriving

from ..rendering.attachments import attachment_download
from ..review.checks import Panel, checks_now, panel_of
from ..review.next_step import Progress
from ..review.sources import sources_panel
from ..services.drafting import SavedEvent, can_discard, discard_event, enter_and_submit
from . import changes, offers
from .actions import back, key_of, reporting, routes
from .catching_up import catch_up
from .edited import the_event
from .home import last_change
from .timeline import timeline


@dataclass(frozen=True)
class MarketView:
    """One market's part of the event page."""

    progress: Progress

    @property
    def market_event(self) -> MarketEvent:
        return self.progress.market_event

    @cached_property
    def listing(self) -> Listing:
        return self.market_event.listing()

    @cached_property
    def method(self) -> Method:
        return self.market_event.method

    @property
    def work(self) -> str:
        return deriving(self.market_event)

    @property
    def headway(self) -> Headway | None:
        return posted(self.work)

    @cached_property
    def preview(self) -> tuple[Indication, list[ContractSummary]]:
        """What the event would do to today's series at the latest price."""
        try:
            inputs = gather(self.market_event)
        except NoRulebook as refusal:
            return Indication(None, problem=str(refusal)), []
        if any(missing_volatilities(inputs)):
            return Indication(None, problem="The values follow once every series has its volatility."), []
        priced = inputs.needs_cum_price and inputs.request.method is not Method.BASKET
        indication = indicate(self.market_event, inputs.request, priced=priced)
        return indication, summarise_contracts(indication.result, inputs.head) if indication.result else []

    @cached_property
    def checks(self) -> Panel | None:
        """Once the series are adjusted, the notice's own page has the checks that its approver saw."""
        return None if self.market_event.applied_id else panel_of(checks_now(self.market_event, self.progress.now))

    @property
    def instructions(self) -> QuerySet[Instruction]:
        return self.market_event.instructions.select_related("contract").order_by("revoked_at", "effective_on", "pk")

    @property
    def new_codes(self) -> list[tuple[str, str | None]]:
        codes = {succession.contract_id: succession.code for succession in self.market_event.successions.all()}
        return [(contract.code, codes.get(contract.pk)) for contract in may_need_a_code(self.market_event)]


@admin.register(Event)
class EventAdmin(ReadOnlyAdmin):
    list_display = ["company", "action", "ex_date", "next_steps"]
    list_filter = ["markets__state", "markets__market"]
    search_fields = [
        "company__name",
        "company__isin",
        "company__former_identities__name",
        "company__former_identities__isin",
        "company__contracts__code",
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Event]:
        events = super().get_queryset(request).select_related("company")
        return events.prefetch_related("markets__market", "markets__notices")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("events.add_event")

    def get_urls(self) -> list[Any]:
        return [
            path("read-back/", self.admin_site.admin_view(require_POST(say_back)), name="events_event_read_back"),
            *routes(
                self,
                {
                    "edit": edit,
                    "attachment": attachment,
                    "move": changes.move,
                    "withdraw": changes.withdraw,
                    "unconditional": offers.unconditional,
                },
                {
                    "postpone": changes.postpone,
                    "reinstate": changes.reinstate,
                    "discard": discard,
                    "condition": condition_met,
                },
            ),
            *super().get_urls(),
        ]

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "events.add_event")
        return _form_page(request, Event(announced_on=timezone.localdate()), "New event")

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "events.view_event")
        catch_up(request)
        seen = last_change()
        event = get_object_or_404(self.get_queryset(request), pk=key_of(object_id))
        markets = [MarketView(Progress(market_event, timezone.now())) for market_event in event.markets.all()]
        return page(
            request,
            "desk/event.html",
            f"{event.company}: {action_name(event.own_parts).lower()}",
            event=event,
            terms=read_back(event.own_parts, markets[0].listing if markets else None, event.own_rate),
            markets=markets,
            is_cancelled=any(view.market_event.state == MarketEvent.State.CANCELLED for view in markets),
            is_applied=any(view.market_event.applied_id for view in markets),
            can_discard=can_discard(event),
            timeline=timeline(event),
            pulse=seen,
            **sources_panel(event, markets[0].market_event if markets else None),
        )

    @admin.display(description="Event")
    def action(self, event: Event) -> str:
        return action_name(event.own_parts)

    @admin.display(description="Next step")
    def next_steps(self, event: Event) -> str:
        steps = (
            (market_event.market, Progress(market_event, timezone.now()).step.text)
            for market_event in event.markets.all()
        )
        return format_html_join("", "<div>{}: {}</div>", steps)


@guarded(the_event)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    need(request, "events.change_event")
    event = get_object_or_404(Event, pk=pk)
    return _form_page(request, event, f"Change the event on {event.company}")


def attachment(request: HttpRequest, pk: int) -> FileResponse:
    need(request, "events.view_event")
    wanted = request.GET.get("sha256", "")
    if not re.fullmatch("[0-9a-f]*", wanted):
        raise Http404
    return attachment_download(get_object_or_404(Event, pk=pk), wanted)


def _form_page(request: HttpRequest, event: Event, title: str) -> HttpResponse:
    parts = parts_formset(request.POST or None, event.terms)
    if parts.is_valid():
        event.terms = parts.terms
    chosen = {} if event.pk else {"company": request.GET.get("company")}
    form = EventForm(request.POST or None, request.FILES or None, instance=event, initial=chosen)
    if form.is_valid() and parts.is_valid():
        try:
            saved = enter_and_submit(
                event=event, submit="submit" in request.POST, attachment=form.attached_file(), **acting(request)
            )
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            return report_saved(request, event, saved)
    return page(request, "desk/event_form.html", title, form=form, parts=parts, company=event.company_id)


def report_saved(request: HttpRequest, event: Event, saved: SavedEvent) -> HttpResponse:
    news = ["The event is saved.", *(f"{notice} is submitted." for notice in saved.submitted)]
    if saved.has_volatilities:
        news.append("Check its volatilities, then submit the notice.")
    messages.success(request, " ".join(news))
    outside = event.markets.filter(state=MarketEvent.State.OUTSIDE)
    warn_of(request, (f"{own.market} is left outside Exdate, and gets no notice. {own.why_outside}" for own in outside))
    warn_of(request, what_rests_on([event.company_id], [event.subject]))
    return redirect("admin:events_event_change", event.pk)


def say_back(request: HttpRequest) -> HttpResponse:
    """The half-filled form's terms in plain words."""
    need(request, "events.view_event")
    parts = parts_formset(request.POST, [])
    if not parts.is_valid() or not parts.terms:
        problems = [text for part in parts for texts in part.errors.values() for text in texts]
        worth_saying = [text for text in (*problems, *parts.non_form_errors()) if "required" not in str(text)]
        return JsonResponse({"sentences": worth_saying})
    form = EventForm(request.POST, instance=Event(terms=parts.terms))
    has_rate = not any(field.errors for field in form.rate_fields())
    listing = Listing.objects.filter(company_id=key_of(request.POST.get("company", "")) or 0).first()
    rate = form.instance.own_rate if has_rate else None
    return JsonResponse({"sentences": read_back(form.instance.own_parts, listing, rate)})


def discard(request: HttpRequest, pk: int) -> HttpResponse:
    with reporting(request):
        discard_event(event=get_object_or_404(Event, pk=pk), **acting(request))
        messages.success(request, "The event is discarded.")
        return redirect("admin:index")
    return redirect("admin:events_event_change", pk)


def condition_met(request: HttpRequest, pk: int) -> HttpResponse:
    with reporting(request):
        record_condition_met(event=get_object_or_404(Event, pk=pk), **acting(request))
        messages.success(request, "Recorded that the condition was met.")
    return back(request, "admin:events_event_change", pk)
