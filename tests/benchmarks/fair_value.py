"""A chain of 2,000 American series from ten days of prices to fair values, beside QuantLib's binomial engine.

That engine takes no cash dividends, so the chain has none. Both average the trees of 200 and 199 steps. QuantLib
would need minutes for all of the chain, so it is timed on every twentieth series, and that time is multiplied.
"""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from statistics import fmean, median

import QuantLib as ql

from events.calculation.pricing.history import Place, Price, derive
from events.calculation.pricing.model import Observation, Setting, fair_values
from events.calculation.request import Contract, Series
from events.calculation.rounding import CENTS
from tests.benchmarks.chains import SHARE_PRICE, chain
from tests.benchmarks.figures import report, seconds
from tests.support import quantlib

TODAY, OFFER, SAMPLE = date(2026, 6, 9), 230, 20
SETTING = Setting(Decimal("0.03"), [], 200)
DAYS = {TODAY - timedelta(days=back): SHARE_PRICE + back % 4 for back in range(1, 11)}


def valued(rows, volatilities, share_price, day):
    series = tuple(
        Series("", row.lot_size, row.strike, row.expiry, row.type, volatility=volatility)
        for row, volatility in zip(rows, volatilities, strict=True)
    )
    return fair_values(Contract("", "option", series), Fraction(share_price), day, SETTING)


def ours(rows, prices):
    sighted = [
        Price(key, Observation(day, DAYS[day], row.strike, row.type, row.expiry, True), prices[day][key])
        for day in DAYS
        for key, row in enumerate(rows)
    ]
    derived = derive({key: Place(row.expiry, row.type, row.strike) for key, row in enumerate(rows)}, sighted, SETTING)
    return valued(rows, [figure.volatility for figure in derived.values()], OFFER, TODAY)


def quantlib_pricer(row, share_price, day):
    volatility = ql.SimpleQuote(0.3)
    market, trees = quantlib.process(day, float(share_price), 0.03, volatility), []
    for steps in (200, 199):
        trees.append(quantlib.option(day, row.expiry, row.type, float(row.strike), "american"))
        trees[-1].setPricingEngine(ql.BinomialVanillaEngine(market, "crr", steps))

    def price(at):
        volatility.setValue(at)
        return fmean(tree.NPV() for tree in trees)

    return price


def theirs(rows, prices):
    """By series, for those that have a volatility of their own on all ten days."""
    found = {}
    for key, row in list(enumerate(rows))[::SAMPLE]:
        implied = []
        for day, share_price in DAYS.items():
            price, target = quantlib_pricer(row, share_price, day), float(prices[day][key])
            if target > max((share_price - row.strike) * (1 if row.type == "C" else -1), 0):
                try:
                    implied.append(ql.Brent().solve(lambda at: price(at) - target, 1e-5, 0.3, 0.02, 2.0))  # noqa: B023
                except RuntimeError:
                    continue
        value = quantlib_pricer(row, OFFER, TODAY)(fmean(sorted(implied)[1:-1]) if len(implied) > 2 else 0.3)
        if len(implied) == len(DAYS):
            found[key] = value
    return found


def main():
    rows = chain(2000, TODAY)
    smile = [Decimal("0.25") + abs(row.strike - SHARE_PRICE) / 1000 for row in rows]
    prices = {day: list(map(CENTS.fraction, valued(rows, smile, price, day))) for day, price in DAYS.items()}
    found = []
    own_time, their_time = (seconds(lambda work=work: found.append(work(rows, prices))) for work in (ours, theirs))
    assert median(abs(float(found[0][key]) - value) for key, value in found[1].items()) < 0.02
    their_time *= SAMPLE
    figure = (
        f"{their_time / own_time:.1f} × as fast as QuantLib's binomial engine ({own_time:.1f} s, {their_time:.0f} s)"
    )
    report("Fair values of 2,000 series, with implied volatilities", figure, "at least 1 ×", own_time <= their_time)
