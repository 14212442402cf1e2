"""Option chains as a market would price them, from the pricing tree, which the price checks know nothing of."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import exp

from events.calculation.pricing.model import Setting, fair_values
from events.calculation.request import Contract, Series

EXPIRIES = ("2027-04-16", "2027-05-21", "2027-09-17")


@cache
def _priced(price, today, dividends, exercise, strikes, expiries, volatility, rate):
    setting = Setting(Decimal(rate), [(date.fromisoformat(day), Fraction(amount)) for day, amount in dividends], 60)
    terms = [(expiry, type_, strike) for expiry in expiries for strike in strikes for type_ in "CP"]
    series = tuple(
        Series("", Decimal(100), Decimal(strike), date.fromisoformat(expiry), type_, volatility=Decimal(volatility))
        for expiry, type_, strike in terms
    )
    values = fair_values(Contract("", "option", series, exercise=exercise), Fraction(price), today, setting)
    return [(*row, f"{max(float(value), 0.01):.2f}") for row, value in zip(terms, values, strict=True)]


def chain(
    price="24.60",
    today="2027-03-15",
    dividends=(("2027-03-16", "0.40"),),
    exercise="american",
    strikes=range(19, 31),
    expiries=EXPIRIES,
    volatility="0.28",
    rate="0.03",
):
    """An option VO1 and a future VO6, as in a request. Series have ids such as "C24 04" and "F 04", by month."""
    today = date.fromisoformat(today)
    options = [
        {"id": f"{type_}{strike} {expiry[5:7]}", "expiry": expiry, "type": type_, "strike": str(strike)}
        | {"lot_size": "100", "settlement_price": value, "open_interest": 50}
        for expiry, type_, strike, value in _priced(
            price, today, tuple(dividends), exercise, tuple(strikes), tuple(expiries), volatility, rate
        )
    ]
    futures = []
    for expiry in expiries:
        net = float(price) - sum(float(amount) for day, amount in dividends if str(today) < day <= expiry)
        value = net * exp(float(rate) * (date.fromisoformat(expiry) - today).days / 365)
        futures.append(
            {"id": f"F {expiry[5:7]}", "expiry": expiry, "lot_size": "100", "open_interest": 200}
            | {"settlement_price": f"{value:.4f}"}
        )
    return [{"code": "VO1", "kind": "option", "series": options}, {"code": "VO6", "kind": "future", "series": futures}]


def row(contracts, name):
    (found,) = (series for contract in contracts for series in contract["series"] if series["id"] == name)
    return found
