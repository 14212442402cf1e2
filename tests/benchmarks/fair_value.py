"""Fair values of 2,000 American series with two dividends, beside QuantLib's finite differences.

Every series outlives both dividends, so neither side has a shortcut. Both must come within `TOLERANCE` of a converged
value on every series. Ours has the rulebooks' 200 steps, and QuantLib the coarsest grid that will do.
"""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import product

import QuantLib as ql

from events.calculation.pricing.model import Setting, fair_values
from events.calculation.request import Contract, Series
from tests.benchmarks.chains import SHARE_PRICE, chain
from tests.benchmarks.figures import best_of, report
from tests.support import quantlib

TODAY, OFFER, RATE = date(2026, 6, 9), 230, Decimal("0.03")
DIVIDENDS = [(date(2026, 7, 9), Fraction("2.10")), (date(2026, 10, 8), Fraction("2.10"))]
TOLERANCE = 0.03
# The tree's error falls in step with these. QuantLib's agreement shows that it converges on the right value.
STEPS, CONVERGED_STEPS = 200, 1600
# Steps in time and in price, the least work first.
GRIDS = sorted(product(range(10, 201, 10), range(50, 401, 10)), key=lambda grid: grid[0] * grid[1])


def with_a_smile(rows):
    return tuple(
        Series("", row.lot_size, row.strike, row.expiry, row.type, volatility=volatility)
        for row in rows
        for volatility in [Decimal("0.25") + abs(row.strike - SHARE_PRICE) / 1000]
    )


def ours(series, steps=STEPS):
    return fair_values(Contract("", "option", series), Fraction(OFFER), TODAY, Setting(RATE, DIVIDENDS, steps))


def quantlib_pricer(grid):
    """One market and one engine serve the whole chain."""
    volatility = ql.SimpleQuote(0.3)
    engine = quantlib.finite_differences(quantlib.process(TODAY, OFFER, float(RATE), volatility), DIVIDENDS, *grid)

    def price(row):
        volatility.setValue(float(row.volatility))
        option = quantlib.option(TODAY, row.expiry, row.type, float(row.strike), "american")
        option.setPricingEngine(engine)
        return option.NPV()

    return price


def coarsest_grid(series, converged):
    """A series that one grid misses is tried first on the next, so that most grids are ruled out at once."""
    cases = list(zip(series, converged, strict=True))[::-1]
    for grid in GRIDS:
        price = quantlib_pricer(grid)
        missed = next((place for place, (row, value) in enumerate(cases) if abs(price(row) - value) > TOLERANCE), None)
        if missed is None:
            return grid
        cases.insert(0, cases.pop(missed))
    raise AssertionError("QuantLib disagrees with the converged tree on every grid.")


def widest_gap(values, others):
    return max(abs(float(value) - float(other)) for value, other in zip(values, others, strict=True))


def main():
    series = with_a_smile(chain(2000, DIVIDENDS[-1][0]))
    converged = ours(series, CONVERGED_STEPS)
    grid, found = coarsest_grid(series, converged), []
    own_time, their_time = best_of(
        2, lambda: found.append(ours(series)), lambda: found.append(list(map(quantlib_pricer(grid), series)))
    )
    gaps = [widest_gap(values, converged) for values in found]
    assert max(gaps) <= TOLERANCE, gaps
    figure = (
        f"{their_time / own_time:.1f} × as fast as QuantLib on a grid of {grid[0]} × {grid[1]} "
        f"({own_time:.2f} s, {their_time:.1f} s; off by at most {gaps[0]:.4f} and {gaps[1]:.4f})"
    )
    work = "Fair values of 2,000 American series with two dividends"
    report(work, figure, "at least 10 ×", 10 * own_time <= their_time)
