"""Days on which a published calendar is wrong, or does not tell the whole story."""

from datetime import UTC, datetime

import pytest

from contracts.errors import InvalidRecord
from contracts.files.errors import BadRows
from contracts.models import Holiday
from contracts.queries.calendars import exchange_calendar
from events.inputs.key_dates import equalisation_day, margin_day, schedule_for
from events.services.imports import GivenFile, import_file
from tests.support.desk import day, special
from tests.support.reading import page_text

FUTURE = [{"id": "F", "expiry": "2026-09-18"}]


def load(desk, kind, content, on=None, **more):
    return import_file(file=GivenFile(kind, "file.csv", content.encode(), day=on and day(on), **more), **desk.acting())


def test_a_reopened_day_flags_the_event_and_becomes_its_cum_day(desk):
    listing = desk.at("2026-04-20 10:00").listing()
    desk.contract(listing, "KN6", "future", FUTURE)
    market_event = desk.enter(listing, "2026-05-04", special("0.14"))
    data = {"exchange": "XPAR", "day": "2026-05-01", "reopened": "on", "reason": "Trades on Labour Day"}
    page = desk.browser(desk.analyst).post("/admin/contracts/holiday/add/", data, follow=True)
    assert "Open Trades on Labour Day" in page_text(page)
    assert "moves the cum day from 30 Apr 2026 to 1 May 2026" in " ".join(desk.waiting(market_event))

    page = desk.browser(desk.analyst).post(f"/admin/events/marketevent/{market_event.pk}/dates/", follow=True)
    assert "The new cum day is confirmed." in page_text(page)
    inputs = {row["label"]: row for row in desk.announce(market_event).current.inputs}
    assert inputs["Calendar"]["subjects"] == [Holiday.objects.get().subject]
    assert "The cum price is missing" not in desk.waiting(market_event)
    assert market_event.due_at == datetime(2026, 5, 1, 15, 30, tzinfo=UTC)
    assert desk.run_evening(market_event, "7.25")


@pytest.mark.parametrize(
    ("on", "cause"), [("2026-05-02", "a Saturday"), ("2026-05-04", "open on this day"), ("2150-05-04", "no calendar")]
)
def test_only_a_closed_weekday_can_be_reopened(desk, on, cause):
    with pytest.raises(InvalidRecord, match=cause):
        desk.save(Holiday(exchange="XPAR", day=day(on), reopened=True, reason="A slip"))


def test_a_file_closes_and_reopens_days_and_leaves_what_the_calendar_knows(desk):
    rows = "exchange,date,status,reason\nXPAR,2026-05-01,open,Trades\nXPAR,2026-05-04,closed,Strike\n"
    rows += "XPAR,2026-12-25,closed,Christmas\n"
    assert load(desk, "holidays", rows).summary == "2 added, 0 changed, 1 left as they were"
    assert load(desk, "holidays", rows).summary == "0 added, 0 changed, 3 left as they were"
    assert exchange_calendar("XPAR").before(day("2026-05-05")) == day("2026-05-01")
    with pytest.raises(BadRows, match="Only a weekday"):
        load(desk, "holidays", "exchange,date,status,reason\nXPAR,2026-05-02,open,Trades")


def test_a_swiss_share_rests_on_ascension_day_on_eurex_alone(desk):
    listing = desk.at("2026-04-20 10:00").listing("FRA", exchange="XSWX", currency="CHF")
    desk.contract(listing, "KN6", "future", FUTURE)
    market_event = desk.enter(listing, "2026-05-15", special("0.14"))
    assert (market_event.settlement_day, market_event.opens_at.date()) == (day("2026-05-13"), day("2026-05-15"))
    assert (equalisation_day(market_event), margin_day(market_event)) == (day("2026-05-15"), day("2026-05-18"))
    assert schedule_for(desk.listing("AMS", exchange="XSWX"), day("2026-05-15")).settlement_day == day("2026-05-14")


@pytest.mark.parametrize(
    ("market", "exchange", "kind", "expiry"),
    [
        ("AMS", "XMIL", "future", "2026-06-18"),
        ("FRA", "XMIL", "future", "2026-06-18"),
        ("AMS", "XMIL", "dividend_future", "2026-06-19"),
        ("FRA", "XHEL", "future", "2026-06-18"),  # Midsummer Eve
        ("AMS", "XHEL", "future", "2026-06-19"),
    ],
)
def test_a_month_is_the_contracts_own_last_trading_day(desk, market, exchange, kind, expiry):
    contract = desk.contract(desk.at("2026-04-20 10:00").listing(market, exchange=exchange), "KN6", kind)
    load(desk, "series", "contract;expiry;lot\nKN6;Jun26;100", "2026-04-20")
    assert contract.series.get().expiry == day(expiry)


def test_an_italian_future_listed_on_the_friday_gets_a_remark_and_still_answers_to_its_month(desk):
    desk.contract(desk.at("2026-04-20 19:00").listing("AMS", exchange="XMIL"), "KN6", "future")
    job = load(desk, "series", "contract;expiry;lot\nKN6;2026-06-19;100", "2026-04-20")
    assert "stop trading on 18 Jun 2026" in job.remarks[0]
    job = load(desk, "settlements", "contract;expiry;settle\nKN6;Jun26;7", "2026-04-20", is_file=False)
    assert job.counts["added"] == 1
