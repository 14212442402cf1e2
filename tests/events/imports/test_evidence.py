"""Titles, notes and ignored columns: those that disagree with the rows, each beside one that agrees."""

import io
from datetime import time

import openpyxl
import pytest

from contracts.files.errors import UnreadableFile
from contracts.files.table import Choices
from events.services.imports import GivenFile, preview_import
from tests.events.imports.december import NORRFELD, VERLUNE
from tests.support.desk import day

ROWS = {
    "closes": ("isin;close", f"{VERLUNE};24,60"),
    "settlements": ("contract;expiry;type;strike;settle", "NFM;Jan27;C;84;3,80"),
    "dividends": ("isin;ex date;amount", f"{NORRFELD};12.05.2027;1,15"),
}

LINES = [
    ("closes", "Schlusskurse vom 17. Dezember 2026", "Schlusskurse vom 21. Dezember 2026", "another day"),
    ("closes", "Cours du 18 décembre 2026", "Clôture précédente 18 décembre 2026", "another day"),
    ("closes", "Koersen per 18-12-2026", "Koersen per 21-12-2026", "another day"),
    ("closes", "Kurse vom 17. Dez.", "Kurse vom 21. Dez., 30 Werte", "another day"),
    ("settlements", "Weekly options", "Daily prices of monthly options", "names weekly series"),
    ("settlements", "Prices of VO1", "Norrfeld Maschinenbau (NFMF)", "another contract"),
    ("closes", "18.12.2026", "21.12.2026", "another day"),
    ("closes", "Generated on 18 Dec 2026 19:00", "Generated on 22 Dec 2026 07:00", "another day"),
    ("closes", "Stand: 21.12.2026 13:42", "Stand: 21.12.2026 17:35", "before the close"),
    ("closes", "Cours à 11h30", "Séance de 09h00 à 17h30", "before the close"),
    ("closes", "Prices at 15:35 UTC", "Prices at 16:35 UTC", "before the close"),
    ("closes", "Prices at 1:42 PM", "Prices at 5:35 PM", "before the close"),
    ("closes", "Kurse um 22:00", "Erstellt am 21.12.2026 22:00", "long after the close"),
    ("closes", "Source: Tradegate Exchange", "Source: Euronext", "another venue"),
    ("closes", "Euronext Brussels closing prices", "© Euronext N.V., Amsterdam", "another venue"),
    ("closes", "Euronext Paris, nabeurs handel", "Euronext Paris, Amsterdam and Brussels", "another session"),
    ("closes", "All prices in USD", "Prices in EUR, turnover in USD", "another currency"),
    ("closes", "Kurse in Cent", "Changes in per cent", "another currency or unit"),
    ("closes", f"History of {NORRFELD}", f"History of {VERLUNE}", "another share"),
    ("closes", "Norrfeld Maschinenbau, closes", "Verlune Optique, closes", "another share"),
    ("closes", "Prices are adjusted for dividends", "Prices are not adjusted for dividends", "“adjusted”"),
    ("closes", "Previous day closing prices", "Closing prices of the day", "final prices"),
    ("settlements", "Yesterday's settlement prices", "Today's settlement prices", "final prices"),
    ("settlements", "Vorläufige Abrechnungspreise", "Tägliche Abrechnungspreise", "final prices"),
    ("settlements", "Settlement prices for NFMF", "Settlement prices for NFM", "another contract"),
    ("settlements", "Euronext Amsterdam settlement prices", "Eurex Frankfurt settlement prices", "another venue"),
    ("settlements", "Prices of 18 Dec 2026", "Series of 15 Jan 2027", "another day"),
    ("dividends", "Special dividends 2027", "Dividends 2027, excluding special ones", "“special”"),
    ("dividends", "Montants nets par action", "Montants bruts par action", "“nets”"),
    ("dividends", "Amounts in pence", "Amounts in euros", "another currency"),
]
COLUMNS = [
    ("closes", "Stand", "18.12.2026", "21.12.2026", "another day"),
    ("closes", "Uhrzeit", "13:42:10", "17:35:02", "before the close"),
    ("closes", "Tijd", "1342", "1735", "before the close"),
    ("closes", "Time (UTC)", "15:35", "16:35", "before the close"),
    ("closes", "Updated", "2026-12-21T12:00:00Z", "2026-12-21T21:00:00Z", "before the close"),
    ("closes", "Marché", "Cboe Europe", "Euronext Growth Paris", "another venue"),
    ("closes", "Trading venue", "XNAP", "XPAR", "another venue"),
    ("closes", "Handelsort", "Frankfurt", "Paris", "another venue"),
    ("closes", "Info", "Xetra", "Aéroports de Lisbonne", "another venue"),
    ("closes", "Unit", "GBp", "EUR", "another currency"),
    ("closes", "Status", "Indicatif", "Définitif", "final prices"),
    ("closes", "Name", "NORRFELD MASCHINENBAU", "VERLUNE OPTIQUE", "This is Norrfeld"),
    ("settlements", "Underlying ISIN", VERLUNE, NORRFELD, "This is Verlune"),
    ("closes", "Ticker", "VO GY Equity", "VO FP Equity", "another venue"),
    ("settlements", "ISIN", "FR0000120271", "DE000C0ABC13", "another share's ISIN"),
    ("settlements", "Underlying ISIN", "DE000BASF111", NORRFELD, "another share's ISIN"),
    ("settlements", "SettlPriceType", "2", "1", "“theoretical”"),
    ("settlements", "Series name", "VO1 JAN27 84 C", "NFM JAN27 84 C", "another contract"),
    ("settlements", "Contract month", "202702", "202701", "another expiry"),
    ("settlements", "Last trading day", "19.02.2027", "14.01.2027", "another expiry"),
    ("settlements", "Cycle", "Weekly", "Monthly", "no monthly series"),
    ("settlements", "Exchange", "XPAR", "XEUR", "another venue"),
    ("dividends", "Bemerkung", "Kapitalrückzahlung", "Hauptversammlung", "ordinary cash dividends"),
    ("dividends", "CAEV", "CAPD", "DVCA", "ordinary cash dividends"),
    ("dividends", "isSpecial", "true", "false", "ordinary cash dividends"),
    ("dividends", "Status", "Cancelled", "Confirmed", "“cancelled”"),
    ("dividends", "Zahltag", "10.05.2027", "14.05.2027", "is paid before"),
    ("dividends", "Declaration date", "01.06.2027", "01.03.2027", "is announced after"),
    ("dividends", "Type", "Rights", "Acompte", "not known as a type"),
]


