"""What a check found, and the words for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from contracts.reference.notation import grouped, long_date, plain

from ..request import Contract, Series
from ..rounding import CENTS, Rounding
from .evidence import Evidence

NAMED_AT_MOST = 3


class Outcome(StrEnum):
    AGREED = "agreed"
    FAILED = "failed"
    UNCHECKED = "unchecked"


class Topic(StrEnum):
    """What a check is about. Those from `DIVIDENDS` on need stored data, and are made in `events.checks`."""

    CUM_PRICE = "cum_price"
    SETTLEMENT_PRICES = "settlement_prices"
    STRIKES_AND_LOTS = "strikes_and_lots"
    OPEN_INTEREST = "open_interest"
    DIVIDENDS = "dividends"
    PREVIOUS_CLOSE = "previous_close"
    EXCHANGE_RATE = "exchange_rate"
    AGE_OF_RATE = "age_of_rate"
    EX_DATE = "ex_date"
    MARKET_OPEN = "market_open"
    OTHER_EVENTS = "other_events"
    LIVE_SERIES = "live_series"
    LATEST_CLOSE = "latest_close"
    LANGUAGE = "language"
    SOURCES = "sources"
    ASSUMPTIONS = "assumptions"


class Outlier(NamedTuple):
    """A series with a figure that disagrees. `reason` is a sentence about it, with both values."""

    series: Series
    reason: str
    expected_price: Decimal | None = None


@dataclass(frozen=True)
class Finding:
    topic: Topic
    outcome: Outcome
    message: str
    outliers: Sequence[Outlier] = ()
    # For a cum price that failed: the price that the derivatives imply.
    implied_price: Decimal | None = None


def about(value: Decimal) -> str:
    """An estimate, with as many decimals as a price of its size has."""
    return plain(Rounding(2 if abs(value) >= 1 else 4)(value), 2)


def money(amount: Decimal, currency: str) -> str:
    return f"{currency} {grouped(CENTS(amount))}"


def name_of(contract: Contract, series: Series) -> str:
    words = [contract.code, long_date(series.expiry) if series.expiry else series.id, series.type]
    if series.strike is not None:
        words.append(plain(series.strike, contract.strike_decimals))
    return " ".join(filter(None, words))


def price_outlier(series: Series, expected: Decimal, witness: str) -> Outlier:
    """`witness` is completed by the expected price, as in "its put implies about"."""
    assert series.settlement_price is not None
    reason = f"settled at {plain(series.settlement_price, 2)}, but {witness} {about(expected)}"
    return Outlier(series, reason, expected)


def listed(contract: Contract, outliers: Sequence[Outlier]) -> str:
    sentences = [f"{name_of(contract, series)} {reason}." for series, reason, _ in outliers[:NAMED_AT_MOST]]
    if len(outliers) > NAMED_AT_MOST:
        sentences.append(f"In all, {len(outliers)} series of {contract.code} disagree.")
    return " ".join(sentences)


def wrong_prices(contract: Contract, outliers: Sequence[Outlier], evidence: Evidence, hint: str = "") -> Finding:
    """One finding for the contract, with the series on which most depends first."""
    ranked = sorted(outliers, key=lambda outlier: (_cash_at_stake(outlier, evidence), _error(outlier)), reverse=True)
    sentences = [listed(contract, ranked), hint, _stake(ranked, evidence)]
    return Finding(Topic.SETTLEMENT_PRICES, Outcome.FAILED, " ".join(filter(None, sentences)), ranked)


def _error(outlier: Outlier) -> Decimal:
    return abs((outlier.series.settlement_price or 0) - (outlier.expected_price or Decimal(0)))


def _cash_at_stake(outlier: Outlier, evidence: Evidence) -> Decimal:
    contracts = 1 if outlier.series.open_interest is None else outlier.series.open_interest
    return _error(outlier) * evidence.cash_per_point.get(outlier.series.id, 0) * contracts


def _stake(outliers: Sequence[Outlier], evidence: Evidence) -> str:
    if not evidence.cash_per_point:
        return ""
    amount = sum((_cash_at_stake(outlier, evidence) for outlier in outliers), Decimal(0))
    total = money(amount, evidence.currency)
    if not CENTS(amount):
        return "No cash is at stake, but the notice would give the wrong price."
    if any(outlier.series.open_interest is None for outlier in outliers):
        return f"{total} is at stake, counting one contract where the open interest is unknown."
    return f"{total} of members' cash is at stake."
