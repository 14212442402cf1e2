"""An exchange's trading sessions, as its published calendar gives them."""

import threading
from calendar import SATURDAY
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from functools import cache
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from ..errors import Refusal
from .exchanges import EXCHANGES

YEARS = range(1990, 2100)
# India's two exchanges have the same holidays and hours, and the library has only one of them.
_SAME_DAYS_AS = {"XNSE": "XBOM"}
_one_at_a_time = threading.Lock()  # `_published_calendar` changes a setting that all of pandas shares


class NoCalendar(Refusal):
    """A day outside the years for which an exchange's holidays are known."""


class Sessions(NamedTuple):
    zone: ZoneInfo
    hours: dict[date, tuple[datetime, datetime]]
    has_holidays: bool = True  # if not, every weekday has a session

    def hours_on(self, day: date) -> tuple[datetime, datetime]:
        """The open and the close. A day without a published session has the year's usual hours."""
        if day in self.hours:
            return self.hours[day]
        local = Counter(tuple(moment.astimezone(self.zone).time() for moment in own) for own in self.hours.values())
        opens, closes = (datetime.combine(day, usual, self.zone) for usual in local.most_common(1)[0][0])
        return opens.astimezone(UTC), closes.astimezone(UTC)


@cache
def sessions_of(exchange: str, year: int) -> Sessions:
    unknown = NoCalendar(f"There is no calendar of {EXCHANGES[exchange]} for the year {year}. Check the date.")
    if year not in YEARS:
        raise unknown
    name = _SAME_DAYS_AS.get(exchange, exchange)
    try:
        calendar = _published_calendar(name, year)
    except ValueError:
        last_day = _published_calendar(name, 2020).bound_max()
        if last_day is None or year <= last_day.year:
            raise unknown from None
        return _weekdays(year, like=sessions_of(exchange, last_day.year))
    hours = {
        day.date(): (opens.to_pydatetime(), closes.to_pydatetime())
        for day, opens, closes in calendar.schedule[["open", "close"]].itertuples()
    }
    return Sessions(ZoneInfo(str(calendar.tz)), hours)


def _published_calendar(name: str, year: int) -> Any:
    """Left to itself, pandas works out each holiday from 1970 to 2200, which takes most of the time."""
    # Imported late because pandas takes long to load.
    import exchange_calendars
    from pandas import Timestamp
    from pandas.tseries.holiday import AbstractHolidayCalendar as Holidays

    with _one_at_a_time:
        usual = Holidays.start_date, Holidays.end_date
        Holidays.start_date, Holidays.end_date = Timestamp(year - 1, 1, 1), Timestamp(year + 1, 12, 31)
        try:
            return exchange_calendars.get_calendar(name, start=f"{year}-01-01", end=f"{year}-12-31")
        finally:
            Holidays.start_date, Holidays.end_date = usual


def _weekdays(year: int, like: Sessions) -> Sessions:
    """India's holidays are fixed only a year ahead, so a published calendar ends early."""
    days = (date(year, 1, 1) + timedelta(days=count) for count in range(366))
    hours = {day: like.hours_on(day) for day in days if day.year == year and day.weekday() < SATURDAY}
    return Sessions(like.zone, hours, has_holidays=False)
