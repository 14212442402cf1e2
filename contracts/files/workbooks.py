"""The sheets of an xlsx or xls workbook."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from .errors import UnreadableFile
from .excel import xls, xlsx
from .excel.marks import Formatted, Marks
from .limits import MAX_CELLS, MAX_LINES, MAX_UNPACKED_BYTES, TOO_LONG

_DAMAGED = "This workbook is damaged, or is no Excel workbook. Open it in Excel, and save it again as xlsx or CSV."


@dataclass(frozen=True)
class Rows:
    """Called, it gives a sheet's rows with their numbers. Errors and signs stand in the cells that have them."""

    load: Callable[[], Any]
    marks: Marks

    def __call__(self) -> Iterator[tuple[int, Sequence[Any]]]:
        number = 0
        for number, cells in enumerate(self._values(), 1):
            yield number, self._marked(number, cells)
        # The reader of values takes a last row of errors for an empty one.
        for late in sorted(row for row in self.marks.errors if row > number):
            yield late, self._marked(late, [])

    def _values(self) -> Iterator[list[Any]]:
        sheet = _guarded(self.load)
        if sheet.start is None:
            return
        rows = sheet.iter_rows()
        while (row := _guarded(next, rows, None)) is not None:
            left_out = sheet.end[1] + 1 - len(row)  # empty columns on the left are not given
            margin = left_out - self.marks.first_place
            cells = [""] * margin + row if margin >= 0 else row[-margin:]
            # In Python True equals 1, so a truth value must not pass for a number.
            yield [str(cell).lower() if isinstance(cell, bool) else cell for cell in cells]

    def _marked(self, number: int, cells: list[Any]) -> list[Any]:
        first = self.marks.first_place
        cells += [""] * (self.marks.last_place + 1 - first - len(cells))
        for place, signs in self.marks.signs.items():
            if number in signs and isinstance(cells[place - first], float | int):
                cells[place - first] = Formatted(cells[place - first], signs[number])
        for place, error in self.marks.errors.get(number, {}).items():
            cells[place - first] = error
        return cells


def workbook_sheets(content: bytes) -> list[tuple[str, Rows]]:
    """The visible sheets by name."""
    is_xlsx = content.startswith(b"PK")
    marks = _scan_package(content) if is_xlsx else {}
    book = _guarded(CalamineWorkbook.from_filelike, io.BytesIO(content))
    if not is_xlsx:
        marks = _guarded(xls.marks_by_sheet, content)
    names = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]
    if not marks.keys() >= set(names):
        raise UnreadableFile(_DAMAGED)
    return [(name, Rows(cache(partial(book.get_sheet_by_name, name)), marks[name])) for name in names]


def _guarded(action: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return action(*arguments)
    except PasswordError:
        raise UnreadableFile("This workbook has a password. Save a copy without one.") from None
    except BaseException as error:
        # The reader is written in Rust, whose panics on a damaged file are no `Exception`.
        if isinstance(error, CalamineError | OSError | ValueError) or type(error).__name__ == "PanicException":
            raise UnreadableFile(_DAMAGED) from None
        raise


def _scan_package(content: bytes) -> dict[str, Marks]:
    """Refuse what would not fit in memory, before the reader of values tries. Gives each sheet's marks."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as package:
            if "xl/workbook.xml" not in package.namelist():
                raise UnreadableFile("This is an archive or another kind of document. Save the table as xlsx or CSV.")
            if sum(part.file_size for part in package.infolist()) > MAX_UNPACKED_BYTES:
                limit = MAX_UNPACKED_BYTES // 1024**2
                raise UnreadableFile(f"This workbook unpacks to more than {limit} MB. Split it, or save it as CSV.")
            by_sheet = xlsx.marks_by_sheet(package)
    except (zipfile.BadZipFile, zlib.error, EOFError, ExpatError, LookupError, RuntimeError, ValueError):
        raise UnreadableFile(_DAMAGED) from None
    if any(marks.last_row > MAX_LINES for marks in by_sheet.values()):
        raise UnreadableFile(TOO_LONG)
    if sum(marks.last_row * (marks.last_place + 1) for marks in by_sheet.values()) > MAX_CELLS:
        raise UnreadableFile(
            f"This workbook spans more than {MAX_CELLS:,} cells. Clear stray cells far from the table, or use CSV."
        )
    return by_sheet
