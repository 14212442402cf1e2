"""Examples worked on paper from each venue's rules."""

import json
from pathlib import Path

import pytest

from events.calculation.engine import why_not_stored
from events.calculation.errors import InvalidInput, UnknownRule
from events.calculation.open_questions import QUESTIONS
from events.calculation.request_format import read_request
from events.calculation.rulebook_format import read_rulebook, write_rulebook
from events.calculation.rulebooks import RULEBOOKS

from .venue_requests import (
    ASX,
    ICE,
    NSE,
    OCC,
    answer,
    bonus,
    future,
    option,
    ordinary,
    part,
    request,
    reshaped,
    rights,
    row,
    special,
    spin_off,
)

RELEASES = Path(__file__).resolve().parents[2] / "releases"
CAPITAL_RETURN = part("capital_return", amount=1)
MERGER = reshaped(2, 1, "share_exchange")


def warnings_of(source):
    return [warning["code"] for warning in answer(source)["warnings"]]


def test_asx_credits_the_holder_with_what_cutting_the_lot_takes():
    # 100 x 10 / 9.5 = 105.2632, and the factor 0.95. Before: 80.00. After: 0.80 x 0.95 x 105 = 79.80.
    source = request(ASX, [special("0.50")], option("9", settlement_price="0.80"), cum_price="10")
    assert row(source, "theoretical_lot", "lot_size", "strike", "equalisation") == ("105.2632", "105", "8.55", "-0.20")


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        # r = 10 - 0.2 - 8, so 100 x (1 + 1.8 / 4 / 10) = 104.5. Before: 2 / 0.956938 x 100 = 209.00. After: 208.00.
        (rights(1, 4, 8, dividend_disadvantage="0.2"), ("104.5000", "104", "9.57", "-1.00")),
        # r = -1, so 100 x (1 - 0.25 / 10) = 97.5. Before: 2 / 1.025641 x 100 = 195.00. After: 194.00.
        (rights(1, 4, 11), ("97.5000", "97", "10.26", "-1.00")),
    ],
)
def test_in_rights_style_the_options_price_is_that_after_the_event(terms, expected):
    source = request(ASX, [terms], option(settlement_price="2"), ex_price="10")
    assert row(source, "theoretical_lot", "lot_size", "strike", "equalisation") == expected


@pytest.mark.parametrize(("after", "lot"), [("99.9999", "99"), ("101.9999", "100"), ("102", "102")])
def test_asx_keeps_the_lot_of_100_only_inside_its_band(after, lot):
    assert row(request(ASX, [reshaped(100, after, "share_exchange")]), "lot_size") == (lot,)


def test_an_asx_lepo_keeps_its_cent_and_pays_for_the_rest():
    # Five into one would make the strike 0.05. The holder saves 0.04 on each of 20 shares.
    lepo = option("0.01", lepo=True, settlement_price="12")
    assert row(request(ASX, [reshaped(5, 1)], lepo), "strike", "lot_size", "equalisation") == ("0.01", "20", "0.80")
    assert "possible_lepo" in warnings_of(request(ASX, [reshaped(5, 1)], option("0.01")))


def test_asx_leaves_a_class_without_positions_alone():
    result = answer(request(ASX, [reshaped(5, 1)], option(open_interest=0)))
    assert result["contracts"][0]["reason"] == "no_open_interest"


@pytest.mark.parametrize(
    ("tick", "strike"), [(None, "671.35"), ("0.01", "671.33"), ("0.10", "671.30"), ("0.5", "671.5"), ("5", "670")]
)
def test_nse_rounds_to_the_nearest_tick(tick, strike):
    contract = option("1007", "175", {"tick": tick})  # 1007 / 1.5 = 671.33, and 175 x 1.5 = 262.5
    assert row(request(NSE, [bonus(1, 2)], contract), "strike", "lot_size") == (strike, "263")


def test_nse_takes_off_the_whole_dividend_and_rounds_what_is_left():
    source = request(NSE, [ordinary("1.10"), special("2.02")], future("100"))
    assert row(source, "reference_price", "lot_size") == ("96.90", "100")


def test_nse_lets_contracts_expire_at_the_shares_price_in_a_merger():
    calls, futures = answer(request(NSE, [MERGER], option("90", type="C"), future("99"), cum_price="100"))["contracts"]
    assert [calls["series"][0][key] for key in ("fair_value", "close_out")] == ["10.0000", None]
    assert (futures["outcome"], futures["series"][0]["close_out"]) == ("ended", "100.00")