@pytest.mark.parametrize(("kind", "wrong", "right", "reason"), LINES)
def test_a_line_that_disagrees_is_doubted_wherever_it_stands(doubts, kind, wrong, right, reason):
    header, row = ROWS[kind]
    for form in (f"{{}}\n{header}\n{row}", f"{header}\n{{}}\n{row}", f"{header}\n{row}\n\n{{}}"):
        assert reason in doubts(kind, form.format(wrong))
        assert doubts(kind, form.format(right)) == ""


@pytest.mark.parametrize(("kind", "heading", "wrong", "right", "reason"), COLUMNS)
def test_a_column_that_disagrees_is_doubted_wherever_it_stands(doubts, kind, heading, wrong, right, reason):
    header, row = ROWS[kind]
    for form in (f"{heading};{header}\n{{}};{row}", f"{header};{heading}\n{row};{{}}"):
        assert reason in doubts(kind, form.format(wrong))
        assert doubts(kind, form.format(right)) == ""


def test_a_last_column_without_a_heading_is_evidence_too(doubts):
    assert "another day" in doubts("closes", f"isin;close\n{VERLUNE};24,60;18.12.2026")


def test_a_time_in_the_date_column_counts(doubts):
    assert "before the close" in doubts("closes", f"isin,date,close\n{VERLUNE},2026-12-21 11:05,24.6")
    assert doubts("closes", f"isin,date,close\n{VERLUNE},2026-12-21 00:00:00,24.6") == ""


