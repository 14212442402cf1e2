"""What a table's columns are called and what they hold."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

from .dates import in_range, parse_date, parse_expiry
from .errors import BadValue
from .excel.marks import PERCENT, UNCALCULATED, Formatted
from .numbers import MAX_DIGITS, marked, parse_number, typed
from .words import UNKNOWN_FIGURE, UNKNOWN_TEXT, as_name, cleaned, look_up, vocabulary

# Text files give only text. A workbook also gives numbers and dates.
RawCell = str | float | date | time | timedelta | Formatted
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]")


class Conventions(NamedTuple):
    decimal: str
    dates: str


class Holds(Enum):
    TEXT = auto()
    NUMBER = auto()
    COUNT = auto()
    DATE = auto()
    EXPIRY = auto()


@dataclass(frozen=True)
class Column:
    """`names` are the usual headings, separated by commas. A `vague` one counts only if no usual one is there."""

    key: str
    holds: Holds
    about: str
    names: str = ""
    vague: str = ""
    required: bool = False
    may_be_unknown: bool = False  # a required column whose cells may still be empty
    # Turns a cell's text into its value, or raises `BadValue`.
    refine: Callable[[str], Any] | None = field(default=None, compare=False)
    # By folded heading, where a heading gives its cells a meaning of their own.
    dialects: Mapping[str, Callable[[str], Any]] = field(default_factory=dict, compare=False)
    stand_in: str = ""  # the key of a column that makes this one unnecessary
    may_be_percent: bool = False
    in_template: bool = True  # not if only some markets have any use for it

    def under(self, heading: str) -> "Column":
        """The column as it is read below this heading."""
        dialect = self.dialects.get(as_name(heading))
        return replace(self, refine=dialect) if dialect else self

    @cached_property
    def ranks(self) -> dict[str, int]:
        """How well each folded heading fits: the lower, the better."""
        ranks = {as_name(name): 1 for name in self.vague.split(",") if name}
        return ranks | {as_name(name): 0 for name in [self.key, *self.names.split(",")] if name}

    def read(self, cell: RawCell, conventions: Conventions) -> Any:
        """The cell's value, or None if it is unknown."""
        text = as_text(cell)
        if text.casefold() in (UNKNOWN_TEXT if self.holds is Holds.TEXT else UNKNOWN_FIGURE):
            return None
        if text == UNCALCULATED:
            raise BadValue("This formula has no stored value. Open the workbook in Excel, and save it again.")
        if _SPREADSHEET_ERROR.fullmatch(text):
            raise BadValue("The spreadsheet has an error in this cell. Mend its formula, or clear it.")
        if self.holds is Holds.TEXT:
            return self.refine(text) if self.refine else text
        if self.holds in (Holds.DATE, Holds.EXPIRY):
            if isinstance(cell, date):
                return in_range(date(cell.year, cell.month, cell.day))
            return (parse_date if self.holds is Holds.DATE else parse_expiry)(text, conventions.dates)
        if isinstance(cell, Formatted) and cell.sign == PERCENT and not self.may_be_percent:
            raise BadValue("This cell is formatted as a percentage, so it shows 100 times its value. Type it again.")
        number = _number(cell, text, conventions.decimal)
        if self.holds is Holds.COUNT and (number < 0 or number != int(number)):
            raise BadValue("This must be a whole number, zero or more.")
        return int(number) if self.holds is Holds.COUNT else number


def as_text(cell: RawCell) -> str:
    if isinstance(cell, str):
        return cleaned(cell)
    if isinstance(cell, Formatted):
        return as_text(cell.value)
    return f"{typed(cell):f}" if isinstance(cell, float | int) else str(cell)


def _number(cell: RawCell, text: str, convention: str) -> Decimal:
    if isinstance(cell, str):
        return parse_number(text, convention)
    if isinstance(cell, Formatted):
        number = _number(cell.value, text, convention)
        return number if cell.sign == PERCENT else marked(number, cell.sign)
    if not isinstance(cell, float | int):
        raise BadValue("The spreadsheet has turned this number into a date or a time. Type it again.")
    if not abs(cell) < 10**MAX_DIGITS:
        raise BadValue("This number is out of range.")
    return typed(cell)


def one_of(meanings: Mapping[Any, str], expected: str) -> Callable[[str], Any]:
    known = vocabulary(meanings)
    return lambda text: look_up(text, known, expected)


def flag(own_words: str) -> Callable[[str], bool]:
    yes, no = (
        "true, yes, y, 1, x, ja, j, oui, wahr, vrai, waar",
        "false, no, n, 0, nein, non, nee, falsch, faux, onwaar",
    )
    return one_of({True: f"{yes}, {own_words}", False: f"{no}, standard"}, "yes or no")


class Side(NamedTuple):
    """One of several records that stand side by side in each row, such as a call beside its put."""

    implied: dict[str, str]  # by column key, the cell that the headings imply
    places: dict[str, list[int]]


# Is given the headings, the layout and the keys of the columns that were found by their names.
FindSides = Callable[[Sequence[str], "Layout", Collection[str]], list[Side]]


@dataclass(frozen=True)
class Layout:
    """The first of `anchors` that a file has is filled in its rows of data, and empty in its totals."""

    columns: tuple[Column, ...]
    anchors: tuple[str, ...]
    find_sides: FindSides | None = None

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}

    @property
    def template(self) -> list[str]:
        return [column.key for column in self.columns if column.in_template]
