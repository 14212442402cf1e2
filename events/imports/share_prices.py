"""What a share was worth around a day, as a yardstick for strikes and dividends."""

from datetime import date
from decimal import Decimal

from contracts.models import ClosingPrice, Listing

from ..checks.price_tolerance import ratios_of


def price_around(listing: Listing, day: date) -> Decimal | None:
    """The last close up to `day`, or else the first after it, allowing for the adjustments in between."""
    closes = ClosingPrice.objects.filter(**listing.source).order_by("day")
    close = closes.filter(day__lte=day).last() or closes.first()
    if close is None:
        return None
    price = close.price
    for market_event in ratios_of(listing):
        ratio = market_event.applied.ratio if market_event.applied else None
        if ratio and close.day < market_event.ex_date <= day:
            price *= ratio
        elif ratio and day < market_event.ex_date <= close.day:
            price /= ratio
    return price
