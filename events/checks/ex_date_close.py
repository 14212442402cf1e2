"""After publication: the ex date's close, held against the cum price net of the event."""

from fractions import Fraction

from contracts.models import AuditEntry
from contracts.queries.calendars import exchange_calendar
from contracts.reference.notation import long_date, plain
from contracts.services.prices import close_on

from ..calculation.methods import is_plain
from ..calculation.price_checks.findings import about
from ..calculation.rounding import Rounding
from ..inputs.snapshot import request_of
from ..models import MarketEvent
from .stored_evidence import net_of_event
from .waits import Wait, WaitCode

LARGE_GAP = Fraction(12, 100)
# A share that should have moved by this much and stands still, to within the second figure, has not gone ex.
CLEAR_EFFECT, STANDING_STILL = Fraction(6, 100), Fraction(15, 1000)
# The audit action with which the desk says that a flagged close is the market's own doing.
ACCEPTED = "accepted"


def gap_on_the_ex_date(market_event: MarketEvent) -> Wait | None:
    """A flag if the ex date's close is far from what the ratio implies. Baskets and offers are not checked."""
    adjustment = market_event.applied
    if adjustment is None or not is_plain((request := request_of(adjustment.inputs)).terms):
        return None
    listing = market_event.listing()
    close = close_on(listing, exchange_calendar(listing.exchange).after(market_event.cum_day))
    cum_close = close and close_on(listing, market_event.cum_day)
    cum_price = request.cum_price or (cum_close.price if cum_close else None)
    if not (close and cum_price):
        return None
    expected = net_of_event(cum_price, request, adjustment.ratio)
    gap = Fraction(close.price) / Fraction(expected) - 1 if expected > 0 else Fraction(0)
    stands_still = abs(Fraction(close.price) / Fraction(cum_price) - 1) <= STANDING_STILL
    if abs(gap) <= (CLEAR_EFFECT if stands_still else LARGE_GAP):
        return None
    message = (
        f"The share closed at {plain(close.price, 2)} on {long_date(close.day)}. The cum price of "
        f"{plain(cum_price, 2)}, net of the event, is {about(expected)}, so the gap is "
        f"{Rounding(1).fraction(abs(gap) * 100)}%. Check the terms, the ex date and both prices."
    )
    accepted = AuditEntry.objects.filter(subject=market_event.outcome_subject, action=ACCEPTED)
    return None if {"flag": message} in accepted.values_list("after", flat=True) else Wait(WaitCode.EX_CLOSE, message)
