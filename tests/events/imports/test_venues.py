"""The files, days and defaults of markets under OCC's, ASX's, NSE's and ICE's rules."""

import io
import zipfile
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from django.urls import reverse

from contracts.files.errors import Ambiguous, BadRows, UnreadableFile
from contracts.forms.chains import ChainsForm
from contracts.models import ClosingPrice, Contract, Listing, Position, SeriesTerms, Settlement
from contracts.queries.calendars import NoCalendar, market_calendar, monthly_expiry
from events.inputs.key_dates import schedule_for
from events.services.imports import Unconfirmed
from tests.events.imports.venues import BRIXTON, KAVERI, ROWS, UDIFF, WARATAH, old_layout, set_up, udiff
from tests.support.desk import day
from tests.support.stages import staged

TODAY = "2026-12-21"


@pytest.fixture
def venues(desk):
    staged("venues", "desk", lambda: set_up(desk), desk)
    return desk


def listed():
    return sorted(f"{terms} lot {terms.shown_lot}" for terms in SeriesTerms.objects.all())


def settled():
    return {str(row.series.terms.get()): (row.price, row.open_interest) for row in Settlement.objects.all()}


def closes():
    return {(close.price_name, str(close.day)): close.price for close in ClosingPrice.objects.all()}


def zipped(text):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("bhav.csv", text)
    return packed.getvalue()


@pytest.mark.parametrize("content", [udiff(), old_layout(), zipped(old_layout())], ids=["udiff", "old", "zip"])
def test_a_daily_file_gives_options_and_futures_their_prices_and_open_interest_in_contracts(venues, load, content):
    assert load("series", udiff()) == (4, 0, 0)
    assert load("settlements", content) == (4, 0, 0)
    assert settled() == {
        "KV-F 2026-12-29": (Decimal("801.35"), 500),
        "KV-F 2027-02-23": (Decimal("809.90"), 3),
        "KV 2026-12-29 C 800.00": (Decimal("12.45"), 20),
        "KV 2026-12-29 P 800.00": (Decimal("11.20"), 3),
    }


def test_the_old_layout_lists_the_standard_lot_and_refuses_open_interest_that_does_not_fit_it(venues, load):
    load("series", old_layout())
    assert "KV-F 2027-02-23 lot 700" in listed()
    with pytest.raises(BadRows, match=r"Row 4, column “OPEN_INT”.*no whole number of lots of 700"):
        load("settlements", old_layout())


def test_open_interest_that_all_fits_a_larger_lot_is_doubted(venues, load):
    rows = [("STO", "K&V", "2026-12-29", str(800 + 10 * n), "CE", "", 1400 * n, 1400) for n in range(1, 13)]
    load("series", old_layout(rows))
    with pytest.raises(Unconfirmed, match="fits a lot of 1400"):
        load("settlements", old_layout(rows))


def test_the_shares_price_is_not_taken_for_that_of_an_option_on_its_last_day(venues, load):
    load("series", udiff())
    venues.at("2026-12-29 20:00")
    rows = [(*row[:5], "806.00", *row[6:]) for row in ROWS if row[2] == "2026-12-29"]
    load("settlements", udiff(rows, on="2026-12-29"))
    assert settled()["KV 2026-12-29 P 800.00"] == (None, 3)
    assert settled()["KV-F 2026-12-29"] == (806, 500)


def test_a_lot_unlike_that_of_its_expiry_is_doubted(venues, load):
    load("series", udiff())
    with pytest.raises(Unconfirmed, match="The other series of this expiry have 700"):
        load("series", udiff([("STO", "K&V", "2026-12-29", "820", "CE", "1", 0, 350)]))
    with pytest.raises(Unconfirmed, match="Is 35 right"):
        load("series", udiff([("STF", "K&V", "2027-03-30", "", "", "1", 0, 35)]))


def test_in_any_file_one_indian_symbol_names_both_contracts_and_shares_for_contracts_are_doubted(venues, load):
    load("series", udiff())
    held = "member,account,symbol,expiry,type,strike,net\nALPHA,house,KV,Dec26,XX,0,-4\nALPHA,house,KV,Dec26,CE,800,2"
    load("positions", held.replace(",net", ",net position"), TODAY)
    assert {row.series.contract.code: row.long - row.short for row in Position.objects.all()} == {"KV-F": -4, "KV": 2}
    with pytest.raises(Unconfirmed, match="Are these shares"):
        load("settlements", "contract,expiry,oi\nKV-F,Dec26,350000", TODAY)


