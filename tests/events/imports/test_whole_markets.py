"""Files with more shares or contracts than are on record, files about one share, and other shapes of position."""

import pytest

from contracts.files.errors import UnreadableFile
from tests.events.imports.december import NORRFELD, VERLUNE

POSITIONS = "member;account;contract;expiry;{}\nALPHA;house;NFMF;Jan27;{}"


def errors(job):
    return [str(problem) for problem in job.table.problems]


def test_whatever_is_wrong_with_a_skipped_row_does_not_count(preview):
    content = "contract,expiry,settle,Exchange\nNFMF,Jan27,86.2,XEUR\nFDAX,soon,n.b.,XPAR\nFDAX,Mar27,1,XPAR"
    job = preview("settlements", content, skip_unknown=True)
    assert (errors(job), job.doubts, job.counts["added"], job.skipped) == ([], [], 1, 2)
    assert job.remarks == ["Skipped 2 rows of an unknown contract: FDAX."]


def test_an_unknown_series_of_a_known_contract_is_not_skipped(preview):
    job = preview("settlements", "contract,expiry,settle\nNFMF,Mar27,86.2", skip_unknown=True)
    assert "There is no NFMF 19 Mar 2027" in errors(job)[0]


def test_a_slip_in_a_known_isin_is_not_skipped(preview):
    job = preview("closes", f"isin,close\n{VERLUNE[:-1]}3,24.6\n{NORRFELD},86\nINDEX,1", skip_unknown=True)
    assert (len(errors(job)), job.skipped) == (1, 1)


def test_a_file_of_nothing_but_unknown_rows_is_refused(preview):
    with pytest.raises(UnreadableFile, match="Every row would be skipped"):
        preview("closes", "isin,close\nFR0000120685,7.25", skip_unknown=True)


@pytest.mark.parametrize("heading", ["Market", "Exchange"])
def test_a_shares_second_venue_is_skipped(preview, heading):
    content = f"isin,close,{heading}\n{VERLUNE},24.71,Trading After Hours\n{VERLUNE},24.60,Euronext Paris"
    job = preview("closes", content, skip_unknown=True)
    assert (errors(job), job.doubts, job.skipped) == ([], [], 1)
    assert job.examples["added"] == [(3, "Verlune Optique SA, 21 Dec 2026: EUR 24.60")]


def test_the_given_isin_must_agree_with_the_file(preview, doubts):
    assert "said to be for Verlune" in errors(preview("closes", f"isin,close\n{NORRFELD},86", isin=VERLUNE))[0]
    assert "another share" in doubts("closes", f"{NORRFELD}\ndate,close\n2026-12-21,24.6", isin=VERLUNE)
    assert doubts("dividends", "ex date,amount\n2027-05-12,0.40", isin=VERLUNE.lower()) == ""


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("closes", {"isin": "QS000DEMO023"}, "is not an ISIN"),
        ("closes", {"isin": "FR0000120685"}, "no company has that ISIN"),
        ("series", {"isin": VERLUNE}, "only with a file of closing prices or dividends"),
        ("companies", {"skip_unknown": True}, "nothing in it can be skipped"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(preview, kind, options, message):
    with pytest.raises(UnreadableFile, match=message):
        preview(kind, "date,close\n2026-12-21,24.6", **options)


@pytest.mark.parametrize(
    ("kind", "content", "suggestion"),
    [
        ("closes", f"Papier,close\n{VERLUNE},24.6\n{NORRFELD},86", "“Papier” would fit isin"),
        ("settlements", "contract,expiry,K,strike,oi\nNFM,Jan27,C,84,1\nNFM,Jan27,P,84,1", "“K” would fit type"),
    ],
)
def test_a_column_that_every_row_lacks_is_said_once(preview, kind, content, suggestion):
    (error,) = errors(preview(kind, content))
    assert suggestion in error


@pytest.mark.parametrize(
    ("headings", "cells", "held"),
    [
        ("Nettoposition", "-75", "0 long, 75 short"),
        ("Position nette", "(75)", "0 long, 75 short"),
        ("Net", "+40", "40 long, 0 short"),
        ("Quantity;Buy/Sell", "75;S", "0 long, 75 short"),
        ("Long;Short;Net", "50;10;40", "50 long, 10 short"),
        ("Long;Short;Position", "50;10;open", "50 long, 10 short"),
    ],
)
def test_a_position_may_be_one_number(preview, headings, cells, held):
    job = preview("positions", POSITIONS.format(headings, cells))
    assert (errors(job), job.doubts) == ([], [])
    assert job.examples["added"][0][1].endswith(held)


def test_a_net_position_that_leaves_its_side_open_or_does_not_add_up_is_stopped(preview, doubts):
    assert "taken as long" in doubts("positions", POSITIONS.format("Quantity;Richtung", "75;V"))
    assert "not the difference" in errors(preview("positions", POSITIONS.format("Long;Short;Net", "50;10;60")))[0]
    assert "whole number" in errors(preview("positions", POSITIONS.format("Net", "1,5")))[0]


def test_bloombergs_other_prices_are_no_rivals_to_its_last_one(doubts):
    assert doubts("closes", f"ID_ISIN,PX_OPEN,PX_HIGH,PX_LAST,CRNCY\n{VERLUNE},24.4,24.7,24.6,EUR") == ""
