"""Whoever has just done a step must not be asked for it again while the worker has yet to notice."""

import logging
from datetime import timedelta

from django.db.models import Max
from django.http import HttpRequest

from contracts.admin.base import acting
from contracts.models import AuditEntry
from events.models import MarketEvent

from ..services.cum_close import advance

JUST_NOW = timedelta(minutes=1)
AT_MOST = 3  # events; a file for a whole market is left to the workers
logger = logging.getLogger(__name__)


def catch_up(request: HttpRequest) -> None:
    """Do the worker's job on the events that wait for something, if this person has just worked on their company."""
    user, now = acting(request).values()
    own = AuditEntry.objects.filter(actor=user, at__gte=now - JUST_NOW, pk__gt=request.session.get("caught_up", 0))
    last = dict(own.exclude(company=None).order_by().values_list("company").annotate(Max("pk")))
    if not last:
        return
    request.session["caught_up"] = max(last.values())
    waiting = MarketEvent.objects.filter(event__company__in=last, failures={}).exclude(waiting_for=[])
    for market_event in waiting.select_related("event").order_by("ex_date", "pk")[:AT_MOST]:
        try:
            advance(market_event=market_event, now=now)
        except Exception:  # the worker meets the same fault, and reports it to the desk
            logger.exception("Could not bring market event %s up to date", market_event.pk)
