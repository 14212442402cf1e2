"""A contract's series on any day, and one series through its life."""

from copy import copy
from datetime import date
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contracts.db.decimals import DIGITS, SHARE_PRICE_DECIMALS, FigureInput
from contracts.forms.fields import DateInput
from contracts.models import Contract, Series, SeriesTerms
from contracts.queries.deliverables import companies_behind
from contracts.reference.notation import trimmed
from contracts.services.prices import close_before
from events.calculation.dividends import EDSP, final_settlement_price
from events.calculation.series import cash_at_exercise
from events.inputs.dividend_ledger import running_ledgers

from ..models import Notice
from ..models.embargo import Embargo
from .access import for_readers
from .delivery import delivery_of

SERIES_ON_A_PAGE = 100


class DayForm(forms.Form):
    on = forms.DateField(label=_("Series on"), required=False, widget=DateInput)


class SharePriceForm(forms.Form):
    price = FigureInput(
        label=_("At a share price of"), min_value=0, max_digits=DIGITS, decimal_places=SHARE_PRICE_DECIMALS
    )


@for_readers
def contract_page(request: HttpRequest, pk: int) -> HttpResponse:
    contract = get_object_or_404(Contract.objects.select_related("company", "market"), pk=pk)
    last = contract.series.order_by("expiry").values_list("expiry", flat=True).last()
    form = DayForm(request.GET if request.GET.get("on") else {"on": min(timezone.localdate(), last or date.max)})
    day = (form.is_valid() and form.cleaned_data["on"]) or timezone.localdate()
    embargo = Embargo(request.user)
    terms = embargo.on(SeriesTerms.objects.filter(series__contract=contract), day).alive(day)
    listed = terms.select_related("series__contract").in_chain_order()
    page = Paginator(listed, SERIES_ON_A_PAGE).get_page(request.GET.get("page"))
    page.object_list = embargo.as_published(page.object_list, day)
    known = embargo.last_day(contract.pk)
    notices = Notice.objects.public().filter(
        market_event__event__company__in=companies_behind([contract])[contract.pk], market_event__market=contract.market
    )
    context = {
        "contract": contract,
        "form": form,
        "day": day,
        "delivery": delivery_of(contract, contract.standard_lot, day, known),
        "page": page,
        "ledgers": _ledgers(contract, terms, min(day, known)) if contract.kind == Contract.Kind.DIVIDEND_FUTURE else [],
        "notices": notices.order_by("-published_at", "-id")[:20],
    }
    return render(request, "portal/contract.html", context)


def _ledgers(contract: Contract, terms: Any, day: date) -> list[dict[str, Any]]:
    expiries = sorted(set(terms.values_list("series__expiry", flat=True)))
    return [
        {
            "expiry": expiry,
            "entries": [(entry, EDSP.fraction(entry.counted)) for entry in entries],
            "total": final_settlement_price(entries),
        }
        for expiry, entries in running_ledgers(contract, expiries, day).items()
    ]


@for_readers
def series_page(request: HttpRequest, pk: int) -> HttpResponse:
    series = get_object_or_404(Series.objects.select_related("contract__company", "contract__market"), pk=pk)
    embargo = Embargo(request.user)
    history = list(series.terms.exclude(embargo.hidden()).order_by("valid_from"))
    if not history:  # a remainder class, whose notice is on its way
        raise Http404
    published = embargo.as_published([copy(history[-1])])[0]
    history += [published] if published.valid_from > history[-1].valid_from else []
    known = embargo.last_day(series.contract_id)
    standing = Notice.objects.filter(state=Notice.State.PUBLISHED, revision__adjustment__lines__series=series)
    by_day = {notice.ex_date: notice for notice in standing}
    context: dict[str, Any] = {
        "series": series,
        "terms": history[-1],
        "history": [(terms, terms.adjusted and by_day.get(terms.valid_from)) for terms in history],
    }
    last_day = min(series.expiry, max(timezone.localdate(), series.contract.last_ex_date() or date.min))
    if ended := standing.filter(revision__adjustment__lines__in=series.lines.exclude(fair_value=None)).first():
        context |= {"ended": ended, "line": series.lines.get(adjustment=ended.current.adjustment_id)}
    elif (delivery := delivery_of(series.contract, history[-1].lot_size, last_day, known)) and delivery.is_basket:
        context["delivery"] = delivery
    else:
        context |= _exercise(request, history[-1])
    return render(request, "portal/series.html", context)


def _exercise(request: HttpRequest, terms: SeriesTerms) -> dict[str, Any]:
    if terms.strike is None:
        return {}
    listing = terms.series.contract.listing()
    close = close_before(listing, date.max)
    is_after_the_event = close and close.day >= terms.valid_from
    form = SharePriceForm(
        request.GET
        or ({"price": FigureInput.written(trimmed(close.price, 2))} if close and is_after_the_event else None)
    )
    cash = (
        cash_at_exercise(terms.shares_in_cash, terms.series.type, terms.strike, form.cleaned_data["price"])
        if form.is_valid()
        else None
    )
    return {"form": form, "currency": listing.currency, "cash": cash, "payment": terms.strike * terms.shares_delivered}
