import json
from decimal import Decimal

import pytest
from django.core.management import call_command

from contracts.services.prices import Quote, record_settlements
from events.services.imports import GivenFile, import_file
from tests.events.imports.december import FIELD, NORRFELD
from tests.support.desk import day


@pytest.fixture
def friday(december):
    """Norrfeld's prices of the trading day before."""
    for expiry in ("2027-02-19", "2027-03-19", "2027-06-18"):
        december.list_one(december.series["future"].contract, expiry, expiry)
    prices = {"C84": "3.74", "P84": "1.34", "C88": "1.60", "P88": "3.20", "future": "86.52", "2027-02-19": "86.69"}
    for name, price in prices.items():
        series = december.series[name]
        quotes = {series.pk: Quote(Decimal(price), 200)}
        record_settlements(contract=series.contract, day=day("2026-12-18"), quotes=quotes, **december.acting())


def test_prices_in_cents_are_doubted_beside_the_day_before(friday, doubts):
    said = doubts("settlements", (FIELD / "settlements-in-cents.csv").read_bytes())
    assert "NFMF 15 Jan 2027 settled at 8620.00, but on the day before it stood at 86.52" in said


def test_open_interest_that_has_vanished_is_doubted(friday, doubts):
    said = doubts("settlements", (FIELD / "no-open-interest.csv").read_bytes())
    assert "The open interest of NFMF is 0, but was 400 on 18 Dec 2026" in said


def test_strikes_in_cents_are_a_warning_of_the_calculation(capsys):
    call_command("calculate", FIELD / "request-both.json", series=FIELD / "strikes-in-cents.csv", format="json")
    said = [warning["message"] for warning in json.loads(capsys.readouterr().out)["warnings"]]
    assert said[0].startswith("The share price is 86.00, but the future NFMF 15 Jan 2027 implies 8620.00")


FUTURES = "contract,expiry,settlement\nNFMF,2027-01-15,{}\nNFMF,2027-02-19,{}\n"


def test_an_ordinary_day_is_not_doubted_even_after_a_large_move(friday, doubts, load):
    assert doubts("settlements", FUTURES.format("78.10", "78.25")) == ""
    load("settlements", FUTURES.format("78.10", "78.25"), "2026-12-21")
    assert doubts("closes", f"isin,close\n{NORRFELD},78.02\n") == ""
    assert "The share price is 87.02, but the future NFMF" in doubts("closes", f"isin,close\n{NORRFELD},87.02\n")


def test_a_future_that_moves_alone_is_doubted_in_its_row(friday, doubts):
    assert doubts("settlements", FUTURES.format("86.40", "68.57")).startswith("Row 3, column “settlement”")


def test_json_rows_are_taken_with_a_remark(friday, december):
    rows = GivenFile(
        "settlements", "rows", FUTURES.format("8640", "8657").encode(), day=day("2026-12-21"), is_file=False
    )
    job = import_file(file=rows, **december.acting())
    assert (job.counts["added"], "settled at 8657.00" in job.remarks[0]) == (2, True)


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("closes", "isin,close\nFR0000120685,7.52\n"),
        ("settlements", "contract,expiry,settlement\nKN6,2015-06-19,7.5012\n"),
        ("dividends", "isin,ex_date,amount\nFR0000120685,2015-01-20,0.05\n"),
    ],
)
def test_an_input_of_a_published_notice_is_replaced_without_confirmation_and_names_it(desk, published, kind, content):
    file = GivenFile(kind, "file.csv", content.encode(), day=None if kind == "dividends" else day("2015-05-21"))
    job = import_file(file=file, **desk.acting())
    assert any(f"final notice {published.number} on Paris" in remark for remark in job.remarks)
