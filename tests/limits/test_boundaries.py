import io
import json
from datetime import date, datetime, time, timedelta

import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from contracts.files.errors import UnreadableFile
from contracts.files.sheets import sheets_in
from contracts.files.table import read_table
from events.calculation.errors import InvalidInput
from events.calculation.json_shape import Room
from events.calculation.request import Contract, Series
from events.calculation.values import load_json
from events.from_files.series_reader import LAYOUT
from notices.api.calculate import Calculate

LONG = "x" * 140_000


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
@pytest.mark.parametrize("cell", [LONG, f'"{LONG}"', '"' + 'a ""b""\n' * 25_000 + '"'], ids=["bare", "quoted", "lines"])
def test_a_long_cell_is_called_long(cell, delimiter):
    text = f"strike{delimiter}lot{delimiter}remark\n7{delimiter}100{delimiter}{cell}\n"
    with pytest.raises(UnreadableFile, match="Row 2 has a cell of more than 131,072 characters"):
        read_table(text.encode(), LAYOUT)


def test_a_long_cell_above_the_header_is_named_rather_than_the_missing_columns():
    with pytest.raises(UnreadableFile, match="Row 2 has a cell of more than"):
        read_table(f"Series\n{LONG}\nstrike,lot\n7,100\n".encode(), LAYOUT)


def test_an_unclosed_quote_in_a_long_file_is_still_called_that():
    with pytest.raises(UnreadableFile, match="Row 2 has a quotation mark that is not closed"):
        read_table(b'strike,lot\n"7,100\n' + b"8,100\n" * 40_000, LAYOUT)


def test_a_sheet_saved_with_all_of_excels_columns_is_read():
    assert len(read_table(b"".join(row + b"," * 16_382 + b"\n" for row in (b"strike,lot", b"7,100")), LAYOUT)) == 1


def test_reading_stops_when_the_errors_are_too_many(monkeypatch):
    monkeypatch.setattr("contracts.files.table.MAX_PROBLEMS", 10)
    with pytest.raises(UnreadableFile, match=r"more than 10 errors, such as this\. Row 2"):
        read_table(b"strike,lot\n" + b"x1,y1\n" * 6, LAYOUT)


@pytest.mark.parametrize("from_1904", [False, True])
def test_an_xls_gives_the_values_that_another_reader_finds(from_1904):
    book, content = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = from_1904
    sheet = book.add_sheet("Series")
    cells = [
        *((date(2027, 3, 19), code) for code in ("DD.MM.YYYY", "M/D/YY", "MMM-YY", "[$-407]d. mmmm yyyy;@")),
        (datetime.fromisoformat("2027-03-19 17:35:01"), "YYYY-MM-DD hh:mm"),
        (time(17, 35), "hh:mm"),
        (1.5, "[h]:mm:ss"),
        *((7.05, code) for code in ("General", "0.00", '0.00 "days"', "#,##0.00;[Red]-#,##0.00", "0.00E+00")),
        (100, "0"),
        ("007", "@"),
    ]
    for place, (value, code) in enumerate(cells):
        sheet.write(0, place, value, xlwt.easyxf(num_format_str=code))
    book.save(content)
    [(_, row)] = sheets_in(content.getvalue())[0].rows()
    assert [row] == CalamineWorkbook.from_filelike(io.BytesIO(content.getvalue())).get_sheet_by_index(0).to_python()
    assert (row[0], row[6]) == (date(2027, 3, 19), timedelta(hours=36))


TEXTS = st.text('[]{},:"\\é\u225b', max_size=6)


@given(st.lists(TEXTS, min_size=2, max_size=9), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32-be"]))
def test_punctuation_inside_texts_is_not_counted(texts, encoding):
    body = json.dumps(texts, ensure_ascii=False).encode(encoding)
    assert load_json(body, Room(len(texts), len(texts))) == texts
    with pytest.raises(InvalidInput, match="more than"):
        load_json(body, Room(len(texts) - 1, len(texts)))


def test_the_fullest_request_of_100_000_series_has_room():
    series = dict.fromkeys(Series._fields, "1")
    contract = json.dumps({**dict.fromkeys(Contract.__dataclass_fields__, "1"), "series": [series]})
    body = '{"contracts": [' + ",".join([contract] * 100_000) + "]}"
    assert len(load_json(body, Calculate.json_room)["contracts"]) == 100_000
