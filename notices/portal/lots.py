"""The page of non-standard lots, which earlier events have left behind."""

from collections import defaultdict
from datetime import date
from functools import partial
from typing import Any

from django.db.models import Count, F, Max, OuterRef, Q, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from contracts.models import Contract, Series, SeriesTerms

from ..models.embargo import Embargo
from .access import for_readers
from .long_lists import page_through


@for_readers
def odd_lots(request: HttpRequest) -> HttpResponse:
    """Every lot now alive that is not its contract's standard one."""
    today = timezone.localdate()
    ordered = Contract.objects.order_by("company__name", "code", "pk")
    found = page_through(ordered, partial(_odd_lots, Embargo(request.user), today), request.GET.get("page"))
    contracts = Contract.objects.select_related("company", "market").in_bulk({row["contract"] for row in found.page})
    rows = [{**row, "contract": contracts[row["contract"]]} for row in found.page]
    return render(request, "portal/lots.html", {**found._asdict(), "rows": rows})


def _odd_lots(embargo: Embargo, today: date, contract_ids: list[int]) -> list[dict[str, Any]]:
    """The database groups them, except in contracts under embargo, whose published terms are read from a notice."""
    places = {key: place for place, key in enumerate(contract_ids)}
    groups = _grouped_odd_lots(embargo, today, places.keys() - embargo.contract_ids)
    alive = embargo.on(SeriesTerms.objects.all(), today).alive(today)
    expiries = defaultdict(list)
    waiting = alive.filter(series__contract__in=places.keys() & embargo.contract_ids).select_related("series__contract")
    for terms in embargo.as_published(waiting, today):
        if terms.lot_size != terms.series.contract.standard_lot:
            expiries[terms.series.contract_id, terms.lot_size, terms.version].append(terms.series.expiry)
    groups += (
        {"contract": key, "lot_size": lot, "version": version, "count": len(days), "last_expiry": max(days)}
        for (key, lot, version), days in expiries.items()
    )
    return sorted(groups, key=lambda row: (places[row["contract"]], row["version"], row["lot_size"]))


def _grouped_odd_lots(embargo: Embargo, today: date, contract_ids: set[int]) -> list[Any]:
    """Each live series looks up its own terms. With a join, PostgreSQL reads those of all earlier years too."""
    begun = SeriesTerms.objects.filter(series=OuterRef("pk"), valid_from__lte=today).exclude(embargo.unannounced())
    terms = begun.order_by("-valid_from")[:1]
    alive = Series.objects.filter(Q(withdrawn_on=None) | Q(withdrawn_on__gt=today), expiry__gte=today)
    lots = alive.filter(contract__in=contract_ids).annotate(
        lot_size=Subquery(terms.values("lot_size")), version=Subquery(terms.values("version"))
    )
    odd = lots.exclude(lot_size=F("contract__standard_lot")).values("contract", "lot_size", "version")
    return list(odd.annotate(count=Count("pk"), last_expiry=Max("expiry")))
