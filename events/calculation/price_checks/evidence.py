"""What the price checks are given. Everything but the contracts may be unknown."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from ..request import DIVIDEND_FUTURE, Contract
from .customs import Customs

ZERO = Decimal(0)
YEAR = 365
# Later dividends may be unknown. They may be anything from 0 to this much a year.
HIGHEST_YIELD = Decimal("0.05")
# The checks' limits are shares of the share price, or of this many steps of an option's price if that is more.
FEWEST_STEPS = 200
# Without a date, the first expiry is taken to be at most as far away as the second is from it, within these limits.
NEAREST_EXPIRY_DAYS = (31, 92)
# An option at the money is worth about this share of its strike times the root of its years, at a volatility of 20%.
LOW_TIME_VALUE = Decimal("0.08")


class DayBefore(NamedTuple):
    """The last earlier day with settlement prices. Its figures are by series id."""

    day: date
    close: Decimal | None
    prices: Mapping[str, Decimal | None]
    open_interest: Mapping[str, int | None]
    # If an event has gone ex since, the figures above are net of it, and these are the prices as they were given.
    unadjusted_prices: Mapping[str, Decimal | None] | None = None


@dataclass(frozen=True)
class Evidence:
    contracts: Sequence[Contract]
    currency: str
    share_price: Decimal | None = None
    # The ordinary dividend that goes ex on the next day. Derivatives are priced net of it.
    next_dividend: Decimal = ZERO
    day: date | None = None
    later_dividends: Sequence[tuple[date, Decimal]] = ()
    # A further share of the price that may be paid out soon, where the dividend calendar cannot be relied on.
    unlisted_dividends: Decimal = ZERO
    # How far the share may have moved, as a share of its price, if that price is from another day than the series'.
    possible_move: Decimal = ZERO
    # A recent close, net of any event since. It stands in where no other price is known.
    last_close: Decimal | None = None
    day_before: DayBefore | None = None
    # By series id, the larger of the members' long and short positions. None if no positions are in.
    positions: Mapping[str, int] | None = None
    # The series whose lot comes from an earlier adjustment. None if the history is not known.
    adjusted_series: Collection[str] | None = None
    # By series id, how much cash one contract pays or receives for each unit of its settlement price.
    cash_per_point: Mapping[str, Decimal] = field(default_factory=dict)
    customs: Customs = field(default_factory=Customs)

    @property
    def leeway(self) -> Decimal:
        """How far the share price may rightly lie from the one on which the series settled, as a share of it."""
        return self.possible_move + self.customs.gap_to_close

    def yardstick(self, price: Decimal) -> Decimal:
        """What noise in options' prices is measured against."""
        return max(price, self.customs.price_step * FEWEST_STEPS)

    @cached_property
    def _start(self) -> date | None:
        if self.day:
            return self.day
        on_the_share = (contract for contract in self.contracts if contract.kind != DIVIDEND_FUTURE)
        expiries = sorted(filter(None, {series.expiry for contract in on_the_share for series in contract.series}))
        if not expiries:
            return None
        least, most = NEAREST_EXPIRY_DAYS
        most = max(most, self._days_by_time_value(expiries[0]))
        gap = (expiries[1] - expiries[0]).days if len(expiries) > 1 else most
        return expiries[0] - min(timedelta(days=min(max(gap, least), most)), expiries[0] - date.min)

    def _days_by_time_value(self, expiry: date) -> int:
        """How far away an expiry may be, up to a year, to judge by the cheaper of a call and its put."""
        prices = {
            (series.type, series.strike): series.settlement_price / series.strike
            for contract in self.contracts
            for series in contract.series
            if series.expiry == expiry and series.strike and series.settlement_price
        }
        cheaper = (min(prices.get(("C", strike), ZERO), prices.get(("P", strike), ZERO)) for _, strike in prices)
        return int(YEAR * min(max(cheaper, default=ZERO) / LOW_TIME_VALUE, Decimal(1)) ** 2)

    def years_to(self, expiry: date | None) -> Decimal:
        """A series without an expiry is taken to have a year left."""
        if expiry is None or self._start is None:
            return Decimal(1)
        return Decimal(max((expiry - self._start).days, 0)) / YEAR

    def dividends_until(self, expiry: date | None, price: Decimal) -> Decimal:
        """The most that may be paid between the next dividend and `expiry`, on a share of this price."""
        listed = sum((amount for day, amount in self.later_dividends if expiry is None or day <= expiry), ZERO)
        return listed + price * (self.unlisted_dividends + HIGHEST_YIELD * self.years_to(expiry))

    def interest_until(self, expiry: date | None, price: Decimal) -> Decimal:
        """The most interest that this amount may earn until `expiry`."""
        return price * self.customs.highest_rate * self.years_to(expiry)
