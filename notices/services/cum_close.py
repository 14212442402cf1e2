"""Bringing an event's notices up to date with its inputs and the time. Safe to repeat at any moment."""

from datetime import date, datetime

from django.db import transaction
from django.db.models import Q, QuerySet

from contracts.db.bulk import relaxed_gc
from contracts.db.remembered import remembering
from contracts.db.unions import any_of
from contracts.models import User
from contracts.queries.calendars import market_calendar
from contracts.services.access import lock_companies, require, with_families
from events.checks.ex_date_close import ACCEPTED, gap_on_the_ex_date
from events.checks.missed_series import may_have_missed_series
from events.checks.waits import Wait, WaitCode
from events.models import InboxItem, MarketEvent
from events.services.application import record_outcome
from events.services.events import fresh, reach_markets
from events.services.volatilities import derive_volatilities

from ..delivery.desk_alerts import raise_alarms
from ..models import Notice
from ..review.blockers import blockers_of
from ..review.foreseen import WATCHED_FOR, foreseen_problems
from .cash import keep_cash_current
from .cash_watch import issues_not_yet_compared, with_cash_and_changed_inputs
from .plan import follow_plan
from .preview import previewing
from .proposal import NotReady, propose
from .transitions import WrongState, mark_submitted, refresh, revise, take_back

State = MarketEvent.State


def needing_a_look(now: datetime, company_ids: list[int] | None = None) -> QuerySet[MarketEvent]:
    """Every market event that `advance` could have work on, earliest ex date first."""
    pending = Notice.objects.pending().values("market_event")
    applied, since = Q(state=State.APPLIED), now - WATCHED_FOR
    news = (
        InboxItem.objects.filter(**{moment: since}) for moment in ("announcement__received_at__gte", "decided_at__gte")
    )
    watched = (
        applied & Q(due_at__gte=since),
        may_have_missed_series(),
        *(applied & Q(event__in=items.values("event")) for items in news),
        Q(pk__in=issues_not_yet_compared(since).values("market_event")),
        with_cash_and_changed_inputs(since),
    )
    troubled = (~Q(waiting_for=[]), ~Q(failures={}))
    reasons = (Q(state=State.OPEN), *watched, Q(pk__in=pending), *troubled)
    found = MarketEvent.objects.filter(any_of(*map(MarketEvent.objects.filter, reasons)))
    if company_ids is not None:
        # Publishing figures queues `advance` itself. Running it now would only make publishing wait for the lock.
        about_to_publish = Notice.objects.filter(state=Notice.State.APPROVED).with_figures().values("market_event")
        found = found.filter(event__company__in=with_families(company_ids)).exclude(pk__in=about_to_publish)
    return found.order_by("ex_date", "pk")


@relaxed_gc()
@transaction.atomic
@remembering()
def advance(*, market_event: MarketEvent, now: datetime) -> None:
    """Once both markets have closed, calculate and submit the final notice, or note what is missing."""
    lock_companies([market_event.company_key])
    market_event = fresh(market_event)
    if market_event.state == State.OPEN:
        reach_markets(market_event.event, now)
    derive_volatilities(market_event=fresh(market_event), now=now)
    keep_cash_current(market_event, now)
    follow_plan(market_event, now)
    market_event, waits = fresh(market_event), []
    for notice in market_event.notices.pending().filter(lead=None).order_by("pk"):
        if notice.kind == Notice.Kind.FINAL:
            waits += _submit_final(notice, now)
        elif notice.state == Notice.State.SUBMITTED:
            refresh(notice, now)
        if notice.state == Notice.State.DRAFT and market_event.applied:
            with previewing(notice, now) as preview:
                waits += preview.waits
    for notice in market_event.notices.filter(state=Notice.State.SUBMITTED):
        waits += [Wait(WaitCode(blocker["code"]), blocker["message"]) for blocker in blockers_of(notice)]
    _note_waits(market_event, list(dict.fromkeys([*waits, *foreseen_problems(market_event, now)])), now)
    raise_alarms(market_event, now)


def _submit_final(notice: Notice, now: datetime) -> list[Wait]:
    try:
        changed = revise(notice, propose(notice, now), now)
    except NotReady as refusal:
        if notice.state == Notice.State.SUBMITTED:
            take_back(notice, str(refusal), now)
        return refusal.waits
    # What an approver has rejected does not come back by itself until something in it has changed.
    if notice.state == Notice.State.DRAFT and (changed or not notice.rejection):
        mark_submitted(notice, None, now)
    return []


@transaction.atomic
def accept_ex_date_close(*, market_event: MarketEvent, actor: User, now: datetime) -> None:
    """Record that the gap on the ex date is the market's own move. A change to either price flags the notice again."""
    require(actor, "events.change_marketevent", "accept a flagged close")
    lock_companies([market_event.company_key])
    market_event = fresh(market_event)
    if (gap := gap_on_the_ex_date(market_event)) is None:
        raise WrongState("The ex date's close is not flagged. Nothing was done.")
    summary = f"Accepted the ex date's close on {market_event.market} as a real move"
    record_outcome(market_event, ACCEPTED, summary, actor, now, None, {"flag": gap.message})
    advance(market_event=market_event, now=now)


def _note_waits(market_event: MarketEvent, waits: list[Wait], now: datetime) -> None:
    before, market_event.waiting_for = market_event.waiting_for, [wait.as_json() for wait in waits]
    if before == market_event.waiting_for:
        return
    MarketEvent.objects.filter(pk=market_event.pk).update(waiting_for=market_event.waiting_for)
    news = " ".join(wait.message for wait in waits) or "Nothing is missing any more."
    record_outcome(
        market_event, "waiting", f"{market_event.market}: {news}", None, now, before, market_event.waiting_for
    )


@transaction.atomic
def note_outcome(*, market_event: MarketEvent, task: str, error: str | None, now: datetime) -> None:
    """Tell the desk that a task broke, or show that it works again. The sweep keeps trying."""
    lock_companies([market_event.company_key])
    market_event = fresh(market_event)
    before = market_event.failures
    if before.get(task) == error:
        return
    market_event.failures = {name: text for name, text in {**before, task: error}.items() if text}
    MarketEvent.objects.filter(pk=market_event.pk).update(failures=market_event.failures)
    summary = f"The task “{task}” on {market_event.market} " + (f"failed: {error}" if error else "works again")
    record_outcome(market_event, "failed" if error else "recovered", summary, None, now, before, market_event.failures)
    raise_alarms(market_event, now)


def as_of_now(notice: Notice, now: datetime) -> Notice:
    """The notice for its review. If the passing of time has changed it, it is revised now, not at the next sweep."""
    if notice.state != Notice.State.SUBMITTED or _stage(notice, now) == _stage(notice, notice.current.created_at):
        return notice
    advance(market_event=notice.market_event, now=now)
    return Notice.objects.get(pk=notice.pk)


def _stage(notice: Notice, moment: datetime) -> tuple[bool, date]:
    """All that a notice takes from the clock: whether the market has opened, and the day, which can move a payment."""
    market_event = notice.market_event
    day = market_calendar(market_event.market).local_day(moment)
    return moment >= market_event.opens_at, max(day, market_event.settlement_day)
