"""A month stands for its usual expiry, unless another column of the same row says which day is meant."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache

from .body import Body
from .columns import RawCell, as_text
from .dates import DAY_FIRST, Month, parse_expiry, readings_of
from .errors import BadValue, Problem
from .header import Header
from .unread import days_in
from .words import folded, unaccented

_LAST_TRADING_DAY = re.compile(
    r"last(?:trading|tradeable|tradable|trdg)|^ltd$|letzterhandel|dernierjour|dernieredate|laatstehandel"
)
_EXPIRY = re.compile(
    r"expir|^exp(?:d|m|y)|xpry|matur|mtrty|echeance|verfall|fa?e?llig|afloop|verval|contract(?:date|month)"
)
_DAY = re.compile(r"day|tag|jour|dag")
_NOT_MONTHLY = re.compile(
    r"\b(?:weekly|weeklies|w[1245]|week ?[1245]|woche\w*|wochentlich|hebdo\w*|week(?:optie|elijks)\w*)\b"
)


def names_the_expiry(heading: str) -> bool:
    """Whether a heading is that of the expiry, its month or its last trading day."""
    name = folded(heading)
    return bool(_LAST_TRADING_DAY.search(name) or _EXPIRY.search(name)) and "underlying" not in name


def month_in(cell: RawCell) -> Month | None:
    try:
        expiry = parse_expiry(as_text(cell), DAY_FIRST)
    except BadValue:
        return None
    return expiry if isinstance(expiry, Month) else None


def make_expiries_exact(header: Header, body: Body) -> str | None:
    """Replace expiry months by the exact days in another column, and return that column's heading."""
    months = {cell: month for cell in body.distinct.get("expiry", ()) if (month := month_in(cell))}
    for place, heading in enumerate(header.headings) if months else ():
        if place not in body.unread or not (names_the_expiry(heading) or days_in(body.unread[place])):
            continue
        pairs = list(zip(body.cells["expiry"], body.unread_cells[place], strict=False))
        days = {pair: _day(months[pair[0]], pair[1], heading) for pair in set(pairs) if pair[0] in months}
        # Under any other heading, dates that follow the months from row to row are expiries too.
        follows = len(set(months.values())) > 1 and all(days.values())
        if not (names_the_expiry(heading) or follows) or not any(days.values()):
            continue
        exact = {pair: day for pair, day in days.items() if day and not _is_the_eve(day, months[pair[0]], heading)}
        body.cells["expiry"][: len(pairs)] = [exact.get(pair, pair[0]) for pair in pairs]
        body.distinct["expiry"] = {cell: cell for cell in body.cells["expiry"]}
        if exact:
            return heading
    return None


def _day(month: Month, cell: RawCell, heading: str) -> date | None:
    text = as_text(cell)
    if re.fullmatch("[0-9]{1,2}", text) and _DAY.search(folded(heading)) and "days" not in folded(heading):
        text = f"{month.year}-{month.month}-{text}"
    days = [day for day in readings_of(text) if (day.year, day.month) == month]
    return days[0] if len(days) == 1 else None


def _is_the_eve(day: date, month: Month, heading: str) -> bool:
    """In Milan, trading ends on the day before the expiry."""
    return bool(_LAST_TRADING_DAY.search(folded(heading))) and day + timedelta(days=1) == month.third_friday


def weeklies_by_month(header: Header, body: Body) -> Iterator[Problem]:
    """Titles and ignored columns that call series weekly, although their expiries are only months."""
    is_a_month = cache(month_in)
    if not any(map(is_a_month, body.distinct.get("expiry", ()))):
        return
    for number, text in (*header.titles, *body.asides):
        words = unaccented(text[:500])
        if _NOT_MONTHLY.search(words) and not re.search("month|monat|mensuel|maand", words):
            yield Problem(
                number, "", text[:60], "This names weekly series, but expiries are given as months. Give their dates."
            )
    for place, heading in enumerate(header.headings):
        texts = (cell for cell in body.unread.get(place, ()) if isinstance(cell, str) and len(cell) > 1)
        weekly = {cell for cell in texts if _NOT_MONTHLY.search(unaccented(cell[:200]))}
        rows = zip(body.numbers, body.cells["expiry"], body.unread_cells[place], strict=False) if weekly else ()
        for number, expiry, cell in rows:
            if cell in weekly and is_a_month(expiry):
                message = "This is no monthly series, but its expiry is given as a month. Give the expiry's date."
                yield Problem(number, heading, as_text(cell)[:60], message)
                break
