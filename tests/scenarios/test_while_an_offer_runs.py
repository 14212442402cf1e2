"""An offer can run for months, while other things happen to both shares."""

from datetime import date
from decimal import Decimal

import pytest

from contracts.errors import InvalidRecord
from contracts.models import Contract, Dividend
from events.inputs.volatilities import volatilities_of
from events.models import Event
from notices.services.changes import declare_unconditional, rule_ordinary, set_volatilities, withdraw_event
from notices.services.drafting import enter_event
from tests.support.desk import day, special, split
from tests.support.offers import (
    CASH_OFFER,
    EXPIRY,
    SPIN_OFF,
    carry_out,
    conditional,
    declare,
    old_company,
    share_offer,
    ten_days_of_prices,
)
from tests.support.reading import file_of, page_text, words


def warnings(notice):
    return {warning["code"] for warning in notice.current.warnings}


def list_the_bidder(desk):
    desk.contract(
        desk.others["bidder"], "BI1", series=[{"id": "B", "expiry": EXPIRY, "strike": "50", "open_interest": 0}]
    )
    return desk.others["bidder"]


def test_a_split_holds_an_offer_until_its_terms_are_restated_and_leaves_its_volatilities(desk):
    listing = old_company(desk)
    ten_days_of_prices(desk, listing)
    offer = conditional(desk, listing, CASH_OFFER)
    desk.announce(offer)
    published = volatilities_of(offer)
    carry_out(desk, desk.enter(listing, "2026-04-14", split(1, 2)))
    declare(desk, offer)
    assert desk.run_evening(offer).state == "draft"
    assert "Old SA, ex 14 Apr 2026 comes after these terms were stated" in desk.home()
    restated = {**CASH_OFFER, "price": "25", "dividends": [{"ex_date": "2026-09-14", "amount": "0.75"}]}
    desk.change(offer, terms=[restated], terms_day=day("2026-04-14"))
    desk.issue(desk.notice(offer, "update"))
    assert (desk.advance(offer).state, volatilities_of(offer)) == ("submitted", published)


def test_an_event_on_the_bidder_with_the_offers_own_ex_date_must_be_allowed_for(desk):
    listing, bidder = old_company(desk), list_the_bidder(desk)
    offer = desk.enter(listing, "2026-06-09", share_offer(5, 4))
    desk.enter(bidder, "2026-06-09", split(1, 2))
    assert "Bidder SA, ex 9 Jun 2026 comes after these terms were stated" in desk.waiting(offer)[0]


def test_a_bidder_that_changes_its_isin_is_published_under_the_new_one(desk):
    listing, bidder = old_company(desk), list_the_bidder(desk)
    offer = conditional(desk, listing, share_offer(5, 4))
    desk.announce(offer)
    carry_out(
        desk, desk.enter(bidder, "2026-04-14", {"kind": "name_change"}, new_name="Merged SA", new_isin="FR0000120685")
    )
    declare(desk, offer)
    final = desk.issue(desk.run_evening(offer))
    assert {row["new_isin"] for row in file_of(final, "csv")} == {"FR0000120685"}
    assert offer.instructions.filter(kind="change_underlying").first().details == {
        "name": "Merged SA",
        "isin": "FR0000120685",
    }


def test_events_that_an_offer_has_left_without_contracts_ask_to_be_withdrawn(desk):
    listing = old_company(desk)
    loser, later = conditional(desk, listing, share_offer(1, 1)), desk.enter(listing, "2026-07-14", special("1"))
    carry_out(desk, desk.enter(listing, "2026-06-09", {"kind": "liquidation", "price": "38"}))
    for market_event in (loser, later):
        assert desk.waiting(market_event) == [f"No contract on Old SA is left on {listing.market}. Withdraw the event."]
        withdraw_event(event=market_event.event, reason="Overtaken.", **desk.acting())
        assert desk.waiting(market_event) == []


@pytest.mark.parametrize(
    ("part", "codes"),
    [
        (share_offer(1, 4), set()),
        (share_offer(4, 1), {"unusual_offer"}),
        (share_offer(1, 3, cash="10", bidder_price="10.5"), {"bidder_close"}),
        ({"kind": "liquidation", "price": "3800"}, {"unusual_offer"}),
        ({"kind": "liquidation", "price": "0.5"}, set()),
    ],
)
def test_terms_are_held_against_both_shares_closes(desk, part, codes):
    listing = old_company(desk)
    desk.close(listing, "2026-02-27", "40"), desk.close(desk.others["bidder"], "2026-02-27", "10")
    market_event = desk.enter(listing, "2026-06-09", part, prices_day=day("2026-02-27"))
    assert warnings(desk.submit(desk.notice(market_event, "first"))) == codes


