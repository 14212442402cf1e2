"""An amount without a currency, in an event whose markets price the share in different ones."""

from collections.abc import Iterator

from contracts.models import Listing

from ..calculation.price_checks.findings import Finding, Outcome, Topic
from ..calculation.terms import Part
from ..calculation.terms.part import PricedPart, Unit
from ..calculation.terms_format import figures_of
from ..models import MarketEvent


def _has_bare_amount(part: Part) -> bool:
    if not isinstance(part, PricedPart) or part.currency:
        return False
    return any(figure.unit is Unit.MONEY and getattr(part, name) for name, figure in figures_of(type(part)).items())


def check_unnamed_currency(market_event: MarketEvent, listing: Listing) -> Iterator[Finding]:
    """Each market would read an amount without a currency in its own, so at most one of them can be right."""
    event = market_event.event
    if market_event.terms or not any(map(_has_bare_amount, event.own_parts)):
        return
    on_the_same_terms = event.markets.filter(terms=[]).values("market")
    others = Listing.objects.filter(company=event.company_id, market__in=on_the_same_terms)
    if other := others.exclude(currency=listing.currency).select_related("market").first():
        message = (
            f"The terms name no currency, so {market_event.market} takes their amounts as {listing.currency}, "
            f"and {other.market} as {other.currency}. Give the currency in the event."
        )
        yield Finding(Topic.EXCHANGE_RATE, Outcome.FAILED, message)
