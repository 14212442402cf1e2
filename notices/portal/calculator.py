"""Trying an announced event at any price, or an event of one's own. Nothing here is stored or binding."""

from dataclasses import replace
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contracts.db.decimals import FigureInput
from contracts.models import Company, SeriesTerms
from contracts.queries.calendars import ONE_DAY
from contracts.queries.positions import latest_positions
from contracts.reference.notation import trimmed
from contracts.services.prices import close_before
from events.calculation import request as calculation
from events.calculation.engine import calculate
from events.calculation.errors import InvalidInput, UnknownRule
from events.calculation.request import Request

from ..models import Notice
from ..statements.estimate import announced_request, as_listed, held_contracts
from .access import firm_of, for_readers
from .calculator_fields import FAMILIES
from .calculator_forms import OwnEventForm, PriceForm
from .calculator_outcome import outcome_of
from .notices import public_notice


def explain(error: InvalidInput) -> Any:
    """The calculation's own words are English. These are the refusals that a visitor can meet."""
    if isinstance(error, UnknownRule):
        return _(
            "What this venue does in such a case is not known, so it cannot be calculated. Examples are two kinds of "
            "event on one day, a payout above a strike, and a multiplier that would not be whole."
        )
    return {
        "ex_price": _("Give the share's VWAP on the ex date. It must leave the share and its rights some value."),
        "cum_price": _("Give a cum price that is above everything paid out."),
        "fx": _("An amount is in another currency, and its exchange rate is not published yet."),
    }.get(error.field, _("These figures give no ratio. Check them."))


def price_form(request: HttpRequest, notice: Notice) -> PriceForm:
    """Starts at the latest close."""
    close = close_before(notice.market_event.listing(), notice.ex_date or timezone.localdate())
    start = {"price": FigureInput.written(trimmed(close.price, 2)) if close else ""}
    form = PriceForm(request.GET if "price" in request.GET else start)
    form.is_untouched = not close and "price" not in request.GET
    return form


def refuse(form: forms.Form, error: InvalidInput) -> None:
    """A price that nobody has been asked for yet is not an error."""
    if isinstance(form, PriceForm) and form.is_untouched and error.field == "cum_price":
        form.asks_for_price = True
    elif isinstance(form, OwnEventForm) and not form.rules.values_offers and _is_of_the_terms(error):
        form.add_error(None, _("These figures give no result, or these parts do not go together. Check them."))
    else:
        form.add_error(None, explain(error))


def _is_of_the_terms(error: InvalidInput) -> bool:
    return error.field == "terms" and not isinstance(error, UnknownRule)


def _outcome(form: forms.Form, request: Request) -> dict[str, Any]:
    try:
        result = calculate(request, check_prices=False)
    except InvalidInput as error:
        refuse(form, error)
        return {}
    return outcome_of(result)


@for_readers
def try_announced(request: HttpRequest, pk: int) -> HttpResponse:
    notice = public_notice(pk)
    if notice.calls_off or not notice.has_ratio:
        raise Http404
    form, outcome = price_form(request, notice), {}
    if form.is_valid():
        outcome = _outcome(
            form, replace(announced_request(notice, form.cleaned_data["price"]), contracts=_each_strike(notice))
        )
    standing = notice
    while standing.superseded_by:
        standing = standing.superseded_by
    context = {"notice": notice, "standing": standing, "form": form, "firm": firm_of(request), **outcome}
    return render(request, "portal/try.html", context)


def _each_strike(notice: Notice) -> tuple[calculation.Contract, ...]:
    """One series for each set of terms that the event's contracts had before it."""
    eve = (notice.ex_date or notice.market_event.ex_date) - ONE_DAY
    contracts = []
    for contract in notice.market_event.contracts():
        terms = SeriesTerms.objects.filter(series__contract=contract, series__flex=False).on(eve).alive(eve)
        rows = (
            terms.values_list("lot_size", "strike", "version", "series__lepo").distinct().order_by("strike", "version")
        )
        series = tuple(
            calculation.Series("0", lot, strike, version=version, lepo=lepo) for lot, strike, version, lepo in rows
        )
        contracts.append(as_listed(contract, series, notice.market_event.company_key))
    return tuple(contracts)


@for_readers
def try_own(request: HttpRequest) -> HttpResponse:
    firm = firm_of(request)
    held = latest_positions(firm.pk if firm else None, alive_on=timezone.localdate())
    companies = Company.objects.filter(pk__in=set(held.values_list("series__contract__company", flat=True).distinct()))
    form, outcome = OwnEventForm(request.GET or None, companies), {}
    if form.is_valid():
        company = form.cleaned_data["holding"]
        own = held_contracts(list(held.filter(series__contract__company=company)), company.pk) if company else ()
        outcome = _outcome(form, form.as_request(own))
    context = {"form": form, "families": FAMILIES, "has_holdings": companies.exists(), **outcome}
    return render(request, "portal/calculator.html", context)
