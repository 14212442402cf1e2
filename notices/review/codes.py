"""The warnings that need stored data, and so come from the review and not from the calculation."""

from enum import StrEnum

from events.calculation.warnings import WarningCode


class ReviewCode(StrEnum):
    """These values are stored, and an approval acknowledges a warning by its code."""

    NO_INDICATION = "no_indication"
    PRICE_UNCHECKED = "price_unchecked"
    PRICE_MOVE = "price_move"
    NOT_MULTIPLIED = "not_multiplied"
    MARKET_CLOSED = "market_closed"
    OLD_EXCHANGE_RATE = "old_exchange_rate"
    FEW_DAYS = "few_days"
    VALUATION_DATE = "valuation_date"
    UNUSUAL_OFFER = "unusual_offer"
    BIDDER_CLOSE = "bidder_close"
    DIVIDEND_UNLISTED = "dividend_unlisted"
    DIVIDEND_PASSED = "dividend_passed"
    NO_DIVIDEND = "no_dividend"
    LISTED_SINCE = "listed_since"


ReviewWarning = tuple[WarningCode | ReviewCode, str]
