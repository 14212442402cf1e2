from decimal import Decimal, localcontext
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from events.calculation.engine import calculate
from events.calculation.request_format import read_request
from tests.support.chains import chain, row
from tests.support.desk import ordinary, special, split


def doubts(contracts, price="24.60", terms=None):
    terms = terms or [ordinary("0.40"), special("1.20")]
    request = {"rulebook": "euronext-2023", "currency": "EUR", "cum_price": price, "terms": terms}
    warnings = calculate(read_request({**request, "contracts": contracts})).warnings
    return [warning for warning in warnings if warning.code == "unusual_prices"]


def only(contracts, *names):
    return [
        {**contract, "series": [series for series in contract["series"] if series["id"] in names]}
        for contract in contracts
    ]


@pytest.mark.parametrize(("exercise", "dividend"), list(product(("american", "european"), ("0", "0.40", "1.50"))))
def test_a_right_chain_is_not_doubted_whatever_its_exercise_dividend_rate_and_volatility(exercise, dividend):
    for volatility, rate in product(("0.12", "0.90"), ("-0.005", "0.055")):
        dividends = (("2027-03-16", dividend), ("2027-08-02", "0.50"))
        contracts = chain(dividends=dividends, exercise=exercise, volatility=volatility, rate=rate)
        assert doubts(contracts, terms=[ordinary(dividend), special("1.20")]) == []


@given(st.sets(st.sampled_from([series["id"] for contract in chain() for series in contract["series"]]), max_size=8))
def test_no_small_part_of_a_right_chain_is_doubted(names):
    assert doubts(only(chain(), *names)) == []


def test_american_calls_show_the_price_when_a_dividend_that_the_request_does_not_know_is_near():
    contracts = chain(dividends=(("2027-03-22", "1.00"),), strikes=range(15, 31))
    assert doubts(contracts, terms=[split(1, 2)]) == []


@pytest.mark.parametrize("typed", ["26.40", "24.06", "23.00", "24.20", "2.46", "2460"])
def test_a_wrong_cum_price_is_one_warning_with_both_prices(typed):
    (warning,) = doubts(chain(), typed)
    assert (
        f"The share price is {Decimal(typed):.2f}, but the calls and puts of VO1 16 Apr 2027 imply 24.6"
        in warning.message
    )
    assert "at stake" in warning.message


def test_the_stake_of_a_cum_price_is_the_change_in_what_is_delivered():
    future = {"id": "F", "expiry": "2027-04-16", "lot_size": "100", "settlement_price": "20", "open_interest": 10}
    (warning,) = doubts([{"code": "F", "kind": "future", "series": [future]}], "25", [special("5")])
    # R is 0.8 for 0.75. 1,000 shares become 1,250 at 15 instead of 1,333.33, which is 1,250 less.
    assert "would be 0.75000000 instead of 0.80000000, which puts EUR 1250.00 at stake" in warning.message
    assert warning.series == ("F",)


@pytest.mark.parametrize(
    ("name", "times"),
    [
        *(("C24 04", times) for times in ("0", "0.1", "10", "100")),
        *(("P30 09", times) for times in ("0", "0.1", "10")),
        *(("C19 04", times) for times in ("0", "10")),
        ("P22 04", "10"),
        *(("F 04", times) for times in ("0", "0.1", "10", "0.959")),
        ("F 09", "1.08"),
    ],
)
def test_a_wrong_settlement_price_names_that_series_alone(name, times):
    contracts = chain()
    series = row(contracts, name)
    series["settlement_price"] = typed = f"{Decimal(series['settlement_price']) * Decimal(times):.2f}"
    (warning,) = doubts(contracts)
    assert warning.series == (name,)
    assert f"settled at {typed}, but" in warning.message


def test_a_future_with_a_slipped_point_says_what_variation_margin_is_at_stake():
    future = {"id": "F", "expiry": "2015-06-19", "lot_size": "100", "settlement_price": "70.51", "open_interest": 3}
    (warning,) = doubts([{"code": "KN6", "kind": "future", "series": [future]}], "7.051", [split(1, 2)])
    assert warning.message == (
        "KN6 19 Jun 2015 settled at 70.51, but the share price implies about 7.05. "
        "EUR 19\u00a0037.70 of members' cash is at stake."  # 63.459 x 100 shares x 3 contracts
    )


def test_a_zero_for_a_series_that_nobody_holds_is_no_price():
    contracts = chain()
    for name in ("C19 04", "P30 09", "F 05"):
        row(contracts, name).update(settlement_price="0", open_interest=0)
    assert doubts(contracts) == []


