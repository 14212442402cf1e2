"""Workbooks that show their user something else than the bare values of their cells."""

import io
import re
import zipfile
from decimal import Decimal
from xml.dom import minidom

import openpyxl
import pytest
import xlwt

from contracts.files.errors import UnreadableFile
from contracts.files.sheet_errors import by_sheet, note_errors
from tests.contracts.files.test_table import column, read

SHEET = "xl/worksheets/sheet1.xml"


def workbook(change=lambda sheet: None, **cells):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (["note", "lot", "flex", "settle"], ["a", 100, "yes", 1.5], ["b", 100, "yes", 2.5]):
        book.active.append(row)
    for name, value in cells.items():
        book.active[name] = value
    change(book.active)
    book.save(content)
    return content.getvalue()


def rewritten(content, change):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name).decode()) if name == SHEET else old.read(name))
    return result.getvalue()


def formatted(code):
    return workbook(lambda sheet: setattr(sheet["D2"], "number_format", code))


def test_a_formula_with_no_stored_value_is_an_error_where_it_is_read():
    (problem,) = read(workbook(D3="=D2+1", A3="=A2")).problems
    assert (problem.row, problem.column, "no stored value" in problem.message) == (3, "settle", True)


def test_a_last_row_of_nothing_but_such_formulas_is_not_lost():
    assert {problem.row for problem in read(workbook(B4="=B3", D4="=D3")).problems} == {4}


@pytest.mark.parametrize(
    ("cell", "value"), [('<c r="D3"><f>D2+1</f><v>2.5</v></c>', 2.5), ('<c r="D3" t="str"><f>""</f><v/></c>', None)]
)
def test_a_formula_gives_its_stored_value(cell, value):
    table = read(rewritten(workbook(), lambda xml: re.sub('<c r="D3".*?</c>', cell, xml)))
    assert (table.problems, column(table, "settlement_price")) == ([], [1.5, value])


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: minidom.parseString(xml).toprettyxml(),
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    ],
    ids=["indented", "without references", "with a prefix"],
)
def test_an_error_is_found_however_the_xml_is_written(change):
    problems = read(rewritten(workbook(D3="#REF!"), change)).problems
    assert [problem[:3] for problem in problems] == [(3, "settle", "#REF!")]


def test_a_workbook_with_a_document_type_is_refused():
    with pytest.raises(UnreadableFile, match="damaged"):
        read(rewritten(workbook(), lambda xml: '<!DOCTYPE x [<!ENTITY a "b">]>' + xml))


def test_hidden_rows_and_columns_are_doubted():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.row_dimensions[9].hidden = True
        for letter in "ADH":
            sheet.column_dimensions[letter].hidden = True

    assert [doubt[:2] for doubt in read(workbook(hide)).doubts] == [(3, ""), (1, "note"), (1, "settle")]
    assert read(workbook()).doubts == []


def test_merged_cells_are_an_error_only_among_the_data_that_is_read():
    (problem,) = read(workbook(lambda sheet: sheet.merge_cells("C2:C3"))).problems
    assert (problem.row, problem.column, "merged" in problem.message) == (3, "flex", True)
    assert read(workbook(lambda sheet: sheet.merge_cells("A2:A3"))).problems == []
    assert read(workbook(lambda sheet: sheet.merge_cells("A5:D5"), A5="Source: the exchange")).problems == []


@pytest.mark.parametrize("code", ["0%", "0.00%", "0.000\\ %"])
def test_a_percent_format_is_an_error(code):
    assert "percentage" in read(formatted(code)).problems[0].message


@pytest.mark.parametrize(
    ("code", "currency"),
    [
        ("#,##0.00 [$€-407]", "EUR"),
        ("[$£-809]#,##0.00", "GBP"),
        ('"$"#,##0.00_-', "USD"),
        ('0.00\\ "CHF"', "CHF"),
        ('_-* #,##0.00\\ "€"_-;-* #,##0.00\\ "€"_-', "EUR"),
    ],
)
def test_a_currency_format_marks_the_amount(code, currency):
    price = column(read(formatted(code)), "settlement_price")[0]
    assert (price, currency in price.currencies) == (Decimal("1.5"), True)


@pytest.mark.parametrize("code", ["#,##0.00", "[$-409]0.00", "0.00_€", "0.00E+00"])
def test_other_formats_say_nothing(code):
    assert type(column(read(formatted(code)), "settlement_price")[0]) is Decimal


def test_the_older_format_shows_the_same():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Series")
    for number, row in enumerate([["lot", "settle"], [100], [100], [100, 1], [100], [100]]):
        for place, cell in enumerate(row, 1):
            sheet.write(number, place, cell)
    sheet.row(1).set_cell_error(2, "#REF!")
    sheet.write(2, 2, 0.5, xlwt.easyxf(num_format_str="0%"))
    sheet.row(3).hidden = True
    sheet.write_merge(4, 5, 2, 2, 7)
    book.save(content)
    table = read(content.getvalue())
    assert [problem[:3] for problem in sorted(table.problems)] == [
        (2, "settle", "#REF!"),
        (3, "settle", "0.5"),
        (6, "settle", ""),
    ]
    assert [doubt.row for doubt in table.doubts] == [4]


def test_a_program_can_ask_for_the_errors_alone():
    errors = {}
    with zipfile.ZipFile(io.BytesIO(workbook(D3="#REF!"))) as package:
        note_errors(package.read(SHEET), errors)
        assert by_sheet(package, {SHEET: errors}) == {"Sheet": {3: {3: "#REF!"}}}
