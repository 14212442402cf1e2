from decimal import Decimal

import pytest
import time_machine

from contracts.models import ClosingPrice, Dividend
from contracts.services.prices import Quote
from events.calculation.dividends import final_settlement_price
from events.inputs.dividend_ledger import running_ledgers
from notices.services.cum_close import needing_a_look
from tests.support.desk import day, ordinary, special
from tests.support.reading import page_text


def settles_at(desk, contract):
    expiry = day("2015-12-18")
    return final_settlement_price(running_ledgers(contract, [expiry], expiry)[expiry])


@pytest.fixture
def dividend_future(desk):
    listing = desk.at("2015-04-15 10:00").listing()
    rows = [{"id": "d", "expiry": "2015-12-18", "settlement_price": "0.80", "open_interest": 5}]
    return desk.contract(listing, "KN8", "dividend_future", rows)


@pytest.mark.parametrize("moved_to", ["2015-05-26", "2015-05-19", "2015-07-22"])
def test_a_dividend_counts_once_when_its_event_is_moved(desk, dividend_future, moved_to):
    desk.save(Dividend(company=dividend_future.company, ex_date=day("2015-05-22"), amount=Decimal("0.80")))
    market_event = desk.enter(dividend_future.listing(), "2015-05-22", ordinary("0.80"), special("1.00"))
    desk.change(market_event, ex_date=day(moved_to))
    desk.announce(market_event)
    final = desk.approve(desk.run_evening(market_event, "24.80"))
    # 0.80 x 23 / 24
    assert [ledger["total"] for ledger in final.current.adjustment.summary["dividends"]] == ["0.7667"]
    assert settles_at(desk, dividend_future) == Decimal("0.7667")


@pytest.mark.parametrize("listed_on", ["2015-05-22", "2015-05-20", "2015-05-26"])
def test_a_special_dividend_in_the_calendar_is_not_counted_as_ordinary(desk, dividend_future, listed_on):
    for on, amount in (("2015-02-10", "0.48"), (listed_on, "1.00")):
        desk.save(Dividend(company=dividend_future.company, ex_date=day(on), amount=Decimal(amount)))
    market_event = desk.enter(dividend_future.listing(), "2015-05-22", special("1.00"))
    desk.announce(market_event)
    final = desk.approve(desk.run_evening(market_event, "25.00"))
    assert final.current.adjustment.summary["dividends"][0]["total"] == "0.4608"  # 0.48 x 24 / 25
    assert settles_at(desk, dividend_future) == Decimal("0.4608")


@pytest.mark.parametrize(("close", "is_flagged"), [("6.91", False), ("6.30", False), ("5.60", True), ("8.30", True)])
def test_a_large_gap_on_the_ex_date_flags_the_notice_however_late_its_close_arrives(desk, published, close, is_flagged):
    market_event = published.market_event
    desk.at("2015-07-01 10:00").close(market_event.listing(), "2015-05-22", close)
    assert list(needing_a_look(desk.now)) == [market_event]
    flags = desk.waiting(market_event)
    assert ["net of the event, is 6.91" in flag for flag in flags] == ([True] if is_flagged else [])


def test_the_desk_can_accept_a_gap_until_a_price_changes(desk, published):
    market_event, browser = published.market_event, desk.browser(desk.analyst)
    desk.at("2015-05-22 18:00").close(market_event.listing(), "2015-05-22", "5.60")
    desk.advance(market_event)
    with time_machine.travel(desk.now):
        assert "the gap is 19.0%" in page_text(browser.get(f"/admin/notices/notice/{published.pk}/change/"))
        browser.post(f"/admin/events/marketevent/{market_event.pk}/accept_close/")
    assert desk.waiting(market_event) == []
    desk.close(market_event.listing(), "2015-05-22", "5.50")
    assert len(desk.waiting(market_event)) == 1


def test_the_flag_names_each_changed_input_with_both_values(desk, published):
    market_event = published.market_event
    desk.cum_price(market_event, "7.52")
    desk.settle(market_event, **{"KN6-1": Quote(Decimal("7.0612"), 300)})
    desk.change(market_event, terms=[ordinary("0.20"), special("0.15")])
    desk.save(Dividend(company=market_event.event.company, ex_date=day("2015-01-20"), amount=Decimal("0.05")))
    assert desk.waiting(market_event) == [
        "An input has changed since the final notice. The cum price was 7.25, and is now 7.52. "
        "The amount of the special dividend was 0.14, and is now 0.15. "
        "The dividend of 20 Jan 2015 that KN8 counts was not given, and is now 0.05. "
        "The settlement price of KN6 19 Jun 2015 was 7.0512, and is now 7.0612."
    ]


def test_replacing_or_deleting_a_cum_price_says_which_notice_rests_on_it(desk, published):
    close, browser = ClosingPrice.objects.get(day="2015-05-21"), desk.browser(desk.analyst)
    rests, address = f"final notice {published.number} on Paris", f"/admin/contracts/closingprice/{close.pk}"
    with time_machine.travel(desk.now):
        assert rests in page_text(browser.post(f"{address}/change/", {"price": "7.30"}, follow=True))
        assert rests in page_text(browser.get(f"{address}/delete/"))
        assert rests in page_text(browser.post(f"{address}/delete/", {"post": "yes"}, follow=True))
    assert "The cum price was 7.25, and has been removed." in desk.waiting(published.market_event)[0]
