"""Rules that no published case reaches. Each expected figure is worked by hand in its comment."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from events.calculation.dividends import dividend_period, final_settlement_price, ledger
from events.calculation.engine import calculate
from events.calculation.errors import InvalidInput
from events.calculation.request_format import read_request
from events.calculation.result_format import write_result
from tests.support.desk import ordinary, special, split

BONUS = {"kind": "bonus_issue", "new_shares": "1", "per_held": "4"}
RIGHTS = {"kind": "rights_issue", "new_shares": "1", "per_held": "1", "subscription_price": "10"}


def result_of(*terms, series=(), rulebook="eurex-2015", cum_price="50", currency="EUR", **more):
    rows = [{"id": str(place), "lot_size": "100", **row} for place, row in enumerate(series)]
    contracts = [{"code": "OPT", "kind": "option", "series": rows}]
    source = {"rulebook": rulebook, "currency": currency, "cum_price": cum_price, "terms": list(terms), **more}
    return write_result(calculate(read_request({**source, "contracts": contracts})))


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def test_the_result_shows_its_working():
    assert result_of(ordinary("0.20"), special("0.14"), cum_price="7.250")["working"] == {
        "s1": "7.25",
        "s2": "7.05",
        "s3": "6.91",
        "right": None,
        "share_factor": "1",
        "unrounded_ratio": "0.98014184397163120567",
        "exact_ratio": "691/705",
    }


def test_an_ordinary_dividend_alone_adjusts_nothing_and_needs_no_price():
    result = result_of(ordinary("1"), cum_price=None, series=[{"strike": "40"}])
    assert (result["contracts"][0]["adjusted"], codes(result)) == (False, ["no_adjustment"])


def test_an_amount_per_new_share_counts_bonus_shares_but_not_rights():
    assert result_of(special("2", per="new_share"), BONUS)["ratio"] == "0.76000000"  # 47.5 / 50 x 4 / 5
    assert result_of(special("2", per="new_share"), RIGHTS)["ratio"] == "0.58000000"  # (48 - 38 / 2) / 50


def test_a_rate_works_in_either_direction_and_on_pence():
    dollars = special("1", currency="USD")
    for fx in (
        {"base": "GBP", "quote": "USD", "rate": "1.25"},
        {"base": "USD", "quote": "GBP", "rate": "0.8"},
        {"base": "USD", "quote": "GBX", "rate": "80"},
    ):
        assert result_of(dollars, currency="GBX", cum_price="1000", fx=fx)["ratio"] == "0.92000000"


def test_a_lepo_is_equalised_by_its_own_factor():
    lepo = {"strike": "0.01", "lepo": True, "settlement_price": "9.99"}
    (line,) = result_of(special("3"), cum_price="10", rulebook="eurex-2025", series=[lepo])["contracts"][0]["series"]
    # f = 6.99 / 9.99, so the lot is 142.92 and the payment 143 x 6.99 - 999.
    assert (line["strike"], line["lot_size"], line["version"], line["equalisation"]) == ("0.01", "143", 1, "0.57")


def test_without_the_lepo_rule_a_lepo_is_an_option_like_any_other():
    result = result_of(split(1, 2), cum_price=None, rulebook="euronext-2023", series=[{"strike": "0.10", "lepo": True}])
    assert result["contracts"][0]["series"][0]["strike"] == "0.05"


@pytest.mark.parametrize("cum_price", [None, "0.02", "0.01"])
def test_a_lepo_needs_a_price_above_its_strike_even_for_a_split(cum_price):
    with pytest.raises(InvalidInput, match=r"^cum_price: .*LEPO"):
        result_of(split(1, 2), cum_price=cum_price, series=[{"strike": "0.01", "lepo": True}])


def test_an_unmarked_penny_strike_may_be_a_lepo():
    assert codes(result_of(special("2"), series=[{"strike": "0.01"}])) == ["possible_lepo"]


def test_only_series_that_differed_can_collide():
    assert codes(result_of(split(1, 3), cum_price="0.06", series=[{"strike": "0.05"}, {"strike": "0.050"}])) == []
    assert (
        codes(
            result_of(
                split(1, 3), cum_price="0.06", series=[{"strike": "0.05", "type": "C"}, {"strike": "0.06", "type": "P"}]
            )
        )
        == []
    )
    assert codes(result_of(split(1, 3), cum_price="0.06", series=[{"strike": "0.05"}, {"strike": "0.06"}])) == [
        "strike_collision"
    ]


@pytest.mark.parametrize(("amount", "warned"), [("0.049", True), ("0.05", False), ("25", False), ("25.01", True)])
def test_an_amount_is_unusual_below_a_thousandth_or_above_half_of_the_price(amount, warned):
    assert ("unusual_amount" in codes(result_of(special(amount)))) == warned


def test_a_settlement_price_of_zero_is_not_missing():
    result = result_of(special("2"), rulebook="euronext-2023", series=[{"strike": "90", "settlement_price": "0"}])
    assert (result["contracts"][0]["series"][0]["equalisation"], codes(result)) == ("0.00", [])


def test_a_negative_tie_goes_away_from_zero():
    consolidation = {"kind": "consolidation", "shares_before": "3", "shares_after": "1"}
    result = result_of(consolidation, rulebook="euronext-2023", series=[{"strike": "9", "settlement_price": "0.125"}])
    assert result["contracts"][0]["series"][0]["equalisation"] == "-0.13"  # 0.125 x (33 x 3 - 100)


def test_figures_that_contradict_the_kind_or_the_rulebook_are_pointed_out():
    assert codes(result_of(split(10, 1))) == ["reversed_terms"]
    assert codes(result_of({"kind": "given_ratio", "ratio": "0.9876543"}, rulebook="euronext-2015")) == [
        "ratio_rounded"
    ]


def test_a_dividend_period_starts_the_day_after_decembers_third_friday():
    assert dividend_period(date(2015, 12, 18)) == (date(2014, 12, 20), date(2015, 12, 18))
    assert dividend_period(date(2015, 12, 21))[0] == date(2015, 12, 19)


def test_a_dividend_is_multiplied_by_the_ratios_of_its_own_day_and_later():
    paid = {date(2014, 12, 19): Fraction(9), date(2015, 5, 22): Fraction("0.20"), date(2015, 9, 1): Fraction("0.10")}
    ratios = {date(2015, 5, 22): Decimal("0.98014"), date(2015, 7, 1): Decimal("0.5"), date(2016, 1, 4): Decimal("0.1")}
    assert final_settlement_price(ledger(date(2015, 12, 18), paid, ratios)) == Decimal("0.1980")  # 0.098014 + 0.10
