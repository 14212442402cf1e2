"""An option contract's priced series, by expiry and strike, and the forward price that each expiry implies."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from statistics import median
from typing import NamedTuple

from ..request import Contract, Series

# Real pairs are noisy one by one. The median of those nearest the money is not.
PAIRS_NEAR_THE_MONEY, ENOUGH_PAIRS = 9, 3
# Pairs that are typically further apart than this, as a share of the price, imply no one price.
WIDEST_SCATTER = Decimal("0.02")


class Pair(NamedTuple):
    strike: Decimal
    call: Decimal
    put: Decimal

    @property
    def forward(self) -> Decimal:
        """By put-call parity, the share price net of dividends and with interest until the expiry."""
        return self.call - self.put + self.strike


@dataclass
class Ladder:
    """The calls or the puts of one expiry that have a price, in the contract's order."""

    # By strike, the first series, which speaks for that strike, and any later ones that share it.
    first: dict[Decimal, Series] = field(default_factory=dict)
    twins: dict[Decimal, list[Series]] = field(default_factory=dict)
    prices: dict[Decimal, Decimal] = field(default_factory=dict)  # of the first

    @cached_property
    def strikes(self) -> list[Decimal]:
        """Lowest first."""
        return sorted(self.first)

    def prices_by_strike(self) -> list[Decimal]:
        return list(map(self.prices.__getitem__, self.strikes))

    def at(self, strike: Decimal) -> list[Series]:
        return [self.first[strike], *self.twins.get(strike, ())]


@dataclass
class Expiry:
    day: date | None
    calls: Ladder = field(default_factory=Ladder)
    puts: Ladder = field(default_factory=Ladder)

    @cached_property
    def call_less_put(self) -> dict[Decimal, Decimal]:
        """By each strike that has both."""
        puts = self.puts.prices
        return {strike: call - puts[strike] for strike, call in self.calls.prices.items() if strike in puts}

    @cached_property
    def pairs(self) -> list[Pair]:
        return list(map(self._pair_at, self.call_less_put))

    @cached_property
    def near_the_money(self) -> list[Pair]:
        strikes, distances = list(self.call_less_put), list(map(abs, self.call_less_put.values()))
        nearest = sorted(range(len(strikes)), key=distances.__getitem__)[:PAIRS_NEAR_THE_MONEY]
        return [self._pair_at(strikes[place]) for place in nearest]

    def _pair_at(self, strike: Decimal) -> Pair:
        return Pair(strike, self.calls.prices[strike], self.puts.prices[strike])

    @cached_property
    def forward(self) -> Decimal | None:
        """None unless enough pairs agree on it."""
        return _consensus([pair.forward for pair in self.near_the_money])

    @property
    def looks_swapped(self) -> bool:
        """Whether the pairs agree only if each call is taken for a put."""
        swapped = [pair.put - pair.call + pair.strike for pair in self.near_the_money]
        return self.forward is None and _consensus(swapped) is not None


def _consensus(values: list[Decimal]) -> Decimal | None:
    if len(values) < ENOUGH_PAIRS:
        return None
    middle = median(values)
    scatter = sorted(abs(value - middle) for value in values)[len(values) // 2]
    return middle if scatter < middle * WIDEST_SCATTER else None


def price_of(series: Series) -> Decimal:
    assert series.settlement_price is not None
    return series.settlement_price


def has_price(series: Series) -> bool:
    """Exchanges print 0 for many series that nobody holds. That is not a price."""
    return series.settlement_price is not None and (bool(series.settlement_price) or series.open_interest != 0)


def count_prices(contract: Contract) -> int:
    return len([series for series in contract.series if series.settlement_price or has_price(series)])


def expiries_of(contract: Contract) -> list[Expiry]:
    """Nearest first. A series without a type can be compared with nothing, and is left out."""
    found: dict[date | None, Expiry] = {}
    for series in contract.series:
        strike, price = series.strike, series.settlement_price
        if not series.type or strike is None or price is None or not (price or has_price(series)):
            continue
        expiry = found.get(series.expiry) or found.setdefault(series.expiry, Expiry(series.expiry))
        ladder = expiry.calls if series.type == "C" else expiry.puts
        if strike in ladder.first:
            ladder.twins.setdefault(strike, []).append(series)
        else:
            ladder.first[strike] = series
            ladder.prices[strike] = price
    return sorted(found.values(), key=lambda expiry: expiry.day or date.max)
