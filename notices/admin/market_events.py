"""One market's own settings for an event, and its cum-day prices."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from contracts.admin.base import ReadOnlyAdmin, acting, add_refusal, need, page, warn_of
from contracts.admin.form_guard import guarded
from contracts.errors import Refusal
from contracts.models import ClosingPrice, Contract
from contracts.models.prices import settlement_subject
from contracts.services.prices import Quote, close_before, close_on, quotes_on, record_settlements
from contracts.services.remarks import what_rests_on
from contracts.services.versions import ChangedMeanwhile
from events.forms.events import MarketEventForm, SuccessorForm
from events.forms.parts import parts_formset
from events.forms.prices import CumPriceForm, QuotesForm
from events.inputs.gathering import affected_terms
from events.instructions.successors import may_need_a_code
from events.models import MarketEvent
from events.services.decisions import name_successor
from events.services.events import confirm_dates
from events.services.prices import UnconfirmedMove, enter_close

from ..review.checks import checks_now, failed
from ..services.cum_close import accept_ex_date_close
from ..services.drafting import change_for_market
from ..services.plan import follow_plan
from . import changes, offers
from .actions import back, key_of, reporting, routes
from .edited import its_prices, the_market_event

SERIES_ON_A_PAGE = 100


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
                    "zeros": changes.zeros,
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
        confirm_dates(market_event=market_event, **acting(request))
        follow_plan(market_event, timezone.now())
        messages.success(request, "The new cum day is confirmed.")
    return redirect("admin:events_event_change", market_event.event_id)


def accept_close(request: HttpRequest, pk: int) -> HttpResponse:
    market_event = get_object_or_404(MarketEvent, pk=pk)
    with reporting(request):
        accept_ex_date_close(market_event=market_event, **acting(request))
        messages.success(request, "Recorded that the share really moved so far.")
    return back(request, "admin:events_event_change", market_event.event_id)


@guarded(its_prices)
def prices(request: HttpRequest, pk: int) -> HttpResponse:
    """One form for the cum price and a page of series. The desk home posts the cum price alone."""
    need(request, "contracts.add_closingprice")
    market_event, data = get_object_or_404(MarketEvent, pk=pk), request.POST or None
    listing, day = market_event.listing(), market_event.settlement_day
    price_form = CumPriceForm(data, close_on(listing, market_event.cum_day))
    is_price_alone = data is not None and "series" not in data
    if is_price_alone and price_form.is_valid() and _save_prices(request, market_event, price_form, None):
        return back(request, "admin:events_event_change", market_event.event_id)

    stored = {key: quote for contract in market_event.contracts() for key, quote in quotes_on(contract, day).items()}
    doubts = failed(checks_now(market_event, timezone.now()))
    doubted = {int(key) for check in doubts for key in check["series"]}
    shown = _page_of_series(request, market_event, stored, doubted)
    quotes_form = QuotesForm(None if is_price_alone else data, shown.object_list, stored)
    if (
        quotes_form.is_bound
        and price_form.is_valid()
        and not quotes_form.errors
        and _save_prices(request, market_event, price_form, quotes_form)
    ):
        if shown.has_other_pages():
            return redirect(request.get_full_path())
        return back(request, "admin:events_event_change", market_event.event_id)
    return page(
        request,
        "desk/prices.html",
        f"Prices for {listing.company} on {listing.market}",
        market_event=market_event,
        listing=listing,
        previous=close_before(listing, market_event.cum_day),
        price_form=price_form,
        quotes_form=quotes_form,
        page=shown,
        doubts=doubts,
        doubted=doubted,
        is_early=timezone.now() < market_event.due_at,
    )


def _page_of_series(
    request: HttpRequest, market_event: MarketEvent, stored: dict[int, Quote], doubted: set[int]
) -> Any:
    """A page of series, doubted and unpriced ones first. A posted form names its series, as that order changes."""
    terms = affected_terms(market_event).in_chain_order()
    keys = list(terms.values_list("series_id", flat=True))
    keys.sort(key=lambda key: key in stored and (stored[key].price is not None or stored[key].open_interest == 0))
    keys.sort(key=lambda key: key not in doubted)
    shown: Any = Paginator(keys, SERIES_ON_A_PAGE).get_page(request.GET.get("page"))
    wanted = [key_of(key) for key in request.POST.getlist("series")] or list(shown)
    found = {row.series_id: row for row in terms.filter(series_id__in=wanted).select_related("series__contract")}
    shown.object_list = [found[key] for key in wanted if key in found]
    return shown


def _save_prices(
    request: HttpRequest, market_event: MarketEvent, price: CumPriceForm, quotes: QuotesForm | None
) -> bool:
    changes = {} if quotes is None else quotes.changes()
    listing, day = market_event.listing(), market_event.settlement_day
    by_contract: dict[Contract, dict[int, Quote]] = defaultdict(dict)
    for terms, quote in changes.items():
        by_contract[terms.series.contract][terms.series_id] = quote
    try:
        with transaction.atomic():
            if price.is_typed:
                enter_close(listing=listing, day=market_event.cum_day, **price.cleaned_data, **acting(request))
            for contract, own in by_contract.items():
                record_settlements(contract=contract, day=day, quotes=own, **acting(request))
    except Refusal as refusal:
        price.needs_confirming = isinstance(refusal, UnconfirmedMove)
        says_so = isinstance(refusal, ChangedMeanwhile)
        price.add_error(None, str(refusal) if says_so else f"{refusal} Nothing is saved yet.")
        return False
    saved = ["the cum price"] if price.is_typed else []
    if changes:
        saved.append(f"the figures of {len(changes)} series")
    messages.success(
        request, f"{market_event.event.company}: saved {' and '.join(saved) or 'nothing, as nothing was changed'}."
    )
    subjects = [settlement_subject(contract.pk, day) for contract in by_contract]
    if price.is_typed:
        subjects.append(ClosingPrice(**listing.source, day=market_event.cum_day).subject)
    warn_of(request, what_rests_on([listing.company_id], subjects))
    if quotes is None:  # it came from the desk home, which has no panel of checks
        warn_of(request, (check["message"] for check in failed(checks_now(market_event, timezone.now()))))
    return True
