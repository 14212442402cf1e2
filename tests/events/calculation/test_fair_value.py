"""Fair values are held against QuantLib, put-call parity and figures worked by hand. No exchange's were found."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import exp

import pytest

from events.calculation.engine import calculate
from events.calculation.errors import InvalidInput
from events.calculation.pricing.history import Place, Price, derive
from events.calculation.pricing.model import Observation, Setting, implied_volatilities
from events.calculation.request_format import read_request
from events.calculation.result_format import write_result
from tests.support.quantlib import finite_difference_value

TODAY = date(2026, 3, 2)
DIVIDENDS = [(date(2026, 5, 11), 1.6), (date(2027, 5, 10), 1.75), (date(2028, 5, 8), 1.9)]
EXPIRIES = (date(2026, 3, 20), date(2026, 5, 11), date(2026, 12, 18), date(2028, 12, 15))


def offer(price="50", rate="0.03", dividends=(), **more):
    listed = [{"ex_date": str(day), "amount": str(amount)} for day, amount in dividends]
    return {
        "kind": "cash_offer",
        "price": price,
        "valuation_date": str(TODAY),
        "rate": rate,
        "dividends": listed,
        **more,
    }


def option(expiry, type_, strike, volatility="0.25"):
    return {"expiry": str(expiry), "type": type_, "strike": str(strike), "volatility": str(volatility)}


def result(part, series, kind="option", contract=None, **more):
    rows = [{"id": str(place), "lot_size": "100", **row} for place, row in enumerate(series)]
    contracts = [{"code": "X", "kind": kind, "series": rows, **(contract or {})}]
    request = {"rulebook": "euronext-2023", "currency": "EUR", "terms": [part], "contracts": contracts, **more}
    return write_result(calculate(read_request(request)))


def figures(*arguments, name="fair_value", **more):
    return [row[name] for row in result(*arguments, **more)["contracts"][0]["series"]]


@pytest.mark.parametrize("exercise", ["american", "european"])
@pytest.mark.parametrize(("rate", "dividends"), [(0.03, []), (0.03, DIVIDENDS), (-0.005, DIVIDENDS)])
def test_the_tree_agrees_with_quantlibs_finite_differences(exercise, rate, dividends):
    cases = list(product(EXPIRIES, "CP", (30, 46, 50, 55, 80), (0.12, 0.6)))
    ours = figures(
        offer(rate=str(rate), dividends=dividends), [option(*case) for case in cases], contract={"exercise": exercise}
    )
    for case, value in zip(cases, ours, strict=True):
        theirs = finite_difference_value(TODAY, 50, rate, dividends, *case, exercise)
        assert float(value) == pytest.approx(theirs, rel=0.01, abs=0.02), case


def test_european_calls_and_puts_keep_their_parity():
    for expiry, strike in product(EXPIRIES, (30, 50, 80)):
        pair = [option(expiry, type_, strike) for type_ in "CP"]
        call, put = map(float, figures(offer(dividends=DIVIDENDS), pair, contract={"exercise": "european"}))
        paid = sum(amount * exp(-0.03 * (day - TODAY).days / 365) for day, amount in DIVIDENDS if day <= expiry)
        assert call - put == pytest.approx(50 - paid - strike * exp(-0.03 * (expiry - TODAY).days / 365), abs=1.01e-4)


def test_without_time_or_volatility_an_option_is_worth_its_intrinsic_value():
    series = [option(TODAY, "C", 48), option(TODAY, "P", 48), option(EXPIRIES[2], "P", 60, 0)]
    assert figures(offer("50.00005"), series) == ["2.0001", "0.0000", "10.0000"]
    assert figures(offer("50.00005"), series, name="close_out") == ["200.01", "0.00", "1000.00"]


def test_a_future_is_the_price_less_dividends_carried_to_expiry():
    # (50 - 1.60 x e^(-0.03 x 70/365)) x e^(0.03 x 291/365) = 48.40918 x 1.024206
    series = [{"expiry": "2026-12-18", "settlement_price": "49.70"}]
    assert figures(offer(dividends=DIVIDENDS), series, "future") == ["49.5810"]
    assert figures(offer(dividends=DIVIDENDS), series, "future", name="close_out") == ["-11.90"]


def test_a_dividend_future_is_the_dividends_paid_and_expected_in_its_period():
    dividends = [(date(2025, 12, 19), 9), (date(2026, 1, 12), 0.5), *DIVIDENDS]
    series = [{"expiry": "2026-12-18"}, {"expiry": "2027-12-17"}]
    assert figures(offer(dividends=dividends), series, "dividend_future") == ["2.1000", "1.7500"]


def test_an_offer_in_dollars_a_mixed_offer_and_a_delisting_are_valued_on_their_worth():
    series, valuation = [option(EXPIRIES[2], "P", 52)], {"valuation_date": str(TODAY), "rate": "0.03"}
    mixed = {"kind": "share_exchange", "shares_before": "4", "shares_after": "1", "cash": "40", "bidder_price": "40"}
    expected = figures(offer(), series)
    assert figures(offer("55", currency="USD"), series, fx={"base": "EUR", "quote": "USD", "rate": "1.1"}) == expected
    assert figures({**mixed, **valuation, "method": "fair_value"}, series) == expected
    assert figures({"kind": "delisting", **valuation}, series, cum_price="50") == expected
    left_to_the_ratio = result(mixed, series)
    assert left_to_the_ratio["ratio"] == "0.80000000"
    assert "80% cash" in left_to_the_ratio["warnings"][0]["message"]


def test_a_liquidation_pays_intrinsic_value():
    series = [{"type": "C", "strike": "1"}, {"type": "P", "strike": "4"}, {"type": "C", "strike": "4"}]
    assert figures({"kind": "liquidation", "price": "1.25"}, series, name="close_out") == ["25.00", "275.00", "0.00"]
    assert figures(
        {"kind": "liquidation", "price": "0"}, [{"settlement_price": "0.3"}], "future", name="close_out"
    ) == ["-30.00"]


@pytest.mark.parametrize(
    ("part", "changes", "field"),
    [
        (offer(rate=None), {}, "terms[0].rate"),
        (offer(rate="2.5"), {}, "terms[0].rate"),
        (offer(valuation_date=None), {}, "terms[0].valuation_date"),
        (offer("0"), {}, "terms[0].price"),
        (offer("1.5", dividends=DIVIDENDS), {}, "terms[0].dividends"),
        (offer(dividends=[("soon", 1)]), {}, "terms[0].dividends[0].ex_date"),
        (offer(), {"volatility": None}, "contracts[0].series[0].volatility"),
        (offer(), {"volatility": "25"}, "contracts[0].series[0].volatility"),
        (offer(), {"type": None}, "contracts[0].series[0].type"),
        (offer(), {"expiry": None}, "contracts[0].series[0].expiry"),
        (offer(), {"expiry": "2026-02-20"}, "contracts[0].series[0].expiry"),
        ({"kind": "delisting", "valuation_date": str(TODAY), "rate": "0"}, {}, "cum_price"),
    ],
)
def test_a_refusal_names_its_field(part, changes, field):
    with pytest.raises(InvalidInput) as refusal:
        result(part, [{**option(EXPIRIES[2], "C", 50), **changes}])
    assert refusal.value.field == field


SETTING = Setting(Decimal("0.03"), [(day, Fraction(str(amount))) for day, amount in DIVIDENDS], 200)


def test_quantlibs_prices_give_back_their_volatility():
    cases = list(product(EXPIRIES[1:], "CP", (48, 52), (0.2, 0.9), ("american", "european")))
    prices = [Decimal(finite_difference_value(TODAY, 50, 0.03, DIVIDENDS, *case)) for case in cases]
    sightings = [
        Observation(TODAY, 50, strike, type_, expiry, style == "american") for expiry, type_, strike, _, style in cases
    ]
    assert implied_volatilities(sightings, prices, SETTING) == pytest.approx([case[3] for case in cases], rel=0.01)


def test_a_price_outside_the_models_range_gives_no_volatility():
    put = Observation(TODAY, 50, 70, "P", EXPIRIES[0], True)
    prices = list(map(Decimal, ("20", "19.5", "0", "69")))
    assert implied_volatilities([put] * 4, prices, SETTING) == [None] * 4


def test_the_highest_and_lowest_day_are_dropped_and_neighbours_fill_the_gaps():
    expiry, daily = EXPIRIES[2], [0.9, 0.2, 0.22, 0.24, 0.26, 0.28, 0.3, 0.32, 0.34, 0.05]
    places = {strike: Place(expiry, "P", Decimal(strike)) for strike in (48, 49, 52, 60)}
    places[0] = Place(EXPIRIES[3], "C", Decimal(52))
    prices = []
    for (back, volatility), (strike, skew) in product(enumerate(daily, 1), ((48, 0.04), (52, 0))):
        day = TODAY - timedelta(days=back)
        price = finite_difference_value(day, 50, 0.03, DIVIDENDS, expiry, "P", strike, volatility + skew)
        prices.append(Price(strike, Observation(day, 50, strike, "P", expiry, True), Decimal(price)))
    found = derive(places, prices, SETTING)
    assert {key: float(row.volatility) for key, row in found.items()} == pytest.approx(
        {48: 0.31, 49: 0.30, 52: 0.27, 60: 0.27, 0: 0.27}, abs=0.001
    )
    assert [found[key].own_days for key in (48, 49, 52, 60, 0)] == [10, 0, 10, 0, 0]
