"""A notice names the right actor and figures, and leaves out what its market or its event does not have."""

import pytest

from notices.services.changes import correct_adjustment, rule_ordinary
from tests.scenarios.test_other_venues import Venue
from tests.support.desk import day, special, split
from tests.support.offers import SPIN_OFF, VALUATION, carry_out, old_company, share_offer, ten_days_of_prices
from tests.support.reading import words


def first_notice(desk, market_event):
    return desk.submit(desk.notice(market_event, "first"))


def test_an_offer_is_not_announced_by_its_target_and_its_share_does_not_go_ex(desk):
    text = words(first_notice(desk, desk.enter(old_company(desk), "2026-06-09", share_offer(5, 4))))
    assert "The offer was announced on 2 March 2026." in text
    assert "the new underlying applies from 9 June 2026" in text


@pytest.mark.parametrize(
    ("change", "opening"),
    [
        ({"new_name": "Neu AG"}, "Change of name From 9 June 2026, Old SA is called Neu AG, and keeps its ISIN."),
        ({"new_isin": "FR0000120685"}, "Change of ISIN From 9 June 2026, the shares of Old SA have the ISIN FR00"),
    ],
)
def test_a_renaming_says_which_of_name_and_isin_changes(desk, change, opening):
    market_event = desk.enter(old_company(desk), "2026-06-09", {"kind": "name_change"}, **change)
    text = words(first_notice(desk, market_event))
    assert opening in text
    assert "version" not in text  # Paris has none


def test_the_summary_gives_both_lots_where_options_and_futures_round_differently(desk):
    market_event = desk.enter(old_company(desk, "FRA"), "2026-06-09", special("2"))
    desk.announce(market_event)
    lead = desk.run_evening(market_event, "40").current.content["lead"]
    assert "von 100 wird 105 bei Optionen und 105,2632 bei Futures" in lead  # 100 / 0.95


def test_equalisation_that_is_zero_throughout_takes_a_sentence_and_no_table(desk):
    market_event = desk.enter(old_company(desk), "2026-06-09", split(1, 2))
    desk.announce(market_event)
    (block,) = desk.run_evening(market_event).current.content["sections"][-1]["blocks"]
    assert block["text"].endswith("The payment comes to zero for every series.")


def test_a_payout_below_the_threshold_is_neither_taken_off_nor_called_ordinary(desk):
    occ = Venue(desk, "occ")
    market_event = desk.enter(occ.listing, "2025-03-18", special("0.10"))
    assert "taken off" not in words(first_notice(desk, market_event))
    rule_ordinary(market_event=market_event, reason="It is too small.", **desk.acting())
    assert "The market makes no adjustment for this event." in words(desk.notice(market_event, "no_adjustment"))


def test_a_correction_sets_out_its_figures_before_it_speaks_of_trades(desk, announced, published):
    desk.at("2015-05-22 10:00").cum_price(announced, "5.20")
    correction = correct_adjustment(market_event=announced, reason="A slip.", **desk.acting())
    *_others, figures, trades = correction.current.content["sections"][0]["blocks"]
    assert (figures["type"], trades["lead"]) == ("table", "Trades made since the open on 22 May 2015.")


def test_a_correction_does_not_measure_margin_from_a_reference_price_where_futures_keep_their_value(desk):
    nse = Venue(desk, "nse").announce(split(1, 2)).finish()
    desk.change(nse.event, terms=[split(1, 4)])
    text = words(correct_adjustment(market_event=nse.event, reason="A slip.", **desk.acting()))
    assert "The ex date's margin is calculated on the corrected lots" in text
    assert "measured from" not in text


def test_a_correction_of_a_basket_sets_the_deliverable_against_the_published_one(desk):
    market_event = desk.enter(old_company(desk), "2026-04-14", SPIN_OFF)
    carry_out(desk, market_event, "40", OL1="OL2", OL6="OL7")
    desk.change(market_event, terms=[{**SPIN_OFF, "per_held": "5"}])
    text = words(correct_adjustment(market_event=market_event, reason="A slip.", **desk.acting()))
    assert "Now: 100 × Old SA and 20 × New SA. Before: 100 × Old SA and 10 × New SA." in text


@pytest.mark.parametrize(
    ("amount", "opening"),
    [("2", "The ex date has moved from 9 June 2026 to 16 June 2026."), ("3", "The event has changed.")],
)
def test_an_update_opens_with_the_move_of_the_ex_date_only_if_nothing_else_has_changed(desk, amount, opening):
    market_event = desk.enter(old_company(desk), "2026-06-09", special("2"))
    desk.announce(market_event)
    desk.change(market_event, ex_date=day("2026-06-16"), terms=[special(amount)])
    assert desk.submit(desk.notice(market_event, "update")).current.content["lead"].startswith(opening)


def test_a_delisting_has_no_ex_date_and_without_a_price_no_terms(desk):
    listing = old_company(desk)
    ten_days_of_prices(desk, listing)
    market_event = desk.enter(listing, "2026-06-09", {"kind": "delisting", **VALUATION})
    desk.announce(market_event)
    desk.change(market_event, ex_date=day("2026-06-16"))
    text = words(desk.submit(desk.notice(market_event, "update")))
    assert "The contracts on Old SA end after the close on 15 June 2026" in text
    assert "The ex date is" not in text
    assert "The terms:" not in text
