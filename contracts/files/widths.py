"""Rows of text with too many or too few cells, whose figures may have slipped into the wrong column."""

import re
from itertools import pairwise

from .columns import Holds, Layout, as_text
from .errors import Problem
from .header import Header
from .sheets import Row

_TOO_MANY = "This row has more cells than the header has names. Is there a delimiter inside a number or a name?"
_UNEVEN = (
    "This row does not have one cell for each heading. With spaces between the cells, an empty one cannot be placed: "
    "write - in it, or save the table as CSV."
)
_FRACTION = re.compile(r"(?:[^\w.]{0,2}|[A-Z]{3} ?)[\d. ']*\d,\d[\d.]* ?(?:\W|[A-Za-z]{1,3})?")
_THOUSANDS = re.compile(r"(?:[^\w.]{0,2}|[A-Z]{3} ?)[1-9]\d{0,2},\d{3}(?:\.\d+)? ?(?:\W|[A-Za-z]{1,3})?")
_CUT_OFF = "The last row has fewer cells than all the others. Was the file cut off? If not, add the row's empty cells."


class Widths:
    def __init__(self, header: Header, layout: Layout) -> None:
        self._delimiter, self._width = header.sheet.delimiter, len(header.headings)
        self._named = max(place for place, heading in enumerate(header.headings) if heading) + 1
        self._figures = [
            places[0]
            for key, places in header.places.items()
            if layout.by_key[key].holds in (Holds.NUMBER, Holds.COUNT)
        ]
        self._rows = self._short_rows = self._last_short = 0
        self._wide: list[int] = []
        self._wide_lengths: set[int] = set()
        self._ends_with_a_delimiter = False
        self._last_read = max(header.keys_by_place)
        # While every row so far has one cell more than the header names, those rows and that cell.
        self._overhanging: dict[int, str] = {}
        self._all_overhang = self._delimiter != " "
        self._overhang_is_a_column = self._delimiter != ","

    def problem(self, number: int, row: Row) -> Problem | None:
        """What this row of data shows by itself."""
        if not self._delimiter:
            return None
        length = len(row)
        if self._all_overhang and self._overhangs(number, row):
            return None
        if length == self._named and self._delimiter != " ":
            self._rows += 1
            self._last_short = 0
            return None
        if length > self._named and (spare := [text for cell in row[self._named :] if (text := as_text(cell))]):
            return Problem(number, "", spare[0][:60], _TOO_MANY)
        if self._delimiter == " " and (length < self._named or not row[self._named - 1]):
            return Problem(number, "", "", _UNEVEN)
        self._rows += 1
        self._last_short = number if length < self._named else 0
        self._short_rows += length < self._named
        if self._delimiter == "," and length > self._width:
            self._wide.append(number)
            self._wide_lengths.add(length)
            self._ends_with_a_delimiter = self._ends_with_a_delimiter or not self._may_have_a_split_number(row)
        return None

    def problems_at_the_end(self) -> list[Problem]:
        """Some programs end every row with a comma, and some leave out empty cells at the end. Neither is a fault."""
        is_habit = self._ends_with_a_delimiter and len(self._wide) == self._rows and len(self._wide_lengths) == 1
        is_habit = is_habit or (self._all_overhang and self._overhang_is_a_column)
        problems = [] if is_habit else [Problem(number, "", "", _TOO_MANY) for number in self._wide]
        if not (self._all_overhang and self._overhang_is_a_column):
            problems += [Problem(number, "", cell[:60], _TOO_MANY) for number, cell in self._overhanging.items()]
        if self._last_short and self._short_rows == 1 and self._rows > 1:
            problems.append(Problem(self._last_short, "", "", _CUT_OFF))
        return problems

    def _overhangs(self, number: int, row: Row) -> bool:
        """Whether the row has a filled cell in a last column without a heading, which all rows so far have had."""
        spare = [as_text(cell) for cell in row[self._named :]]
        if not spare or any(spare[1:]):
            self._all_overhang = False
            return False
        if not spare[0]:
            return False
        self._overhanging[number] = spare[0]
        self._overhang_is_a_column = self._overhang_is_a_column or not self._may_have_slipped(row)
        return True

    def _may_have_slipped(self, row: Row) -> bool:
        """Whether a comma inside a number, as in 7,05 or 1,200.50, could have moved or cut a cell that is read."""
        texts = [as_text(cell) for cell in row[: self._last_read + 2]]
        has_points = any("." in texts[place] for place in self._figures)
        pattern = _THOUSANDS if has_points else _FRACTION
        return any(pattern.fullmatch(f"{left},{right}") for left, right in pairwise(texts))

    def _may_have_a_split_number(self, row: Row) -> bool:
        """An unquoted 7,05 becomes two cells of digits. A file with decimal points has none."""
        pairs = [(as_text(row[place]), as_text(row[place + 1])) for place in self._figures]
        return not any("." in cell for cell, _ in pairs) and any(a.isdigit() and b.isdigit() for a, b in pairs)
