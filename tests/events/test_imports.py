import hashlib
import io
from decimal import Decimal
from pathlib import Path

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from contracts.errors import NotAllowed
from contracts.files.errors import BadRows
from contracts.models import (
    AuditEntry,
    ClosingPrice,
    Company,
    Contract,
    Dividend,
    Import,
    Market,
    Position,
    Series,
    Settlement,
    Upload,
)
from contracts.roles import ANALYST, APPROVER
from events.imports import KINDS
from events.services.imports import GivenFile, Unconfirmed, import_file, preview_import
from notices.services.approval import FourEyes
from tests.support import queue
from tests.support.desk import day, ordinary, special, split
from tests.support.reading import page_text

FILES = Path(__file__).resolve().parents[1] / "files"
CLEAN = (FILES / "clean.csv").read_text()
CONTRACTS = """ISIN;Société;Marché;Contrat;Type;Quotité;Bourse;Devise
FR0000120685;Natixis SA;PAR;KN1;Option;100;XPAR;EUR
FR0000120685;Natixis SA;PAR;KN2;Option;100;XPAR;EUR
FR0000120685;;PAR;KN6;Future;100;;
FR0000120685;;PAR;KN8;Dividend future;10 000;;"""


@pytest.fixture
def load(desk):
    def run(kind, content, on=None, by=None, **more):
        content = content.encode() if isinstance(content, str) else content
        job = import_file(file=GivenFile(kind, "file.csv", content, day=on and day(on)), **more, **desk.acting(by))
        return tuple(job.counts[outcome] for outcome in ("added", "changed", "left"))

    return run


def test_natixis_from_files_alone_and_again_without_effect(desk, load):
    desk.at("2015-05-21 18:00").member_user("A")
    files = [
        ("companies", CONTRACTS, None, 4),
        ("series", (FILES / "report-with-title.csv").read_bytes(), "2015-05-21", 10),
        ("settlements", (FILES / "german-unicode.txt").read_bytes(), "2015-05-21", 10),
        ("closes", "ISIN,Date,Close\nFR0000120685,20/05/2015,7.31\nFR0000120685,21/05/2015,7.250", None, 2),
        ("dividends", "Name;Ex-Tag;Dividende\nnatixis sa;02.02.2015;0,10 €", None, 1),
        (
            "positions",
            "Member,Account,Contract,Expiry,C/P,Strike,Long,Short\nA,Market maker,KN1,Jun15,C,6.4,12,0",
            "2015-05-21",
            1,
        ),
    ]
    for kind, content, on, rows in files:
        assert load(kind, content, on) == (rows, 0, 0)
    entries = AuditEntry.objects.exclude(action="imported").count()
    for kind, content, on, rows in files:
        assert load(kind, content, on) == (0, 0, rows)
    assert AuditEntry.objects.exclude(action="imported").count() == entries
    assert Import.objects.last().sha256 == hashlib.sha256(CONTRACTS.encode()).hexdigest()

    market_event = desk.enter(Company.objects.get().listings.get(), "2015-05-22", ordinary("0.20"), special("0.14"))
    desk.announce(market_event)
    adjustment = desk.advance(market_event).current.adjustment
    assert adjustment.lines.get(old_strike=4).equalisation == Decimal("-0.08")
    assert (Dividend.objects.get().amount, Position.objects.values_list("account", "long").get()) == (
        Decimal("0.1"),
        ("market_maker", 12),
    )


def test_one_bad_row_stores_nothing_and_every_error_is_given(desk, load):
    with pytest.raises(BadRows) as refusal:
        load(
            "companies",
            CONTRACTS
            + (
                "\nFR0000120686;X;PAR;X1;Option;1;XPAR;EUR\nFR0000120685;Other;PAR;X2;Option;1;;\nFR0000120685;;LSE;X3;;;;"
            ),
        )
    assert [problem[:3] for problem in refusal.value.problems] == [
        (6, "ISIN", "FR0000120686"),
        (7, "Société", "Other"),
        (8, "Marché", "LSE"),
    ]
    assert (Company.objects.count(), Import.objects.count()) == (0, 0)


