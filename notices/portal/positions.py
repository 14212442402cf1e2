from django.core.paginator import Paginator
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from contracts.models import Position, SeriesTerms

from .access import for_members, user_of

POSITIONS_ON_A_PAGE = 100


@for_members
def position_list(request: HttpRequest) -> HttpResponse:
    """The firm's latest positions, under the terms that their series had on that day."""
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
    by_series = {one.series_id: one for one in terms.on(day)} if day else {}
    rows = [(position, by_series.get(position.series_id)) for position in page]
    return render(request, "portal/positions.html", {"day": day, "page": page, "rows": rows})
