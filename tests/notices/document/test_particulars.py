"""What a notice names: amounts, sources, maturities, decimals and days."""

from decimal import Decimal

import pytest

from contracts.models import Dividend
from events.calculation.terms_format import read_terms
from events.results.read_back import read_back
from tests.support.desk import day, ordinary, special, split
from tests.support.reading import file_of, words

OPTION = [{"id": "call", "expiry": "2015-12-18", "strike": "70", "settlement_price": "1", "open_interest": 1}]
FUTURES = [
    {"id": expiry, "expiry": expiry, "settlement_price": "0.3", "open_interest": 1}
    for expiry in ("2015-12-18", "2016-12-16")
]


def test_a_first_notice_opens_with_the_amounts_and_names_its_source(desk):
    text = words(desk.announce(desk.enter_case("natixis-paris", source="press release of 19 February 2015")))
    assert text.startswith(
        "Natixis SA Special dividend Natixis SA has announced a special dividend of EUR 0.14 per share and an "
        "ordinary dividend of EUR 0.20 per share."
    )
    assert "Source: Press release of 19 February 2015" in text
    assert "value of every position" not in text
    assert "Last cum day" not in text


def test_a_dividend_future_is_given_its_amounts_and_the_one_maturity_that_they_count_for(desk):
    listing = desk.listing()
    desk.contract(listing, "KN8", "dividend_future", FUTURES)
    desk.save(Dividend(company=listing.company, ex_date=day("2015-02-10"), amount=Decimal("0.05")))
    market_event = desk.enter(listing, "2015-05-22", ordinary("0.20"), special("0.14"))
    first = desk.announce(market_event)
    assert "Ordinary dividends" in [row["label"] for row in first.current.inputs]
    for notice in (first, desk.run_evening(market_event, "7.25")):
        assert "EUR 0.05 (ex 10 February 2015) and EUR 0.20 (ex 22 May 2015) are multiplied by R" in words(notice)
        assert "of the December 2015 maturity of KN8." in words(notice)


def test_strike_decimals_are_given_for_each_contract(desk):
    listing = desk.listing()
    desk.contract(listing, "AA", series=OPTION)
    desk.contract(listing, "BB", series=OPTION, strike_decimals=0)
    text = words(desk.announce(desk.enter(listing, "2015-05-22", split(1, 2))))
    assert "rounded to 2 decimals (AA) and a whole number (BB)." in text


def test_a_lot_that_does_not_change_is_said_to_stay(desk):
    listing = desk.listing()
    desk.contract(listing, "AA", series=OPTION)
    desk.close(listing, "2015-01-02", "70")
    market_event = desk.enter(listing, "2015-05-22", special("0.10"))  # 100 / 0.99857 is 100.14
    assert "The standard lot would stay at 100." in words(desk.announce(market_event))
    text = file_of(desk.issue(desk.run_evening(market_event, "70")))
    assert "the lot stays at 100" in text
    assert "100 (unchanged)" in text


def test_a_circular_has_its_days_in_the_head_and_cautions_about_later_versions(desk):
    market_event = desk.enter_case("natixis-eurex", source="press release of 19 February 2015")
    notice = desk.submit(desk.notice(market_event, "first"))
    assert [warning for warning in notice.current.warnings if "is in English" in warning["message"]]
    desk.change_for_market(market_event, source_wording="Pressemitteilung vom 19. Februar 2015")
    desk.advance(market_event)
    text = file_of(desk.issue(desk.notice(market_event, "first")))
    for phrase in (
        "Letzter Cum-Tag 21. Mai 2015 Ex-Tag 22. Mai 2015",
        "Quelle Pressemitteilung vom 19. Februar 2015",
        "abzüglich der Sonderdividende",
        "Ab Version 2",
        "ein neuer Kontrakt",
    ):
        assert phrase in text
    assert "22. Mai 2015 Letzter Cum-Tag" not in text  # the ex date has one row, not two


@pytest.mark.parametrize(
    ("close", "example"),
    [("6.93", "6.90 becomes 3.45"), ("418.50", "420.00 becomes 210.00"), ("0.041", "0.04 becomes 0.02")],
)
def test_terms_are_read_back_with_a_strike_near_the_shares_price(desk, close, example):
    listing = desk.listing()
    desk.close(listing, "2015-01-02", close)
    assert read_back(read_terms([split(1, 2)]), listing, None)[-1].endswith(f"a strike of {example}.")