def test_a_preview_stores_nothing(desk):
    job = preview_import(file=GivenFile("companies", "file", CONTRACTS.encode()), **desk.acting())
    assert (job.counts["added"], Contract.objects.count(), Import.objects.count()) == (4, 0, 0)


def test_importing_the_last_missing_price_sets_the_adjustment_going(committing, desk, announced, load):
    desk.after_the_close(announced)
    load("closes", "isin;close\nFR0000120685;7,25", "2015-05-21")
    queue.work_off(desk.now)
    assert desk.notice(announced).state == "draft"
    load("settlements", CLEAN, "2015-05-21")
    queue.work_off(desk.now)
    assert desk.notice(announced).state == "submitted"


def test_whoever_imported_an_input_cannot_approve(desk, announced, final, load):
    both = desk.user("both", ANALYST, APPROVER)
    assert load("settlements", CLEAN.replace("1200", "1300"), "2015-05-21", by=both) == (0, 1, 9)
    with pytest.raises(FourEyes):
        desk.approve(desk.advance(announced), by=both)
    with pytest.raises(NotAllowed):
        load("settlements", CLEAN, "2015-05-21", by=desk.approver)


def test_an_unknown_figure_leaves_the_stored_one(desk, final, load):
    assert load("settlements", "contract;expiry;settle;oi\nKN6;Jun15;N/A;301", "2015-05-21") == (0, 1, 0)
    assert Settlement.objects.values_list("price", "open_interest").get(series=desk.series["KN6-1"]) == (
        Decimal("7.0512"),
        301,
    )


class TestDays:
    EX_DATE = "contract,expiry,type,strike,lot,settle\nKN1,Jun15,C,6.27,102,0.66"

    def test_the_cum_days_file_after_the_adjustment_finds_the_old_terms_and_adds_no_twin(self, desk, final, load):
        desk.approve(final)
        assert load("series", CLEAN, "2015-05-21") == load("settlements", CLEAN, "2015-05-21") == (0, 0, 10)
        assert (Series.objects.count(), desk.terms("KN1-1")) == (10, "6.27 x 102 v0")

    @pytest.mark.parametrize("kind", ["series", "settlements"])
    def test_the_ex_dates_file_is_refused_until_the_approval(self, desk, final, load, kind):
        desk.at("2015-05-22 18:00")
        with pytest.raises(BadRows, match="for 22 May 2015 is not approved yet"):
            load(kind, self.EX_DATE, "2015-05-22")
        desk.approve(final)
        assert sum(load(kind, self.EX_DATE, "2015-05-22")) == 1
        assert Series.objects.count() == 10

    def test_a_file_with_the_wrong_day_is_caught_either_way(self, desk, final, load):
        desk.at("2015-05-22 18:00").approve(final)
        for kind, content, on in (
            ("settlements", CLEAN, "2015-05-22"),
            ("settlements", self.EX_DATE, "2015-05-21"),
            ("series", self.EX_DATE, "2015-05-21"),
            ("series", CLEAN, "2015-05-22"),
        ):
            with pytest.raises((BadRows, Unconfirmed), match="Is the file's day right"):
                load(kind, content, on)

    def test_an_earlier_file_moves_a_listing_back(self, desk, load):
        load("companies", CONTRACTS)
        load("series", CLEAN, "2015-05-21")
        assert load("series", CLEAN, "2015-05-04") == (0, 10, 0)
        assert set(Series.objects.values_list("listed_on", "terms__valid_from")) == {(day("2015-05-04"),) * 2}

    def test_a_month_expires_the_day_before_a_holiday(self, desk, load):
        load("companies", CONTRACTS)
        load("series", "contract;expiry;lot\nKN6;Apr19;100", "2019-01-02")
        assert Series.objects.get().expiry == day("2019-04-18")

    def test_a_month_that_excel_turned_into_its_first_day_must_be_confirmed(self, desk, load):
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


