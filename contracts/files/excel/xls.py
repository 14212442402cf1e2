"""The values and marks of the sheets in a workbook of Excel's older format."""

import io
import re
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

import xlrd

from ..errors import UnreadableFile
from .allowance import Allowances
from .formats import BUILT_IN, sign_in
from .marks import Marks, Merge
from .xls_records import HasPassword, measured_records

Values = Callable[[], Iterator[list[Any]]]
# Formats with a lower number are Excel's own, and xlrd gives them as the United States show them.
_FIRST_OWN_FORMAT = 164
_ELAPSED_TIME = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_UNFILLED = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def visible_sheets(content: bytes) -> list[tuple[str, Values, Marks]]:
    """Raises `ValueError` if the workbook is damaged."""
    allowances = Allowances()
    try:
        records = measured_records(content, allowances)
        book = xlrd.open_workbook(
            file_contents=records, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        signs = [_sign(book, style.format_key) for style in book.xf_list]
        found: list[tuple[str, Values, Marks]] = []
        # xlrd says in public whether a sheet is hidden only once it has loaded all of its cells.
        for index in (index for index, hidden in enumerate(book._sheet_visibility) if not hidden):
            sheet = book.sheet_by_index(index)
            marks = _marks(sheet, signs, allowances)
            found.append((sheet.name, partial(_values, sheet, marks), marks))
        return found
    except (UnreadableFile, HasPassword):
        raise
    except Exception as error:  # xlrd has no one exception for a damaged file
        raise ValueError("The workbook cannot be read.") from error


def _sign(book: Any, number: int) -> str | None:
    if number < _FIRST_OWN_FORMAT:
        return BUILT_IN.get(number)
    return sign_in(book.format_map[number].format_str)


def _marks(sheet: Any, signs: list[str | None], allowances: Allowances) -> Marks:
    marks = Marks()
    filled_places = set()
    for index in range(sheet.nrows):
        number, values, text = index + 1, sheet.row_values(index), 0
        for place, kind in enumerate(sheet.row_types(index)):
            if kind in _UNFILLED:
                continue
            filled_places.add(place)
            marks.last_row = number
            if kind == xlrd.XL_CELL_TEXT:
                text += len(values[place])
            elif kind == xlrd.XL_CELL_ERROR:
                marks.errors.setdefault(number, {})[place] = xlrd.error_text_from_code[values[place]]
            elif kind == xlrd.XL_CELL_NUMBER and (sign := signs[sheet.cell_xf_index(index, place)]):
                marks.signs.setdefault(place, {})[number] = sign
        allowances.text.spend(text)
    marks.first_place = min(filled_places, default=0)
    marks.last_place = max(filled_places, default=-1)
    allowances.cells.spend(marks.last_row * (marks.last_place + 1))
    marks.hidden_rows = {index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden}
    marks.hidden_places = [range(place, place + 1) for place, column in sheet.colinfo_map.items() if column.hidden]
    for top, bottom, left, right in sheet.merged_cells:
        marks.merges.append(Merge(range(top + 1, bottom + 1), range(left, right)))
    return marks


def _values(sheet: Any, marks: Marks) -> Iterator[list[Any]]:
    """Each row from the sheet's first filled column on."""
    book, first = sheet.book, marks.first_place
    elapsed = {key for key, shown in book.format_map.items() if _ELAPSED_TIME.search(shown.format_str or "")}
    for index in range(marks.last_row):
        cells = sheet.row_values(index, first, marks.last_place + 1)
        for place, kind in enumerate(sheet.row_types(index, first, marks.last_place + 1)):
            if kind == xlrd.XL_CELL_BOOLEAN:
                cells[place] = "true" if cells[place] else "false"
            elif kind == xlrd.XL_CELL_DATE:
                style = book.xf_list[sheet.cell_xf_index(index, first + place)]
                cells[place] = _moment(cells[place], book.datemode, style.format_key in elapsed)
        yield cells


def _moment(days: float, epoch: int, is_elapsed: bool) -> date | time | timedelta | float:
    try:
        if is_elapsed:
            return timedelta(milliseconds=round(days * 86_400_000))
        moment: datetime = xlrd.xldate_as_datetime(days, epoch)
    except (OverflowError, ValueError):
        return days
    if days < 1:
        return moment.time()
    return moment.date() if moment.time() == time() else moment
