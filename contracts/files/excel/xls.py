"""The marks of the sheets in a workbook of Excel's older format."""

import io
from typing import Any

import xlrd

from .formats import BUILT_IN, sign_in
from .marks import Marks, Merge

# Formats with a lower number are Excel's own, and xlrd gives them as the United States show them.
_FIRST_OWN_FORMAT = 164


def marks_by_sheet(content: bytes) -> dict[str, Marks]:
    """Raises `ValueError` if the workbook is damaged."""
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        signs = [_sign(book, style.format_key) for style in book.xf_list]
        return {sheet.name: _marks(sheet, signs) for sheet in book.sheets()}
    except Exception as error:  # xlrd has no one exception for a damaged file
        raise ValueError("The workbook cannot be read.") from error


def _sign(book: Any, number: int) -> str | None:
    if number < _FIRST_OWN_FORMAT:
        return BUILT_IN.get(number)
    return sign_in(book.format_map[number].format_str)


def _marks(sheet: Any, signs: list[str | None]) -> Marks:
    marks = Marks(last_row=sheet.nrows)
    filled_places = set()
    for number, row in enumerate(sheet.get_rows(), 1):
        for place, cell in enumerate(row):
            if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                filled_places.add(place)
            if cell.ctype == xlrd.XL_CELL_ERROR:
                marks.errors.setdefault(number, {})[place] = xlrd.error_text_from_code[cell.value]
            elif cell.ctype == xlrd.XL_CELL_NUMBER and (sign := signs[cell.xf_index]):
                marks.signs.setdefault(place, {})[number] = sign
    marks.first_place = min(filled_places, default=0)
    marks.last_place = max(filled_places, default=-1)
    marks.hidden_rows = {index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden}
    marks.hidden_places = [range(place, place + 1) for place, column in sheet.colinfo_map.items() if column.hidden]
    for top, bottom, left, right in sheet.merged_cells:
        marks.merges.append(Merge(range(top + 1, bottom + 1), range(left, right)))
    return marks
