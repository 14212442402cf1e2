"""A company's own page: its contracts, series, prices, dividends and events."""

from datetime import date

from django.contrib import messages
from django.db.models import Count, Max, Min, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from contracts.admin.base import acting, add_refusal, need, page, warn_of
from contracts.errors import Refusal
from contracts.forms.chains import ChainsForm
from contracts.models import Company, Contract, Settlement
from contracts.services.chains import list_chains
from contracts.services.remarks import failing_checks
from contracts.services.series import MissedAdjustment
from events.models import Event
from events.results.wording import action_name

from ..review.next_step import Progress

NEWEST = 6


def company_page(request: HttpRequest, pk: int) -> HttpResponse:
    need(request, "contracts.view_company")
    company, today = get_object_or_404(Company, pk=pk), timezone.localdate()
    contracts = _contracts(company, today)
    trading = [contract for contract in contracts if not contract.retired_on or contract.retired_on > today]
    empty = [contract for contract in trading if not contract.series.exists() and not contract.status]
    form = ChainsForm(request.POST if request.method == "POST" else None, trading, ticked=empty)
    if request.method == "POST":
        need(request, "contracts.add_series")
    if form.is_valid():
        try:
            _list(request, company, form, today)
        except Refusal as refusal:
            add_refusal(form, refusal)
            if isinstance(refusal, MissedAdjustment):
                form.ask_to_confirm()
        else:
            return redirect("admin:contracts_company_page", pk)
    events = Event.objects.filter(company=company).prefetch_related("markets__market", "markets__notices")
    return page(
        request,
        "desk/company.html",
        company.name,
        company=company,
        listings=company.listings.select_related("market").order_by("market__name"),
        contracts=[(contract, _last_settled(contract)) for contract in contracts],
        form=form,
        lacks_series=bool(empty),
        closes=company.closing_prices.all()[:NEWEST],
        dividends=company.dividends.all()[:NEWEST],
        events=[
            (event, action_name(event.own_parts), [Progress(one, timezone.now()) for one in event.markets.all()])
            for event in events.order_by("-announced_on", "-pk")[:NEWEST]
        ],
    )


def _contracts(company: Company, today: date) -> list[Contract]:
    alive = Q(series__expiry__gte=today, series__withdrawn_on=None)
    counted = company.contracts.select_related("market").annotate(
        listed=Count("series"),
        alive=Count("series", filter=alive),
        first_expiry=Min("series__expiry", filter=alive),
        last_expiry=Max("series__expiry", filter=alive),
    )
    return list(counted.order_by("market__name", "code"))


def _last_settled(contract: Contract) -> date | None:
    day: date | None = Settlement.objects.filter(series__contract=contract).aggregate(last=Max("day"))["last"]
    return day


def _list(request: HttpRequest, company: Company, form: ChainsForm, today: date) -> None:
    chains = form.chains(today, timezone.now())
    counts = list_chains(chains=chains, confirmed=form.cleaned_data["confirmed"], **acting(request))
    listed = sum(counts.values())
    known = sum(len(chain.series) for chain in chains) - listed
    each = ", ".join(f"{count} of {contract}" for contract, count in counts.items())
    messages.success(request, f"Listed {listed} series: {each}." + (f" {known} were listed already." if known else ""))
    warn_of(request, failing_checks(company.pk, timezone.now()))
