"""The marks of an xlsx workbook's sheets, read from its XML."""

import posixpath
import re
import sys
import zipfile
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import IO

from ..errors import UnreadableFile
from ..limits import MAX_CELL_LENGTH, MAX_LINES, TOO_LONG, TOO_MUCH_IN_A_CELL
from .allowance import Allowances
from .formats import BUILT_IN, sign_in
from .marks import UNCALCULATED, Marks, Merge
from .shared_strings import shared_sizes
from .xml_parts import Attributes, elements, local, open_part, parser_for, pieces

_YES = ("1", "true")
_DIGITS = "0123456789"
_LAST_COLUMN = 18_278  # ZZZ
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]+):([A-Z]{1,3})([0-9]+)")


def column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number


def marks_by_sheet(package: zipfile.ZipFile) -> dict[str, Marks]:
    """Raises `ValueError`, `KeyError` or `expat.ExpatError` if the package is damaged."""
    signs = _signs_by_style(package)
    settings = (attributes for name, attributes in elements(package, "xl/workbook.xml") if name == "calcPr")
    is_uncalculated = any(setting.get("fullCalcOnLoad") in _YES for setting in settings)
    allowances, shared = Allowances(), shared_sizes(package)
    found = {}
    for name, part in sheet_parts(package).items():
        with open_part(package, part) as stream:
            found[name] = SheetScan(signs, is_uncalculated, shared, allowances).read(stream)
    return found


def sheet_parts(package: zipfile.ZipFile) -> dict[str, str]:
    """The part of the package that holds each visible sheet."""
    sheets, allowance = [], Allowances().sheets
    for name, attributes in elements(package, "xl/workbook.xml"):
        if name == "sheet":
            allowance.spend(1)
            sheets.append(attributes)
    visible = {sheet["name"]: sheet["id"] for sheet in sheets if sheet.get("state", "visible") == "visible"}
    wanted = set(visible.values())
    relations = (found for name, found in elements(package, "xl/_rels/workbook.xml.rels") if name == "Relationship")
    targets = {relation["Id"]: relation["Target"] for relation in relations if relation["Id"] in wanted}
    stored = {part.lower(): part for part in package.namelist()}
    parts = {}
    for name, key in visible.items():
        path = targets[key] if targets[key].startswith("xl/") else posixpath.join("xl", targets[key])
        parts[name] = stored[posixpath.normpath(path).lstrip("/").lower()]
    # Otherwise calamine, which reads the values, could load a part that was not measured, or one part many times.
    if len({sheet["name"] for sheet in sheets}) < len(sheets) or len(set(parts.values())) < len(parts):
        raise ValueError("Two sheets share a name or a part.")
    return parts


def _signs_by_style(package: zipfile.ZipFile) -> dict[str, str]:
    if "xl/styles.xml" not in package.namelist():
        return {}
    by_format: dict[int, str | None] = dict(BUILT_IN)
    styles: list[int] = []
    section = ""
    for name, attributes in elements(package, "xl/styles.xml"):
        if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = name
        elif (section, name) == ("numFmts", "numFmt"):
            by_format[int(attributes["numFmtId"])] = sign_in(attributes.get("formatCode", ""))
        elif (section, name) == ("cellXfs", "xf"):
            styles.append(int(attributes.get("numFmtId", 0)))
    return {str(style): sign for style, number in enumerate(styles) if (sign := by_format.get(number))}


def _place_of(letters: str) -> int:
    number = column_number(letters.upper().encode())
    if not 0 < number <= _LAST_COLUMN:
        raise ValueError("There is no such column.")
    return number - 1


