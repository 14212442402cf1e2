"""The warnings that an approver must acknowledge."""

from collections.abc import Iterator

from contracts.models import ClosingPrice
from contracts.queries.calendars import market_calendar
from contracts.services.prices import close_before
from events.calculation.warnings import WarningCode
from events.models import Adjustment
from events.results.indicative import Indication
from events.services.prices import move_warning

from ..document.brief import Brief
from .codes import ReviewCode, ReviewWarning
from .offer_warnings import about_an_offer

# The sample series behind an indicative ratio say nothing about the real ones.
_ABOUT_THE_TERMS = (
    WarningCode.NO_ADJUSTMENT,
    WarningCode.UNUSUAL_AMOUNT,
    WarningCode.RATIO_ROUNDED,
    WarningCode.UNUSUAL_RATE,
)


def about_indication(brief: Brief, indication: Indication) -> Iterator[ReviewWarning]:
    if indication.result:
        yield from (
            (warning.code, warning.message)
            for warning in indication.result.warnings
            if warning.code in _ABOUT_THE_TERMS
        )
    elif not brief.ended:
        yield ReviewCode.NO_INDICATION, f"The notice gives no indicative ratio. {indication.problem}"
    yield from about_an_offer(brief)
    yield from _closed_market(brief)


def about_adjustment(brief: Brief, adjustment: Adjustment, close: ClosingPrice | None) -> Iterator[ReviewWarning]:
    yield from ((WarningCode(warning["code"]), warning["message"]) for warning in adjustment.warnings)
    if close and not close_before(brief.listing, close.day):
        yield (
            ReviewCode.PRICE_UNCHECKED,
            "There is no earlier close to hold the cum price against. Check it at its source.",
        )
    elif close and (move := move_warning(brief.listing, close.day, close.price)):
        yield ReviewCode.PRICE_MOVE, f"The cum price of {move}"
    yield from about_an_offer(brief)
    kept = [
        contract["code"] for contract in brief.adjusted if any(row["position_factor"] == 1 for row in contract["lots"])
    ]
    if brief.request.multiply_positions and kept:
        yield (
            ReviewCode.NOT_MULTIPLIED,
            f"Some new lots of {', '.join(kept)} are not a multiple of the standard lot, so they do change.",
        )
    yield from _closed_market(brief)


def _closed_market(brief: Brief) -> Iterator[ReviewWarning]:
    if not brief.market_event.is_postponed and not market_calendar(brief.market).is_open(brief.market_event.ex_date):
        yield ReviewCode.MARKET_CLOSED, f"{brief.market} is closed on the ex date, though the share trades."