CASH_FILES = [
    "SYMBOL,SERIES,OPEN,HIGH,LOW,CLOSE,LAST,PREVCLOSE,TOTTRDQTY,TOTTRDVAL,TIMESTAMP,TOTALTRADES,ISIN,\n"
    f"K&V,BL,790,790,790,790,790,795,9,7110,21-DEC-2026,1,{KAVERI},\n"
    f"K&V,EQ,796,804,794,800.15,800.5,795,10,8000,21-DEC-2026,4,{KAVERI},\n"
    "BSE,EQ,1,1,1,1,1,1,1,1,21-DEC-2026,1,FR0000120685,\n",
    "SYMBOL, SERIES, DATE1, PREV_CLOSE, OPEN_PRICE, LAST_PRICE, CLOSE_PRICE, AVG_PRICE\n"
    "K&V, EQ, 21-Dec-2026, 795.00, 796.00, 800.50, 800.15, 799.12\n"
    "K&V, N1, 21-Dec-2026, 99.00, 99.00, 99.00, 99.00, 99.00\n"
    "NFM, EQ, 21-Dec-2026, 55.00, 55.00, 55.00, 55.00, 55.00\n",
    f"{UDIFF}\n"
    f"{TODAY},{TODAY},CM,NSE,STK,7,{KAVERI},K&V,EQ,,,,,KAVERI,796,804,794,800.15,800.5,795,,800.20,,,1,1,1,F1,1,,,,,\n"
    f"{TODAY},{TODAY},CM,NSE,STK,8,{KAVERI},K&V,T0,,,,,KAVERI,796,804,794,799.00,800.5,795,,799.00,,,1,1,1,F1,1,,,,,\n",
]


@pytest.mark.parametrize("content", CASH_FILES, ids=["old", "deliveries", "udiff"])
def test_a_daily_file_of_shares_gives_the_close_of_ordinary_trading(venues, load, content):
    assert load("closes", content) == (1, 0, 0)
    assert closes() == {("official_close", TODAY): Decimal("800.15")}


def test_closes_come_neither_from_derivatives_nor_from_the_other_exchange(venues, load):
    with pytest.raises(UnreadableFile, match="no rows of data"):
        load("closes", udiff())
    with pytest.raises(BadRows, match="No market takes this price"):
        load("closes", CASH_FILES[2].replace(",NSE,", ",BSE,"))


SYMBOLS = "Symbol\nBXT   270115C00047500\nBXT1  270115P00033330\nBXT1270219C00033330\n"


def test_option_symbols_alone_list_series_price_them_and_name_positions(venues, load):
    assert load("series", SYMBOLS, TODAY) == (3, 0, 0)
    assert listed() == [
        "BXT 2027-01-15 C 47.50 lot 100",
        "BXT1 2027-01-15 P 33.33 lot 150",
        "BXT1 2027-02-19 C 33.33 lot 150",
    ]
    prices = "Underlying Symbol;Ticker;Series;Settle;Date\nBXT;BXT;BXT1  270115P00033330;1,05;12/21/2026\n"
    load("settlements", prices + "BXT;BXT;BXT   270115C00047500;;12/21/2026")
    assert settled()["BXT1 2027-01-15 P 33.33"] == (Decimal("1.05"), None)
    load("positions", "member,account,OSI,long,short\nALPHA,client,bxt270115c00047500,7,0\nTotal,,,7,0", TODAY)
    assert Position.objects.get().long == 7


@pytest.mark.parametrize("slip", ["BXT   271315C00047500", "BXT   270115C0004750", "BXT270115X00047500", "BXT"])
def test_a_spoilt_option_symbol_is_an_error_and_never_a_note(venues, load, slip):
    with pytest.raises(BadRows, match=r"1 error.\nRow 5, column “Symbol”.*not an option symbol"):
        load("series", SYMBOLS + slip, TODAY)


def test_a_column_that_contradicts_the_option_symbol_is_an_error(venues, load):
    with pytest.raises(BadRows, match=r"option symbol has the strike 47\.5"):
        load("series", "contractSymbol,strike\nBXT270115C00047500,45", TODAY)


def test_month_first_dates_are_never_guessed(venues, load):
    with pytest.raises(Ambiguous):
        load("closes", f"isin,date,close\n{BRIXTON},12/11/2026,48")
    load("closes", f"isin,date,close\n{BRIXTON},12/11/2026,48\n{BRIXTON},12/14/2026,48.2")
    assert set(closes()) == {("official_close", "2026-12-11"), ("official_close", "2026-12-14")}


def test_a_market_that_takes_the_vwap_gets_it_and_not_the_close(venues, load):
    with pytest.raises(Unconfirmed, match="takes the VWAP"):
        load("closes", f"ISIN,Closing price\n{WARATAH},31.10", TODAY)
    load("closes", f"ISIN,Close,VWAP\n{WARATAH},31.10,30.8714\n{BRIXTON},48.00,47.9120", TODAY)
    assert closes() == {("vwap", TODAY): Decimal("30.8714"), ("official_close", TODAY): 48}
    with pytest.raises(BadRows, match="No market takes this price"):
        load("closes", f"ISIN,VWAP\n{BRIXTON},47.9120", TODAY)