class SheetScan:
    """One pass over a sheet's XML, which stops as soon as the sheet is seen to be beyond the allowances."""

    def __init__(
        self,
        signs: Mapping[str, str],
        is_uncalculated: bool = False,
        shared: Sequence[int] = (),
        allowances: Allowances | None = None,
    ) -> None:
        self.marks = Marks()
        self._signs, self._is_uncalculated = signs, is_uncalculated
        self._shared, self._allowances = shared, allowances or Allowances()
        self._parser = parser_for(self._start)
        self._place_of = cache(_place_of)
        self._row, self._place = 0, -1
        self._row_of_element = 0
        self._cell: Attributes = {}
        self._is_in_cells = False
        self._filled_places: set[int] = set()
        self._values = self._shared_bytes = 0  # since the last check of the limits
        self._has_formula = False
        self._is_open = False  # whether the current cell must be looked at once it is complete
        self._value: list[str] | None = None
        self._handlers: dict[str, Callable[[Attributes], None]] = {
            "c": self._start_cell,
            "v": self._start_value,
            "is": self._start_value,
            "f": self._start_formula,
            "row": self._start_row,
            "col": self._note_column,
            "mergeCell": self._note_merge,
            "conditionalFormatting": self._leave_the_cells,
            "dataValidations": self._leave_the_cells,
            "hyperlinks": self._leave_the_cells,
            "extLst": self._leave_the_cells,
        }

    def read(self, stream: IO[bytes]) -> Marks:
        marks, allowances = self.marks, self._allowances
        try:
            for _ in pieces(self._parser, stream):
                self._check_limits()
        finally:
            self._end_cell()
        self._check_limits()
        allowances.cells.spend(marks.last_row * (marks.last_place + 1))
        allowances.rows.spend(max(marks.last_row, len(marks.hidden_rows)))
        return marks

    def _check_limits(self) -> None:
        marks, allowances = self.marks, self._allowances
        marks.first_place = min(self._filled_places, default=0)
        marks.last_place = max(self._filled_places, default=-1)
        if marks.last_row > MAX_LINES:
            raise UnreadableFile(TOO_LONG)
        allowances.cells.check(marks.last_row * (marks.last_place + 1))
        allowances.rows.check(len(marks.hidden_rows))
        allowances.stored_cells.spend(self._values)
        allowances.text.spend(self._shared_bytes)
        self._values = self._shared_bytes = 0
        if sum(map(len, self._value or ())) > MAX_CELL_LENGTH:
            raise UnreadableFile(f"Row {self._row} has {TOO_MUCH_IN_A_CELL}")

    def _start(self, name: str, attributes: Attributes) -> None:
        if handle := self._handlers.get(name) or (":" in name and self._handlers.get(local(name))):
            handle(attributes)

    def _start_row(self, attributes: Attributes) -> None:
        self._end_cell()
        self._row = self._row_of_element = int(attributes.get("r", max(self._row, self._row_of_element) + 1))
        self._place = -1
        if attributes.get("hidden") in _YES or ("ht" in attributes and float(attributes["ht"]) == 0):
            self.marks.hidden_rows.add(self._row)

    def _start_cell(self, attributes: Attributes) -> None:
        """A cell without a reference follows the one before it."""
        if self._is_open:
            self._end_cell()
        self._cell, self._is_in_cells = attributes, True
        if reference := attributes.get("r"):
            letters = reference.rstrip(_DIGITS)
            self._row, self._place = int(reference[len(letters) :]), self._place_of(letters[:8])
        else:
            self._row, self._place = self._row_of_element or self._row, self._place + 1

    def _start_value(self, attributes: Attributes) -> None:
        self._values += 1
        self._filled_places.add(self._place)
        if self._row > self.marks.last_row:
            self.marks.last_row = self._row
        if self._signs and (sign := self._signs.get(self._cell.get("s", "0"))):
            self.marks.signs.setdefault(self._place, {})[self._row] = sign
        if self._is_open or self._cell.get("t", "n") != "n":
            self._is_open, self._value = True, []
            self._parser.CharacterDataHandler = self._value.append

    def _start_formula(self, attributes: Attributes) -> None:
        # Validations and conditional formats, which follow the cells, have formulas of the same name.
        if self._is_in_cells:
            self._filled_places.add(self._place)
            self.marks.last_row = max(self.marks.last_row, self._row)
            self._is_open = self._has_formula = True

    def _leave_the_cells(self, attributes: Attributes) -> None:
        self._end_cell()
        self._is_in_cells = False

    def _end_cell(self) -> None:
        if not self._is_open:
            return
        self._parser.CharacterDataHandler = None
        kind, text = self._cell.get("t"), "".join(self._value or ())
        if kind == "s" and self._shared:
            self._shared_bytes += self._shared_size(text)
        elif len(text) > MAX_CELL_LENGTH:
            self._is_open = False
            raise UnreadableFile(f"Row {self._row} has {TOO_MUCH_IN_A_CELL}")
        if (self._has_formula or kind == "e") and (error := self._error()):
            self.marks.errors.setdefault(self._row, {})[self._place] = sys.intern(error)
        self._is_open = self._has_formula = False
        self._value = None

    def _shared_size(self, number: str) -> int:
        try:
            return self._shared[int(number)]
        except (ValueError, IndexError):
            return self._shared[0]  # calamine uses the first text if the number is invalid

    def _error(self) -> str | None:
        if self._value is None:
            return UNCALCULATED
        text, kind = "".join(self._value).strip(), self._cell.get("t")
        if kind == "e":
            return text or UNCALCULATED
        if not text:
            return None if kind == "str" else UNCALCULATED
        # Programs that cannot calculate store 0, and ask Excel to calculate when it opens the workbook.
        return UNCALCULATED if text == "0" and self._is_uncalculated else None

    def _note_column(self, attributes: Attributes) -> None:
        is_hidden = attributes.get("hidden") in _YES or float(attributes.get("width", 1)) == 0
        if is_hidden and "min" in attributes:
            self._allowances.ranges.spend(1)
            self.marks.hidden_places.append(range(int(attributes["min"]) - 1, int(attributes["max"])))

    def _note_merge(self, attributes: Attributes) -> None:
        self._end_cell()
        if corners := _RANGE.fullmatch(attributes.get("ref", "")):
            self._allowances.ranges.spend(1)
            rows = range(int(corners[2]), int(corners[4]) + 1)
            places = range(self._place_of(corners[1]), self._place_of(corners[3]) + 1)
            self.marks.merges.append(Merge(rows, places))
