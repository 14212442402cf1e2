import pytest

from contracts.files.errors import BadRows
from contracts.models import (
    ClosingPrice,
    Dividend,
    Market,
)
from events.services.imports import GivenFile, Unconfirmed, preview_import
from tests.events.imports.samples import CLEAN, CONTRACTS
from tests.support.desk import day, split

SERIES = "contract,expiry,type,strike,lot,flex\n"


@pytest.fixture
def check(desk, load):
    desk.at("2015-05-21 18:00").member_user("A")
    load("companies", CONTRACTS)
    load("series", CLEAN, "2015-05-20")

    def said(kind, content):
        file = GivenFile(kind, "file.csv", content.encode(), day=day("2015-05-21"))
        job = preview_import(file=file, **desk.acting())
        return "\n".join(
            [*(f"Error. {problem}" for problem in job.table.problems), *(f"Doubt. {problem}" for problem in job.doubts)]
        )

    return said


@pytest.mark.parametrize(
    ("row", "doubt"),
    [
        ("KN1,2016-04-01,C,6.4,100,", "into its first day"),
        ("KN1,2016-01-27,C,6.4,100,", "This is a Wednesday"),
        ("KN1,Jun15,C,6.4,10,", "already listed with another lot (100)"),
        ("KN1,Jun15,C,6.412,100,", "have 2 decimals"),
        ("KN1,Jun15,C,640,100,", "Is this one in EUR?"),
        ("KN1,Jun15,C,0.06,100,", "Is this one in EUR?"),
    ],
)
def test_a_new_series_that_looks_like_a_slip_is_doubted(check, row, doubt):
    said = check("series", SERIES + row)
    assert said.startswith("Doubt. Row 2")
    assert doubt in said


def test_weeklies_flex_series_and_known_expiries_are_not_doubted(check, load):
    load("series", SERIES + "KN1,2016-01-27,C,6.4,100,", "2015-05-20", confirmed=True)
    rows = ["2015-06-12,C,6.4,100,", "2016-03-24,C,6.4,100,", "2015-07-01,C,6.4123,100,yes", "2016-01-27,P,9,100,"]
    assert check("series", SERIES + "\n".join(f"KN1,{row}" for row in rows)) == ""


def test_an_unknown_expiry_is_blamed_and_not_the_strike(check):
    assert "column “expiry”" in check("settlements", "contract,expiry,type,strike,oi\nKN1,2015-06-01,C,6.4,1")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Prices as of 20.05.2015\nisin;close\nFR0000120685;7,25", "Doubt. Row 1"),
        ("isin;close;Stand\nFR0000120685;7,25;20/05/2015 17:35", "Doubt. Row 1, column “Stand”"),
        ("isin;close;Kursdatum\nFR0000120685;7,25;20.05.2015", "Error. Row 2, column “Kursdatum”"),
        ("isin;last;Last Date/Time\nFR0000120685;7,25;20/05/2015 17:35", "Error. Row 2, column “Last Date/Time”"),
        ("isin;last;Trading Currency\nFR0000120685;7,25;GBX", "Error. Row 2, column “Trading Currency”"),
    ],
)
def test_the_files_own_day_and_currency_count(check, content, said):
    assert check("closes", content).startswith(said)


def test_other_dates_beside_the_right_day_are_not_doubted(check):
    content = "21 May 2015, printed 22.05.2015\nisin;close;Volume;First listed\nFR0000120685;7,25;42000;06.12.2006"
    assert check("closes", content) == ""


@pytest.mark.parametrize("kind", ["series", "settlements"])
def test_a_currency_column_must_have_the_contracts_currency(check, kind):
    content = "contract,expiry,lot,settle,currency\nKN6,Jun15,100,7.05,"
    assert (check(kind, content + "EUR"), "must be in EUR" in check(kind, content + "GBX")) == ("", True)


def test_a_price_100_times_the_one_it_replaces_is_doubted(check, load):
    load("settlements", CLEAN, "2015-05-21")
    assert "about 100 times" in check("settlements", "contract,expiry,settle\nKN6,Jun15,705")
    assert check("settlements", "contract,expiry,settle\nKN6,Jun15,7.5") == ""


def test_a_special_dividend_is_not_taken_for_an_ordinary_one(check):
    content = "isin,ex date,amount,type\nFR0000120685,2015-06-02,0.2,"
    assert check("dividends", content + "Final") == ""
    assert "Enter a special one as an event" in check("dividends", content + "Sonderdividende")


def test_the_ex_date_beats_another_date(check, load):
    load("dividends", "ISIN;Datum;Ex-Dividende;Betrag\nFR0000120685;02.03.2015;02.06.2015;0,20")
    assert Dividend.objects.get().ex_date == day("2015-06-02")


def test_eurexs_accounts_and_a_markets_short_name_are_known(check):
    Market.objects.filter(code="PAR").update(name="Paris (Euronext rules)")
    rows = "".join(f"\nA;{account};Paris;KN6;06/15;1;0" for account in ("A1", "P1", "M1"))
    assert check("positions", "Membre;Compte;Marché;Contrat;Échéance;Achat;Vente" + rows) == ""


def test_an_unknown_company_is_given_near_names(check):
    assert "Is it “Natixis SA”?" in check("closes", "name;close\nNATIXIS;7,25")


def test_a_jump_must_be_confirmed_unless_a_ratio_explains_it(desk, load):
    desk.enter(desk.list_case("natixis-paris"), "2015-05-20", split(1, 2))
    desk.at("2015-05-22 18:00")
    content = "isin,date,close\n" + "\n".join(
        f"FR0000120685,2015-05-{on},{price}" for on, price in ((19, 8), (20, 4.1), (21, 412))
    )
    with pytest.raises(Unconfirmed, match=r"Row 4.*about 100 times") as refusal:
        load("closes", content)
    assert (len(refusal.value.doubts), ClosingPrice.objects.count()) == (1, 0)
    assert load("closes", content, confirmed=True) == (3, 0, 0)


def test_pounds_are_not_taken_for_pence(desk, load):
    desk.listing(currency="GBX", exchange="XLON")
    for content in ("isin;close\nFR0000120685;£6.12", "isin;close (GBP)\nFR0000120685;6.12"):
        with pytest.raises(BadRows, match="in GBP, but it must be in GBX"):
            load("closes", content, "2015-01-02")


def test_an_empty_position_is_not_taken_for_zero(desk, entered, load):
    desk.member_user("A")
    with pytest.raises(BadRows, match="unknown is not zero"):
        load("positions", "member;account;contract;expiry;long;short\nA;house;KN6;Jun15;5;", "2015-04-14")