def test_a_month_is_the_markets_own_expiry_day(venues):
    expected = [
        ("BXT", "2026-06-18"),  # Juneteenth is the Friday
        ("BXT", "2027-01-15"),
        ("WOL", "2019-08-29"),
        ("WOL", "2019-10-24"),  # the 31st is a Thursday, but its Friday is in November
        ("WOL", "2027-01-21"),
        ("KV", "2023-03-29"),  # Ram Navami is the Thursday
        ("KV", "2025-08-28"),
        ("KV", "2025-09-30"),
        ("KV", "2027-02-23"),
    ]
    for code, expiry in expected:
        contract = Contract.objects.get(code=code)
        assert monthly_expiry(contract, contract.listing(), day(expiry).year, day(expiry).month) == day(expiry)


def test_the_chain_form_takes_months(venues):
    future = Contract.objects.get(code="KV-F")
    form = ChainsForm({"expiries": "Feb27 2026-12-29 Dec26", f"list_{future.pk}": "on"}, [future], [])
    assert form.is_valid()
    assert [str(new.expiry) for new in form.chains(day(TODAY))[0].series] == ["2026-12-29", "2027-02-23"]


def test_a_weekly_expiry_on_the_markets_weekday_is_not_doubted(venues, load):
    assert load("series", "contract,expiry,type,strike,lot\nWOL,2027-01-07,C,31,100", TODAY) == (1, 0, 0)
    with pytest.raises(Unconfirmed, match="This is a Friday, and series expire on Thursdays"):
        load("series", "contract,expiry,type,strike,lot\nWOL,2027-01-15,C,31,100", TODAY)


@pytest.mark.parametrize(
    ("code", "due", "opens"),
    [("WOL", (21, 5, 0), (21, 23, 0)), ("KV", (21, 10, 0), (22, 3, 45)), ("BXT", (21, 21, 0), (22, 14, 30))],
)
def test_an_adjustment_is_due_at_the_local_close(venues, code, due, opens):
    schedule = schedule_for(Contract.objects.get(code=code).listing(), day("2026-12-22"))
    assert schedule.cum_day == day(TODAY)
    assert (schedule.due_at, schedule.opens_at) == tuple(datetime(2026, 12, *at, tzinfo=UTC) for at in (due, opens))


def test_a_year_whose_holidays_are_not_published_needs_the_desks_list(venues, load):
    listing = Contract.objects.get(code="KV").listing()
    assert market_calendar(listing.market).local_day(datetime(2040, 1, 25, 19, tzinfo=UTC)) == day("2040-01-26")
    with pytest.raises(NoCalendar, match="in 2040 are not known yet"):
        schedule_for(listing, day("2040-01-27"))
    load("holidays", "exchange,date,status,reason\nNSE,2040-01-26,closed,Republic Day")
    assert schedule_for(listing, day("2040-01-27")).cum_day == day("2040-01-25")
    with pytest.raises(NoCalendar, match="no calendar"):
        schedule_for(listing, day("1996-06-04"))


def test_a_new_listing_gets_its_markets_currency_and_price_unless_the_share_is_from_abroad(venues, load):
    head = "isin,company,market,contract,kind,standard_lot,exchange,tick\nFR0000120685,Tern Ltd,"
    load("companies", head + "SYD,TRN,option,100,ASX,0.005")
    load("companies", head + "MUM,TRN,option,900,NSE,0.1")
    added = Listing.objects.filter(company__name="Tern Ltd").values_list("currency", "price_name")
    assert set(added) == {("AUD", "vwap"), ("INR", "official_close")}
    assert dict(Contract.objects.filter(code="TRN").values_list("market__code", "tick")) == {
        "SYD": None,
        "MUM": Decimal("0.1"),
    }
    with pytest.raises(BadRows, match="currency"):
        load("companies", head + "LON,TRN,future,100,XSWX,")


def test_the_company_form_takes_the_markets_currency_and_price(venues):
    form = {"name": "Tern Ltd", "isin": "FR0000120685", "listings-0-market": venues.markets["SYD"].pk}
    form |= {"listings-0-exchange": "XASX", "listings-TOTAL_FORMS": 1, "contracts-TOTAL_FORMS": 0}
    form |= {"listings-INITIAL_FORMS": 0, "contracts-INITIAL_FORMS": 0}
    venues.browser(venues.analyst).post(reverse("admin:contracts_company_add"), form)
    listing = Listing.objects.get(company__name="Tern Ltd")
    assert (listing.currency, listing.price_name) == ("AUD", "vwap")


def test_the_tick_is_out_of_sight_until_a_market_has_ticks(desk):
    browser, url = desk.browser(desk.analyst), reverse("admin:contracts_contract_add")
    assert b'name="tick"' not in browser.get(url).content
    desk.save(desk.markets["PAR"], by=desk.administrator, has_ticks=True)
    assert b'name="tick"' in browser.get(url).content
