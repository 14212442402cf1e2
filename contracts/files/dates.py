"""Dates and expiries as people and spreadsheets write them."""

import re
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple

from dateutil.easter import easter

from ..reference.expiries import third_friday
from ..reference.sessions import YEARS
from .errors import BadValue
from .words import unaccented, vocabulary

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "dmy", "mdy", "ymd"
EXCEL_EPOCH = date(1899, 12, 30)
EXCELS_FIRST = "Excel turns a month such as Jun15 into its first day. Is this the expiry?"

_MONTHS = vocabulary(
    {
        1: "jan, january, januar, jän, jänner, janv, janvier, januari",
        2: "feb, february, februar, fév, févr, février, februari",
        3: "mar, march, märz, maerz, mrz, mars, mrt, maart",
        4: "apr, april, avr, avril",
        5: "may, mai, mei",
        6: "jun, june, juni, juin",
        7: "jul, july, juli, juil, juillet",
        8: "aug, august, août, aoû, augustus",
        9: "sep, sept, september, septembre",
        10: "oct, october, okt, oktober, octobre",
        11: "nov, november, novembre",
        12: "dec, december, dez, dezember, décembre",
    }
)
# A time that names a zone may belong to another day here, so only midnight may carry one.
_TIME = re.compile(
    r"(?:t|,? )(?:00:00(?::00(?:\.0+)?)? ?(?:z|utc|[+-]\d\d:?\d\d)|\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?)$",
    re.ASCII,
)
_YEAR, _NAME, _DAY = r"(?P<y>\d{4}|\d\d)", r"(?P<m>[a-z]{3,9})\.?", r"(?P<d>\d\d?)(?:\.|st|nd|rd|th|er)?"
_CERTAIN = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<y>\d{4})(?P<gap>[-/.])(?P<m>\d\d?)(?P=gap)(?P<d>\d\d?)",
        r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
        rf"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?{_YEAR}",  # with points, the day always comes first
        rf"{_DAY}[-/ ]?{_NAME},?[-/ ]?{_YEAR}",
        rf"{_NAME}[-/ ]{_DAY},?[-/ ]{_YEAR}",
        rf"(?P<y>\d{{4}})[-/ ]{_NAME}[-/ ]{_DAY}",
    )
]
_EITHER_WAY = re.compile(rf"(\d\d?)([-/])(\d\d?)\2{_YEAR}", re.ASCII)
_SERIAL = re.compile(r"(\d{5})(?:[.,]\d+)?", re.ASCII)
_MONTH_ONLY = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"{_NAME}[-/ ]?['’]?{_YEAR}",
        r"(?P<y>\d{4})[-/.]?(?P<m>\d\d)",
        r"(?P<m>\d\d?)[-/.](?P<y>\d{4})",
        r"(?P<m>\d\d)/(?P<y>\d\d)",
        rf"(?P<y>\d{{4}})[-/ ]?{_NAME}",
    )
]
_IN_TEXT = re.compile(
    r"(?<![\d.])(?:\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d{8}|\d\d?(?:\.|st|nd|rd|th|er)?[- ]?[a-z]{3,9}\.?,?[- ]?\d{4}"
    r"|\d\d?-[a-z]{3}-\d\d|[a-z]{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4})(?!\d)",
    re.ASCII,
)


class Month(NamedTuple):
    """An expiry given by its month. The market's expiry days say which day that is."""

    year: int
    month: int

    @property
    def third_friday(self) -> date:
        return third_friday(self.year, self.month)

    @property
    def usual_expiry(self) -> date:
        """The expiry without a calendar. Good Friday is Eurex's and Euronext's only holiday on a third Friday."""
        friday = self.third_friday
        return friday - timedelta(days=1) if friday == easter(self.year) - timedelta(days=2) else friday


def parse_date(text: str, order: str) -> date:
    """`order` decides only dates such as 03/04/2027."""
    words = _TIME.sub("", unaccented(text[:60]))
    if serial := _SERIAL.fullmatch(words):
        return in_range(EXCEL_EPOCH + timedelta(days=int(serial[1])))
    if either := _EITHER_WAY.fullmatch(words):
        if order == YEAR_FIRST:
            if len(either[1]) != 2 or len(either["y"]) != 2:
                raise BadValue("This date does not have the year first.")
            return _date(either[1], either[3], either["y"])
        day, month = (either[1], either[3]) if order == DAY_FIRST else (either[3], either[1])
        return _date(either["y"], month, day)
    for pattern in _CERTAIN:
        if match := pattern.fullmatch(words):
            return _date(match["y"], match["m"], match["d"])
    raise BadValue("This is not a date, such as 2015-06-19 or 19.06.2015.")


def readings_of(text: str) -> set[date]:
    """The days that text of unknown meaning could be. Five digits are likelier a count than an Excel date."""
    days = set()
    for order in () if _SERIAL.fullmatch(text) else (DAY_FIRST, MONTH_FIRST, YEAR_FIRST):
        with suppress(BadValue):
            days.add(parse_date(text, order))
    return days


def days_mentioned(text: str) -> set[date]:
    return {day for found in _IN_TEXT.findall(unaccented(text[:500])) for day in readings_of(found)}


def without_dates(text: str) -> str:
    """The text without its dates and times of day."""
    rest = _IN_TEXT.sub(lambda found: "" if readings_of(found[0]) else found[0], unaccented(text[:500]))
    return re.sub(r"\d\d?:\d\d(:\d\d)?", "", rest)


def parse_expiry(text: str, order: str) -> date | Month:
    for pattern in _MONTH_ONLY:
        if match := pattern.fullmatch(unaccented(text[:60])):
            first = _date(match["y"], match["m"], "1")
            return Month(first.year, first.month)
    try:
        return parse_date(text, order)
    except BadValue:
        raise BadValue("This is not an expiry, such as 2015-06-19, Jun15 or 201506.") from None


def _date(year: str, month: str, day: str) -> date:
    full_year = int(year) if len(year) == 4 else int(year) + (1900 if int(year) >= 90 else 2000)
    try:
        found = date(full_year, int(month) if month.isdigit() else _MONTHS[month], int(day))
    except (KeyError, ValueError):
        raise BadValue("There is no such date.") from None
    return in_range(found)


def in_range(day: date) -> date:
    if day.year not in YEARS:
        raise BadValue(f"This is in the year {day.year}. Dates run from {YEARS[0]} to {YEARS[-1]}.")
    return day
