"""Natixis in Paris: 0.20 ordinary and 0.14 special, ex 22 May 2015, cum price 7.25, ratio 0.98014."""

import pytest

from contracts.errors import InvalidRecord
from contracts.models import Holiday
from events.services.events import Closed, confirm_dates, record_condition_met
from notices.services.approval import Blocked, StaleRevision, reject_notice
from notices.services.changes import postpone_event, reinstate_event, rule_ordinary, withdraw_event
from notices.services.transitions import WrongState
from tests.support.desk import day, ordinary, special, split
from tests.support.reading import file_of, page_text, words

UNCHANGED, ADJUSTED = "6.40 x 100 v0", "6.27 x 102 v0"


def test_the_amount_changes_after_the_first_notice(desk, announced, final):
    desk.change(announced, terms=[ordinary("0.20"), special("0.24")])

    with pytest.raises(WrongState, match="is a draft"):  # the approval that was pending is void
        desk.approve(final)
    assert desk.waiting(announced) == ["The update must be approved first."]

    update = desk.issue(desk.notice(announced, "update"))
    assert "1 What has changed Terms. Now: a special dividend of EUR 0.24 per share" in file_of(update)
    assert "Before: a special dividend of EUR 0.14 per share" in words(update)
    assert desk.notice(announced, "first").superseded_by == update

    desk.approve(desk.advance(announced))
    assert desk.terms("KN1-1") == "6.18 x 104 v0"  # 6.81 / 7.05 = 0.96596


def test_a_change_that_is_undone_needs_no_update(desk, announced):
    desk.change(announced, terms=[special("0.24")])
    desk.change(announced, terms=[special("0.140"), ordinary("0.2")])
    assert not announced.notices.pending().exists()


def test_the_general_meeting_is_called_off_and_a_date_is_set_later(desk, announced):
    postpone_event(event=announced.event, **desk.acting())
    assert "postponed, and has no ex date" in words(desk.issue(desk.notice(announced, "update")))
    assert desk.instructions(announced) == set()

    assert desk.run_evening(announced) is None  # the old cum day, with all its prices in
    assert "Postponed Give the ex date once it is known" in desk.home()

    desk.change(announced, ex_date=day("2015-06-10"))
    assert "Now: 10 June 2015. Before: not set." in words(desk.approve(desk.submit(desk.notice(announced, "update"))))
    assert "2015-06-09 KN1 cancel_orders" in desk.instructions(announced)
    desk.approve(desk.run_evening(announced))
    assert [desk.terms("KN1-1", on) for on in ("2015-06-09", "2015-06-10")] == [UNCHANGED, ADJUSTED]


def test_the_event_is_withdrawn_before_the_ex_date(desk, announced, final):
    withdraw_event(event=announced.event, reason="The board dropped the proposal.", **desk.acting())
    with pytest.raises(WrongState, match="void"):
        desk.approve(final)

    cancellation = desk.issue(desk.notice(announced, "cancellation"))
    assert "The event is withdrawn. The contracts on Natixis SA are not adjusted." in file_of(cancellation)
    assert "The board dropped the proposal." in file_of(cancellation)
    assert (desk.advance(announced).state, desk.terms("KN1-1"), desk.instructions(announced)) == (
        "void",
        UNCHANGED,
        set(),
    )
    with pytest.raises(Closed):
        reinstate_event(event=announced.event, **desk.acting())
    assert desk.enter(announced.listing(), "2015-05-22", special("0.10")).state == "open"  # the day is free again


def test_a_withdrawal_that_the_approver_rejects_is_taken_back(desk, announced):
    withdraw_event(event=announced.event, reason="Wrong company.", **desk.acting())
    reject_notice(
        notice=desk.notice(announced, "cancellation"), revision=1, reason="It stands.", **desk.acting(desk.approver)
    )
    reinstate_event(event=announced.event, **desk.acting())
    desk.approve(desk.run_evening(announced))
    assert desk.terms("KN1-1") == ADJUSTED


def test_an_event_that_members_never_heard_of_ends_without_a_notice(desk, entered):
    withdraw_event(event=entered.event, reason="Entered twice.", **desk.acting())
    entered.refresh_from_db()
    assert (entered.state, list(entered.notices.values_list("state", flat=True))) == ("cancelled", ["void"])


def test_the_desk_rules_that_the_payment_is_ordinary(desk, entered):
    rule_ordinary(market_event=entered, reason="It has been paid for three years running.", **desk.acting())
    text = file_of(desk.issue(desk.notice(entered, "no_adjustment")))

    assert "treats this payment as ordinary" in text
    assert "Reason. It has been paid for three years running." in text
    assert (desk.run_evening(entered), desk.terms("KN1-1")) == (None, UNCHANGED)
    ledger = desk.browser(desk.analyst).get(f"/contracts/{desk.series['KN8-1'].contract_id}/?on=2015-05-22")
    assert "final settlement price so far 0.3400" in page_text(ledger)