class TestSlips:
    SERIES = "contract,expiry,type,strike,lot,flex\n"

    @pytest.fixture
    def check(self, desk, load):
        desk.at("2015-05-21 18:00").member_user("A")
        load("companies", CONTRACTS)
        load("series", CLEAN, "2015-05-20")

        def said(kind, content):
            file = GivenFile(kind, "file.csv", content.encode(), day=day("2015-05-21"))
            job = preview_import(file=file, **desk.acting())
            return "\n".join(
                [*(f"Error. {one}" for one in job.table.problems), *(f"Doubt. {one}" for one in job.doubts)]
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
    def test_a_new_series_that_looks_like_a_slip_is_doubted(self, check, row, doubt):
        said = check("series", self.SERIES + row)
        assert said.startswith("Doubt. Row 2")
        assert doubt in said

    def test_weeklies_flex_series_and_known_expiries_are_not_doubted(self, check, load):
        load("series", self.SERIES + "KN1,2016-01-27,C,6.4,100,", "2015-05-20", confirmed=True)
        rows = ["2015-06-12,C,6.4,100,", "2016-03-24,C,6.4,100,", "2015-07-01,C,6.4123,100,yes", "2016-01-27,P,9,100,"]
        assert check("series", self.SERIES + "\n".join(f"KN1,{row}" for row in rows)) == ""

    def test_an_unknown_expiry_is_blamed_and_not_the_strike(self, check):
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
    def test_the_files_own_day_and_currency_count(self, check, content, said):
        assert check("closes", content).startswith(said)

    def test_other_dates_beside_the_right_day_are_not_doubted(self, check):
        content = "21 May 2015, printed 22.05.2015\nisin;close;Volume;First listed\nFR0000120685;7,25;42000;06.12.2006"
        assert check("closes", content) == ""

    @pytest.mark.parametrize("kind", ["series", "settlements"])
    def test_a_currency_column_must_have_the_contracts_currency(self, check, kind):
        content = "contract,expiry,lot,settle,currency\nKN6,Jun15,100,7.05,"
        assert (check(kind, content + "EUR"), "must be in EUR" in check(kind, content + "GBX")) == ("", True)

    def test_a_price_100_times_the_one_it_replaces_is_doubted(self, check, load):
        load("settlements", CLEAN, "2015-05-21")
        assert "about 100 times" in check("settlements", "contract,expiry,settle\nKN6,Jun15,705")
        assert check("settlements", "contract,expiry,settle\nKN6,Jun15,7.5") == ""

    def test_a_special_dividend_is_not_taken_for_an_ordinary_one(self, check):
        content = "isin,ex date,amount,type\nFR0000120685,2015-06-02,0.2,"
        assert check("dividends", content + "Final") == ""
        assert "Enter a special one as an event" in check("dividends", content + "Sonderdividende")

    def test_the_ex_date_beats_another_date(self, check, load):
        load("dividends", "ISIN;Datum;Ex-Dividende;Betrag\nFR0000120685;02.03.2015;02.06.2015;0,20")
        assert Dividend.objects.get().ex_date == day("2015-06-02")

    def test_eurexs_accounts_and_a_markets_short_name_are_known(self, check):
        Market.objects.filter(code="PAR").update(name="Paris (Euronext rules)")
        rows = "".join(f"\nA;{account};Paris;KN6;06/15;1;0" for account in ("A1", "P1", "M1"))
        assert check("positions", "Membre;Compte;Marché;Contrat;Échéance;Achat;Vente" + rows) == ""

    def test_an_unknown_company_is_given_near_names(self, check):
        assert "Is it “Natixis SA”?" in check("closes", "name;close\nNATIXIS;7,25")


class TestCommand:
    @pytest.fixture
    def run(self, desk, tmp_path):
        def command(kind, content, *options):
            (tmp_path / "file.csv").write_text(content)
            stdout, stderr = io.StringIO(), io.StringIO()
            call_command("import", kind, str(tmp_path / "file.csv"), *options, stdout=stdout, stderr=stderr)
            return stdout.getvalue() + stderr.getvalue()

        return command

    def test_it_needs_a_user_and_a_dry_run_stores_nothing(self, run):
        with pytest.raises(CommandError, match="--user"):
            run("companies", CONTRACTS)
        assert "Dry run, nothing stored: 4 added" in run("companies", CONTRACTS, "--user=analyst", "--dry-run")
        assert "Imported: 4 added" in run("companies", CONTRACTS, "--user=analyst")

    def test_a_missing_day_names_the_option(self, run):
        with pytest.raises(CommandError, match="Use --date"):
            run("series", CLEAN, "--user=analyst")

    def test_a_long_file_shows_progress(self, run, entered):
        content = "contract,expiry,settle\n" + "KN6,Jun15,7.05\n" * 50_000
        assert "Checked 50,000 rows" in run("settlements", content, "--user=analyst", "--date=2015-04-14")


class TestAdmin:
    @pytest.fixture
    def upload(self, desk, entered):
        self.browser = desk.browser(desk.analyst)

        def post(kind, content, **more):
            data = {"kind": kind, "file": SimpleUploadedFile("list.csv", content.encode()), "day": "2015-04-14", **more}
            return self.browser.post("/admin/contracts/import/add/", data)["Location"]

        with time_machine.travel(desk.now):
            yield post

    def test_the_user_settles_what_is_ambiguous_sees_the_preview_and_imports(self, upload):
        url = upload("settlements", "contract;expiry;Prezzo\nKN6;Jun15;7,051")
        assert "No column was found for settlement_price" in page_text(self.browser.get(url))
        url += "&heading=Prezzo&column=settlement_price"
        assert "The file has a decimal comma: 7,051 is 7 and a fraction" in page_text(self.browser.get(url))
        url += "&decimal=comma"
        preview = self.browser.get(url)
        assert "KN6 19 Jun 2015: price 7.051, open interest unknown" in page_text(preview)
        assert not Settlement.objects.exists()

        assert "no longer do what the preview showed" in page_text(self.browser.post(url, {"outline": "another"}))
        self.browser.post(url, {"outline": preview.context["outline"]})
        assert (Settlement.objects.get().price, Upload.objects.count()) == (Decimal("7.051"), 0)

    def test_a_changed_setting_gives_a_new_preview_and_no_import(self, upload):
        url = upload("settlements", "contract;expiry;settle;Note\nKN6;Jun15;7,05;x")
        preview = self.browser.get(url)
        assert "Import for 14 Apr 2015" in page_text(preview)
        assert "Not read" in page_text(preview)
        form = {"kind": "settlements", "day": "2015-04-13", "heading": "Note", "column": ""}
        url = self.browser.post(url, {**form, "outline": preview.context["outline"]})["Location"]
        preview = self.browser.get(url)
        assert "Import for 13 Apr 2015" in page_text(preview)
        self.browser.post(url, {**form, "outline": preview.context["outline"], "again": ""})
        assert not Settlement.objects.exists()
        self.browser.post(url, {**form, "outline": preview.context["outline"]})
        assert Settlement.objects.get().day == day("2015-04-13")

    def test_errors_are_shown_and_can_be_downloaded(self, upload):
        url = upload("settlements", "contract;expiry;settle\nKN6;Jun15;=1+1")
        assert "2 settle =1+1 This is not a number" in page_text(self.browser.get(url))
        assert b"2,settle,'=1+1," in self.browser.get(url + "&errors=1").content

    @pytest.mark.parametrize("kind", KINDS)
    def test_a_template_is_a_header_that_the_reader_knows(self, desk, upload, kind):
        for form in ("csv", "xlsx"):
            content = self.browser.get(f"/admin/contracts/import/template/{kind}.{form}").content
            with pytest.raises(Exception, match="no rows of data below the header in row 1"):
                preview_import(file=GivenFile(kind, "template", content), **desk.acting())
