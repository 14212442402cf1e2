"""Typing an event's cum price, settlement prices and open interest."""

from collections import defaultdict
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from contracts.admin.base import acting, need, page, warn_of
from contracts.admin.form_guard import guarded
from contracts.errors import Refusal
from contracts.models import ClosingPrice, Contract
from contracts.models.prices import settlement_subject
from contracts.services.prices import Quote, close_before, close_on, quotes_on, record_settlements
from contracts.services.remarks import what_rests_on
from contracts.services.versions import ChangedMeanwhile
from events.forms.prices import CumPriceForm, QuotesForm
from events.inputs.gathering import affected_terms
from events.models import MarketEvent
from events.services.prices import UnconfirmedMove, enter_close

from ..review.checks import checks_now, failed
from .actions import back, key_of
from .edited import its_prices

SERIES_ON_A_PAGE = 100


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
