"""What a firm must do today, and then what is coming. Its own positions come first in every list."""

from datetime import date, datetime, timedelta

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from contracts.db.remembered import remembering
from contracts.queries.calendars import market_calendar

from ..models import Notice
from ..statements.exports import entries_of
from .access import firm_of, for_readers
from .cash import by_value_date
from .firm_rows import firm_rows

JUST_PUBLISHED = 8
SOON = timedelta(days=120)
OVERDUE_FOR = timedelta(days=7)
TO_ACKNOWLEDGE = 8
ASKED_FOR = timedelta(days=30)  # how long a notice is listed as not acknowledged


def latest_on_each_event(first_day: date, last_day: date = date.max) -> list[Notice]:
    """For each event and market with an ex date in these days, the newest notice that stands."""
    standing = Notice.objects.filter(state=Notice.State.PUBLISHED, ex_date__range=(first_day, last_day))
    notices = standing.select_related("market_event__market", "market_event__event").order_by("published_at", "id")
    newest = {notice.market_event_id: notice for notice in notices}
    return sorted(newest.values(), key=lambda notice: (notice.ex_date, notice.company_name))


def _is_awaited(notice: Notice, now: datetime) -> bool:
    """Whether its cum day has come, and no figures have followed."""
    if notice.has_figures or notice.calls_off or notice.ex_date is None:
        return False
    calendar = market_calendar(notice.market_event.market)
    if calendar.before(notice.ex_date) > calendar.local_day(now):
        return False
    return not notice.market_event.notices.public().with_figures().exists()


@for_readers
@remembering()
def home(request: HttpRequest) -> HttpResponse:
    now, firm = timezone.now(), firm_of(request)
    today = timezone.localdate(now)
    public = Notice.objects.public().select_related("market_event__market", "market_event__event")
    standing = public.filter(state=Notice.State.PUBLISHED)
    dated = latest_on_each_event(today - OVERDUE_FOR, today + SOON)
    awaited = [notice for notice in dated if _is_awaited(notice, now)]
    coming = [
        notice
        for notice in dated
        if notice.ex_date and notice.ex_date >= today and not notice.calls_off and notice not in awaited
    ]
    coming += standing.filter(ex_date=None, kind__in=(Notice.Kind.FIRST, Notice.Kind.UPDATE)).order_by(
        "company_name", "id"
    )
    recent = list(public.order_by("-published_at", "-id")[:JUST_PUBLISHED])
    rows = firm_rows([*awaited, *coming, *recent], firm, today)
    context: dict[str, object] = {
        name: sorted((rows[notice.pk] for notice in notices), key=lambda row: not row.held)
        for name, notices in (("awaited", awaited), ("coming", coming), ("recent", recent))
    }
    if firm:
        unread = standing.filter(published_at__gte=now - ASKED_FOR).exclude(acknowledgements__member=firm)
        context |= {
            "firm": firm,
            "cash": by_value_date(entries_of(firm).filter(value_date__gte=today)),
            "unread": Paginator(unread.order_by("-published_at", "-id"), TO_ACKNOWLEDGE).page(1),
        }
    return render(request, "portal/home.html", context)
