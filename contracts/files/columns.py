"""What a table's columns are called and what they hold."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

from .dates import in_range, parse_date, parse_expiry
from .errors import BadValue
from .numbers import MAX_DIGITS, parse_number, plain_number, typed
from .words import UNKNOWN_FIGURE, UNKNOWN_TEXT, as_name, cleaned, look_up, vocabulary

# Text files give only text. A workbook also gives numbers and dates.
RawCell = str | float | date | time | timedelta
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

    @cached_property
    def ranks(self) -> dict[str, int]:
        """How well each folded heading fits: the lower, the better."""
        ranks = {as_name(name): 1 for name in self.vague.split(",") if name}
        return ranks | {as_name(name): 0 for name in [self.key, *self.names.split(",")] if name}

    def read(self, cell: RawCell, conventions: Conventions) -> Any:
        """The cell's value, or None if it is unknown."""
        is_written_number = self.holds is Holds.NUMBER and isinstance(cell, str)
        if is_written_number and (plain := plain_number(str(cell), conventions.decimal)) is not None:
            return plain
        text = as_text(cell)
        if text.casefold() in (UNKNOWN_TEXT if self.holds is Holds.TEXT else UNKNOWN_FIGURE):
            return None
        if _SPREADSHEET_ERROR.fullmatch(text):
            raise BadValue("The spreadsheet has an error in this cell. Mend its formula, or clear it.")
        if self.holds is Holds.TEXT:
            return self.refine(text) if self.refine else text
        if self.holds in (Holds.DATE, Holds.EXPIRY):
            if isinstance(cell, date):
                return in_range(date(cell.year, cell.month, cell.day))
            return (parse_date if self.holds is Holds.DATE else parse_expiry)(text, conventions.dates)
        number = _number(cell, text, conventions.decimal)
        if self.holds is Holds.COUNT and (number < 0 or number != int(number)):
            raise BadValue("This must be a whole number, zero or more.")
        return int(number) if self.holds is Holds.COUNT else number


def as_text(cell: RawCell) -> str:
    if isinstance(cell, str):
        return cleaned(cell)
    return f"{typed(cell):f}" if isinstance(cell, float | int) else str(cell)


def _number(cell: RawCell, text: str, convention: str) -> Decimal:
    if isinstance(cell, str):
        return parse_number(text, convention)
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


@dataclass(frozen=True)
class Layout:
    """The first of `anchors` that a file has is filled in its rows of data, and empty in its totals."""

    columns: tuple[Column, ...]
    anchors: tuple[str, ...]

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}
