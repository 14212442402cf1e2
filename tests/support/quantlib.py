"""An independent pricer, to hold ours against."""

import QuantLib as ql


def _day(day):
    return ql.Date(day.day, day.month, day.year)


def process(today, spot, rate, volatility):
    """`volatility` is a `ql.SimpleQuote`."""
    start, count = _day(today), ql.Actual365Fixed()
    ql.Settings.instance().evaluationDate = start
    curves = [ql.YieldTermStructureHandle(ql.FlatForward(start, value, count)) for value in (0.0, rate)]
    surface = ql.BlackConstantVol(start, ql.NullCalendar(), ql.QuoteHandle(volatility), count)
    return ql.BlackScholesMertonProcess(
        ql.QuoteHandle(ql.SimpleQuote(spot)), *curves, ql.BlackVolTermStructureHandle(surface)
    )


def option(today, expiry, type_, strike, exercise):
    when = (
        ql.AmericanExercise(_day(today), _day(expiry)) if exercise == "american" else ql.EuropeanExercise(_day(expiry))
    )
    return ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call if type_ == "C" else ql.Option.Put, strike), when)


def finite_differences(market, dividends, time_steps, price_steps):
    """The only one of its Black-Scholes engines that takes cash dividends with early exercise. They are escrowed."""
    schedule = ql.DividendVector([_day(day) for day, _ in dividends], [float(amount) for _, amount in dividends])
    model = (0, ql.FdmSchemeDesc.Douglas(), False, -ql.nullDouble(), ql.FdBlackScholesVanillaEngine.Escrowed)
    return ql.FdBlackScholesVanillaEngine(market, schedule, time_steps, price_steps, *model)


def finite_difference_value(today, spot, rate, dividends, expiry, type_, strike, volatility, exercise="american"):
    paid = [(day, amount) for day, amount in dividends if today < day <= expiry]
    market = process(today, spot, rate, ql.SimpleQuote(volatility))
    priced = option(today, expiry, type_, strike, exercise)
    priced.setPricingEngine(finite_differences(market, paid, 200, 200))
    return priced.NPV()
