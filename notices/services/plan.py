"""Which notices an event calls for on a market, given what members have been told."""

from datetime import datetime

from django.db import transaction

from contracts.db.remembered import remembering
from contracts.services.access import lock_companies
from events.models import MarketEvent
from events.services.application import close_unadjusted, keep_outside_or_open
from events.services.events import fresh

from ..document.announced_facts import unannounced_changes
from ..models import Notice
from .transitions import draft, take_back, void

Kind, State = Notice.Kind, MarketEvent.State


@transaction.atomic
@remembering()
def follow_plan(market_event: MarketEvent, now: datetime) -> None:
    """Draft the notices that are called for, and give up the pending ones that no longer are."""
    lock_companies([market_event.company_key])
    market_event = fresh(market_event)
    is_public = market_event.notices.issued().exists()
    if not is_public and keep_outside_or_open(market_event=market_event, now=now):
        market_event = fresh(market_event)
    pending = {notice.kind: notice for notice in market_event.notices.pending().filter(lead=None)}
    wanted = _called_for(market_event, is_public, Kind.CORRECTION in pending, now)
    for kind in pending.keys() - wanted:
        void(pending[kind], now)
    for kind in [kind for kind in wanted if kind not in pending]:
        draft(market_event, kind, now)
    final = pending.get(Kind.FINAL)
    if final and final.state == Notice.State.SUBMITTED and Kind.UPDATE in wanted:
        take_back(final, "The event has changed, and an update must be approved first.", now)
    # Where members never heard of the event it ends without a notice, once no other market could still go back.
    told = Notice.objects.issued().filter(market_event__event=market_event.event_id)
    is_settled = not told.exclude(market_event__state=State.CANCELLED).exists()
    if market_event.event.withdrawal and market_event.state == State.OPEN and is_settled:
        close_unadjusted(market_event=market_event, closed_as=State.CANCELLED, actor=None, now=now)


def _called_for(market_event: MarketEvent, is_public: bool, is_being_corrected: bool, now: datetime) -> list[str]:
    if market_event.state in (State.CANCELLED, State.OUTSIDE):
        return []
    if market_event.event.withdrawal:
        return [Kind.CANCELLATION] if is_public else []
    if market_event.ruled_ordinary:
        return (
            [Kind.NO_ADJUSTMENT]
            if market_event.state != State.NOT_ADJUSTED or unannounced_changes(market_event)
            else []
        )
    update: list[str] = [Kind.UPDATE] if unannounced_changes(market_event) else []
    if market_event.state == State.APPLIED:
        return [Kind.CORRECTION] if is_being_corrected else update
    if market_event.is_postponed:
        return [Kind.FIRST] if market_event.event.goes_ahead_undated and not is_public else update
    return [*(update if is_public else [Kind.FIRST]), *([Kind.FINAL] if now >= market_event.due_at else [])]
