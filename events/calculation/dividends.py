"""What a dividend future settles on: the ordinary dividends of its period, each times the later ratios."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from math import prod
from typing import NamedTuple

from contracts.reference.expiries import third_friday

from .rounding import Rounding

EDSP = Rounding(4)


def dividend_period(expiry: date) -> tuple[date, date]:
    """From the day after one December's third Friday to the next, or to the expiry if that is earlier."""
    year = expiry.year + (expiry > third_friday(expiry.year, 12))
    return third_friday(year - 1, 12) + timedelta(days=1), expiry


class LedgerEntry(NamedTuple):
    ex_date: date
    amount: Fraction
    ratios: tuple[Decimal, ...]

    @property
    def counted(self) -> Fraction:
        return prod(map(Fraction, self.ratios), start=self.amount)


def ledger(expiry: date, dividends: Mapping[date, Fraction], ratios: Mapping[date, Decimal]) -> list[LedgerEntry]:
    """A dividend is multiplied by the ratio of its own ex date (stated) and of later ones (assumed)."""
    start, end = dividend_period(expiry)
    return [
        LedgerEntry(day, amount, tuple(ratios[ex] for ex in sorted(ratios) if day <= ex <= end))
        for day, amount in sorted(dividends.items())
        if start <= day <= end
    ]


def final_settlement_price(entries: Iterable[LedgerEntry]) -> Decimal:
    """The EDSP: summed exactly and rounded once."""
    return EDSP.fraction(sum((entry.counted for entry in entries), Fraction(0)))
