"""The day on which a month's contracts expire. The calculation uses this too, so it needs no Django."""

from calendar import FRIDAY, THURSDAY, TUESDAY, monthrange
from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

LAST = -1
IsOpen = Callable[[date], bool]


class DayOfMonth(NamedTuple):
    """Such as the third Friday. With `is_eve`: the day before it, counting only the Fridays that are trading days."""

    nth: int
    weekday: int
    is_eve: bool = False


class ExpiryDays(NamedTuple):
    name: str
    title: str
    rules: dict[date, DayOfMonth]  # by the first month to which each applies

    def nominal(self, year: int, month: int, is_open: IsOpen = lambda _: True) -> date:
        """The month's expiry, unless the market is closed then."""
        rule = self.rules[max(since for since in self.rules if since <= date(year, month, 1))]
        days = (date(year, month, day) for day in range(1, monthrange(year, month)[1] + 1))
        fitting = [day for day in days if day.weekday() == rule.weekday]
        if rule.is_eve:
            fitting = [day - timedelta(days=1) for day in list(filter(is_open, fitting)) or fitting]
        return fitting[LAST if rule.nth == LAST else rule.nth - 1]


# Euronext, Eurex, OCC, and ICE: https://www.theice.com/products/59981707/Flutter-Entertainment-Plc
THIRD_FRIDAY = ExpiryDays("third_friday", "The third Friday", {date.min: DayOfMonth(3, FRIDAY)})
ASX = ExpiryDays(
    "asx",
    "ASX: the third Thursday",
    {
        # https://www.asx.com.au/about/expiry-calendar.htm, as it stood for the years 2016 to 2020
        date.min: DayOfMonth(LAST, FRIDAY, is_eve=True),
        # ASX's "Options contract specifications". The month of the change is assumed.
        date(2020, 7, 1): DayOfMonth(3, THURSDAY),
    },
)
NSE = ExpiryDays(
    "nse",
    "NSE: the last Tuesday",
    {
        date.min: DayOfMonth(LAST, THURSDAY),
        # Circular NSE/FAOP/68589 of 17 June 2025, as the press reported it
        date(2025, 9, 1): DayOfMonth(LAST, TUESDAY),
    },
)
EXPIRY_DAYS = {days.name: days for days in (THIRD_FRIDAY, ASX, NSE)}


def expiry_choices() -> list[tuple[str, str]]:
    return [(days.name, days.title) for days in EXPIRY_DAYS.values()]


def third_friday(year: int, month: int) -> date:
    fifteenth = date(year, month, 15)
    return fifteenth + timedelta(days=(FRIDAY - fifteenth.weekday()) % 7)