def test_dividends_that_the_terms_leave_out_and_an_old_exchange_rate_are_warned_of(desk):
    listing = old_company(desk)
    ten_days_of_prices(desk, listing)
    desk.contract(listing, "OL8", "dividend_future", [{"id": "D", "expiry": "2027-12-17", "settlement_price": "2"}])
    desk.save(Dividend(company=listing.company, ex_date=day("2026-11-02"), amount=Decimal("0.70")))
    in_dollars = {
        **CASH_OFFER,
        "price": "55",
        "currency": "USD",
        "dividends": [{**CASH_OFFER["dividends"][0], "currency": "EUR"}],
    }
    rate = {
        "fx_base": "EUR",
        "fx_quote": "USD",
        "fx_rate": Decimal("1.1"),
        "fx_date": day("2026-02-27"),
        "fx_source": "ECB",
    }
    final = carry_out(desk, desk.enter(listing, "2026-06-09", in_dollars, **rate))
    of_the_rate = {"old_exchange_rate", "stale_exchange_rate"}
    assert warnings(final) == {"dividend_unlisted", "no_dividend", *of_the_rate, "unusual_prices"}  # every option at 3
    assert "49.0237" in file_of(final)  # the future, as for an offer of EUR 50


def test_volatilities_set_by_hand_reach_a_later_series_which_an_estimate_leaves_out(desk, hold, visit):
    offer = conditional(desk, old_company(desk), CASH_OFFER)
    options = [series.pk for name, series in desk.series.items() if name != "F"]
    set_volatilities(
        market_event=offer, series_ids=options, volatility=Decimal("0.3"), reason="No prices.", **desk.acting()
    )
    first = desk.issue(desk.notice(offer, "first"))
    assert "is implied by" not in words(first)
    later = desk.at("2026-04-02 19:00").list_one(
        desk.series["C40"].contract, "C50", EXPIRY, strike="50", listed_on="2026-04-01"
    )
    assert (desk.waiting(offer), volatilities_of(offer)[later.pk][:2]) == ([], (Decimal("0.3"), "neighbours"))
    hold("2026-04-01", C50=1, C40=1)
    estimate = page_text(visit(f"/notices/{first.pk}/statement/"))
    assert ("1 of your series" in estimate, "OL1 C 2026-12-18 40.00" in estimate) == (True, True)


def test_a_spin_off_that_is_entered_again_takes_back_its_new_contract(desk):
    listing = old_company(desk)
    wrong = desk.enter(listing, "2026-04-14", SPIN_OFF)
    carry_out(desk, wrong, "40", OL1="OL2", OL6="OL7")
    for code in ("OL1", "OL2"):
        desk.list_one(Contract.objects.get(code=code), code, EXPIRY, strike="38", listed_on="2026-04-14")
    withdraw_event(event=wrong.event, reason="Wrong company.", **desk.acting())
    assert warnings(desk.issue(desk.notice(wrong, "cancellation"))) == {"listed_since"}
    carry_out(desk, desk.enter(listing, "2026-04-14", SPIN_OFF), "40", OL1="OL2", OL6="OL7")
    assert Contract.objects.get(code="OL2").predecessor.code == "OL1"


def test_an_offer_refuses_days_and_decisions_that_make_no_sense(desk):
    listing = old_company(desk)
    for announced, cause in (
        (date(26, 3, 2), "no calendar"),
        (date(1, 1, 1), "no calendar"),
        (date(2031, 3, 3), "still to come"),
    ):
        with pytest.raises(InvalidRecord, match=cause):
            enter_event(
                event=Event(company=listing.company, announced_on=announced, terms=[CASH_OFFER]), **desk.acting()
            )
    with pytest.raises(InvalidRecord, match="at least the offer price"):
        conditional(desk, listing, {**CASH_OFFER, "dividends": [{"ex_date": "2026-09-14", "amount": "150"}]})
    offer = conditional(desk, listing, CASH_OFFER)
    with pytest.raises(InvalidRecord, match="Only a payment can be ruled ordinary"):
        rule_ordinary(market_event=offer, reason="No.", **desk.acting())
    with pytest.raises(InvalidRecord, match="This day has passed"):
        declare_unconditional(event=offer.event, ex_date=day("2026-06-09"), **desk.at("2026-09-01 10:00").acting())
