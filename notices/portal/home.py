"""What goes ex soon and what was just published, with the firm's own positions first."""

from collections import Counter
from datetime import date, timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from contracts.models import Contract
from contracts.queries.deliverables import companies_behind, ever_delivering
from contracts.queries.positions import latest_positions, still_listed

from ..models import Notice
from .access import firm_of, for_readers

JUST_PUBLISHED = 8
SOON = timedelta(days=120)


def latest_on_each_event(first_day: date, last_day: date = date.max) -> list[Notice]:
    """For each event and market with an ex date in these days, the newest notice that stands."""
    standing = Notice.objects.filter(state=Notice.State.PUBLISHED, ex_date__range=(first_day, last_day))
    notices = standing.select_related("market_event__market", "market_event__event").order_by("published_at", "id")
    newest = {notice.market_event_id: notice for notice in notices}
    return sorted(newest.values(), key=lambda notice: (notice.ex_date, notice.company_name))


@for_readers
def home(request: HttpRequest) -> HttpResponse:
    today, firm = timezone.localdate(), firm_of(request)
    coming = [notice for notice in latest_on_each_event(today, today + SOON) if not notice.calls_off]
    undated = Notice.objects.filter(
        state=Notice.State.PUBLISHED, ex_date=None, kind__in=(Notice.Kind.FIRST, Notice.Kind.UPDATE)
    )
    coming += undated.select_related("market_event__market", "market_event__event").order_by("company_name", "id")
    recent = list(
        Notice.objects.public()
        .select_related("market_event__market", "market_event__event")
        .order_by("-published_at", "-id")[:JUST_PUBLISHED]
    )
    companies = {notice.market_event.company_key for notice in (*coming, *recent)}
    held = latest_positions(firm.pk if firm else None, alive_on=today, pk__in=ever_delivering(companies))
    sizes = Counter(still_listed(held, today).values_list("series__contract", flat=True))
    contracts = list(Contract.objects.filter(pk__in=sizes))
    behind, counts = companies_behind(contracts), Counter[tuple[int, int]]()
    for contract in contracts:
        counts.update({(key, contract.market_id): sizes[contract.pk] for key in behind[contract.pk]})

    def own_first(notices: list[Notice]) -> list[tuple[Notice, int]]:
        rows = [(notice, counts[notice.market_event.company_key, notice.market_event.market_id]) for notice in notices]
        return sorted(rows, key=lambda row: not row[1])

    return render(request, "portal/home.html", {"coming": own_first(coming), "recent": own_first(recent), "firm": firm})
