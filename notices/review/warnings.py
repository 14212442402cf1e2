"""The warnings that an approver must acknowledge."""

from collections.abc import Iterator

from contracts.models import ClosingPrice
from contracts.queries.calendars import market_calendar
from events.calculation.warnings import WarningCode
from events.models import Adjustment
from events.results.indicative import Indication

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


def about_adjustment(
    brief: Brief, adjustment: Adjustment, close: ClosingPrice | None = None
) -> Iterator[ReviewWarning]:
    """`close` is accepted for earlier callers, and not read: `checks` looks at the cum price."""
    yield from ((WarningCode(warning["code"]), warning["message"]) for warning in adjustment.warnings)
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