def test_one_stale_row_among_right_ones_is_named(doubts):
    said = doubts("closes", f"isin;close;Stand\n{VERLUNE};24,60;21.12.2026\n{NORRFELD};86,00;18.12.2026")
    assert said.startswith("Row 3, column “Stand”")


def test_an_early_last_trade_is_no_doubt_if_the_file_shows_that_the_day_is_over(doubts):
    content = f"isin;close;Last trade time\n{VERLUNE};24,60;13:42\n{NORRFELD};86,00;"
    assert doubts("closes", content + "17:35") == ""
    assert "1 more row" in doubts("closes", content + "13:44")


def test_a_series_last_trade_says_nothing_of_its_settlement_price(doubts):
    header, row = ROWS["settlements"]
    assert doubts("settlements", f"{header};Last price;Last trade date;Time\n{row};3,70;17.12.2026;11:02") == ""


def test_a_title_may_name_the_period_of_a_history(doubts):
    rows = f"\nisin;date;close\n{VERLUNE};21.12.2026;24,60"
    assert doubts("closes", "From 2026-12-01 to 2026-12-31" + rows, on=None) == ""
    assert "another day" in doubts("closes", "From 2026-11-01 to 2026-11-30" + rows, on=None)


@pytest.mark.parametrize(("heading", "reason"), [("Close 18.12.2026", "another day"), ("Adj Close", "“adj”")])
def test_a_mapped_heading_is_evidence_too(doubts, heading, reason):
    assert reason in doubts("closes", f"isin;{heading}\n{VERLUNE};24,60", choices=Choices(mapping={heading: "close"}))


def test_the_name_of_a_workbooks_sheet_is_evidence_too(doubts):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "18.12.2026"
    book.active.append(["isin", "close", "Time"])
    book.active.append([VERLUNE, 24.6, time(13, 42)])
    book.save(content)
    said = doubts("closes", content.getvalue())
    assert ("another day" in said, "before the close" in said) == (True, True)


def test_a_footer_may_have_its_label_in_a_cell_of_its_own(doubts):
    assert "another day" in doubts("closes", f"isin;close\n{VERLUNE};24,60\nAs of;18.12.2026")


@pytest.mark.parametrize(
    ("name", "is_doubted"),
    [
        ("closes_2026-12-18.csv", True),
        ("PRC_20261218.csv", True),
        ("closes_2026_12_21.csv", False),
        ("downloaded 22.12.2026.csv", False),
        ("2026-12-18/closes.csv", False),
        ("report_20190412.csv", False),
    ],
)
def test_a_files_name_is_evidence_too(december, name, is_doubted):
    file = GivenFile("closes", name, "\n".join(ROWS["closes"]).encode(), day=day("2026-12-21"))
    assert bool(preview_import(file=file, **december.acting()).doubts) == is_doubted


def test_a_large_move_that_no_derivative_confirms_yet_is_a_remark(preview):
    rows = f"isin;date;close\n{VERLUNE};18.12.2026;24,35\n{VERLUNE};21.12.2026;"
    job = preview("closes", rows + "26,40", on=None)
    assert (job.doubts, "26.40 is 8.4% above the close of 18 Dec 2026" in job.remarks[0]) == ([], True)
    assert preview("closes", rows + "24,60", on=None).remarks == []


def test_an_unknown_heading_with_a_word_of_the_column_is_offered_alone(preview):
    with pytest.raises(UnreadableFile, match="The values of “Close/Last” would fit close"):
        preview("closes", f"isin,Close/Last,Volume,Open\n{VERLUNE},24.60,12345,24.40")
