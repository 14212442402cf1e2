"""The desk home, the list of all records, and the poll by which open pages learn of a change."""

import re
from datetime import timedelta
from urllib.parse import urlencode

from django.contrib import admin
from django.db.models import Max, Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone

from contracts.admin.base import acting, page
from contracts.db.unions import any_of
from contracts.models import AuditEntry, Market
from contracts.progress.board import posted
from contracts.reference.roles import ANALYST, APPROVER
from events.imports.sources.status import all_sources, troubles
from events.models import Instruction, MarketEvent
from events.services.import_tasks import unseen_tasks

from ..delivery.troubles import mail_troubles
from ..models import Notice, Restatement, Webhook
from ..models.restatements import OPEN_STATES
from ..review.next_step import Progress
from .catching_up import catch_up
from .inbox_rows import waiting_rows
from .queue import deadlocks, queue_rows

AHEAD = timedelta(days=14)
INBOX_ROWS = 8


def last_change() -> int:
    return AuditEntry.objects.aggregate(last=Max("id"))["last"] or 0


def pulse(request: HttpRequest) -> HttpResponse:
    """Polled by open pages, which reload when something has happened. They may ask how far some `work` is."""
    asked = [work for work in request.GET.getlist("work") if re.fullmatch(r"volatilities:[0-9]+", work)][:20]
    under_way = {work: headway for work in asked if (headway := posted(work))}
    progress = {work: {**headway._asdict(), "sentence": headway.sentence} for work, headway in under_way.items()}
    return JsonResponse({"last": last_change(), **({"work": progress} if asked else {})})


def home(request: HttpRequest) -> HttpResponse:
    user, now = acting(request).values()
    if not user.has_perm("events.view_event"):
        return records(request)
    catch_up(request)
    today, seen = timezone.localdate(now), last_change()
    unfinished = Notice.objects.filter(state__in=("draft", "submitted", "approved")).values("market_event")
    reasons = (Q(state=MarketEvent.State.OPEN), Q(pk__in=unfinished), ~Q(waiting_for=[]), ~Q(failures={}))
    market_events = (
        MarketEvent.objects.filter(any_of(*map(MarketEvent.objects.filter, reasons)))
        .select_related("event__company", "market")
        .prefetch_related("notices")
        .order_by("due_at", "pk")
    )
    tonight, coming, later = [], [], []
    for progress in (Progress(market_event, now) for market_event in market_events):
        day = timezone.localdate(progress.market_event.due_at)
        if progress.market_event.is_postponed:
            later.append(progress)
        elif day <= today:
            tonight.append(progress)
        elif day <= today + AHEAD:
            coming.append(progress)
        elif progress.step.whose in (ANALYST, APPROVER) or progress.alarms:
            later.append(progress)
    waiting = waiting_for_approval()
    queue = queue_rows(waiting, user, now) if user.has_perm("notices.approve_notice") else []
    restatements = list(Restatement.objects.shown().filter(state__in=OPEN_STATES).reverse())
    inbox = waiting_rows(today, INBOX_ROWS + 1)
    days = {"effective_on__gte": today, "effective_on__lte": today + AHEAD}
    return page(
        request,
        "desk/home.html",
        "Desk",
        now=now,
        pulse=seen,
        import_tasks=unseen_tasks(user),
        approvals=[row for row in queue if not row.obstacle],
        not_mine=[row for row in queue if row.obstacle],
        deadlocks=deadlocks(waiting, restatements),
        restatements=restatements,
        source_troubles=[trouble for source in all_sources() for trouble in troubles(source, now)],
        tonight=tonight,
        inbox=inbox[:INBOX_ROWS],
        more_in_the_inbox=len(inbox) > INBOX_ROWS,
        coming=coming,
        later=later,
        published=Notice.objects.public().select_related("market_event__market").order_by("-published_at", "-id")[:5],
        mail=mail_troubles(now),
        failing_webhooks=Webhook.objects.filter(member=None, removed_at=None, failing_since__isnull=False),
        unacknowledged=Instruction.objects.unacknowledged().filter(**days).count(),
        those_instructions=urlencode({"acknowledged_at__isempty": 1, **days}),
        has_markets=Market.objects.exists(),
    )


def waiting_for_approval() -> list[Notice]:
    submitted = Notice.objects.filter(state=Notice.State.SUBMITTED, lead=None)
    return list(
        submitted.select_related("market_event__market", "market_event__event", "revision").order_by(
            "market_event__opens_at", "pk"
        )
    )


def records(request: HttpRequest) -> HttpResponse:
    return page(request, "desk/records.html", "All records", app_list=admin.site.get_app_list(request))
