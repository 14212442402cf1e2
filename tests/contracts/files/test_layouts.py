"""Headings of other systems, calls beside puts, and a last column without a heading."""

from datetime import date
from decimal import Decimal

import pytest

from contracts.files.dates import Month
from contracts.files.errors import UnreadableFile
from tests.contracts.files.test_table import column, read

KEYS = ("contract", "expiry", "type", "strike", "lot_size", "settlement_price", "open_interest")


@pytest.mark.parametrize(
    ("head", "put"),
    [
        ("Symbol,MaturityDate,PutOrCall,StrikePrice,ContractMultiplier,SettlPrice,OpenInterest", "0"),
        ("TICKER,OPT_EXPIRE_DT,OPT_PUT_CALL,OPT_STRIKE_PX,OPT_CONT_SIZE,PX_SETTLE,OPEN_INT", "Put"),
        ("TckrSymb,XpryDt,OptnTp,StrkPric,CtrctSz,SttlmPric,OpnIntrst", "PUTO"),
    ],
    ids=["FIX", "Bloomberg", "ISO 20022"],
)
def test_the_headings_of_other_systems_are_known(head, put):
    (row,) = read(f"{head}\nNFM,2027-01-15,{put},84,100,1.34,20").rows(*KEYS)
    assert row[1:] == ("NFM", date(2027, 1, 15), "P", 84, 100, Decimal("1.34"), 20)


def test_a_digit_is_a_type_only_under_the_heading_of_fix():
    assert "must be C or Call" in read("Call/Put,lot\n1,100").problems[0].message


def test_an_unknown_heading_is_refused_with_the_column_whose_values_would_fit():
    with pytest.raises(UnreadableFile, match="The values of “Lotto” would fit lot_size"):
        read("Scadenza;strike;Lotto;Nota\nJun15;6,4;100;x")


@pytest.mark.parametrize(
    "head",
    [
        "Call Settle;Call OI;Strike;Lot;Put Settle;Put OI",
        "Abrechnungspreis (Call);OI (Call);Basispreis;Lot;Abrechnungspreis (Put);OI (Put)",
        "C_SETTLE;C_OI;STRIKE;LOT;P_SETTLE;P_OI",
        "callSettle;callOpenInterest;strike;lot;putSettle;putOpenInterest",
        "Calls;;;;Puts;\nSettle;OI;Strike;Lot;Settle;OI",
    ],
)
def test_a_call_beside_its_put_gives_two_series(head):
    table = read(f"{head}\n3,8;60;84;100;1,3;20\n-;-;88;100;3,1;5")
    assert [row[1:] for row in table.rows("type", "strike", "settlement_price", "open_interest")] == [
        ("C", 84, Decimal("3.8"), 60),
        ("P", 84, Decimal("1.3"), 20),
        ("P", 88, Decimal("3.1"), 5),
    ]


def test_an_error_beside_a_right_call_names_the_puts_column():
    (problem,) = read("Call Settle;Strike;Lot;Put Settle\n3,8;84;100;x").problems
    assert problem[:3] == (2, "Put Settle", "x")


@pytest.mark.parametrize(
    "rows", ["strike;lot\n6,4;100;7\n7;100;8", "strike,lot\n6.4,100,7\n7,100,8", "strike,lot\n6.4,100,x\n7,100,"]
)
def test_a_last_column_that_the_header_lacks_is_ignored(rows):
    table = read(rows)
    assert (table.problems, column(table, "lot_size")) == ([], [100, 100])
    assert "Columns ignored: “#3”." in table.notes


@pytest.mark.parametrize(
    "rows",
    [
        "lot,settle\n100,7,05\n100,7,15",
        "strike,lot,oi\n6.4,100,1,200\n6.8,100,2,500",
        "strike;lot\n6,4;100;7\n7;100",
        "strike;lot\n7;100\n6,4;100;7",
    ],
    ids=["decimal comma", "thousands", "first row only", "last row only"],
)
def test_a_spare_cell_that_may_be_something_else_is_an_error(rows):
    assert "more cells than the header" in read(rows).problems[0].message


def test_a_last_trading_day_on_the_eve_of_the_expiry_leaves_the_month():
    table = read("Month;Letzter Handelstag;lot\n202701;14.01.2027;100\n202701;08.01.2027;100")
    assert column(table, "expiry") == [Month(2027, 1), date(2027, 1, 8)]


def test_a_total_that_adds_up_the_months_too_is_skipped():
    table = read("contract,expiry,type,strike,lot\nNFM,202701,C,84,100\nNFM,202701,P,84,100\nTotal,405402,,168,200")
    assert (table.problems, len(table)) == ([], 2)
