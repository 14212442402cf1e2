"""Calculating 100,000 series with the price checks, beside a bare loop with the same multiplications and roundings."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

from contracts.db.bulk import relaxed_gc
from events.calculation.engine import calculate
from events.calculation.request import Contract, Request, Series
from events.calculation.rulebooks import RULEBOOKS
from events.calculation.terms import SpecialDividend
from tests.benchmarks.chains import SHARE_PRICE, chain
from tests.benchmarks.figures import at_most, best_of

CENT, WHOLE = Decimal("0.01"), Decimal(1)


def bare_loop(series, ratio):
    """Like the engine, it works out each distinct strike and lot once."""

    @cache
    def new_strike(strike):
        return (strike * ratio).quantize(CENT, ROUND_HALF_UP)

    @cache
    def new_lot(lot):
        new = (lot / ratio).quantize(WHOLE, ROUND_HALF_UP)
        return new, new * ratio - lot

    found = []
    for row in series:
        lot, excess = new_lot(row.lot_size)
        found.append((new_strike(row.strike), lot, (row.settlement_price * excess).quantize(CENT, ROUND_HALF_UP)))
    return found


def request_for(count, seed=1):
    series = tuple(
        Series(
            str(place),
            row.lot_size,
            row.strike,
            row.expiry,
            row.type,
            row.version,
            settlement_price=row.price,
            open_interest=row.open_interest,
        )
        for place, row in enumerate(chain(count, date(2026, 6, 9), seed))
    )
    terms = (SpecialDividend(amount=Decimal("6.20")),)
    return Request(RULEBOOKS["eurex-2025"], "EUR", SHARE_PRICE, terms, (Contract("BIG", "option", series),))


def main():
    request = request_for(100_000)
    series, result = request.contracts[0].series, calculate(request)
    ratio, lines = result.ratio, result.contracts[0].lines
    assert not result.warnings, result.warnings[0].message
    assert not calculate(request_for(2000)).warnings  # the size that the other benchmarks use
    assert [(line.strike, line.lot_size, line.equalisation) for line in lines] == bare_loop(series, ratio)
    del result, lines
    with relaxed_gc():  # as in `manage.py calculate` and the evening's tasks
        times = best_of(5, lambda: calculate(request), lambda: bare_loop(series, ratio))
    at_most("Calculate 100,000 series, with the price checks", *times, 6)
