"""Realistic chains of any size: many expiries, calls and puts, several versions, and a price for each series."""

import random
from datetime import date, timedelta
from decimal import Decimal
from math import exp, log, sqrt
from statistics import NormalDist
from typing import NamedTuple

from contracts.reference.expiries import third_friday

SHARE_PRICE, RATE = Decimal("184.35"), 0.02
NORMAL = NormalDist()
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


def model_prices(strike, years, volatility):
    """The call and the put by Black and Scholes, with a smile. Neither is below what exercising it would give."""
    spot, discounted = float(SHARE_PRICE), strike * exp(-RATE * years)
    spread = (volatility + 0.1 * log(strike / spot) ** 2) * sqrt(years)
    upper = log(spot / discounted) / spread + spread / 2
    call = spot * NORMAL.cdf(upper) - discounted * NORMAL.cdf(upper - spread)
    return {"C": call, "P": max(call - spot + discounted, strike - spot)}


def chain(count, after, seed=1):
    """`count` option series that expire after that day, all with open interest.

    They settle up to three cents above the model, so the price checks have nothing to doubt at `SHARE_PRICE`.
    """
    dice, days = random.Random(seed), expiries(after, 20 if count < 10_000 else 40)
    strikes = -(-count // (len(days) * 2 * len(VERSIONS)))
    rows, volatility = [], dice.uniform(0.22, 0.35)
    for expiry in days:
        for version, (ratio, lot) in enumerate(VERSIONS):
            for place in range(strikes):
                strike = round((90 + Decimal(200) * place / strikes) * ratio, 2)
                for type_, value in model_prices(float(strike), (expiry - after).days / 365, volatility).items():
                    price = Decimal(round(100 * value) + dice.randint(1, 3)).scaleb(-2)
                    rows.append(Row(expiry, type_, strike, lot, version, price, dice.randint(1, 5000)))
    return sorted(dice.sample(rows, count))
