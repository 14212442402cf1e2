from decimal import Decimal

import pytest

from contracts.errors import NotAllowed
from contracts.files.errors import BadRows, UnreadableFile
from contracts.models import AuditEntry, ReferenceRate
from events.services.imports import Unconfirmed

HEAD = "date,base,quote,rate\n"
DAILY = "Date, USD, JPY, BGN, GBP, \n21 December 2026, 1.0412, 163.250, 1.9558, 0.82950, \n"
HISTORY = (
    "Date,USD,CYP,ISK,\n2026-12-21,1.0412,N/A,145.1,\n2026-12-18,1.039,N/A,N/A,\n2007-12-31,1.4721,0.585274,91.9,\n"
)


@pytest.fixture(autouse=True)
def evening(desk):
    desk.at("2026-12-21 20:00")


def stored():
    return {(str(rate.day), rate.base, rate.quote): rate.rate for rate in ReferenceRate.objects.all()}


def test_the_ecbs_daily_file_gives_a_rate_for_each_listed_currency(load):
    assert (load("rates", DAILY), load("rates", DAILY)) == ((3, 0, 0), (0, 0, 3))
    assert stored() == {
        ("2026-12-21", "EUR", "USD"): Decimal("1.0412"),
        ("2026-12-21", "EUR", "JPY"): Decimal("163.25"),
        ("2026-12-21", "EUR", "GBP"): Decimal("0.8295"),
    }


def test_the_ecbs_history_has_gaps_and_former_currencies(load):
    assert load("rates", HISTORY) == (5, 0, 0)
    assert stored()["2007-12-31", "EUR", "ISK"] == Decimal("91.9")


def test_a_heading_may_name_both_currencies(load):
    load("rates", "Datum;GBP/USD;EURCHF\n21.12.2026;1,2552;0,9321")
    assert set(stored()) == {("2026-12-21", "GBP", "USD"), ("2026-12-21", "EUR", "CHF")}


def test_a_table_with_a_column_of_euros_is_not_taken_for_the_ecbs(load):
    with pytest.raises(UnreadableFile, match="No column was found for base"):
        load("rates", "Date,EUR,GBP\n2026-12-21,0.96,0.7967")


def test_a_corrected_rate_is_on_record_with_both_values(load):
    load("rates", HEAD + "2026-12-21,EUR,USD,1.0412")
    assert load("rates", HEAD + "2026-12-21,EUR,USD,1.0421") == (0, 1, 0)
    entry = AuditEntry.objects.get(subject=ReferenceRate.objects.get().subject, action="changed")
    assert (entry.before, entry.after) == ({"2026-12-21": "1.0412"}, {"2026-12-21": "1.0421"})


@pytest.mark.parametrize(
    ("row", "question"),
    [("EUR,USD,0.9604", "other way round"), ("USD,EUR,1.0412", "other way round"), ("EUR,USD,10.412", "decimal mark")],
)
def test_a_rate_far_from_its_neighbour_must_be_confirmed(load, row, question):
    load("rates", HEAD + "2026-12-18,EUR,USD,1.039")
    with pytest.raises(Unconfirmed, match=f"On 18 Dec 2026.*{question}"):
        load("rates", f"{HEAD}2026-12-21,{row}")
    assert load("rates", f"{HEAD}2026-12-21,{row}", confirmed=True) == (1, 0, 0)


def test_the_francs_jump_of_2015_is_a_real_move(load):
    load("rates", HEAD + "2015-01-14,EUR,CHF,1.201")
    assert load("rates", HEAD + "2015-01-15,EUR,CHF,1.028") == (1, 0, 0)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEAD + "2026-12-21,EUR,EUR,1", "two different currencies"),
        (HEAD + "2026-12-21,EUR,UDS,1.04", "UDS is not one of the currencies"),
        (HEAD + "2026-12-24,EUR,USD,1.04", "has not begun"),
        (HEAD + "2026-12-21,EUR,USD,1.04\n2026-12-21,EUR,USD,1.05", "Row 2 gives 1.04"),
        ("Date,USD,GBP\n2026-12-21,1.04,0", "Row 2, column “GBP”, value “0”: A rate is more than zero"),
    ],
)
def test_an_impossible_rate_is_refused(load, content, message):
    with pytest.raises(BadRows, match=message):
        load("rates", content)


def test_only_an_analyst_enters_rates(desk, load):
    with pytest.raises(NotAllowed):
        load("rates", DAILY, by=desk.approver)


def test_the_admin_adds_and_lists_a_rate(desk):
    browser, url = desk.browser(desk.analyst), "/admin/contracts/referencerate/"
    rate = {"day": "2026-12-21", "base": "EUR", "quote": "EUR", "rate": "1.0412"}
    assert "two different currencies" in browser.post(f"{url}add/", rate).text
    assert "EUR 1 = USD 1.0412" in browser.post(f"{url}add/", {**rate, "quote": "USD"}, follow=True).text
    assert AuditEntry.objects.get(subject="rates:EUR:USD:2026").actor == desk.analyst
