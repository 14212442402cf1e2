"""Released functions that find a workbook's errors, such as #REF!. Exdate itself now uses `excel.xlsx`."""

import io
import zipfile
from contextlib import suppress
from xml.parsers.expat import ExpatError

from .excel.marks import Errors
from .excel.xlsx import SheetScan, column_number, sheet_parts

__all__ = ["Errors", "by_sheet", "column_number", "note_errors"]


def note_errors(xml: bytes, errors: Errors) -> None:
    """`xml` is a sheet, or the start of one."""
    scan = SheetScan({})
    with suppress(ExpatError):
        scan.read(io.BytesIO(xml))
    for row, cells in scan.marks.errors.items():
        errors.setdefault(row, {}).update(cells)


def by_sheet(package: zipfile.ZipFile, by_part: dict[str, Errors]) -> dict[str, Errors]:
    return {name: by_part.get(part, {}) for name, part in sheet_parts(package).items()}
