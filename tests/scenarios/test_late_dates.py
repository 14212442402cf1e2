"""An ex date that is not known yet, and one that turns out wrong after the final notice."""

from datetime import date

import pytest
import time_machine

from contracts.errors import InvalidRecord, Refusal
from contracts.reference.roles import ANALYST, APPROVER
from events.models import Event
from notices.services.approval import FourEyes
from notices.services.changes import move_event, postpone_event, reinstate_event
from notices.services.drafting import enter_event
from notices.services.public_status import public_status
from notices.verification import findings
from tests.notices.portal.conftest import firms  # noqa: F401
from tests.support.chains import chain, row
from tests.support.desk import day, ordinary, special, split
from tests.support.evening import SMALL, Evening
from tests.support.ledger import Ledger
from tests.support.reading import file_of, page_text, words


def status(market_event):
    return public_status(list(market_event.notices.public().order_by("sequence")))


def undated(desk, *terms, **fields):
    company = desk.list_case("natixis-paris").company
    event = Event(company=company, announced_on=desk.now.date(), terms=list(terms), **fields)
    return enter_event(event=event, **desk.acting()).markets.get()


def test_a_dividend_is_announced_without_a_date_and_adjusted_once_it_has_one(desk):
    market_event = undated(desk, ordinary("0.20"), special("0.14"))
    first = desk.issue(desk.notice(market_event, "first"))
    text = file_of(first)
    assert "The ex date is still open" in text
    assert "Ex date To be announced" in text
    assert not [word for word in ("offer", "postponed", "16 April") if word in text]
    assert (status(market_event), first.ex_date, desk.instructions(market_event)) == ("date_open", None, set())
    assert "Ex date still open" in desk.home()
    assert desk.at("2015-04-30 20:00").advance(market_event) is None

    desk.change(market_event, terms=[ordinary("0.20"), special("0.15")])
    assert "0.15 per share" in desk.issue(desk.notice(market_event, "update")).gist["lead"]
    assert status(market_event) == "date_open"

    desk.change(market_event, ex_date=day("2015-05-22"), terms=[ordinary("0.20"), special("0.14")])
    assert "The ex date has been set." in words(desk.issue(desk.notice(market_event, "update")))
    assert (status(market_event), market_event.cum_day) == ("announced", date(2015, 5, 21))
    desk.issue(desk.run_evening(market_event))
    assert desk.terms("KN1-1").endswith("x 102 v0")
    assert findings() == []


@pytest.mark.parametrize(
    ("terms", "fields"),
    [
        (split(1, 2), {}),
        ({"kind": "name_change"}, {"new_name": "Natixis Groupe SA"}),
        ({"kind": "rights_issue", "new_shares": "1", "per_held": "4", "subscription_price": "5"}, {}),
        ({"kind": "liquidation", "price": "5"}, {}),
    ],
)
def test_other_kinds_of_event_can_be_announced_without_a_date(desk, terms, fields):
    text = words(desk.announce(undated(desk, terms, **fields)))
    assert "The ex date is still open" in text
    assert "16 April" not in text  # the day that previews stand at


def test_an_event_that_loses_a_date_which_members_knew_is_postponed(desk, announced):
    postpone_event(event=announced.event, **desk.acting())
    desk.issue(desk.notice(announced, "update"))
    assert status(announced) == "postponed"


def move(desk, market_event, to):
    move_event(event=market_event.event, ex_date=day(to), reason="The date was mistyped", **desk.acting())
    return desk.notice(market_event, "cancellation")


def successor_of(market_event):
    return Event.objects.get(moved_from=market_event.event).markets.get(market=market_event.market)


@pytest.mark.parametrize(("to", "cum_day"), [("2015-05-27", "26 May"), ("2015-05-20", "19 May")])
def test_a_move_restores_the_series_and_adjusts_them_once_on_the_new_day(desk, announced, published, to, cum_day):
    desk.change_for_market(announced, remarks="Ask the desk.")
    adjusted = desk.terms("KN1-1")
    notice = move(desk, announced, to)
    assert (desk.terms("KN1-1"), Event.objects.count()) == (adjusted, 1)

    text = file_of(desk.issue(notice))
    assert f"The ex date has moved from 22 May 2015 to {to[-2:]} May 2015" in text
    assert "change of ex date" in text.lower()
    assert not [word for word in ("withdrawn", "cancel") if word in text.lower()]
    assert (status(announced), desk.terms("KN1-1")[-8:]) == ("moved", "x 100 v0")

    moved = successor_of(announced)
    first = desk.notice(moved, "first")
    assert (first.state, first.submitted_by, moved.event.terms) == ("submitted", desk.analyst, announced.event.terms)
    text = words(desk.issue(first))
    assert f"The cum day is {cum_day} 2015" in text
    assert "Ask the desk." in text
    assert f"Follows: {desk.notice(announced, 'cancellation').number}" in text

    before = desk.now
    final = desk.run_evening(moved)
    desk.now = max(before, desk.now)
    desk.issue(final)
    assert desk.terms("KN1-1", on=to) == desk.terms("KN1-1") == adjusted
    assert desk.terms("KN1-1", on=str(moved.cum_day)).endswith("x 100 v0")
    assert findings() == []


