"""What other events do to an offer or a spin-off that is still to be carried out."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from math import prod

from django.db.models import QuerySet

from ..calculation.methods import is_plain
from ..calculation.ratio import basis_of
from ..calculation.terms import Method
from ..models import MarketEvent
from ..models.related_companies import named_companies
from .snapshot import request_of


def terms_day(market_event: MarketEvent) -> date:
    """The day up to which the terms allow for splits and other events."""
    event = market_event.event
    return max(event.announced_on, event.terms_day or event.announced_on)


def intervening_events(market_event: MarketEvent) -> Iterator[MarketEvent]:
    """Other events on the shares named in the terms, going ex after the terms were stated and by this ex date."""
    parts = market_event.parts
    if is_plain(parts) and not market_event.event.is_offer:
        return
    companies = [market_event.company_key, *(company.pk for company in named_companies(parts))]
    between = MarketEvent.objects.filter(
        event__company__in=companies,
        event__withdrawal="",
        ruled_ordinary=False,
        event__ex_date__gt=terms_day(market_event),
        event__ex_date__lte=market_event.ex_date,
    )
    others = between.exclude(event=market_event.event_id).select_related("event__company", "market")
    for other in {candidate.event_id: candidate for candidate in others.order_by("event__ex_date", "pk")}.values():
        treatments = {part.treatment() for part in other.parts}
        if treatments & {Method.RATIO, Method.BASKET}:
            yield other


def share_changes(market_event: MarketEvent, after: date, until: date) -> dict[date, Fraction]:
    """By ex date, how many shares one became in the company's applied events."""
    applied: QuerySet[MarketEvent] = market_event.siblings().filter(ex_date__gt=after, ex_date__lte=until)
    shares = {
        candidate.ex_date: basis_of(request_of(candidate.applied.inputs)).shares_per_old
        for candidate in applied
        if candidate.applied
    }
    return {day: count for day, count in shares.items() if count != 1}


def shares_since_announcement(market_event: MarketEvent) -> Fraction:
    """How many shares one share has become between the announcement and `terms_day`."""
    changes = share_changes(market_event, market_event.event.announced_on, terms_day(market_event))
    return prod(changes.values(), start=Fraction(1))
