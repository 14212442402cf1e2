"""Trading days and hours: an exchange's published calendar, less the holidays that the desk has added."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ..errors import Refusal
from ..models import Holiday, Market
from ..reference.exchanges import EXCHANGES
from ..reference.notation import long_date

YEARS = range(1990, 2100)
ONE_DAY = timedelta(days=1)


class NoCalendar(Refusal):
    """A day outside the years for which an exchange's holidays are known."""


class _Year(NamedTuple):
    zone: ZoneInfo
    hours: dict[date, tuple[datetime, datetime]]


@cache
def _year(exchange: str, year: int) -> _Year:
    # Imported late because it brings in pandas. Its default range ends a year from today, so bounds are given.
    import exchange_calendars

    unknown = NoCalendar(f"There is no calendar of {EXCHANGES[exchange]} for the year {year}. Check the date.")
    if year not in YEARS:
        raise unknown
    try:
        calendar = exchange_calendars.get_calendar(exchange, start=f"{year}-01-01", end=f"{year}-12-31")
    except ValueError:
        raise unknown from None
    hours = {
        day.date(): (opens.to_pydatetime(), closes.to_pydatetime())
        for day, opens, closes in calendar.schedule[["open", "close"]].itertuples()
    }
    return _Year(ZoneInfo(str(calendar.tz)), hours)


@dataclass(frozen=True)
class Calendar:
    exchange: str
    added_holidays: frozenset[date] = frozenset()
    latest_close: time | None = None

    @property
    def name(self) -> str:
        return EXCHANGES[self.exchange]

    def is_open(self, day: date) -> bool:
        return day in _year(self.exchange, day.year).hours and day not in self.added_holidays

    def before(self, day: date) -> date:
        """The last trading day before `day`."""
        return self._first_open(day, -ONE_DAY)

    def after(self, day: date) -> date:
        return self._first_open(day, ONE_DAY)

    def _first_open(self, day: date, step: timedelta) -> date:
        _year(self.exchange, day.year)
        while not self.is_open(day := day + step):
            pass
        return day

    def opens(self, day: date) -> datetime:
        return _year(self.exchange, day.year).hours[day][0]

    def closes(self, day: date) -> datetime:
        year = _year(self.exchange, day.year)
        close = year.hours[day][1]
        if self.latest_close is None:
            return close
        return min(close, datetime.combine(day, self.latest_close, year.zone))

    def local_day(self, moment: datetime) -> date:
        return moment.astimezone(_year(self.exchange, moment.year).zone).date()

    def no_close_reason(self, day: date, now: datetime) -> str | None:
        """Why there can be no closing or settlement price for `day` yet, if that is so."""
        if not self.is_open(day):
            return f"{self.name} is closed on {day:%A} {long_date(day)}, so there is no price for that day."
        if now < (close := self.closes(day)):
            local = close.astimezone(_year(self.exchange, day.year).zone)
            return f"{self.name} does not close until {local:%H:%M} on {long_date(day)}. Enter the price then."
        return None


def exchange_calendar(exchange: str, latest_close: time | None = None) -> Calendar:
    holidays = Holiday.objects.filter(exchange=exchange).values_list("day", flat=True)
    return Calendar(exchange, frozenset(holidays), latest_close)


def market_calendar(market: Market) -> Calendar:
    return exchange_calendar(market.calendar, market.close_time)