@pytest.mark.parametrize(
    ("source", "is_adjusted"),
    [
        (request(OCC, [special("0.125")]), True),
        (request(OCC, [special("0.1249")]), False),
        (request(OCC, [special("0.1249", method="deliverable")]), False),
        (request(OCC, [special("0.0125")], option(lot="1000")), True),
        (request(OCC, [special("0.12")], option(lot="150", contract={"standard_lot": "100"})), False),
        (request(OCC, [special("0.125")], option(lot="10")), True),
        (request(OCC, [ordinary("5")]), False),
        (request(OCC, [special("0", method="deliverable")]), False),
        (request(NSE, [ordinary("2")], announcement_price="100", cum_price="120"), True),
        (request(NSE, [special("1.99")], announcement_price="100", cum_price="80"), False),
        (request(NSE, [special("1.99")], cum_price="100"), False),
        (request(NSE, [ordinary("2")]), False),
        (request(ASX, [special("0.02")], cum_price="10"), True),
    ],
)
def test_a_payout_below_the_threshold_is_a_warning_and_no_adjustment(source, is_adjusted):
    assert answer(source)["contracts"][0]["adjusted"] is is_adjusted
    assert ("no_adjustment" in warnings_of(source)) is not is_adjusted


@pytest.mark.parametrize(
    ("terms", "delivers", "changes_symbol"),
    [
        ([reshaped(4, 5)], {"shares": "125", "weight": "1.000000"}, True),
        ([reshaped(70, 1)], {"shares": "1", "fraction": "0.4286", "cash": "0.00", "weight": "0.014286"}, True),
        ([reshaped(70, 1, cash_in_lieu_price=7)], {"shares": "1", "cash": "3.00"}, True),
        ([spin_off(1, 10)], {"shares": "100", "other_shares": "10", "weight": "0.100000"}, True),
        ([spin_off(1, 8, cash="0.5", cash_in_lieu_price=21)], {"other_shares": "12", "cash": "60.50"}, True),
        ([spin_off(1, 8), reshaped(3, 1)], {"shares": "33", "fraction": "0.3333", "other_fraction": "0.5000"}, True),
        ([part("cash_offer", price="13.105")], {"shares": "0", "cash": "1310.50"}, None),
        ([reshaped(1, 1)], {"shares": "100"}, False),
    ],
)
def test_an_occ_contract_delivers_what_a_holder_of_its_shares_gets(terms, delivers, changes_symbol):
    (contract,) = answer(request(OCC, terms))["contracts"]
    assert delivers.items() <= contract["series"][0]["delivers"].items()
    assert contract["changes_symbol"] is changes_symbol


@pytest.mark.parametrize(
    ("source", "field", "words"),
    [
        (request(OCC, [rights(1, 4, 8)]), "terms[0].kind", "a rights issue"),
        (request(OCC, [part("given_ratio", ratio="0.5")]), "terms[0].kind", "a ratio set by"),
        (request(OCC, [part("delisting")]), "terms[0].kind", "a delisting"),
        (request(OCC, [reshaped(3, 4)]), "terms", "133.3333"),
        (request(OCC, [special(10)]), "terms", "add the cash to the deliverable"),
        (request(OCC, [special(1), reshaped(1, 2)]), "terms", "on one day"),
        (request(OCC, [MERGER], option(contract={"weight": "0.333"})), "terms", "second event"),
        (request(OCC, [special(1)], future(contract={"kind": "dividend_future"})), "contracts[0].kind", "dividend"),
        (request(OCC, [MERGER | {"method": "fair_value"}]), "terms[0].method", "no method"),
        (request(ASX, [MERGER | {"cash": "1"}]), "terms", "shares and cash"),
        (request(ASX, [part("cash_offer", price=9)]), "terms[0].kind", "a cash offer"),
        (request(ASX, [spin_off(1, 2)]), "terms[0].kind", "distribution in kind"),
        (request(ASX, [special(1), rights(1, 4, 8)]), "terms", "on one day"),
        (request(ASX, [reshaped(2, 1)], option(contract={"weight": "1"})), "contracts[0].weight", "a basket"),
        (request(NSE, [ordinary(1), bonus(1, 1)]), "terms", "on one day"),
        (request(NSE, [special(10)]), "terms", "lowest strike"),
        (request(NSE, [part("liquidation", price=1)]), "terms[0].kind", "a liquidation"),
        (
            request(NSE, [rights(1, 4, 8)], option(contract={"weight": "1"}), cum_price=9),
            "contracts[0].weight",
            "basket",
        ),
        (request(ICE, [special(1, method="deliverable")], cum_price=9), "terms[0].method", "no method"),
    ],
)
def test_an_unknown_rule_is_refused_with_that_reason(source, field, words):
    with pytest.raises(UnknownRule, match=words) as refusal:
        answer(source)
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("source", "field"),
    [
        (request(ASX, [rights(1, 4, 8)], cum_price="10"), "ex_price"),
        (request(ASX, [rights(4, 1, 80)], ex_price="10"), "ex_price"),
        (request(ASX, [special(1)], cum_price="10", ex_price="9"), "ex_price"),
        (request(NSE, [MERGER]), "cum_price"),
        (request(NSE, [MERGER], cum_price="10"), "contracts[0].series[0].type"),
        (request(NSE, [reshaped(3, 1, cash_in_lieu_price=1)]), "terms[0].cash_in_lieu_price"),
        (request(NSE, [bonus(1, 1)], option(contract={"tick": "0.05" + "0" * 30 + "1"})), "contracts[0].tick"),
        (request(OCC, [reshaped(1, 2)], multiply_positions=True), "multiply_positions"),
        (request(OCC, [spin_off(1, 2), spin_off(1, 3)]), "terms"),
    ],
)
def test_a_figure_that_is_missing_or_would_be_passed_over_is_named(source, field):
    with pytest.raises(InvalidInput) as refusal:
        answer(source)
    assert refusal.value.field == field


