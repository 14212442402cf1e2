"""The marks of an xlsx workbook's sheets, read from its XML."""

import posixpath
import re
import zipfile
from collections.abc import Callable, Mapping
from functools import cache
from typing import IO
from xml.parsers import expat

from .formats import BUILT_IN, sign_in
from .marks import UNCALCULATED, Marks, Merge

Attributes = dict[str, str]
_YES = ("1", "true")
_DIGITS = "0123456789"
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]+):([A-Z]{1,3})([0-9]+)")


def column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number


def marks_by_sheet(package: zipfile.ZipFile) -> dict[str, Marks]:
    """Raises `ValueError`, `KeyError` or `expat.ExpatError` if the package is damaged."""
    signs = _signs_by_style(package)
    settings = [attributes for name, attributes in _elements(package, "xl/workbook.xml") if name == "calcPr"]
    is_uncalculated = any(setting.get("fullCalcOnLoad") in _YES for setting in settings)
    found = {}
    for name, part in sheet_parts(package).items():
        with package.open(part) as stream:
            found[name] = SheetScan(signs, is_uncalculated).read(stream)
    return found


def sheet_parts(package: zipfile.ZipFile) -> dict[str, str]:
    """The part of the package that holds each visible sheet."""
    relations = _elements(package, "xl/_rels/workbook.xml.rels")
    targets = {attributes["Id"]: attributes["Target"] for name, attributes in relations if name == "Relationship"}
    stored = {part.lower(): part for part in package.namelist()}
    parts = {}
    for name, attributes in _elements(package, "xl/workbook.xml"):
        if name == "sheet" and attributes.get("state", "visible") == "visible":
            target = targets[attributes["id"]]
            path = target if target.startswith("xl/") else posixpath.join("xl", target)
            parts[attributes["name"]] = stored[posixpath.normpath(path).lstrip("/").lower()]
    return parts


def _signs_by_style(package: zipfile.ZipFile) -> dict[str, str]:
    if "xl/styles.xml" not in package.namelist():
        return {}
    by_format: dict[int, str | None] = dict(BUILT_IN)
    styles: list[int] = []
    section = ""
    for name, attributes in _elements(package, "xl/styles.xml"):
        if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = name
        elif (section, name) == ("numFmts", "numFmt"):
            by_format[int(attributes["numFmtId"])] = sign_in(attributes.get("formatCode", ""))
        elif (section, name) == ("cellXfs", "xf"):
            styles.append(int(attributes.get("numFmtId", 0)))
    return {str(style): sign for style, number in enumerate(styles) if (sign := by_format.get(number))}


def _elements(package: zipfile.ZipFile, part: str) -> list[tuple[str, Attributes]]:
    found = []

    def start(name: str, attributes: Attributes) -> None:
        found.append((_local(name), {_local(key): value for key, value in attributes.items()}))

    with package.open(part) as stream:
        _parser(start).ParseFile(stream)
    return found


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _parser(start: Callable[[str, Attributes], None]) -> expat.XMLParserType:
    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.StartDoctypeDeclHandler = _refuse_a_doctype
    return parser


def _refuse_a_doctype(*_: object) -> None:
    raise ValueError("No workbook declares a document type, whose entities could fill the memory.")


class SheetScan:
    """One pass over a sheet's XML. Text is collected only inside errors and formulas, as they are few."""

    def __init__(self, signs: Mapping[str, str], is_uncalculated: bool = False) -> None:
        self.marks = Marks()
        self._signs, self._is_uncalculated = signs, is_uncalculated
        self._parser = _parser(self._start)
        self._place_of = cache(lambda letters: column_number(letters.upper().encode()) - 1)
        self._row, self._place = 0, -1
        self._cell: Attributes = {}
        self._is_in_cells = False
        self._filled_places: set[int] = set()
        self._value: list[str] | None = None
        self._handlers: dict[str, Callable[[Attributes], None]] = {
            "c": self._start_cell,
            "v": self._start_value,
            "is": self._start_value,
            "f": self._start_formula,
            "row": self._start_row,
            "col": self._note_column,
            "mergeCell": self._note_merge,
            "extLst": self._leave_the_cells,
        }

    def read(self, stream: IO[bytes]) -> Marks:
        self._parser.ParseFile(stream)
        self.marks.first_place = min(self._filled_places, default=0)
        self.marks.last_place = max(self._filled_places, default=-1)
        return self.marks

    def _start(self, name: str, attributes: Attributes) -> None:
        if handle := self._handlers.get(name) or self._handlers.get(_local(name)):
            handle(attributes)

    def _start_row(self, attributes: Attributes) -> None:
        self._row, self._place = int(attributes.get("r", self._row + 1)), -1
        if attributes.get("hidden") in _YES or float(attributes.get("ht", 1)) == 0:
            self.marks.hidden_rows.add(self._row)

    def _start_cell(self, attributes: Attributes) -> None:
        """A cell without a reference follows the one before it."""
        self._cell, self._is_in_cells = attributes, True
        if reference := attributes.get("r"):
            letters = reference.rstrip(_DIGITS)
            self._row, self._place = int(reference[len(letters) :]), self._place_of(letters[:8])
        else:
            self._place += 1

    def _start_value(self, attributes: Attributes) -> None:
        self._note_as_filled()
        if self._signs and (sign := self._signs.get(self._cell.get("s", "0"))):
            self.marks.signs.setdefault(self._place, {})[self._row] = sign
        if self._parser.EndElementHandler or self._cell.get("t") == "e":
            self._value = []
            self._parser.CharacterDataHandler = self._value.append
            self._parser.EndElementHandler = self._end

    def _start_formula(self, attributes: Attributes) -> None:
        # Validations and conditional formats, which follow the cells, have formulas of the same name.
        if self._is_in_cells:
            self._note_as_filled()
            self._parser.EndElementHandler = self._end

    def _leave_the_cells(self, attributes: Attributes) -> None:
        self._is_in_cells = False

    def _end(self, name: str) -> None:
        if _local(name) != "c":
            return
        if error := self._error():
            self.marks.errors.setdefault(self._row, {})[self._place] = error
        self._value = self._parser.CharacterDataHandler = self._parser.EndElementHandler = None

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

    def _note_as_filled(self) -> None:
        self._filled_places.add(self._place)
        if self._row > self.marks.last_row:
            self.marks.last_row = self._row

    def _note_column(self, attributes: Attributes) -> None:
        is_hidden = attributes.get("hidden") in _YES or float(attributes.get("width", 1)) == 0
        if is_hidden and "min" in attributes:
            self.marks.hidden_places.append(range(int(attributes["min"]) - 1, int(attributes["max"])))

    def _note_merge(self, attributes: Attributes) -> None:
        if corners := _RANGE.fullmatch(attributes.get("ref", "")):
            rows = range(int(corners[2]), int(corners[4]) + 1)
            places = range(self._place_of(corners[1]), self._place_of(corners[3]) + 1)
            self.marks.merges.append(Merge(rows, places))