def test_a_move_keeps_the_new_contracts_code_and_speaks_german(desk):
    market_event = desk.enter_case("natixis-eurex")
    desk.new_code(market_event, "KNFI", "KNFJ", "2015-05-25")
    desk.announce(market_event)
    desk.issue(desk.run_evening(market_event))
    text = words(desk.issue(move(desk, market_event, "2015-05-27")))
    assert "vom 22. Mai 2015 auf den 27. Mai 2015 verlegt" in text
    assert list(successor_of(market_event).successions.values_list("code", "first_day")) == [("KNFJ", None)]


def test_after_a_move_a_firm_is_paid_its_equalisation_once(desk, firms):  # noqa: F811
    """Firm A holds 100 puts, each of which gets 0.14: see `Ledger`."""
    ledger = Ledger(Evening(desk), firms).publish()
    assert ledger.booked() == {"16": "14.00"}
    desk.issue(move(desk, ledger.market_event, "2027-03-17"))
    assert ledger.booked() == {}

    moved = successor_of(ledger.market_event)
    desk.issue(desk.notice(moved, "first"))
    desk.after_the_close(moved)
    ledger.hold_both(on="2027-03-16")
    ledger.evening.settle("2027-03-16", contracts_with_100_puts())
    desk.cum_price(moved, "24.60")
    desk.issue(desk.advance(moved))
    assert ledger.booked() == {"17": "14.00"}
    assert findings() == []


def contracts_with_100_puts():
    contracts = chain(**SMALL)
    row(contracts, "P24 04")["open_interest"] = 100
    return contracts


def test_whoever_moves_an_event_approves_neither_the_move_nor_its_new_announcement(desk, announced, published):
    both = desk.user("both", ANALYST, APPROVER)
    move_event(event=announced.event, ex_date=day("2015-05-27"), reason="Mistyped", **desk.acting(both))
    with pytest.raises(FourEyes):
        desk.approve(desk.notice(announced, "cancellation"), by=both)
    desk.issue(desk.notice(announced, "cancellation"))
    with pytest.raises(FourEyes):
        desk.approve(desk.notice(successor_of(announced), "first"), by=both)


def test_a_move_waits_for_every_market(desk):
    eurex = desk.listing("FRA")
    desk.contract(eurex, "NBP", series=[{"id": "NBP", "expiry": "2015-12-18", "strike": "7", "open_interest": 5}])
    paris = desk.enter_case("natixis-paris")
    other = paris.event.markets.get(market=eurex.market)
    desk.announce(paris), desk.announce(other)
    desk.issue(desk.run_evening(paris))
    desk.issue(move(desk, paris, "2015-05-27"))
    assert Event.objects.count() == 1
    desk.issue(desk.notice(other, "cancellation"))
    assert [desk.notice(successor_of(old), "first").state for old in (paris, other)] == ["submitted"] * 2


def test_a_move_can_be_taken_back_until_it_is_approved(desk, announced, published):
    notice = move(desk, announced, "2015-05-27")
    with pytest.raises(Refusal, match="already been moved"):
        move(desk, announced, "2015-05-28")
    reinstate_event(event=announced.event, **desk.acting())
    notice.refresh_from_db()
    assert (notice.state, Event.objects.get().new_ex_date) == ("void", None)


@pytest.mark.parametrize(
    ("to", "why"), [("2015-05-22", "has now"), ("2015-05-23", "closed on Saturday"), ("2015-01-06", "announcement")]
)
def test_a_move_to_an_impossible_day_is_refused(desk, announced, published, to, why):
    with pytest.raises(InvalidRecord, match=why):
        move(desk, announced, to)


def test_an_event_that_is_not_applied_is_changed_rather_than_moved(desk, announced):
    with pytest.raises(Refusal, match="change the ex date in the event itself"):
        move(desk, announced, "2015-05-27")


def test_the_date_is_left_open_if_the_new_day_was_taken_meanwhile(desk, announced, published):
    notice = move(desk, announced, "2015-05-27")
    desk.enter(announced.listing(), "2015-05-27", split(1, 2))
    desk.issue(notice)
    assert successor_of(announced).event.is_date_open


def test_the_desk_moves_an_event_from_its_page(desk, announced, published):
    browser, page = desk.browser(desk.analyst), f"/admin/events/event/{announced.event_id}/"
    with time_machine.travel(desk.now, tick=False):
        assert "Move the ex date" in page_text(browser.get(f"{page}change/"))
        assert "closed on Saturday" in page_text(browser.post(f"{page}move/", {"ex_date": "2015-05-23", "reason": "x"}))
        answer = browser.post(f"{page}move/", {"ex_date": "2015-05-27", "reason": "Mistyped"}, follow=True)
    assert "Moved to 27 May 2015" in page_text(answer)
    assert "Change of ex date" in page_text(answer)
