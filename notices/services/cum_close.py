"""Bringing an event's notices up to date with its inputs and the time. Safe to repeat at any moment."""

from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet

from contracts import audit
from contracts.services.access import lock_companies
from events.models import MarketEvent
from events.readiness import Wait, calendar_problem
from events.services.events import fresh

from ..models import Notice
from ..proposal import NotReady, propose
from .drafting import draft, draft_first_notices
from .steps import mark_submitted, revise, take_back


def needing_a_look() -> QuerySet[MarketEvent]:
    """Every market event that `advance` could have work on, earliest ex date first."""
    return MarketEvent.objects.filter(state=MarketEvent.State.OPEN).order_by("event__ex_date", "pk")


@transaction.atomic
def advance(*, market_event: MarketEvent, now: datetime) -> None:
    """Once both markets have closed, calculate and submit the final notice, or note what is missing."""
    lock_companies([market_event.company_key])
    market_event = fresh(market_event)
    if market_event.state != MarketEvent.State.OPEN:
        return
    draft_first_notices(event=market_event.event, now=now)
    for notice in market_event.notices.filter(state=Notice.State.SUBMITTED):
        if notice.kind != Notice.Kind.FINAL or now < market_event.due_at:
            refresh(notice, now)
    if now < market_event.due_at:
        waits = [problem] if (problem := calendar_problem(market_event)) else []
    else:
        waits = _submit_final(market_event, now)
    _note_waits(market_event, waits, now)


def refresh(notice: Notice, now: datetime) -> bool:
    """Keep a submitted notice true to its inputs. Returns whether it had to change."""
    try:
        return revise(notice, propose(notice, now), now)
    except NotReady as refusal:
        take_back(notice, str(refusal), now)
        return True


def _submit_final(market_event: MarketEvent, now: datetime) -> list[Wait]:
    kind = Notice.Kind.FINAL
    notice = market_event.notices.filter(kind=kind).first() or draft(market_event, kind, now)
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


def _note_waits(market_event: MarketEvent, waits: list[Wait], now: datetime) -> None:
    waiting_for = [wait._asdict() for wait in waits]
    if waiting_for == market_event.waiting_for:
        return
    MarketEvent.objects.filter(pk=market_event.pk).update(waiting_for=waiting_for)
    if waits:
        summary = f"Waiting on {market_event.market}. " + " ".join(wait.message for wait in waits)
        _record(market_event, "waiting", summary, now, before=market_event.waiting_for, after=waiting_for)


@transaction.atomic
def note_outcome(*, market_event: MarketEvent, task: str, error: str | None, now: datetime) -> None:
    """Show on the desk that a task broke, or that it works again. The sweep keeps trying."""
    lock_companies([market_event.company_key])
    before = fresh(market_event).failures
    if before.get(task) == error:
        return
    after = {name: text for name, text in {**before, task: error}.items() if text}
    MarketEvent.objects.filter(pk=market_event.pk).update(failures=after)
    summary = f"The task “{task}” on {market_event.market} " + (f"failed: {error}" if error else "works again")
    _record(market_event, "failed" if error else "recovered", summary, now, before, after)


def _record(market_event: MarketEvent, action: str, summary: str, now: datetime, before: object, after: object) -> None:
    audit.record(
        actor=None,
        now=now,
        action=action,
        subject=f"adjustments:{market_event.pk}",
        summary=summary,
        company_id=market_event.company_key,
        before=before,
        after=after,
    )