ASSUMED = {
    "ordinary_dividend_ignored": (request(OCC, [ordinary(1), special(2)]), "strike", "8.00"),
    "ordinary_dividend_netted": (request(ICE, [ordinary(1), special(2)], cum_price="11"), "strike", "8.00"),
    "capital_return_as_dividend": (request(NSE, [CAPITAL_RETURN]), "strike", "9.00"),
    "futures_like_options": (request(OCC, [reshaped(2, 3)], future("30")), "reference_price", "20.0000"),
    "adjusted_again": (request(OCC, [reshaped(2, 3)], option(lot="150")), "lot_size", "225"),
    # Exactly, 400000 / (4 / 3) would be 300000.
    "rounded_divisor": (request(NSE, [bonus(1, 3)], option("400000")), "strike", "300000.10"),
    "worthless_right": (request(NSE, [rights(1, 4, 12)], cum_price="10"), "strike", "10"),
    "split_enlarges_lot": (request(ASX, [reshaped(1, 2)]), "lot_size", "200"),
    "band_for_every_lot": (request(ASX, [special("0.05")], option(lot="101"), cum_price="10"), "lot_size", "100"),
    "lepo_cash": (request(ASX, [reshaped(5, 1)], option("0.01", lepo=True)), "strike", "0.01"),
}


@pytest.mark.parametrize("name", sorted(QUESTIONS.keys() - {"cash_in_offer"}))
def test_a_result_names_the_assumption_that_it_rests_on(name):
    source, key, figure = ASSUMED[name]
    assert [assumed["setting"] for assumed in answer(source)["assumed"]] == [name]
    assert row(source, key) == (figure,)


def test_a_result_that_rests_on_known_rules_names_no_assumption():
    assert "assumed" not in answer(request(OCC, [special(1)]))


@pytest.mark.parametrize(
    ("rulebook", "terms", "words"),
    [
        (OCC, MERGER, "merger or spin-off"),
        (OCC, spin_off(1, 2), "merger or spin-off"),
        (OCC, reshaped(3, 1, cash_in_lieu_price=5), "Cash in lieu"),
        (OCC, reshaped(3, 4), "not whole"),
        (OCC, rights(1, 4, 8), "unknown"),
        (ASX, rights(1, 4, 8), "ex date"),
        (ASX, MERGER, "merger or spin-off"),
        (NSE, MERGER, "merger or spin-off"),
        (OCC, reshaped(3, 1), None),
        (NSE, rights(1, 4, 8), None),
        (ICE, spin_off(1, 2), None),
    ],
)
def test_what_cannot_be_carried_out_at_the_cum_close_says_why(rulebook, terms, words):
    reason = why_not_stored(read_request(request(rulebook, [terms])))
    assert words in reason if words else reason is None


@pytest.mark.parametrize("rulebook", RULEBOOKS.values(), ids=RULEBOOKS)
def test_a_rulebook_survives_being_stored(rulebook):
    assert read_rulebook(json.loads(json.dumps(write_rulebook(rulebook)))) == rulebook


def test_the_released_rulebooks_are_stored_as_release_6cb0e33_stored_them():
    released = json.loads((RELEASES / "6cb0e33-rulebooks.json").read_text())
    assert len(released) == 4
    assert json.dumps([write_rulebook(RULEBOOKS[written["name"]]) for written in released]) == json.dumps(released)
