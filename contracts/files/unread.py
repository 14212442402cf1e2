"""What the columns that are not read still show: how the file writes numbers and dates, and which day it is for."""

import re
from collections.abc import Collection, Iterable
from datetime import date

from .columns import RawCell, as_text
from .dates import readings_of
from .errors import BadValue
from .numbers import MARKS, parse_number
from .words import UNKNOWN_FIGURE

# 19.06 may be a day, and 17.35 a time.
_DAY_OR_TIME = re.compile(r"(0?[1-9]|[12]\d|3[01])\.(0?[1-9]|1[0-2])\.?|([01]\d|2[0-3])\.[0-5]\d|\d\d?\.(19|20)\d\d")


def _known(cells: Iterable[RawCell]) -> list[RawCell]:
    return [cell for cell in cells if as_text(cell).casefold() not in UNKNOWN_FIGURE]


def number_evidence(cells: Collection[RawCell]) -> list[str]:
    """The column's text, if it is numbers throughout."""
    texts = [as_text(cell) for cell in _known(cells) if isinstance(cell, str)]
    is_numeric = any(_all_parse(texts, convention) for convention in MARKS)
    return (
        texts if is_numeric and not all(map(_DAY_OR_TIME.fullmatch, filter(re.compile("[.,]").search, texts))) else []
    )


def _all_parse(texts: list[str], convention: str) -> bool:
    try:
        for text in texts:
            parse_number(text, convention)
    except BadValue:
        return False
    return True


def date_evidence(cells: Collection[RawCell]) -> list[str]:
    """The column's text, if it is dates throughout."""
    return [cell for cell in cells if isinstance(cell, str)] if days_in(cells) else []


def days_in(cells: Collection[RawCell]) -> set[date]:
    """Every day that the column's cells could mean, or none unless they are all dates."""
    days: set[date] = set()
    for cell in _known(cells):
        if not (readings := readings_of(as_text(cell))):
            return set()
        days |= readings
    return days