def test_calls_for_puts_and_cents_for_euros_are_named_as_such():
    swapped, in_cents = chain(), chain()
    for series in swapped[0]["series"]:
        series["type"] = {"C": "P", "P": "C"}[series["type"]]
    for series in in_cents[0]["series"]:
        series["settlement_price"] = str(Decimal(series["settlement_price"]) * 100)
    assert ["Calls and puts seem to be swapped." in warning.message for warning in doubts(swapped)] == [True]
    assert ["Are the prices in EUR?" in warning.message for warning in doubts(in_cents)] == [True]


def test_without_a_cum_price_the_series_are_held_against_each_other():
    contracts = chain(dividends=())
    assert doubts(contracts, None, [split(1, 2)]) == []
    row(contracts, "F 05")["settlement_price"] = "246.00"
    assert [warning.series for warning in doubts(contracts, None, [split(1, 2)])] == [("F 05",)]


@pytest.mark.parametrize("change", [{"strike": "2400"}, {"strike": "0.24"}, {"lot_size": "1000"}, {"lot_size": "10"}])
def test_a_strike_or_lot_that_stands_apart_is_named(change):
    contracts = chain()
    row(contracts, "C24 04").update(change, settlement_price=None, open_interest=0)
    assert [warning.series for warning in doubts(contracts)] == [("C24 04",)]


def test_old_strikes_far_above_a_share_that_has_crashed_are_not_doubted():
    series = [{"id": str(strike), "strike": str(strike), "lot_size": "100"} for strike in (2, 4, 8, 20, 50, 120)]
    assert doubts([{"code": "O", "kind": "option", "series": series}], "3", [special("0.2")]) == []


def test_a_dividend_future_may_be_zero_but_not_near_the_share_price():
    def with_prices(*prices):
        series = [
            {"id": str(year), "expiry": f"{year}-12-15", "lot_size": "1000", "settlement_price": price}
            for year, price in enumerate(prices, 2028)
        ]
        return [warning.series for warning in doubts([{"code": "D", "kind": "dividend_future", "series": series}])]

    assert with_prices("0.80", "0", "0.85") == []
    assert with_prices("0.80", "8.20", "0.85") == [("2029",)]


def test_the_callers_decimal_context_changes_no_finding():
    expected = doubts(chain(), "26.40")
    with localcontext(prec=3):
        assert doubts(chain(), "26.40") == expected


def futures(*prices, expiries=(None, None)):
    series = [
        {"id": str(place), "lot_size": "100", "settlement_price": price, "open_interest": 10}
        | ({"expiry": expiry} if expiry else {})
        for place, (price, expiry) in enumerate(zip(prices, expiries, strict=False))
    ]
    return [{"code": "F", "kind": "future", "series": series}]


def test_a_future_without_an_expiry_still_shows_swapped_digits_in_the_cum_price():
    (warning,) = doubts(futures("24.23"), "26.40")
    assert "The share price is 26.40, but the future F implies 24.63" in warning.message
    # A year ahead, with 4% of interest or of dividends.
    assert doubts(futures("25.17")) == doubts(futures("23.23")) == doubts(futures("22.30", "24.23")) == []


def test_the_last_future_may_be_a_dividend_below_the_one_before_but_no_more():
    expiries = ("2027-04-16", "2027-05-21")
    assert doubts(futures("24.2637", "22.3336", expiries=expiries)) == []
    assert [warning.series for warning in doubts(futures("24.2637", "21.3336", expiries=expiries))] == [("1",)]


@pytest.mark.parametrize("strikes", [range(19, 31), range(22, 29)])
@pytest.mark.parametrize(
    ("name", "typed"), [("P24 04", "0"), ("C25 04", "0"), ("C24 05", "2.33"), ("C22 04", "3.60"), ("C28 04", "0.40")]
)
def test_one_price_that_breaks_a_smooth_chain_is_named(strikes, name, typed):
    contracts = chain(strikes=strikes)
    row(contracts, name)["settlement_price"] = typed
    assert [warning.series for warning in doubts(contracts)] == [(name,)]


def test_a_stale_trade_in_a_smooth_chain_is_not_doubted():
    contracts = chain()
    row(contracts, "C24 05")["settlement_price"] = "1.75"  # for 1.33
    assert doubts(contracts) == []


@pytest.mark.parametrize("exercise", ["american", "european"])
def test_options_of_a_distant_expiry_alone_may_carry_its_interest(exercise):
    options = chain(dividends=(), expiries=("2027-12-17",), rate="0.055", exercise=exercise)[:1]
    assert doubts(options, terms=[special("1.20")]) == []


def test_options_of_a_near_expiry_alone_still_show_the_ex_price():
    assert len(doubts(chain(expiries=("2027-04-16",))[:1], "23.00")) == 1


def test_derivatives_below_the_cum_price_ask_about_a_dividend():
    (warning,) = doubts(chain(exercise="european", strikes=range(22, 28)), terms=[special("1.20")])
    assert "is a dividend of about 0.3" in warning.message  # 0.40, less a month's interest
