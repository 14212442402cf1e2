"""Calculating 100,000 series, beside a bare loop with the same multiplications and roundings."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from events.calculation.engine import calculate
from events.calculation.request import Contract, Request, Series
from events.calculation.rulebooks import RULEBOOKS
from events.calculation.terms import SpecialDividend
from tests.benchmarks.chains import SHARE_PRICE, chain
from tests.benchmarks.figures import at_most, best_of

CENT, WHOLE = Decimal("0.01"), Decimal(1)


def bare_loop(series, ratio):
    found = []
    for row in series:
        strike = (row.strike * ratio).quantize(CENT, ROUND_HALF_UP)
        lot = (row.lot_size / ratio).quantize(WHOLE, ROUND_HALF_UP)
        found.append((strike, lot, (row.settlement_price * (lot * ratio - row.lot_size)).quantize(CENT, ROUND_HALF_UP)))
    return found


def main():
    series = tuple(
        Series(
            str(place),
            row.lot_size,
            row.strike,
            row.expiry,
            row.type,
            row.version,
            False,
            False,
            row.price,
            row.open_interest,
        )
        for place, row in enumerate(chain(100_000, date(2026, 6, 9)))
    )
    terms = (SpecialDividend(amount=Decimal("6.20")),)
    request = Request(RULEBOOKS["eurex-2025"], "EUR", SHARE_PRICE, terms, (Contract("BIG", "option", series),))
    result = calculate(request)
    assert [(line.strike, line.lot_size, line.equalisation) for line in result.contracts[0].lines] == bare_loop(
        series, result.ratio
    )
    ratio = result.ratio
    del result
    at_most("Calculate 100,000 series", *best_of(5, lambda: calculate(request), lambda: bare_loop(series, ratio)), 8)
