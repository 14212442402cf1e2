"""An event as its published notices tell it."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from contracts.models import Market
from contracts.queries.deliverables import ever_delivering
from events.models import Event

from ..models import Notice
from .access import firm_of, for_readers


@for_readers
def event_page(request: HttpRequest, pk: int) -> HttpResponse:
    public = Notice.objects.public().filter(market_event__event=get_object_or_404(Event, pk=pk))
    notices = list(
        public.select_related("revision", "market_event__market", "superseded_by").order_by("published_at", "id")
    )
    if not notices:
        raise Http404
    by_market: dict[Market, list[Notice]] = {}
    for notice in notices:
        by_market.setdefault(notice.market_event.market, []).append(notice)
    contracts = list(ever_delivering([notices[0].market_event.company_key]))
    markets = [
        {
            "market": market,
            "notices": own,
            "latest": own[-1],
            "contracts": [contract for contract in contracts if contract.market_id == market.pk],
        }
        for market, own in by_market.items()
    ]
    return render(request, "portal/event.html", {"latest": notices[-1], "markets": markets, "firm": firm_of(request)})
