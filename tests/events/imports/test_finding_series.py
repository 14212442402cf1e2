import pytest

from contracts.files.errors import BadRows
from contracts.models import (
    Series,
)
from events.services.imports import Unconfirmed
from tests.events.imports.samples import CLEAN, CONTRACTS
from tests.support.desk import day, split

EX_DATE = "contract,expiry,type,strike,lot,settle\nKN1,Jun15,C,6.27,102,0.66"


def test_the_cum_days_file_after_the_adjustment_finds_the_old_terms_and_adds_no_twin(desk, final, load):
    desk.approve(final)
    assert load("series", CLEAN, "2015-05-21") == load("settlements", CLEAN, "2015-05-21") == (0, 0, 10)
    assert (Series.objects.count(), desk.terms("KN1-1")) == (10, "6.27 x 102 v0")


@pytest.mark.parametrize("kind", ["series", "settlements"])
def test_the_ex_dates_file_is_refused_until_the_approval(desk, final, load, kind):
    desk.at("2015-05-22 18:00")
    with pytest.raises(BadRows, match="for 22 May 2015 is not approved yet"):
        load(kind, EX_DATE, "2015-05-22")
    desk.approve(final)
    assert sum(load(kind, EX_DATE, "2015-05-22")) == 1
    assert Series.objects.count() == 10


def test_a_file_with_the_wrong_day_is_caught_either_way(desk, final, load):
    desk.at("2015-05-22 18:00").approve(final)
    for kind, content, on in (
        ("settlements", CLEAN, "2015-05-22"),
        ("settlements", EX_DATE, "2015-05-21"),
        ("series", EX_DATE, "2015-05-21"),
        ("series", CLEAN, "2015-05-22"),
    ):
        with pytest.raises((BadRows, Unconfirmed), match="Is the file's day right"):
            load(kind, content, on)


def test_an_earlier_file_moves_a_listing_back(desk, load):
    load("companies", CONTRACTS)
    load("series", CLEAN, "2015-05-21")
    assert load("series", CLEAN, "2015-05-04") == (0, 10, 0)
    assert set(Series.objects.values_list("listed_on", "terms__valid_from")) == {(day("2015-05-04"),) * 2}


def test_a_month_expires_the_day_before_a_holiday(desk, load):
    load("companies", CONTRACTS)
    load("series", "contract;expiry;lot\nKN6;Apr19;100", "2019-01-02")
    assert Series.objects.get().expiry == day("2019-04-18")


def test_a_month_that_excel_turned_into_its_first_day_must_be_confirmed(desk, load):
    load("companies", CONTRACTS)
    with pytest.raises(Unconfirmed, match="Excel turns a month"):
        load("series", "contract;expiry;lot\nKN6;2015-06-01;100", "2015-01-02")


def test_a_row_that_fits_two_series_says_how_to_tell_them_apart(desk, load):
    rows = [{"id": strike, "expiry": "2015-06-19", "strike": strike, "open_interest": 0} for strike in ("0.05", "0.06")]
    rows.append({"id": "odd", "expiry": "2015-09-18", "strike": "6", "lot_size": "55", "open_interest": 0})
    rows.append({"id": "even", "expiry": "2015-09-18", "strike": "6", "open_interest": 0})
    listing = desk.listing()
    desk.contract(listing, "KN1", series=rows)
    market_event = desk.enter(listing, "2015-05-22", split(1, 3))
    desk.announce(market_event)
    desk.approve(desk.run_evening(market_event))
    first, second = (desk.series[strike].pk for strike in ("0.05", "0.06"))

    desk.at("2015-05-22 18:00")
    with pytest.raises(BadRows) as refusal:
        load("settlements", "contract,expiry,type,strike,settle\nKN1,Jun15,C,0.02,1\nKN1,Sep15,C,2,1", "2015-05-22")
    assert [problem.message for problem in refusal.value.problems] == [
        f"This fits 2 series. Tell them apart by a series_id column: {first} or {second}.",
        "This fits 2 series. Tell them apart by a lot_size column: 165 or 300.",
    ]
    assert load(
        "settlements", f"contract,expiry,type,strike,settle,series_id\nKN1,Jun15,C,0.02,1,{second}", "2015-05-22"
    ) == (1, 0, 0)
