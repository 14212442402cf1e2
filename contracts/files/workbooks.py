"""The sheets of an xlsx or xls workbook."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from .errors import UnreadableFile
from .limits import MAX_CELLS, MAX_LINES, MAX_UNPACKED_BYTES, TOO_LONG
from .sheet_errors import Errors, by_sheet, column_number, note_errors

Rows = Callable[[], Iterator[tuple[int, Sequence[Any]]]]

_DAMAGED = "This workbook is damaged, or is no Excel workbook. Open it in Excel, and save it again as xlsx or CSV."
# A cell with content. One that only has a format closes itself with "/>".
_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]{0,200}?\s)??r=["']([A-Z]{1,7})([0-9]{1,12})["'][^<>/]{0,200}>""")
_CHUNK = 4 * 1024 * 1024


def workbook_sheets(content: bytes) -> list[tuple[str, Rows]]:
    """The visible sheets by name."""
    errors = _scan_package(content) if content.startswith(b"PK") else {}
    book = _guarded(CalamineWorkbook.from_filelike, io.BytesIO(content))
    load = cache(book.get_sheet_by_name)
    return [
        (sheet.name, partial(_rows, load, sheet.name, errors.get(sheet.name, {})))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]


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


def _rows(load: Callable[[str], Any], name: str, errors: Errors) -> Iterator[tuple[int, Sequence[Any]]]:
    sheet = _guarded(load, name)
    if sheet.start is None:
        return
    rows, number = sheet.iter_rows(), 0
    while (row := _guarded(next, rows, None)) is not None:
        number += 1
        # In Python True equals 1, so a truth value must not pass for a number.
        cells = [str(cell).lower() if isinstance(cell, bool) else cell for cell in row]
        if number in errors:
            first = sheet.end[1] + 1 - len(cells)  # empty columns on the left are not given
            cells = [errors[number].get(place, cell) for place, cell in enumerate(cells, first)]
        yield number, cells


def _scan_package(content: bytes) -> dict[str, Errors]:
    """Refuse what would not fit in memory, before the reader tries. Gives each sheet's cells with errors."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as package:
            if "xl/workbook.xml" not in package.namelist():
                raise UnreadableFile("This is an archive or another kind of document. Save the table as xlsx or CSV.")
            if sum(part.file_size for part in package.infolist()) > MAX_UNPACKED_BYTES:
                limit = MAX_UNPACKED_BYTES // 1024**2
                raise UnreadableFile(f"This workbook unpacks to more than {limit} MB. Split it, or save it as CSV.")
            by_part: dict[str, Errors] = {name: {} for name in package.namelist()}
            extents = [_extent(package, part, by_part[part.filename]) for part in package.infolist()]
            errors = by_sheet(package, by_part)
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError):
        raise UnreadableFile(_DAMAGED) from None
    if any(rows > MAX_LINES for rows, _ in extents):
        raise UnreadableFile(TOO_LONG)
    if sum(rows * columns for rows, columns in extents) > MAX_CELLS:
        raise UnreadableFile(
            f"This workbook spans more than {MAX_CELLS:,} cells. Clear stray cells far from the table, or use CSV."
        )
    return errors


def _extent(package: zipfile.ZipFile, part: zipfile.ZipInfo, errors: Errors) -> tuple[int, int]:
    """The last row and column that hold something. A sheet's own claim about that cannot be relied on."""
    rows, letters, tail = 0, {b""}, b""
    with package.open(part) as stream:
        while chunk := stream.read(_CHUNK):
            if cells := _CELL.findall(tail + chunk):
                names, numbers = zip(*cells, strict=True)
                rows = max(rows, *map(int, set(numbers)))
                letters.update(names)
            note_errors(tail + chunk, errors)
            tail = chunk[-10_000:]  # room for a cell with the longest formula
    return rows, column_number(max(letters, key=lambda name: (len(name), name)))
