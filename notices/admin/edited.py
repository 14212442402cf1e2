"""What each of an event's forms changes, so that a stale one can be refused."""

from django.shortcuts import get_object_or_404

from contracts.admin.form_guard import Edited
from events.models import Event, MarketEvent

from ..review.subjects import price_subjects


def the_event(pk: int) -> Edited:
    event = get_object_or_404(Event, pk=pk)
    return Edited({event.subject}, event.company_id)


def the_market_event(pk: int) -> Edited:
    market_event = get_object_or_404(MarketEvent, pk=pk)
    return Edited({market_event.subject}, market_event.company_key)


def its_prices(pk: int) -> Edited:
    market_event = get_object_or_404(MarketEvent, pk=pk)
    return Edited(set(price_subjects(market_event)), market_event.company_key)
