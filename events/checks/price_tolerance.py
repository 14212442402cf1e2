"""Telling a mistyped closing price from a real move."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from contracts.models import Listing
from contracts.reference.notation import long_date, trimmed

from ..calculation.errors import InvalidInput
from ..calculation.ratio import work_out_ratio
from ..calculation.rounding import Rounding
from ..calculation.terms import Method
from ..inputs.gathering import NoRulebook, bare_request
from ..inputs.snapshot import request_of
from ..models import MarketEvent
from .stored_evidence import net_of_event

USUAL_MOVE = Fraction(1, 4)
UNIT_MIX_UP = 100
# What a share may move in a day without the derivatives to confirm it. Over more days it grows with their root.
UNCONFIRMED_MOVE = Decimal("0.05")


def ratios_of(listing: Listing) -> list[MarketEvent]:
    """The events that can explain a jump in the listing's share price."""
    events = MarketEvent.objects.filter(event__company_id=listing.company_id, market_id=listing.market_id)
    events = events.exclude(event__ex_date=None).filter(event__withdrawal="")
    return list(events.select_related("event", "market", "applied").order_by("event__ex_date"))


def unconfirmed_move(start: date, end: date) -> Fraction:
    """The largest move between these days that needs no derivative to confirm it."""
    days = (end - start).days
    weekdays = max(1, days - 2 * ((days + start.weekday()) // 7))
    return min(USUAL_MOVE, Fraction(UNCONFIRMED_MOVE * Decimal(weekdays).sqrt()))


def unusual_move(
    listing: Listing,
    previous: tuple[date, Decimal],
    close: tuple[date, Decimal],
    events: list[MarketEvent],
    usual: Fraction = USUAL_MOVE,
) -> str | None:
    """What is odd about `close` beside the `previous` one, allowing for the events in between."""
    between = [market_event for market_event in events if previous[0] < market_event.ex_date <= close[0]]
    factor = Fraction(close[1]) / expected_close(listing, previous, close[0], between)
    if abs(factor - 1) <= usual:
        return None
    price, before = f"{trimmed(close[1], 2):f}", f"{trimmed(previous[1], 2):f}"
    other = f"the close of {long_date(previous[0])} ({before}{', adjusted by the ratio' if between else ''})"
    if abs(max(factor, 1 / factor) / UNIT_MIX_UP - 1) <= USUAL_MOVE:
        size = "100 times" if factor > 1 else "a hundredth of"
        return f"{price} is about {size} {other}. Is it in {listing.currency}?"
    percent = Rounding(1).fraction(abs(factor - 1) * 100)
    return f"{price} is {percent}% {'above' if factor > 1 else 'below'} {other}."


def expected_close(listing: Listing, previous: tuple[date, Decimal], day: date, events: list[MarketEvent]) -> Fraction:
    """The previous close, times the ratio of each event that has gone ex since."""
    expected = Fraction(previous[1])
    for market_event in events:
        if previous[0] < market_event.ex_date <= day:
            expected *= price_factor(market_event, listing, previous[1])
    return expected


def price_factor(market_event: MarketEvent, listing: Listing, price: Decimal) -> Fraction:
    """What the event does to a share at that price: the ratio, or the like where the market's method has none."""
    applied = market_event.applied
    if applied and applied.has_ratio:
        return Fraction(applied.ratio)
    try:
        request = request_of(applied.inputs) if applied else bare_request(market_event, listing, price)
        if request.method in (Method.DIVISOR, Method.SUBTRACTION, Method.DELIVERABLE):
            after = net_of_event(price, request, Decimal(1))
            return Fraction(after) / Fraction(price) if after > 0 else Fraction(1)
        return Fraction(applied.ratio if applied else work_out_ratio(request).ratio)
    except (InvalidInput, NoRulebook):
        return Fraction(1)
