"""Moving an applied event to another ex date: what follows the approval of its cancellations."""

from contextlib import suppress
from datetime import datetime

from django.db import transaction

from events.models import Event, MarketEvent
from events.services.moves import enter_moved_event

from ..models import Notice
from .plan import follow_plan
from .proposal import NotReady, propose
from .transitions import mark_submitted, revise


def complete_move(cancellation: Notice, now: datetime) -> None:
    """Enter and announce the event on its new day, once no market has it on the old one.

    Until then there is no second event, so no series can be adjusted for both. The new event and its notices count
    as the work of whoever submitted the move.
    """
    old = Event.objects.get(pk=cancellation.market_event.event_id)
    if not old.new_ex_date:
        return
    for market_event in old.markets.all():
        follow_plan(market_event, now)  # closes it where members never heard of it
    if old.markets.exclude(state=MarketEvent.State.CANCELLED).exists():
        return
    event = enter_moved_event(old=old, actor=cancellation.submitted_by, now=now)
    for market_event in event.markets.all():
        follow_plan(market_event, now)
        for notice in market_event.notices.pending().exclude(kind=Notice.Kind.FINAL):
            with suppress(NotReady), transaction.atomic():  # it stays a draft, which the desk home shows
                revise(notice, propose(notice, now), now)
                mark_submitted(notice, cancellation.submitted_by, now)
