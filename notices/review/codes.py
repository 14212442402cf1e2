"""The warnings that need stored data, and so come from the review and not from the calculation."""

from enum import StrEnum

from events.calculation.warnings import WarningCode


class ReviewCode(StrEnum):
    """These values are stored, and an approval acknowledges a warning by its code."""

    NO_INDICATION = "no_indication"
    PRICE_UNCHECKED = "price_unchecked"  # only in revisions of earlier releases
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
    UNUSUAL_OPEN_INTEREST = "unusual_open_interest"
    DIVIDEND_MISMATCH = "dividend_mismatch"
    UNUSUAL_EXCHANGE_RATE = "unusual_exchange_rate"
    STALE_EXCHANGE_RATE = "stale_exchange_rate"
    EX_DATE_PASSED = "ex_date_passed"
    AFTER_THE_OPEN = "after_the_open"
    SIMILAR_EVENT = "similar_event"
    NO_LIVE_SERIES = "no_live_series"
    STALE_PRICE = "stale_price"
    UNTRANSLATED = "untranslated"
    SOURCE_DISAGREES = "source_disagrees"
    ASSUMED_RULE = "assumed_rule"
    UNBALANCED = "unbalanced"


ReviewWarning = tuple[WarningCode | ReviewCode, str]
