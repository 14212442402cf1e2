"""Plausible option chains and prices for companies that do not exist."""

from datetime import date
from decimal import Decimal

from stdnum import isin

from contracts.reference.expiries import third_friday
from contracts.services.prices import Quote
from contracts.services.series import NewSeries
from events.calculation.rounding import CENTS, Rounding

LOT = Decimal(100)


def made_up_isin(serial: int) -> str:
    """QS is no country's prefix, so these belong to nobody."""
    stem = f"QS000DEMO0{serial}"
    return stem + isin.calc_check_digit(stem)


def expiries(after: date) -> list[date]:
    """The next three months, and the three quarters after them."""
    months = [
        third_friday(after.year + month // 12, month % 12 + 1) for month in range(after.month - 1, after.month + 14)
    ]
    coming = [day for day in months if day > after]
    return coming[:3] + [day for day in coming[3:] if day.month % 3 == 0][:3]


def options(after: date, price: Decimal, step: Decimal) -> list[NewSeries]:
    middle = Rounding(0)(price / step) * step
    return [
        NewSeries(expiry, type_, middle + step * place, LOT)
        for expiry in expiries(after)
        for place in range(-7, 8)
        for type_ in "CP"
    ]


def futures(after: date) -> list[NewSeries]:
    return [NewSeries(expiry, "", None, LOT) for expiry in expiries(after)[:4]]


def quote(series: NewSeries, price: Decimal, day: date) -> Quote:
    """Intrinsic value plus a time value that fades away from the money. It is no pricing model."""
    years = Decimal((series.expiry - day).days) / 365
    if series.strike is None:
        return Quote(Rounding(4)(price * (1 + years / 50)), 40 + series.expiry.day * 11)
    gain = price - series.strike if series.type == "C" else series.strike - price
    at_the_money = price * years.sqrt() / 10
    value = max(gain, Decimal(0)) + at_the_money / (1 + abs(gain) / at_the_money / 3) ** 2
    interest = (int(series.strike * 10) * 37 + series.expiry.toordinal() * 13 + ord(series.type)) % 90
    return Quote(max(CENTS(value), CENTS.step), 0 if interest < 30 else (interest - 29) * 10)
