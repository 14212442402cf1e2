from datetime import UTC, datetime, time

import pytest

from contracts.errors import InvalidRecord
from contracts.queries.calendars import exchange_calendar
from contracts.reference.exchanges import EXCHANGES
from events.inputs.key_dates import schedule_for
from tests.support.desk import day, special


def test_the_cum_day_and_the_settlement_day_follow_their_own_exchanges(desk):
    schedule = schedule_for(desk.listing("AMS", exchange="XETR"), day("2015-05-26"))  # Xetra shut on Whit Monday
    assert schedule[1:4] == (day("2015-05-22"), day("2015-05-25"), datetime(2015, 5, 25, 15, 30, tzinfo=UTC))


def test_a_short_day_closes_early(desk):
    assert schedule_for(desk.listing("PAR"), day("2026-12-28")).due_at == datetime(2026, 12, 24, 13, 5, tzinfo=UTC)


def test_the_markets_own_close_applies_although_its_calendar_runs_to_ten(desk):
    assert schedule_for(desk.listing("FRA"), day("2015-05-22")).due_at == datetime(2015, 5, 21, 15, 30, tzinfo=UTC)
    desk.save(desk.markets["FRA"], by=desk.administrator, close_time=time(19))
    assert schedule_for(desk.markets["FRA"].listings.get(), day("2015-05-22")).due_at.astimezone(UTC).hour == 17


def test_new_york_is_waited_for_in_the_weeks_when_only_it_is_on_summer_time(desk):
    assert schedule_for(desk.listing("FRA", exchange="XNYS"), day("2027-03-17")).due_at == datetime(
        2027, 3, 16, 20, tzinfo=UTC
    )


def test_an_ex_date_years_ahead_has_a_cum_day_across_the_new_year(desk):
    assert schedule_for(desk.listing("FRA", exchange="XETR"), day("2035-01-02")).cum_day == day("2034-12-29")


def test_every_offered_exchange_has_a_calendar(db):
    assert [code for code in EXCHANGES if not exchange_calendar(code).is_open(day("2026-11-18"))] == []


@pytest.mark.parametrize(
    ("ex_date", "cause"), [("2015-05-23", "closed on Saturday 23 May 2015"), ("9999-12-31", "no calendar")]
)
def test_an_ex_date_that_is_no_trading_day_is_refused(desk, ex_date, cause):
    with pytest.raises(InvalidRecord, match=cause):
        desk.enter(desk.list_case("natixis-paris"), ex_date, special("0.14"))