def test_a_dividend_is_subject_to_a_vote(desk):
    market_event = desk.enter_case("natixis-paris", condition="approval at the general meeting")
    assert "only if the condition named above is met" in words(desk.announce(market_event))
    final = desk.run_evening(market_event)

    with pytest.raises(Blocked, match="Nobody has recorded yet that the condition was met"):
        desk.approve(final)
    assert "Record that the condition was met" in desk.home()

    record_condition_met(event=market_event.event, **desk.acting())
    desk.approve(desk.advance(market_event))
    assert desk.terms("KN1-1") == ADJUSTED


class TestALateHoliday:
    def declare(self, desk, on):
        desk.save(Holiday(exchange="XPAR", day=day(on), reason="National day of mourning"))

    def test_on_the_cum_day_flags_the_event_and_moves_nothing_until_it_is_confirmed(self, desk, announced):
        self.declare(desk.at("2015-05-18 09:00"), "2015-05-21")
        desk.advance(announced)
        assert announced.cum_day == day("2015-05-21")
        assert "Check The calendar now moves the cum day from 21 May 2015 to 20 May 2015" in desk.home()

        confirm_dates(market_event=announced, **desk.acting())
        assert desk.waiting(announced) == []
        update = desk.approve(desk.submit(desk.notice(announced, "update")))
        assert "Now: 20 May 2015. Before: 21 May 2015." in words(update)
        assert "2015-05-20 KN1 cancel_orders" in desk.instructions(announced)

    def test_on_the_ex_date_stops_the_final_notice(self, desk, announced, final):
        self.declare(desk, "2015-05-22")
        with pytest.raises(StaleRevision):
            desk.approve(final)
        assert desk.waiting(announced) == ["Euronext Paris is now closed on 22 May 2015. Give a new ex date."]

    def test_cannot_be_chosen_as_an_ex_date(self, desk, entered):
        self.declare(desk, "2015-06-03")
        with pytest.raises(InvalidRecord, match="closed on Wednesday 3 Jun 2015"):
            desk.change(entered, ex_date=day("2015-06-03"))


def test_the_cum_price_is_corrected_between_calculation_and_approval(desk, announced, final):
    desk.cum_price(announced, "7.52")
    approver = desk.browser(desk.approver)
    data = {"revision": 1, "acknowledged": "price_unchecked"}

    screen = page_text(approver.post(f"/admin/notices/notice/{final.pk}/approve/", data, follow=True))

    assert "You reviewed revision 1, but an input has changed since" in screen
    assert "Cum price EUR 7.25, Euronext Paris official close of 21 May 2015 EUR 7.52" in screen
    assert desk.terms("KN1-1") == UNCHANGED


def test_series_listed_since_the_first_notice_are_adjusted_and_those_that_expire_first_are_not(desk, announced):
    contract = desk.series["KN1-1"].contract
    for name, listed_on, expiry in (
        ("new", "2015-05-21", "2015-06-19"),
        ("expiring", "2015-05-04", "2015-05-21"),
        ("last day", "2015-05-04", "2015-05-22"),
    ):
        desk.list_one(contract, name, expiry, listed_on=listed_on, strike="10.00", open_interest=0)
    desk.approve(desk.run_evening(announced))
    assert [desk.terms(name) for name in ("new", "expiring", "last day")] == [
        "9.80 x 102 v0",
        "10.00 x 100 v0",
        "9.80 x 102 v0",
    ]


def test_two_events_on_consecutive_days_apply_in_order(desk, announced):
    earlier = desk.enter(announced.listing(), "2015-05-21", split(1, 2))
    desk.announce(earlier)
    desk.run_evening(announced)
    assert desk.waiting(announced) == ["The event of 21 May 2015 must be approved first."]

    desk.approve(desk.run_evening(earlier))
    desk.approve(desk.run_evening(announced))
    history = [desk.terms("KN1-1", f"2015-05-{on}") for on in (20, 21, 22)]
    assert history == [UNCHANGED, "3.20 x 200 v0", "3.14 x 204 v0"]


def test_a_second_event_for_the_same_ex_date_is_refused(desk, entered):
    with pytest.raises(InvalidRecord, match="Open that event and add a part to it"):
        desk.enter(entered.listing(), "2015-05-22", split(1, 2))


def test_two_markets_judge_one_event_differently(desk):
    desk.list_case("natixis-eurex")
    paris = desk.enter_case("natixis-paris")
    eurex = paris.event.markets.get(market__code="FRA")
    rule_ordinary(market_event=eurex, reason="Teil der Dividendenpolitik.", **desk.acting())

    assert "behandelt diese Zahlung als ordentlich" in words(desk.approve(desk.notice(eurex, "no_adjustment")))
    desk.announce(paris)
    desk.approve(desk.run_evening(paris))
    assert (desk.advance(eurex), desk.terms("KN1-1"), desk.terms("NBP-1")) == (None, ADJUSTED, UNCHANGED)
