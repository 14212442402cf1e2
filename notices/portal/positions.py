from django.core.paginator import Paginator
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from contracts.models import Position, SeriesTerms
from events.positions import position_factors

from .access import for_members, user_of

POSITIONS_ON_A_PAGE = 100


@for_members
def position_list(request: HttpRequest) -> HttpResponse:
    """The firm's latest positions, under the terms and multiples that approved events have given them since."""
    own = Position.objects.filter(member=user_of(request).member_id or 0)
    day = own.aggregate(last=Max("day"))["last"]
    held = (
        own.filter(day=day)
        .exclude(long=0, short=0)
        .order_by("series__contract__code", "series__expiry", "series", "account")
    )
    page = Paginator(held, POSITIONS_ON_A_PAGE).get_page(request.GET.get("page"))
    terms = SeriesTerms.objects.filter(series__in=[one.series_id for one in page]).select_related(
        "series__contract__company"
    )
    by_series = {one.series_id: one for one in terms.newest()}
    factors = position_factors(by_series, after=day) if day else {}
    rows = [
        (
            position,
            by_series[position.series_id],
            *(size * factors.get(position.series_id, 1) for size in (position.long, position.short)),
        )
        for position in page
    ]
    return render(request, "portal/positions.html", {"day": day, "page": page, "rows": rows})
