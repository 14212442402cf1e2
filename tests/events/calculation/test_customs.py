"""The price checks on each venue's own kind of chain: a right evening is quiet, and a slip is not."""

from decimal import Decimal
from math import exp

import pytest

from events.calculation.engine import calculate
from events.calculation.request_format import read_request
from tests.support.chains import chain, row

CURRENCIES = {"occ-2010": "USD", "asx-2011": "AUD", "nse-2018": "INR", "ice-2019": "GBX", "euronext-2023": "EUR"}


def warning(rulebook, price, contracts):
    amount = f"{Decimal(price or '0.50') / 25:.2f}"
    request = {"rulebook": rulebook, "currency": CURRENCIES[rulebook], "contracts": contracts}
    request |= {"terms": [{"kind": "special_dividend", "amount": amount}], **({"cum_price": price} if price else {})}
    found = calculate(read_request(request)).warnings
    return " ".join(one.message for one in found if one.code == "unusual_prices")


def changed(contracts, key, change, only=lambda series: True):
    for series in (series for contract in contracts for series in contract["series"]):
        if key in series and only(series):
            series[key] = str(change(Decimal(series[key])))
    return contracts


def on_steps(contracts, step):
    return changed(contracts, "settlement_price", lambda price: max(round(price / Decimal(step)), 1) * Decimal(step))


def indian(price="800", strikes=range(700, 901, 20)):
    contracts = on_steps(chain(price, dividends=(), exercise="european", strikes=strikes, rate="0.075"), "0.05")
    contracts[0]["exercise"] = "european"
    changed(contracts, "lot_size", lambda _: 700)
    return changed(contracts, "lot_size", lambda _: 350, lambda series: series["expiry"] == "2027-09-17")


def australian():
    """Options alone, with a LEPO in each expiry, which is priced as a future is."""
    options = on_steps(chain(dividends=(), rate="0.045"), "0.005")[0]
    for expiry, days in (("2027-04-16", 32), ("2027-09-17", 186)):
        price = f"{24.60 * exp(0.045 * days / 365) - 0.01:.3f}"
        lepo = {"id": f"LEPO {expiry[5:7]}", "expiry": expiry, "type": "C", "strike": "0.01", "lepo": True}
        options["series"].append({**lepo, "lot_size": "100", "settlement_price": price, "open_interest": 9})
    return [options]


def british():
    contracts = on_steps(chain("246", dividends=(), strikes=range(190, 301, 10), rate="0.05"), "0.25")
    return changed(contracts, "lot_size", lambda _: 1000)


def test_nses_carry_ticks_and_lots_by_expiry_are_usual():
    assert warning("nse-2018", "800", indian()) == ""
    assert warning("nse-2018", "6", indian("6", strikes=range(3, 11))) == ""


def test_under_nses_rules_a_wrong_close_and_a_lot_unlike_its_expirys_are_caught():
    assert "The share price is 776" in warning("nse-2018", "776", indian())
    contracts = indian()
    row(contracts, "F 09")["lot_size"] = "700"
    assert "has a lot of 700, but its expiry has 350" in warning("nse-2018", "800", contracts)


@pytest.mark.parametrize("vwap", ["23.9113", "24.6000", "25.3120"])
def test_a_vwap_may_lie_some_way_from_the_close_on_which_options_and_lepos_settle(vwap):
    assert warning("asx-2011", vwap, australian()) == ""


def test_a_close_may_not():
    assert "The share price is 25.312" in warning("euronext-2023", "25.3120", australian())


def test_under_asxs_rules_a_wrong_vwap_a_wrong_lepo_and_strikes_in_cents_are_caught():
    assert "The share price is 26.40" in warning("asx-2011", "26.40", australian())
    contracts = australian()
    row(contracts, "LEPO 04")["settlement_price"] = "2.469"
    assert "settled at 2.469" in warning("asx-2011", "24.60", contracts)
    in_cents = changed(australian(), "strike", lambda strike: strike * 100)
    assert "has a strike far from the share price" in warning("asx-2011", "24.60", in_cents)


def test_a_cent_is_noise_on_a_penny_share_and_occ_needs_no_share_price():
    contracts = chain("0.50", dividends=(), strikes=("0.25", "0.5", "0.75", "1", "1.5", "2"), volatility="1")[:1]
    row(contracts, "C1.5 04")["settlement_price"] = "0.03"  # the middle of no bid and an offer of 0.05
    assert warning("occ-2010", None, contracts) == ""
    assert warning("occ-2010", "0.50", contracts) == ""
    row(contracts, "C0.5 05")["settlement_price"] = "0.90"
    assert "settled at 0.90" in warning("occ-2010", None, contracts)


def test_pence_and_lots_of_a_thousand_are_usual_and_pounds_are_caught():
    assert warning("ice-2019", "246", british()) == ""
    assert "The share price is 2.46" in warning("ice-2019", "2.46", british())
    contracts = british()
    row(contracts, "P250 05")["lot_size"] = "100"
    assert "has a lot of 100, but the usual one is 1000" in warning("ice-2019", "246", contracts)
