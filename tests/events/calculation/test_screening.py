import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from events.calculation.price_checks import kinks
from events.calculation.price_checks.evidence import DayBefore, Evidence
from events.calculation.price_checks.run import check_prices
from events.calculation.price_checks.screening import Screen
from events.calculation.request import Contract, Series
from tests.benchmarks.chains import SHARE_PRICE, model_prices

DAY = date(2026, 6, 9)


def rough_evening(seed):
    """One expiry with noise, drift, gaps, twins and slips, of sizes around the checks' limits."""
    dice, series, drift = random.Random(seed), [], 0
    days, noise, slips = dice.choice((1, 30, 400)), dice.choice((0, 0.3, 1.5)), dice.choice((0, 0.05, 0.2))
    start, step, shifted = dice.choice((5, 90, 170, 260)), dice.choice((2, 10, 25)), dice.choice("CP")
    shift = dice.choice((0, 0, dice.uniform(-40, 200)))
    for strike in range(start, start + step * dice.randint(1, 10), step):
        drift += dice.uniform(-noise, noise)
        for type_, value in model_prices(strike, days / 365, 0.3).items():
            for _ in range(dice.choice((0, 1, 1, 1, 1, 1, 1, 2))):
                price = value + drift + shift * (type_ == shifted)
                if dice.random() < slips:
                    price = dice.choice((price * 10, price / 10, price + dice.uniform(-15, 15)))
                terms = Decimal(100), Decimal(strike), DAY + timedelta(days), type_
                series.append(Series(str(len(series)), *terms, settlement_price=Decimal(f"{max(price, 0):.2f}")))
    earlier = {row.id: row.settlement_price * dice.choice((1, 3)) for row in series}
    before = dice.choice((None, DayBefore(DAY - timedelta(1), SHARE_PRICE, earlier, {})))
    return Evidence([Contract("O", "option", tuple(series))], "EUR", SHARE_PRICE, day=DAY, day_before=before)


def test_the_quick_passes_hide_nothing_that_a_close_look_at_every_price_finds():
    evenings = list(map(rough_evening, range(600)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kinks, "_is_level", lambda *_: False)
        for side in ("doubtful_calls", "doubtful_puts"):
            patch.setattr(Screen, side, lambda _, ladder: set(ladder.strikes))
        thorough = list(map(check_prices, evenings))
    assert 150 < sum(any(finding.outliers for finding in findings) for findings in thorough) < 450
    assert list(map(check_prices, evenings)) == thorough
