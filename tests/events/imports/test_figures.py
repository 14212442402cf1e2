"""A file's closes, dividends, strikes, lots and months, held against what is stored."""

import pytest

from contracts.models import Settlement
from tests.events.imports.december import ALDERMOOR, NORRFELD, VERLUNE

SERIES = "contract,expiry,type,strike,lot,version\n"
DIVIDENDS = "isin,ex date,amount\n"


def history(*rows):
    return "isin,date,close\n" + "\n".join(f"{VERLUNE},2026-{row}" for row in rows)


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (["11-27,23.28", "12-18,23.97"], "common factor, here 0.980"),
        (["09-01,23", "10-01,23.2", "11-02,23.5"], "monthly bars"),
        (["12-07,24.8", "12-14,24.46"], "weekly bars"),
        (["12-21,24.609999"], "more digits"),
    ],
)
def test_closes_that_the_exchange_did_not_publish_are_doubted(doubts, rows, reason):
    assert reason in doubts("closes", history(*rows), on=None)


@pytest.mark.parametrize(
    "rows",
    [
        ["11-27,23.75", "12-18,23.97"],
        ["11-27,23.57", "12-18,24.64"],
        ["11-27,23.76", "12-18,24.47"],
        ["11-20,23.5", "12-04,24", "12-11,24.2"],
        ["12-21,24.612500"],
    ],
    ids=["one restated", "two unrelated", "last digits", "Fridays", "four decimals"],
)
def test_corrected_and_sparse_closes_are_not_doubted(doubts, rows):
    assert doubts("closes", history(*rows), on=None) == ""


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("2026-12-22,0.80", "Which amount is right?"),
        ("2026-12-22,2.40", "that is not ordinary"),
        ("2026-12-22,3.25", "that is not ordinary"),
        ("2026-12-17,0.85", "the same payment on another day"),
        ("2027-03-26,0.85", "closed on Friday"),
        ("2027-03-23,85", "of the share price"),
    ],
)
def test_a_dividend_is_held_against_the_event_the_calendar_and_the_price(doubts, row, reason):
    assert reason in doubts("dividends", f"{DIVIDENDS}{ALDERMOOR},{row}")


def test_the_events_own_dividend_and_monthly_ones_are_not_doubted(doubts):
    rows = [f"{ALDERMOOR},{on},0.85" for on in ("2026-12-22", "2027-01-22", "2027-02-19")]
    assert doubts("dividends", DIVIDENDS + "\n".join(rows)) == ""


def test_a_dividend_is_held_against_the_stored_ones(doubts, load):
    load("dividends", f"{DIVIDENDS}{NORRFELD},2027-05-12,1.15")
    assert "count twice" in doubts("dividends", f"{DIVIDENDS}{NORRFELD},2027-05-19,1.15")
    assert "12 May 2027 is EUR 1.15" in doubts("dividends", f"{DIVIDENDS}{NORRFELD},2027-11-10,0.0115")


def test_replacing_one_dividend_needs_no_confirmation_but_gets_a_remark(preview, load):
    load("dividends", f"{DIVIDENDS}{ALDERMOOR},2026-12-22,0.85")
    job = preview("dividends", f"{DIVIDENDS}{ALDERMOOR},2026-12-22,0.80")
    assert (job.doubts, job.counts["changed"]) == ([], 1)
    assert "has an ordinary dividend of EUR 0.85" in job.remarks[0]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("VO1,Jan27,C,2400,100,0", "The share stands at about EUR 24.46"),
        ("VO1,Jan27,C,2.4,100,0", "The share stands at about EUR 24.46"),
        ("VO1,Jan27,C,24,1000,0", "The standard lot of VO1 is 100"),
        ("NFM,Feb27,C,84,10,0", "have lots of 100"),
        ("NFMF,Feb27,,,101,0", "have lots of 100"),
    ],
)
def test_a_new_series_is_held_against_the_share_and_the_other_lots(doubts, row, reason):
    assert reason in doubts("series", SERIES + row)


def test_usual_strikes_and_adjusted_versions_are_not_doubted(doubts):
    assert doubts("series", SERIES + "VO1,Jan27,C,12,100,0\nVO1,Jan27,C,48,100,0\nNFM,Feb27,C,81.55,103,1") == ""


def test_a_month_with_several_expiries_is_doubted_once_unless_a_column_gives_the_day(doubts, load):
    load("series", SERIES + "NFM,2027-01-08,C,84,100,0", "2026-12-21")
    said = doubts("settlements", "contract,expiry,type,strike,settle\nNFM,Jan27,C,84,3.8\nNFM,Jan27,P,84,1.3")
    assert said.count("several expiries in this month: 8 Jan 2027, 15 Jan 2027") == 1
    content = "Symbol,MaturityMonthYear,MaturityDay,PutOrCall,StrikePx,SettlPx\nNFM,202701,8,1,84,2.95"
    load("settlements", content, "2026-12-21")
    assert str(Settlement.objects.get().series.expiry) == "2027-01-08"


def test_a_month_of_weeklies_alone_is_never_guessed(preview, doubts, load):
    load("series", SERIES + "NFM,2027-02-05,C,84,100,0", "2026-12-21")
    assert "looks like a weekly one" in doubts("series", SERIES + "NFM,Feb27,C,84,100,0")
    load("series", SERIES + "NFM,2027-02-12,C,84,100,0", "2026-12-21")
    assert "Give the date" in preview("series", SERIES + "NFM,Feb27,C,84,100,0").table.problems[0].message
