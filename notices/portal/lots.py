"""The page of non-standard lots, which earlier events have left behind."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, F, Max, OuterRef, Q, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from contracts.models import Contract, Series, SeriesTerms

from ..models.embargo import Embargo
from .access import for_readers

LOTS_ON_A_PAGE = 100


@for_readers
def odd_lots(request: HttpRequest) -> HttpResponse:
    """Every lot now alive that is not its contract's standard one."""
    today = timezone.localdate()
    page = Paginator(_odd_lots(Embargo(request.user), today), LOTS_ON_A_PAGE).get_page(request.GET.get("page"))
    contracts = Contract.objects.select_related("company", "market").in_bulk({row["contract"] for row in page})
    rows = [{**row, "contract": contracts[row["contract"]]} for row in page]
    return render(request, "portal/lots.html", {"page": page, "rows": rows})


def _odd_lots(embargo: Embargo, today: date) -> list[dict[str, Any]]:
    """The database groups them, except in contracts under embargo, whose published terms are read from a notice."""
    groups = _grouped_odd_lots(embargo, today)
    alive = embargo.on(SeriesTerms.objects.all(), today).alive(today)
    expiries = defaultdict(list)
    waiting = alive.filter(series__contract__in=embargo.contract_ids).select_related("series__contract")
    for terms in embargo.as_published(waiting, today):
        if terms.lot_size != terms.series.contract.standard_lot:
            expiries[terms.series.contract_id, terms.lot_size, terms.version].append(terms.series.expiry)
    groups += (
        {"contract": key, "lot_size": lot, "version": version, "count": len(days), "last_expiry": max(days)}
        for (key, lot, version), days in expiries.items()
    )
    listed = Contract.objects.filter(pk__in={row["contract"] for row in groups})
    names = {key: name for key, *name in listed.values_list("pk", "company__name", "code")}
    return sorted(groups, key=lambda row: (names[row["contract"]], row["version"], row["lot_size"]))


def _grouped_odd_lots(embargo: Embargo, today: date) -> list[Any]:
    """Each live series looks up its own terms. With a join, PostgreSQL reads those of all earlier years too."""
    begun = SeriesTerms.objects.filter(series=OuterRef("pk"), valid_from__lte=today).exclude(embargo.unannounced())
    terms = begun.order_by("-valid_from")[:1]
    alive = Series.objects.filter(Q(withdrawn_on=None) | Q(withdrawn_on__gt=today), expiry__gte=today)
    lots = alive.exclude(contract__in=embargo.contract_ids).annotate(
        lot_size=Subquery(terms.values("lot_size")), version=Subquery(terms.values("version"))
    )
    odd = lots.exclude(lot_size=F("contract__standard_lot")).values("contract", "lot_size", "version")
    return list(odd.annotate(count=Count("pk"), last_expiry=Max("expiry")))
