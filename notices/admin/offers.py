"""Declaring an offer unconditional, and the volatilities of a fair value."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from contracts.admin.base import acting, add_refusal, need, page
from contracts.admin.form_guard import guarded
from contracts.errors import Refusal
from contracts.progress.board import posted
from events.calculation.request import OPTION
from events.forms.offers import UnconditionalForm, VolatilityFilter, VolatilityForm
from events.inputs.gathering import affected_terms
from events.inputs.volatilities import volatilities_of
from events.models import Event, MarketEvent
from events.services.volatilities import deriving

from ..services.changes import declare_unconditional, set_volatilities
from .edited import the_event, the_market_event
from .home import last_change

SERIES_ON_A_PAGE = 100


@guarded(the_event)
def unconditional(request: HttpRequest, pk: int) -> HttpResponse:
    need(request, "events.change_event")
    event, form = get_object_or_404(Event, pk=pk), UnconditionalForm(request.POST or None)
    if form.is_valid():
        try:
            declare_unconditional(event=event, **form.cleaned_data, **acting(request))
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            messages.success(request, "The offer is unconditional. The notice with its dates waits for an approver.")
            return redirect("admin:events_event_change", pk)
    explanation = "If the price or the terms have changed, change the event first, so that one notice gives both."
    title = f"Declare the offer for {event.company} unconditional"
    return page(request, "desk/form.html", title, form=form, explanation=explanation, button="Submit the notice")


@guarded(the_market_event)
def volatilities(request: HttpRequest, pk: int) -> HttpResponse:
    need(request, "events.add_volatilityoverride" if request.POST else "events.view_event")
    market_event, seen = get_object_or_404(MarketEvent, pk=pk), last_change()
    form = VolatilityForm(request.POST or None)
    if form.is_valid():
        try:
            set_volatilities(market_event=market_event, **form.change(), **acting(request))
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            messages.success(request, f"Saved for {len(form.cleaned_data['series'])} series.")
            return redirect(request.get_full_path())
    headway, known = posted(deriving(market_event)), volatilities_of(market_event)
    terms = affected_terms(market_event).filter(series__contract__kind=OPTION).in_chain_order()
    wanted = VolatilityFilter(request.GET, terms)
    shown: Any = Paginator(wanted.series_ids(known), SERIES_ON_A_PAGE).get_page(request.GET.get("page"))
    rows = terms.filter(series_id__in=list(shown)).select_related("series__contract")
    return page(
        request,
        "desk/volatilities.html",
        f"Volatilities: {market_event.event.company} on {market_event.market}",
        market_event=market_event,
        form=form,
        filter=wanted,
        page=shown,
        rows=[(row, known.get(row.series_id)) for row in rows],
        ticked=set(request.POST.getlist("series")),
        pulse=seen,
        work=deriving(market_event),
        headway=headway,
    )
