import csv
import io
import json
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from contracts.files.errors import BadValue
from events.from_files.method_columns import read_deliverable
from tests.events.calculation.venue_requests import (
    ASX,
    NSE,
    OCC,
    future,
    option,
    ordinary,
    request,
    reshaped,
    rights,
    special,
    spin_off,
)
from tests.support.cases import load_case

OWN = {
    "rights style": request(ASX, [rights(1, 4, 8)], option(settlement_price="2"), ex_price="10"),
    "early expiry": request(NSE, [spin_off(1, 1)], option("90", type="C"), future("99"), cum_price="100"),
    "assumed": request(OCC, [ordinary(1), special(2)]),
    "split": request(OCC, [reshaped(2, 3)], {"code": "O", "kind": "option", "series": []}),
}


def source_of(name):
    return OWN.get(name) or load_case(name)["request"]


@pytest.fixture
def run(tmp_path):
    def printed(name, style, theirs=None):
        (tmp_path / "request").write_text(json.dumps(source_of(name)))
        (tmp_path / "theirs").write_text(theirs or "")
        compare, stdout = ["--compare", str(tmp_path / "theirs")] if theirs else [], io.StringIO()
        try:
            call_command("calculate", tmp_path / "request", *compare, format=style, stdout=stdout, verbosity=0)
        except SystemExit as stop:
            assert stop.code == 3  # noqa: PT017
        return stdout.getvalue()

    return printed


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("occ-cemex-2015", ["Divisor 1.04", "symbol changes", "Multiplier", "delivers 104 shares."]),
        ("occ-intuitive-surgical-2021", ["multiplied by 3", "symbol stays"]),
        ("occ-blackstone-2015", ["100 shares + 2 spun-off shares + cash in lieu of 0.5000 of a share"]),
        ("occ-exone-2021", ["214 shares + 850.85 in cash, with 0.85 of it in lieu of a fraction."]),
        ("occ-example-below-threshold", ["left alone, as the payout is below the threshold"]),
        ("asx-boral-2022", ["Lot first, strike factor 0.583423", "Theoretical lot", "171.4023"]),
        ("nse-nmdc-2024", ["Subtraction", "Amount per share 5.75", "231.75"]),
        ("rights style", ["Rights style", "105.0000"]),
        ("early expiry", ["Early expiry", "Value of a share 100"]),
        ("assumed", ["Assumed (ordinary_dividend_ignored): An ordinary dividend"]),
    ],
)
def test_the_table_shows_the_method_that_was_used(run, name, words):
    text = " ".join(run(name, "table").split())
    assert [word for word in words if word not in text] == []
    assert "Ratio" not in text


def test_the_csv_has_a_methods_own_figures_and_no_ratio_where_there_is_none(run):
    (row,) = csv.DictReader(io.StringIO(run("occ-biodel-2016", "csv")))
    names = ("ratio", "method", "delivers_shares", "delivers_fraction", "changes_symbol")
    assert [row[name] for name in names] == ["", "deliverable", "3", "0.3333", "true"]
    assert run("natixis-paris", "csv").splitlines()[0].endswith("ratio,adjusted,position_factor,fair_value,close_out")


@pytest.mark.parametrize("name", ["natixis-paris", "nse-concor-2025", "occ-exone-2021", "rights style", "early expiry"])
def test_our_own_csv_agrees_with_us(run, name):
    found = json.loads(run(name, "json", run(name, "csv")))
    assert (found["differences"], found["compared"] > 2) == ([], True)


@pytest.mark.parametrize(
    ("name", "theirs", "compared", "differences"),
    [
        (
            "split",
            "Old Strike;New Strike;Strike Divisor;Contract Multiplier;New Multiplier;Deliverable\n"
            "10;6.66;1.5;1;150;150",
            5,
            [("strike", "6.67")],
        ),
        ("occ-intuitive-surgical-2021", "Strike;Contracts Multiplier\n195;2", 1, [("position_factor", "3")]),
        ("occ-rex-volmaxx-2017", "Old strike;New strike\n20.50;10.58\n37;27.07", 2, [("strike", "27.08")]),
        ("occ-rex-volmaxx-2017", "Multiplier;New multiplier\n100;100", 1, []),
        (
            "occ-blackstone-2015",
            "Symbol;New Deliverable\nBX;100 BX + 3 PJT + cash in lieu of 0.5 PJT",
            4,
            [("delivers_other_shares", "2")],
        ),
        ("occ-exone-2021", "Strike;Deliverable\n10;214 DM shares and $850.00 cash", 3, [("delivers_cash", "850.85")]),
        (
            "asx-harvey-norman-2020",
            "Old contract size;Theoretical contract size;New contract size;Strike factor\n"
            "100;101.7397;100;0.9829\n102;103.7745;104;0.9829",
            6,
            [("lot_size", "103")],
        ),
        (
            "rights style",
            "Strike;Settlement price;Equalisation;Credit to holder\n10;2;0;1",
            2,
            [("holder_credit", "0.00")],
        ),
        (
            "nse-power-grid-2023",
            "Symbol;Strike Price;Revised Strike Price;Market Lot;Revised Market Lot;Adjustment Factor\n"
            "POWERGRID;250;187.55;2700;3600;1.333333",
            3,
            [("strike", "187.50")],
        ),
        ("nse-vedanta-2024", "Futures price;Revised futures price\n461.55;441.55", 1, []),
        (
            "early expiry",
            "Strike;Type;Final settlement price;Intrinsic value\n90;PE;100;10",
            2,
            [("fair_value", "0.0000")],
        ),
    ],
)
def test_a_venues_own_list_is_compared_under_its_headings(run, name, theirs, compared, differences):
    found = json.loads(run(name, "json", theirs))
    assert [(one["figure"], one["ours"]) for one in found["differences"]] == differences
    assert found["compared"] == compared


def test_a_comparison_names_no_ratio_where_there_is_none(run):
    assert run("split", "table", "Old strike;New strike\n10;6.67").strip().endswith("agree, at a divisor of 1.50.")


def test_a_row_whose_rule_is_unknown_is_named(run):
    with pytest.raises(CommandError, match=r"(?is)row 3.*unknown"):
        run("occ-rex-volmaxx-2017", "json", "Old strike;New strike\n20.50;10.58\n9;0.01")


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("1) 3 (New) Alpha, Inc. (ALP1) shares 2) Cash in lieu of about 0.3333 fractional shares", "3 0 0.3333 0"),
        ("$1,310.00 Cash ($13.10 x 100)", "0 0 0 1310"),
        ("100 3M shares, 25 Smith and Sons shares, 12.50 cash", "100 25 0 12.5"),
        ("214 DM; $0.85 cash in lieu; USD 850", "214 0 0 850.85"),
    ],
)
def test_a_deliverable_is_read_from_words(text, figures):
    assert list(read_deliverable(text).values()) == list(map(Decimal, figures.split()))


@pytest.mark.parametrize("text", ["to be announced", "12,5 shares", "1 A + 2 B + 3 C"])
def test_a_deliverable_that_cannot_be_read_is_refused(text):
    with pytest.raises(BadValue):
        read_deliverable(text)
