"""`calculate --series` on the files of OCC's and NSE's markets."""

from decimal import Decimal

import pytest

from contracts.files.errors import BadRows, UnreadableFile
from contracts.files.table import read_table
from events.calculation.request_format import read_request
from events.from_files.series_reader import LAYOUT, with_series
from tests.events.imports.venues import ROWS, old_layout, udiff

OPTION, FUTURE = {"code": "K&V", "kind": "option"}, {"code": "FUTURES", "kind": "future"}


def read(content, *contracts, rulebook="nse-2018", currency="INR"):
    terms = [{"kind": "split", "shares_before": "1", "shares_after": "2"}]
    source = {"rulebook": rulebook, "currency": currency, "terms": terms, "contracts": list(contracts)}
    request = with_series(read_request(source, series_elsewhere=True), read_table(content.encode(), LAYOUT))
    return [
        (contract.code, str(row.expiry), row.type, row.strike, row.lot_size, row.open_interest)
        for contract in request.contracts
        for row in contract.series
    ]


def test_a_daily_file_gives_the_requests_share_alone_with_open_interest_in_contracts():
    assert read(udiff(), OPTION, FUTURE) == [
        ("K&V", "2026-12-29", "C", 800, 700, 20),
        ("K&V", "2026-12-29", "P", 800, 700, 3),
        ("FUTURES", "2026-12-29", None, None, 700, 500),
        ("FUTURES", "2027-02-23", None, None, 350, 3),
    ]
    with pytest.raises(UnreadableFile, match="No row has the symbol"):
        read(udiff(), FUTURE)


def test_the_old_layout_needs_a_standard_lot():
    with pytest.raises(BadRows, match="give K&V a standard_lot"):
        read(old_layout(), OPTION)
    assert read(old_layout(ROWS[:6]), {**OPTION, "standard_lot": "700"}) == [("K&V", "2026-12-29", "C", 800, 700, 20)]


def test_an_option_symbol_is_a_whole_series():
    contract = {"code": "BX1", "kind": "option"}
    found = read("Symbol;Multiplier\nBX1270115P00012125;100", contract, rulebook="occ-2010", currency="USD")
    assert found == [("BX1", "2027-01-15", "P", Decimal("12.125"), 100, None)]


def test_a_month_is_the_expiry_day_of_the_rulebooks_venue():
    assert read("expiry,lot\nJan27,700", FUTURE)[0][1] == "2027-01-26"
