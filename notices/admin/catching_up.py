"""Bringing events up to date while a page loads, so that it does not ask for a step that was just done."""

import logging
from datetime import timedelta

from django.db.models import Max, Q
from django.http import HttpRequest

from contracts.admin.base import acting
from contracts.models import AuditEntry
from events.calculation.terms import Method
from events.checks.missed_series import may_have_missed_series
from events.inputs.gathering import affected_terms
from events.models import MarketEvent

from ..services.cum_close import advance

JUST_NOW = timedelta(minutes=1)
AT_MOST = 3  # events; a file for a whole market is left to the workers
MANY_SERIES = 200  # a fair value on more series than this is left to the workers too
logger = logging.getLogger(__name__)


def catch_up(request: HttpRequest) -> None:
    """Do the worker's job on the events that wait for something, if this person has just worked on their company."""
    user, now = acting(request).values()
    own = AuditEntry.objects.filter(actor=user, at__gte=now - JUST_NOW, pk__gt=request.session.get("caught_up", 0))
    own = own.filter(Q(company__isnull=False) | Q(subject__startswith="holiday"))
    last = dict(own.order_by().values_list("company").annotate(Max("pk")))
    if not last:
        return
    request.session["caught_up"] = max(last.values())
    touched = Q(event__company__in=last) & (~Q(waiting_for=[]) | may_have_missed_series())
    if None in last:  # a holiday may fall on any coming event
        touched |= Q(state=MarketEvent.State.OPEN)
    waiting = MarketEvent.objects.filter(touched, failures={})
    for market_event in waiting.select_related("event").order_by("ex_date", "pk")[:AT_MOST]:
        try:
            if not _takes_long(market_event):
                advance(market_event=market_event, now=now)
        except Exception:  # the worker meets the same fault, and reports it to the desk
            logger.exception("Could not bring market event %s up to date", market_event.pk)


def _takes_long(market_event: MarketEvent) -> bool:
    """The page then shows how far the worker is with the volatilities, instead of waiting for them."""
    return market_event.method is Method.FAIR_VALUE and affected_terms(market_event).count() > MANY_SERIES
