import io
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from contracts.files import limits
from contracts.files.errors import Ambiguous, UnreadableFile
from contracts.files.table import Choices, read_table
from contracts.files.writing import write_csv, write_xlsx
from events.from_files.series_reader import LAYOUT
from tests.support.workbooks import xlsx


def read(content, **choices):
    return read_table(content.encode() if isinstance(content, str) else content, LAYOUT, Choices(**choices))


def column(table, key):
    return [value for _, value in table.rows(key)]


def test_only_1_200_is_ambiguous_until_the_user_chooses():
    text = "strike;lot\n1,200;100\n"
    with pytest.raises(
        Ambiguous, match=r"“1,200” \(row 2, column “strike”\) is ambiguous: it could be 1 200 or 1 and a"
    ):
        read(text)
    assert [column(read(text, decimal=mark), "strike") for mark in ("point", "comma")] == [[1200], [Decimal("1.2")]]


@pytest.mark.parametrize("evidence", ["strike;lot\n1,200;100\n0,5;100", "strike;lot;High\n1,200;100;0,5"])
def test_evidence_anywhere_in_the_file_decides(evidence):
    assert column(read(evidence), "strike")[0] == Decimal("1.2")


def test_commas_between_the_cells_settle_a_point_but_not_a_quoted_comma():
    assert column(read("strike,lot\n7.250,100"), "strike") == [Decimal("7.25")]
    for text in ('strike,lot\n"1,200",100', "strike\tlot\n7.250\t100"):
        with pytest.raises(Ambiguous):
            read(text)


def test_only_03_04_2027_is_ambiguous():
    text = "expiry;lot\n03/04/2027;100\n"
    with pytest.raises(Ambiguous, match="2027-04-03 or 2027-03-04"):
        read(text)
    assert (
        column(read(text + "06/18/2027;100"), "expiry")[0]
        == column(read(text, dates="mdy"), "expiry")[0]
        == date(2027, 3, 4)
    )


def test_a_file_that_mixes_conventions_names_both():
    with pytest.raises(Ambiguous, match=r"“6.40” \(row 2.* but “7,20” \(row 3"):
        read("strike;lot\n6.40;100\n7,20;100")


def test_unknown_is_never_zero():
    assert column(read("strike;lot;settle\n1;1;-\n1;1;N/A\n1;1;\n1;1;0"), "settlement_price") == [None, None, None, 0]


def test_every_error_comes_with_its_row_column_and_value():
    table = read("Title\n\nStrike;Lot;C/P;OI\n6,4O;100;C;1\n7,2;-;X;1,5\n8;100;P;2")
    assert [problem[:3] for problem in sorted(table.problems)] == [
        (4, "Strike", "6,4O"),
        (5, "C/P", "X"),
        (5, "Lot", "-"),
        (5, "OI", "1,5"),
    ]
    assert column(table, "strike") == [8]


@pytest.mark.parametrize("row", ["7,05,100,3", "7,05,100,"])
def test_an_unquoted_decimal_comma_never_shifts_the_columns(row):
    assert "more cells than the header" in read(f"strike,lot,oi\n6.5,100,3\n{row}").problems[0].message


def test_a_quote_that_is_never_closed_does_not_swallow_the_rest():
    with pytest.raises(UnreadableFile, match="Row 3 has a quotation mark"):
        read('strike,lot,note\n1,100,\n2,100,"oops\n3,100,\n')


def test_a_contract_called_total_is_data_and_a_total_is_not():
    table = read(
        "contract;expiry;lot\nTOTAL;Jun15;100\nKN1 Total;;100\ncontract;expiry;lot\nSumme;;200\nSource: the exchange"
    )
    assert (column(table, "contract"), table.problems) == (["TOTAL"], [])
    assert "row 3, a total (KN1 Total); row 4, the header again" in table.notes[-1]


def test_an_unknown_heading_can_be_mapped():
    text = "Prezzo;Lotto\n6,4;100"
    with pytest.raises(UnreadableFile, match=r"No column was found for lot_size\. Row 1 has: “Prezzo”, “Lotto”"):
        read(text)
    assert column(read(text, mapping={"prezzo": "strike", "Lotto": "lot_size"}), "strike") == [Decimal("6.4")]


def test_a_precise_heading_beats_a_vague_one_and_two_alike_are_refused():
    assert column(read("lot;Close;Settle\n100;1;2"), "settlement_price") == [2]
    with pytest.raises(UnreadableFile, match="“Settle” and “DSP” could each be"):
        read("lot;Settle;DSP\n100;1;2")


def test_the_sheet_with_the_table_is_found_and_two_need_a_choice():
    one, two = [["strike", "lot"], [1, 100]], [["strike", "lot"], [2, 100]]
    assert column(read(xlsx([["Cover page"]], two)), "strike") == [2]
    with pytest.raises(Ambiguous, match="More than one sheet"):
        read(xlsx(one, two))
    assert column(read(xlsx(one, two), sheet="Part 2"), "strike") == [2]


def test_a_workbooks_dates_and_truth_values_do_not_pass_for_numbers():
    table = read(xlsx([[], [None, "strike", "lot"], [None, date(2015, 4, 6), 100], [None, 1, True]]))
    assert [problem[:2] for problem in sorted(table.problems)] == [(3, "strike"), (4, "lot")]


def packed(**parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as package:
        for name, text in parts.items():
            package.writestr(name, text)
    return content.getvalue()


def with_a_far_cell():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD400000"] = "lot", "x"
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "The file is empty"),
        (lambda: b"\xef\xbb\xbf \r\n", "The file is empty"),
        (lambda: b"%PDF-1.7\n", "This is a PDF"),
        (lambda: b"\x89PNG\r\n\x1a\n", "This is a picture"),
        (lambda: b"\xff\xd8\xff\xe0", "This is a picture"),
        (lambda: b"<html><table>", "a web page"),
        (lambda: bytes(range(1, 120)), "not a text file"),
        (lambda: packed(letter="Dear desk"), "another kind of document"),
        (lambda: xlsx([["lot"], [1]])[:900], "damaged"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (lambda: b"strike;lot\n", "no rows of data"),
        (lambda: b" " * (limits.MAX_BYTES + 1), "larger than 50 MB"),
        (lambda: b"lot\n" + b"1\n" * (limits.MAX_ROWS + 1), "more than 500,000 rows"),
        (with_a_far_cell, "spans more than"),
    ],
)
def test_what_is_no_table_gets_a_plain_message(make, message):
    with pytest.raises(UnreadableFile, match=message):
        read(make())


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr("contracts.files.workbooks.MAX_UNPACKED_BYTES", 1024**2)
    with pytest.raises(UnreadableFile, match="unpacks to more than 1 MB"):
        read(packed(**{"xl/workbook.xml": " " * 2_000_000}))


def test_text_stays_text_and_a_negative_amount_a_number_in_what_is_written():
    row = ["=1+1", "+1", "-x", "@A1", Decimal("-0.020"), date(2015, 6, 19)]
    assert write_csv("abcdef", [row]).splitlines()[1] == "'=1+1,'+1,'-x,'@A1,-0.020,2015-06-19"
    cells = openpyxl.load_workbook(io.BytesIO(write_xlsx("abcdef", [row], "Sheet"))).active[2]
    assert [cell.data_type for cell in cells] == ["s", "s", "s", "s", "n", "d"]
    assert (cells[0].value, cells[4].value, cells[4].number_format) == ("=1+1", -0.02, "0.000")
