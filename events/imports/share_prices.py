"""What a share was worth around a day, as a yardstick for strikes and dividends."""

from datetime import date
from decimal import Decimal

from contracts.models import ClosingPrice, Listing

from ..calculation.rounding import Rounding
from ..checks.price_tolerance import price_factor, ratios_of

PRECISE = Rounding(12)


def price_around(listing: Listing, day: date) -> Decimal | None:
    """The last close up to `day`, or else the first after it, allowing for the adjustments in between."""
    closes = ClosingPrice.objects.filter(**listing.source).order_by("day")
    close = closes.filter(day__lte=day).last() or closes.first()
    if close is None:
        return None
    price = close.price
    for market_event in ratios_of(listing):
        ratio = PRECISE.fraction(price_factor(market_event, listing, close.price)) if market_event.applied else None
        if ratio and close.day < market_event.ex_date <= day:
            price *= ratio
        elif ratio and day < market_event.ex_date <= close.day:
            price /= ratio
    return price
