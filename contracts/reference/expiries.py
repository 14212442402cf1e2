"""The day on which a month's contracts expire. The calculation uses this too, so it needs no Django."""

from calendar import FRIDAY, THURSDAY, TUESDAY, monthrange
from datetime import date, timedelta
from typing import NamedTuple

LAST = -1


class DayOfMonth(NamedTuple):
    """Such as the third Friday, or the day before the last Friday."""

    nth: int
    weekday: int
    days_before: int = 0

    def of(self, year: int, month: int) -> date:
        days = (date(year, month, day) for day in range(1, monthrange(year, month)[1] + 1))
        fitting = [day for day in days if day.weekday() == self.weekday]
        return fitting[LAST if self.nth == LAST else self.nth - 1]


class ExpiryDays(NamedTuple):
    name: str
    title: str
    rules: dict[date, DayOfMonth]  # by the first month to which each applies

    def rule_for(self, year: int, month: int) -> DayOfMonth:
        return self.rules[max(since for since in self.rules if since <= date(year, month, 1))]


THIRD_FRIDAY = ExpiryDays("third_friday", "The third Friday", {date.min: DayOfMonth(3, FRIDAY)})
ASX = ExpiryDays(
    "asx",
    "ASX: the third Thursday",
    {date.min: DayOfMonth(LAST, FRIDAY, days_before=1), date(2020, 7, 1): DayOfMonth(3, THURSDAY)},
)
NSE = ExpiryDays(
    "nse",
    "NSE: the last Tuesday",
    {date.min: DayOfMonth(LAST, THURSDAY), date(2025, 9, 1): DayOfMonth(LAST, TUESDAY)},
)
EXPIRY_DAYS = {days.name: days for days in (THIRD_FRIDAY, ASX, NSE)}


def expiry_choices() -> list[tuple[str, str]]:
    return [(days.name, days.title) for days in EXPIRY_DAYS.values()]


def third_friday(year: int, month: int) -> date:
    fifteenth = date(year, month, 15)
    return fifteenth + timedelta(days=(FRIDAY - fifteenth.weekday()) % 7)
