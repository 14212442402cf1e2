"""Realistic chains of any size: many expiries, calls and puts, several versions, and a price for each series."""

import random
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from contracts.reference.expiries import third_friday

SHARE_PRICE = Decimal("184.35")
# By version: what earlier events have left of the strikes, and the lot.
VERSIONS = ((Decimal(1), Decimal(100)), (Decimal("0.9812"), Decimal(102)), (Decimal("0.9433"), Decimal(106)))


class Row(NamedTuple):
    expiry: date
    type: str
    strike: Decimal
    lot_size: Decimal
    version: int
    price: Decimal
    open_interest: int


def expiries(after, count):
    """Five weeks, then months."""
    fridays = [after + timedelta(days=(4 - after.weekday()) % 7 + 7 * week) for week in range(1, 6)]
    months = (
        third_friday(after.year + month // 12, month % 12 + 1) for month in range(after.month, after.month + count)
    )
    return sorted({*fridays, *months})[:count]


def chain(count, after, seed=1):
    """`count` option series that expire after that day, all with open interest."""
    dice, days = random.Random(seed), expiries(after, 20 if count < 10_000 else 40)
    strikes = -(-count // (len(days) * 2 * len(VERSIONS)))
    rows = []
    for expiry in days:
        for version, (ratio, lot) in enumerate(VERSIONS):
            for place in range(strikes):
                strike = round((90 + Decimal(200) * place / strikes) * ratio, 2)
                for type_, gain in (("C", SHARE_PRICE - strike), ("P", strike - SHARE_PRICE)):
                    price = max(gain, 0) + Decimal(dice.randint(1, 40 + 6 * (expiry - after).days)) / 100
                    rows.append(Row(expiry, type_, strike, lot, version, price, dice.randint(1, 5000)))
    return sorted(dice.sample(rows, count))
