"""An option contract's priced series, by expiry and strike, and the forward price that each expiry implies."""

from collections import defaultdict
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
class Expiry:
    """The series of one expiry that have a price. Series that share a strike are listed together."""

    day: date | None
    calls: dict[Decimal, list[Series]] = field(default_factory=lambda: defaultdict(list))
    puts: dict[Decimal, list[Series]] = field(default_factory=lambda: defaultdict(list))

    @cached_property
    def pairs(self) -> list[Pair]:
        return [
            Pair(strike, price_of(calls[0]), price_of(self.puts[strike][0]))
            for strike, calls in self.calls.items()
            if strike in self.puts
        ]

    @cached_property
    def near_the_money(self) -> list[Pair]:
        return sorted(self.pairs, key=lambda pair: abs(pair.call - pair.put))[:PAIRS_NEAR_THE_MONEY]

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


def expiries_of(contract: Contract) -> list[Expiry]:
    """Nearest first. A series without a type can be compared with nothing, and is left out."""
    found: dict[date | None, Expiry] = {}
    for series in contract.series:
        if series.type and series.strike is not None and has_price(series):
            expiry = found.get(series.expiry) or found.setdefault(series.expiry, Expiry(series.expiry))
            (expiry.calls if series.type == "C" else expiry.puts)[series.strike].append(series)
    return sorted(found.values(), key=lambda expiry: expiry.day or date.max)
