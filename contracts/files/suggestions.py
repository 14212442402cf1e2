"""Which of the columns that are not read could be one that is missing, judging by their values."""

from collections.abc import Collection, Container, Mapping
from itertools import islice

from .columns import Column, Conventions, Holds, Layout, RawCell, as_text
from .dates import DAY_FIRST, MONTH_FIRST
from .errors import BadValue
from .headings import best_column, hints_at, shares_a_word
from .numbers import COMMA, POINT
from .words import UNKNOWN_FIGURE

SAMPLE = 50
NAMED = 4
# A total or a slip among the values must not hide a column.
MOST = 0.75
_CONVENTIONS = (Conventions(POINT, DAY_FIRST), Conventions(COMMA, MONTH_FIRST))

Unread = Mapping[str, Collection[RawCell]]


def suggestion(column: Column, layout: Layout, unread: Unread, known: Container[str] = ()) -> str:
    """A sentence that names the columns whose values would fit, or nothing. `known` are codes that the column has."""
    fitting = [heading for heading, cells in unread.items() if would_fit(column, cells, known)]
    unknown = [heading for heading in fitting if not best_column(heading, layout)]
    hinting = [heading for heading in unknown if hints_at(heading, column, layout)]
    likeliest = hinting or [heading for heading in unknown if shares_a_word(heading, column)] or unknown or fitting
    if not likeliest:
        return ""
    named = " or ".join(f"“{heading[:40]}”" for heading in likeliest[:NAMED])
    return f"The values of {named} would fit {column.key}."


def would_fit(column: Column, cells: Collection[RawCell], known: Container[str] = ()) -> bool:
    filled = (cell for cell in cells if as_text(cell).casefold() not in UNKNOWN_FIGURE)
    sample = list(islice(filled, SAMPLE))
    if known:
        return any(as_text(cell).upper() in known for cell in sample)
    fitting = sum(_is_read(column, cell) for cell in sample)
    return bool(sample) and fitting >= len(sample) * MOST


def _is_read(column: Column, cell: RawCell) -> bool:
    text = as_text(cell)
    if column.holds is Holds.TEXT and not (len(text) > 1 and text[0].isalpha()) and column.refine in (None, str.upper):
        return False
    if column.holds in (Holds.DATE, Holds.EXPIRY) and text.isdigit() and len(text) == 5:
        return False  # likelier a count than an Excel date
    for conventions in _CONVENTIONS:
        try:
            column.read(cell, conventions)
        except BadValue:
            continue
        return True
    return False
