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

from .archives import has_too_many_entries
from .errors import UnreadableFile
from .excel import xls, xlsx
from .excel.marks import Formatted, Marks
from .excel.xls_records import HasPassword
from .limits import MAX_UNPACKED_BYTES

# Calamine, the library that reads the cells' values, would go on to read these as xlsb or ods, which are not measured.
_OTHER_FORMATS = {"xl/workbook.bin", "content.xml"}
_NO_WORKBOOK = "This is an archive or another kind of document. Save the table as xlsx or CSV."
_DAMAGED = "This workbook is damaged, or is no Excel workbook. Open it in Excel, and save it again as xlsx or CSV."


@dataclass(frozen=True)
class Rows:
    """Called, it gives a sheet's rows with their numbers. Errors and signs stand in the cells that have them."""

    values: Callable[[], Iterator[list[Any]]]
    marks: Marks

    def __call__(self) -> Iterator[tuple[int, Sequence[Any]]]:
        number = 0
        for number, cells in enumerate(self.values(), 1):
            yield number, self._marked(number, cells)
        # Calamine takes a last row of errors for an empty one.
        for late in sorted(row for row in self.marks.errors if row > number):
            yield late, self._marked(late, [])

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
    if not content.startswith(b"PK"):
        return [(name, Rows(values, marks)) for name, values, marks in _guarded(xls.visible_sheets, content)]
    marks = _scan_package(content)
    book = _guarded(CalamineWorkbook.from_filelike, io.BytesIO(content))
    names = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]
    if not marks.keys() >= set(names):
        raise UnreadableFile(_DAMAGED)
    loaders = {name: cache(partial(book.get_sheet_by_name, name)) for name in names}
    return [(name, Rows(partial(_xlsx_values, loaders[name], marks[name]), marks[name])) for name in names]


def _xlsx_values(load: Callable[[], Any], marks: Marks) -> Iterator[list[Any]]:
    sheet = _guarded(load)
    if sheet.start is None:
        return
    rows = sheet.iter_rows()
    while (row := _guarded(next, rows, None)) is not None:
        left_out = sheet.end[1] + 1 - len(row)  # empty columns on the left are not given
        margin = left_out - marks.first_place
        cells = [""] * margin + row if margin >= 0 else row[-margin:]
        # In Python True equals 1, so a truth value must not pass for a number.
        if bool in map(type, cells):
            cells = [str(cell).lower() if isinstance(cell, bool) else cell for cell in cells]
        yield cells


def _guarded(action: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return action(*arguments)
    except (PasswordError, HasPassword):
        raise UnreadableFile("This workbook has a password. Save a copy without one.") from None
    except BaseException as error:
        # Calamine is written in Rust, whose panics on a damaged file are no `Exception`.
        if isinstance(error, CalamineError | OSError | ValueError) or type(error).__name__ == "PanicException":
            raise UnreadableFile(_DAMAGED) from None
        raise


def _scan_package(content: bytes) -> dict[str, Marks]:
    """Refuse what would not fit in memory, before calamine loads it. Gives each sheet's marks."""
    if has_too_many_entries(content):
        raise UnreadableFile(_NO_WORKBOOK)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as package:
            names = {name.lower().replace("\\", "/") for name in package.namelist()}
            if "xl/workbook.xml" not in package.namelist() or names & _OTHER_FORMATS:
                raise UnreadableFile(_NO_WORKBOOK)
            methods = {part.compress_type for part in package.infolist()}
            if len(names) < len(package.namelist()) or methods - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
                raise UnreadableFile(_DAMAGED)
            if sum(part.file_size for part in package.infolist()) > MAX_UNPACKED_BYTES:
                limit = MAX_UNPACKED_BYTES // 1024**2
                raise UnreadableFile(f"This workbook unpacks to more than {limit} MB. Split it, or save it as CSV.")
            return xlsx.marks_by_sheet(package)
    except (zipfile.BadZipFile, zlib.error, EOFError, ExpatError, LookupError, RuntimeError, ValueError):
        raise UnreadableFile(_DAMAGED) from None
