"""Checks for some venues only: assumed rules, payouts that no ratio checks, and events left outside Exdate."""

from collections.abc import Iterator
from fractions import Fraction

from contracts.models import Listing
from contracts.reference.notation import long_date, plain
from contracts.services.prices import close_before

from ..calculation.checks import USUAL_SHARE_OF_PRICE
from ..calculation.errors import InvalidInput
from ..calculation.open_questions import assumed_for
from ..calculation.price_checks.findings import Finding, Outcome, Topic
from ..calculation.ratio import paid_out, work_out_ratio
from ..calculation.request import Request
from ..calculation.rounding import CENTS
from ..calculation.terms import Method, Role
from ..models import MarketEvent


def check_venue_rules(market_event: MarketEvent, listing: Listing, request: Request) -> Iterator[Finding]:
    yield from _after_an_event_outside(market_event, listing, request)
    try:
        yield from _assumptions(request)
        yield from _size_of_payout(market_event, listing, request)
    except InvalidInput:  # the notice waits for what is missing, and says so
        return


def _assumptions(request: Request) -> Iterator[Finding]:
    for question in assumed_for(request, work_out_ratio(request)) if request.procedure.assumes else ():
        message = f"The venue's rule for {question.subject} is not known. {question.answer}"
        yield Finding(Topic.ASSUMPTIONS, Outcome.UNCHECKED, message)


def _size_of_payout(market_event: MarketEvent, listing: Listing, request: Request) -> Iterator[Finding]:
    """These methods use no share price, so nothing else would notice an amount that was typed in cents."""
    if request.method not in (Method.SUBTRACTION, Method.DELIVERABLE) or not (amount := paid_out(request, Role.PAYOUT)):
        return
    if request.procedure.needs_announcement_price() and request.announcement_price is None:
        message = "The close before the announcement is not on record, so the payout is taken to reach the threshold."
        yield Finding(Topic.DIVIDENDS, Outcome.UNCHECKED, message)
    close = close_before(listing, market_event.ex_date)
    if close is None:
        yield Finding(Topic.DIVIDENDS, Outcome.UNCHECKED, "No close is on record to hold the payout against.")
        return
    share = amount / Fraction(close.price)
    said = (
        f"The payout is {CENTS.fraction(share * 100)}% of the close of {long_date(close.day)}, {plain(close.price, 2)}."
    )
    if share > USUAL_SHARE_OF_PRICE[1]:
        yield Finding(Topic.DIVIDENDS, Outcome.FAILED, f"{said} Check its currency and unit.")
    else:
        yield Finding(Topic.DIVIDENDS, Outcome.AGREED, said)


def _after_an_event_outside(market_event: MarketEvent, listing: Listing, request: Request) -> Iterator[Finding]:
    if request.rulebook.values_offers:  # such a rulebook leaves no event outside
        return
    outside = market_event.siblings().filter(state=MarketEvent.State.OUTSIDE, event__ex_date__lt=market_event.ex_date)
    for other in outside.exclude(ex_date__lt=listing.last_ex_date) if listing.last_ex_date else outside:
        message = (
            f"The event of {long_date(other.ex_date)} was left outside Exdate on this market, so it changed no series "
            "here. Do the series have the terms that it gave them?"
        )
        yield Finding(Topic.OTHER_EVENTS, Outcome.FAILED, message)
