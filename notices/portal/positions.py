from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from contracts.models import SeriesTerms
from contracts.queries.positions import latest_positions, still_listed
from events.results.position_factors import position_factors

from .access import for_firms, user_of

POSITIONS_ON_A_PAGE = 100


@for_firms
def position_list(request: HttpRequest) -> HttpResponse:
    """The firm's latest positions, under the terms and multiples that approved events have given them since."""
    today = timezone.localdate()
    held = still_listed(latest_positions(user_of(request).member_id, alive_on=today), today)
    ordered = held.order_by("series__contract__code", "series__expiry", "series", "account")
    page = Paginator(ordered, POSITIONS_ON_A_PAGE).get_page(request.GET.get("page"))
    terms = SeriesTerms.objects.filter(series__in=[position.series_id for position in page]).select_related(
        "series__contract__company"
    )
    by_series = {dated_terms.series_id: dated_terms for dated_terms in terms.newest()}
    factors = {day: position_factors(by_series, after=day) for day in {position.day for position in page}}
    rows = [
        (
            position,
            by_series[position.series_id],
            *(size * factors[position.day].get(position.series_id, 1) for size in (position.long, position.short)),
        )
        for position in page
    ]
    return render(request, "portal/positions.html", {"page": page, "rows": rows})
