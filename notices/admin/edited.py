"""What each of an event's forms changes, so that a stale one can be refused."""

from django.shortcuts import get_object_or_404

from contracts.admin.form_guard import Edited
from contracts.models import ClosingPrice
from contracts.models.prices import settlement_subject
from events.models import Event, MarketEvent


def the_event(pk: int) -> Edited:
    event = get_object_or_404(Event, pk=pk)
    return Edited({event.subject}, event.company_id)


def the_market_event(pk: int) -> Edited:
    market_event = get_object_or_404(MarketEvent, pk=pk)
    return Edited({market_event.subject}, market_event.company_key)


def its_prices(pk: int) -> Edited:
    market_event = get_object_or_404(MarketEvent, pk=pk)
    close = ClosingPrice(**market_event.listing().source, day=market_event.cum_day)
    quotes = (settlement_subject(contract.pk, market_event.settlement_day) for contract in market_event.contracts())
    return Edited({close.subject, *quotes}, market_event.company_key)
