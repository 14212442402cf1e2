"""A chain of 2,000 American series from ten days of prices to fair values, beside QuantLib's binomial engine.

That engine takes no cash dividends, so the chain has none. For a put, both average the trees of 200 and 199 steps, and
search by secants from the European volatility. A call is never exercised early, so QuantLib gets Black's formula.
"""

from datetime import timedelta
from fractions import Fraction
from functools import cache, partial
from math import exp, sqrt
from statistics import fmean

import QuantLib as ql

from events.calculation.pricing.history import Place, Price, averaged, derive
from events.calculation.pricing.implied import TOLERANCE as LAST_STEP
from events.calculation.pricing.model import YEAR, Observation, Setting, fair_values
from events.calculation.request import Contract
from events.calculation.rounding import CENTS
from tests.benchmarks.chains import SHARE_PRICE, chain
from tests.benchmarks.fair_value import OFFER, RATE, STEPS, TODAY, TOLERANCE, widest_gap, with_a_smile
from tests.benchmarks.figures import report, seconds
from tests.support import quantlib

SETTING = Setting(RATE, [], STEPS)
DAYS = {TODAY - timedelta(days=back): SHARE_PRICE + back % 4 for back in range(1, 11)}
LOWEST, HIGHEST, MOST_SECANTS = 0.02, 2.0, 8


def valued(series, share_price, day):
    return fair_values(Contract("", "option", series), Fraction(share_price), day, SETTING)


def ten_days_of_prices(series):
    return [
        Price(key, Observation(day, close, row.strike, row.type, row.expiry, True), CENTS.fraction(value))
        for day, close in DAYS.items()
        for key, (row, value) in enumerate(zip(series, valued(series, close, day), strict=True))
    ]


def places_of(series):
    return {key: Place(row.expiry, row.type, row.strike) for key, row in enumerate(series)}


def ours(series, prices):
    derived = derive(places_of(series), prices, SETTING)
    known = tuple(row._replace(volatility=derived[key].volatility) for key, row in enumerate(series))
    return valued(known, OFFER, TODAY)


class QuantLibDay:
    """One market and its engines serve all the series of a day."""

    def __init__(self, day, share_price):
        self.day, self.spot, self.volatility = day, float(share_price), ql.SimpleQuote(0.3)
        market = quantlib.process(day, self.spot, float(RATE), self.volatility)
        self.engine = cache(partial(ql.BinomialVanillaEngine, market, "crr"))

    def value(self, row, volatility):
        if row.type == "P":
            return self._trees(row)(volatility)
        root, discount = self._root_and_discount(row)
        return ql.blackFormula(ql.Option.Call, float(row.strike), self.spot / discount, volatility * root, discount)

    def implied(self, row, price):
        (root, discount), strike = self._root_and_discount(row), float(row.strike)
        kind, least = (
            (ql.Option.Call, self.spot - strike * discount) if row.type == "C" else (ql.Option.Put, strike - self.spot)
        )
        if price <= max(least, 0) + 1e-9:
            return None
        forward = self.spot / discount
        deviation = ql.blackFormulaImpliedStdDev(kind, strike, forward, price, discount, 0, 0.3 * root, 1e-8)
        if row.type == "C":
            return deviation / root
        vega = ql.BlackCalculator(ql.PlainVanillaPayoff(kind, strike), forward, deviation, discount).vega(root**2)
        trees = self._trees(row)
        return solve(lambda volatility: trees(volatility) - price, deviation / root, vega)

    def _root_and_discount(self, row):
        years = (row.expiry - self.day).days / YEAR
        return sqrt(years), exp(-float(RATE) * years)

    def _trees(self, row):
        options = []
        for steps in (STEPS, STEPS - 1):
            options.append(quantlib.option(self.day, row.expiry, "P", float(row.strike), "american"))
            options[-1].setPricingEngine(self.engine(reaching_the_expiry((row.expiry - self.day).days / YEAR, steps)))

        def value(volatility):
            self.volatility.setValue(volatility)
            return fmean([option.NPV() for option in options])

        return value


def reaching_the_expiry(years, steps):
    """Where its steps add up to a hair less than the option's life, QuantLib's value is up to ten cents too low."""
    while years / steps * steps < years:
        steps -= 2
    return steps


def solve(error_at, guess, slope):
    error = error_at(guess)
    for _ in range(MOST_SECANTS):
        if slope <= 0 or not LOWEST < (following := guess - error / slope) < HIGHEST:
            break
        if abs(following - guess) < LAST_STEP:
            return following
        next_error = error_at(following)
        guess, error, slope = following, next_error, (next_error - error) / (following - guess)
    return ql.Brent().solve(error_at, LAST_STEP, guess, LOWEST, HIGHEST)


def theirs(series, prices):
    """The days are averaged, and gaps filled from the neighbours, by our code."""
    solved, market = [], None
    for key, seen, price in prices:
        if market is None or market.day != seen.day:
            market = QuantLibDay(seen.day, seen.share_price)
        solved.append(market.implied(series[key], float(price)))
    derived, market = averaged(places_of(series), prices, solved), QuantLibDay(TODAY, OFFER)
    return [market.value(row, float(derived[key].volatility)) for key, row in enumerate(series)]


def main():
    series = with_a_smile(chain(2000, TODAY))
    prices, found = ten_days_of_prices(series), []
    own_time, their_time = (seconds(lambda work=work: found.append(work(series, prices))) for work in (ours, theirs))
    gap = widest_gap(*found)
    assert gap <= TOLERANCE, gap
    figure = (
        f"{their_time / own_time:.1f} × as fast as QuantLib's binomial engine "
        f"({own_time:.1f} s, {their_time:.1f} s; at most {gap:.4f} apart)"
    )
    report("Fair values of 2,000 series, with implied volatilities", figure, "at least 1 ×", own_time <= their_time)
