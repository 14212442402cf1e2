"""Changes of plan that meet other events, or each other. Natixis goes ex on 22 May 2015."""

import pytest

from contracts.models import Contract
from contracts.services.prices import Quote
from events.services.decisions import settle_at_zero
from notices.services.approval import reject_notice
from notices.services.changes import correct_adjustment, postpone_event, rule_ordinary, withdraw_event
from tests.support.desk import day, ordinary, special, split
from tests.support.reading import page_text, words


def correct(desk, market_event):
    return correct_adjustment(market_event=market_event, reason="An input was wrong.", **desk.acting())


def applied_split(desk, listing, ex_date="2015-06-01", after=2):
    market_event = desk.enter(listing, ex_date, split(1, after))
    desk.announce(market_event)
    desk.approve(desk.run_evening(market_event, "7.00"))
    return market_event


def test_a_series_that_a_correction_brings_back_goes_through_the_later_event(desk):
    listing = desk.listing()
    rows = [{"id": strike, "expiry": "2015-06-19", "strike": strike, "open_interest": 0} for strike in ("0.06", "8.00")]
    desk.contract(listing, "KN1", series=rows)
    first = desk.enter(listing, "2015-05-22", split(1, 20))
    desk.announce(first)
    desk.run_evening(first)
    settle_at_zero(market_event=first, series=desk.series["0.06"], outcome="close_out", amount=0, **desk.acting())
    desk.approve(desk.advance(first))
    later = applied_split(desk, listing)

    desk.change(first, terms=[split(1, 2)])
    desk.approve(correct(desk, first))

    assert (desk.terms("0.06"), desk.terms("8.00")) == ("0.02 x 400 v0", "2.00 x 400 v0")
    assert (desk.waiting(first), desk.waiting(later)) == ([], [])


def test_a_contract_wrongly_left_alone_is_corrected_through_the_later_event(desk):
    first = desk.enter_case("natixis-eurex")
    desk.announce(first)
    desk.run_evening(first)
    desk.settle(first, **{f"NBP-{place}": Quote(None, 0) for place in range(1, 6)})
    desk.approve(desk.advance(first))
    applied_split(desk, first.listing())

    desk.settle(first)
    desk.approve(correct(desk, first))
    assert desk.terms("NBP-1") == "3.14 x 204.0520 v2"


class TestAfterANoAdjustment:
    @pytest.fixture(autouse=True)
    def ruled(self, desk, entered):
        rule_ordinary(market_event=entered, reason="Usual.", **desk.acting())
        desk.approve(desk.notice(entered, "no_adjustment"))

    def edsp(self, desk):
        page = desk.browser(desk.analyst).get(f"/contracts/{desk.series['KN8-1'].contract_id}/?on=2015-06-30")
        return page_text(page).partition("so far ")[2][:6]

    def test_a_new_amount_reaches_the_dividend_future_only_through_a_second_pair_of_eyes(self, desk, entered):
        desk.change(entered, terms=[ordinary("0.20"), special("3.00")])
        assert self.edsp(desk) == "0.3400"
        assert "Before: a special dividend of EUR 0.14" in words(desk.issue(desk.notice(entered, "no_adjustment")))
        assert self.edsp(desk) == "3.2000"

    def test_a_withdrawal_is_announced(self, desk, entered):
        withdraw_event(event=entered.event, reason="Dropped.", **desk.acting())
        desk.approve(desk.notice(entered, "cancellation"))
        assert self.edsp(desk) == "0.0000"

    def test_the_ruling_can_be_reversed_by_an_update(self, desk, entered):
        desk.change_for_market(entered, ruled_ordinary=False)
        assert self.edsp(desk) == "0.3400"
        desk.issue(desk.notice(entered, "update"))
        desk.approve(desk.run_evening(entered))
        assert self.edsp(desk) == "0.1960"


def test_a_postponement_lets_a_later_event_pass_only_once_it_is_approved(desk, announced):
    later = desk.enter(announced.listing(), "2015-05-25", split(1, 2))
    desk.announce(later)
    postpone_event(event=announced.event, **desk.acting())
    desk.run_evening(later, "7.00")
    assert desk.waiting(later) == ["The event of 22 May 2015 must be approved first."]
    desk.approve(desk.notice(announced, "update"))
    assert desk.advance(later).state == "submitted"


def test_a_corrected_payment_is_due_on_the_day_that_the_correction_names(desk, announced, published):
    desk.at("2015-05-27 10:00").cum_price(announced, "5.20")
    desk.approve(correct(desk, announced))
    assert "2015-05-28 KN1 pay_equalisation" in desk.instructions(announced, "clearing")


def test_a_rejected_correction_whose_price_was_put_back_is_to_be_given_up(desk, announced, published):
    later = applied_split(desk, announced.listing())
    desk.cum_price(announced, "5.20")
    reject_notice(notice=correct(desk, announced), revision=1, reason="7.25 was right.", **desk.acting(desk.approver))
    desk.cum_price(announced, "7.25")
    desk.advance(announced)
    assert "Give up the correction" in desk.home()
    assert not later.notices.pending().exists()


def test_a_successor_keeps_its_settings_when_its_first_day_is_announced_and_is_named_in_a_cancellation(desk):
    desk.markets["FRA"] = desk.save(desk.markets["FRA"], by=desk.administrator, language="en")
    market_event = desk.enter_case("natixis-eurex")
    desk.new_code(market_event, "KNFI", "KNFJ")
    desk.announce(market_event)
    desk.approve(desk.run_evening(market_event))
    successor = desk.save(Contract.objects.get(code="KNFJ"), price_decimals=2)

    desk.new_code(market_event, "KNFI", "KNFJ", "2015-06-01")
    desk.advance(market_event)
    desk.approve(desk.submit(desk.notice(market_event, "update")))
    successor.refresh_from_db()
    assert (successor.price_decimals, successor.first_day) == (2, day("2015-06-01"))

    desk.list_one(successor, "new", "2015-09-18", listed_on="2015-06-01")
    withdraw_event(event=market_event.event, reason="Stopped.", **desk.acting())
    assert "KNFJ already has series, and stays listed" in words(desk.approve(desk.notice(market_event, "cancellation")))
