"""The dates in a text."""

import re
from datetime import date
from typing import NamedTuple

from .findings import Found
from .prose import Prose, Span
from .words import MONTHS, pattern

_MONTH = "|".join(sorted(MONTHS, key=len, reverse=True))
_ORDINAL = r"(?: ?(?:st|nd|rd|th|er)\b|\.)?"
_YEAR = r"(?:19|20)[0-9]{2}"
DATE = (
    r"(?<![\w.,/])(?:"
    rf"(?P<d1>[0-9]{{1,2}}){_ORDINAL}[ -]?(?:of )?(?P<m1>{_MONTH})(?![^\W\d])(?:\.?,?[ -]?(?P<y1>{_YEAR})|-"
    rf"(?P<short>[0-9]{{2}}))?"
    rf"|(?P<m2>{_MONTH})\.? (?P<d2>[0-9]{{1,2}})(?![0-9]){_ORDINAL}(?:,? ?(?P<y2>{_YEAR}))?"
    rf"|(?P<y3>{_YEAR})-(?P<m3>[0-9]{{2}})-(?P<d3>[0-9]{{2}})"
    rf"|(?P<a>[0-9]{{1,2}})(?P<mark>[./-]) ?(?P<b>[0-9]{{1,2}})(?P=mark) ?(?P<y4>{_YEAR}|[0-9]{{2}})"
    r")(?![0-9]|[.,][0-9])"
)


class Day(NamedTuple):
    span: Span
    readings: tuple[Found[date], ...]
    without_year: tuple[int, int] | None = None  # month and day


def days_in(prose: Prose, *, day_first: bool) -> list[Day]:
    """`day_first` if 03/04/2027 is known to be in April. Otherwise another date may show the order."""
    matches = list(pattern(DATE).finditer(prose.flat))
    numeric = [(int(match["a"]), int(match["b"])) for match in matches if match["a"]]
    orders = {True} if day_first else {a > 12 for a, b in numeric if max(a, b) > 12}
    return [_day(match, orders if len(orders) == 1 else {True, False}) for match in matches]


def _day(match: re.Match[str], orders: set[bool]) -> Day:
    span = Span(*match.span())
    if match["a"]:
        a, b, year = int(match["a"]), int(match["b"]), match["y4"]
        pairs = {(b, a) if day_first else (a, b) for day_first in ({True} if match["mark"] == "." else orders)}
    elif match["y3"]:
        pairs, year = {(int(match["m3"]), int(match["d3"]))}, match["y3"]
    else:
        pairs = {(MONTHS.get((match["m1"] or match["m2"]).lower(), 0), int(match["d1"] or match["d2"]))}
        year = match["y1"] or match["y2"] or match["short"]
    if not year:
        return Day(span, (), pairs.pop())
    days = [day for pair in sorted(pairs) if (day := real_day(int(year if len(year) == 4 else f"20{year}"), *pair))]
    doubt = "The day may stand before the month or after it." if len(days) > 1 else ""
    return Day(span, tuple(Found(day, span, doubt) for day in days))


def real_day(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None
